package plots

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/brownfield/internal/text"
)

const (
	// textWidth is that of a page with margins of an inch, in points.
	textWidth = 468
	// labelRoom is the space for the name of an axis.
	labelRoom = 18
)

// Chart plots series against two axes.
type Chart struct {
	Title, XLabel, YLabel string
	LogX, LogY            bool
	Series                []Series
}

func (Chart) size() (width, height vg.Length) { return textWidth, 320 }

func (ch Chart) draw(c draw.Canvas) {
	c = frame(c, ch.Title, ch.XLabel, ch.YLabel, ch.Series)
	_, ys := ch.extent()
	ch.plot(ys, chartSteps).Draw(c)
}

// frame draws a title, a legend and the names of the axes, and returns the space
// inside. The library's own names squeeze the data if an axis is logarithmic.
func frame(c draw.Canvas, title, xLabel, yLabel string, series []Series) draw.Canvas {
	var entries []legendEntry
	for _, s := range series {
		name := text.Printable(s.Name)
		if name != "" && !slices.ContainsFunc(entries, func(e legendEntry) bool { return e.name == name }) {
			entries = append(entries, legendEntry{name, s.sample})
		}
	}
	c = legend(heading(c, text.Printable(title)), entries)
	inside := draw.Crop(c, labelRoom, 0, labelRoom, 0)
	style := textStyle(10)
	style.XAlign, style.YAlign = draw.XCenter, draw.YBottom
	c.FillText(style, vg.Point{X: inside.Center().X + labelRoom/2, Y: c.Min.Y + 2}, xLabel)
	style.Rotation, style.YAlign = math.Pi/2, draw.YTop
	c.FillText(style, vg.Point{X: c.Min.X, Y: inside.Center().Y + labelRoom/2}, yLabel)
	return inside
}

// extent lists the coordinates that the axes must cover.
func (ch Chart) extent() (xs, ys []float64) {
	for _, s := range ch.Series {
		for i, x := range s.X {
			if ch.shows(x, s.Y[i]) {
				xs, ys = append(xs, x), append(ys, s.Y[i])
			}
			if s.Low != nil && ch.shows(x, s.Low[i]) && ch.shows(x, s.High[i]) {
				ys = append(ys, s.Low[i], s.High[i])
			}
		}
	}
	return xs, ys
}

// plot returns the grid, the data and the axes, of which the vertical one covers ys.
func (ch Chart) plot(ys []float64, steps float64) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe4}, color.Gray{0xe4}
	p.Add(grid, chartData{ch})
	xs, _ := ch.extent()
	setAxis(&p.X, ch.LogX, xs, steps)
	setAxis(&p.Y, ch.LogY, ys, steps)
	return p
}

func (ch Chart) shows(x, y float64) bool {
	return !math.IsNaN(x+y) && !math.IsInf(x+y, 0) && (!ch.LogX || x > 0) && (!ch.LogY || y > 0)
}

// chartData draws all bands first, so that none covers a line.
type chartData struct{ Chart }

func (d chartData) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	at := func(x, y float64) vg.Point { return vg.Point{X: toX(x), Y: toY(y)} }
	for _, s := range d.Series {
		var outline []vg.Point
		for i := range s.Low {
			if d.shows(s.X[i], s.Low[i]) && d.shows(s.X[i], s.High[i]) {
				outline = slices.Insert(outline, 0, at(s.X[i], s.Low[i]))
				outline = append(outline, at(s.X[i], s.High[i]))
			}
		}
		s.band(c, outline)
	}
	for _, s := range d.Series {
		lines := [][]vg.Point{nil}
		for i, x := range s.X {
			if last := len(lines) - 1; d.shows(x, s.Y[i]) {
				lines[last] = append(lines[last], at(x, s.Y[i]))
			} else {
				lines = append(lines, nil)
			}
		}
		for _, line := range lines {
			s.stroke(c, line, line)
		}
	}
}
