package plots

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/brownfield/internal/text"
)

const (
	panelsPerRow = 3
	panelHeight  = 135
	// leastHeight lets the name of the vertical axis fit beside a single row.
	leastHeight = 175
	// frameHeight is the room for the title, the name of an axis and two rows of legend.
	frameHeight = 90
)

// Panels are small multiples: charts in rows of three, each under its own
// title, with one legend and one name for each axis. Series of one name must have one style.
type Panels struct {
	Title, XLabel, YLabel string
	Charts                []Chart
	SameScale             bool // all vertical axes cover the same range
}

func (p Panels) rows() int { return (len(p.Charts) + panelsPerRow - 1) / panelsPerRow }

func (p Panels) size() (width, height vg.Length) {
	return textWidth, vg.Length(frameHeight + max(panelHeight*p.rows(), leastHeight))
}

func (p Panels) draw(c draw.Canvas) {
	var series []Series
	var everyY []float64
	for _, chart := range p.Charts {
		_, ys := chart.extent()
		series = append(series, chart.Series...)
		everyY = append(everyY, ys...)
	}
	c = frame(c, p.Title, p.XLabel, p.YLabel, series)
	if len(p.Charts) == 0 {
		return
	}
	tiles := draw.Tiles{Rows: p.rows(), Cols: min(panelsPerRow, len(p.Charts)), PadX: margin, PadY: margin}
	grid := make([][]*plot.Plot, tiles.Rows)
	for row := range grid {
		grid[row] = make([]*plot.Plot, tiles.Cols)
	}
	for i, chart := range p.Charts {
		_, ys := chart.extent()
		if p.SameScale {
			ys = everyY
		}
		panel := chart.plot(ys, panelSteps)
		panel.Title.Text = text.Printable(chart.Title)
		panel.Title.TextStyle.Font = textStyle(10).Font
		panel.Title.Padding = 2
		grid[i/tiles.Cols][i%tiles.Cols] = panel
	}
	places := plot.Align(grid, tiles, c)
	for i := range p.Charts {
		row, column := i/tiles.Cols, i%tiles.Cols
		grid[row][column].Draw(places[row][column])
	}
}
