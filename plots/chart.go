package plots

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/brownfield/internal/text"
)

// Chart plots series against two axes.
type Chart struct {
	Title, XLabel, YLabel string
	LogX, LogY            bool
	Series                []Series
}

// Series is a set of points. One that is not finite, or not positive on a
// logarithmic axis, is left out and breaks the line.
type Series struct {
	Name      string // in the legend, unless empty
	X, Y      []float64
	Low, High []float64 // an optional confidence band
	Style     int       // picks colour, dashes and marker
	Line      bool
	Marks     bool
	Hollow    bool // marks are outlines
}

// Add appends a point.
func (s *Series) Add(x, y float64) { s.X, s.Y = append(s.X, x), append(s.Y, y) }

// AddBand appends a point with its interval.
func (s *Series) AddBand(x, y, low, high float64) {
	s.Add(x, y)
	s.Low, s.High = append(s.Low, low), append(s.High, high)
}

func (Chart) size() (width, height vg.Length) { return 468, 320 }

func (ch Chart) draw(c draw.Canvas) {
	p := plot.New()
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe4}, color.Gray{0xe4}
	p.Add(grid, chartData{ch})
	var xs, ys []float64
	var entries []legendEntry
	for _, s := range ch.Series {
		for i, x := range s.X {
			if ch.shows(x, s.Y[i]) {
				xs, ys = append(xs, x), append(ys, s.Y[i])
			}
			if s.Low != nil && ch.shows(x, s.Low[i]) && ch.shows(x, s.High[i]) {
				ys = append(ys, s.Low[i], s.High[i])
			}
		}
		if s.Name != "" {
			entries = append(entries, legendEntry{text.Printable(s.Name), s.sample})
		}
	}
	setAxis(&p.X, ch.XLabel, ch.LogX, xs)
	setAxis(&p.Y, "", ch.LogY, ys)
	p.Draw(sideLabel(legend(heading(c, text.Printable(ch.Title)), entries), ch.YLabel))
}

// sideLabel names the vertical axis, and returns the space beside it. The
// library's own label squeezes the data if the axis is logarithmic.
func sideLabel(c draw.Canvas, label string) draw.Canvas {
	style := textStyle(10)
	style.Rotation, style.XAlign, style.YAlign = math.Pi/2, draw.XCenter, draw.YTop
	c.FillText(style, vg.Point{X: c.Min.X, Y: c.Center().Y + 14}, label)
	return draw.Crop(c, 18, 0, 0, 0)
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
				outline = append(append([]vg.Point{at(s.X[i], s.Low[i])}, outline...), at(s.X[i], s.High[i]))
			}
		}
		fill := s.colour()
		if fill.A = 0x26; len(outline) == 2 { // a single point's interval
			c.StrokeLines(draw.LineStyle{Color: s.colour(), Width: 0.5}, outline)
		}
		c.FillPolygon(fill, outline)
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

func (s Series) colour() color.NRGBA { return palette[s.style()%len(palette)] }

func (s Series) style() int { return max(s.Style, 0) }

func (s Series) sample(c draw.Canvas, from, to vg.Point) {
	s.stroke(c, []vg.Point{from, to}, []vg.Point{from.Add(to).Scale(0.5)})
}

func (s Series) stroke(c draw.Canvas, line, marks []vg.Point) {
	if s.Line && len(line) > 1 {
		c.StrokeLines(draw.LineStyle{Color: s.colour(), Width: 1.2, Dashes: dashStyles[s.style()%len(dashStyles)]}, line)
	}
	if !s.Marks {
		return
	}
	// Markers are regular polygons: corners, turn and radius.
	shapes := [][3]float64{{16, 0, 2.6}, {4, 0.5, 3.2}, {3, 0, 3.6}, {4, 0, 3.4}, {3, 0.5, 3.6}, {5, 0, 3.1}}
	shape := shapes[s.style()%len(shapes)]
	if s.Hollow {
		shape[2] *= 1.4
	}
	for _, centre := range marks {
		var corners []vg.Point
		for i := 0.0; i <= shape[0]; i++ {
			sin, cos := math.Sincos(2 * math.Pi * (i + shape[1]) / shape[0])
			corners = append(corners, centre.Add(vg.Point{X: vg.Length(shape[2] * sin), Y: vg.Length(shape[2] * cos)}))
		}
		if s.Hollow {
			c.StrokeLines(draw.LineStyle{Color: s.colour(), Width: 0.9}, corners)
		} else {
			c.FillPolygon(s.colour(), corners)
		}
	}
}
