package plots

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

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

const (
	// bandOpacity, of 255, survives printing and lets two bands show through each other.
	bandOpacity = 0x38
	// hollowScale lets an outline stand around a filled mark at the same place.
	hollowScale = 1.4
)

// marker is a regular polygon, turned by a share of a corner. The radii give equal weight.
type marker struct{ corners, turn, radius float64 }

var markers = []marker{
	{corners: 16, radius: 2.6},
	{corners: 4, turn: 0.5, radius: 3.2},
	{corners: 3, radius: 3.6},
	{corners: 4, radius: 3.4},
	{corners: 3, turn: 0.5, radius: 3.6},
	{corners: 5, radius: 3.1},
}

func (s Series) colour() color.NRGBA { return palette[s.style()%len(palette)] }

func (s Series) style() int { return max(s.Style, 0) }

func (s Series) sample(c draw.Canvas, from, to vg.Point) {
	if s.Low != nil {
		half := vg.Point{Y: 4}
		s.band(c, []vg.Point{from.Sub(half), to.Sub(half), to.Add(half), from.Add(half)})
	}
	s.stroke(c, []vg.Point{from, to}, []vg.Point{from.Add(to).Scale(0.5)})
}

func (s Series) band(c draw.Canvas, outline []vg.Point) {
	if len(outline) == 2 { // a single point's interval
		c.StrokeLines(draw.LineStyle{Color: s.colour(), Width: 0.5}, outline)
	}
	fill := s.colour()
	fill.A = bandOpacity
	c.FillPolygon(fill, outline)
}

func (s Series) stroke(c draw.Canvas, line, marks []vg.Point) {
	if s.Line && len(line) > 1 {
		c.StrokeLines(draw.LineStyle{Color: s.colour(), Width: 1.2, Dashes: dashStyles[s.style()%len(dashStyles)]}, line)
	}
	if !s.Marks {
		return
	}
	m := markers[s.style()%len(markers)]
	if s.Hollow {
		m.radius *= hollowScale
	}
	for _, centre := range marks {
		var corners []vg.Point
		for i := 0.0; i <= m.corners; i++ {
			sin, cos := math.Sincos(2 * math.Pi * (i + m.turn) / m.corners)
			corners = append(corners, centre.Add(vg.Point{X: vg.Length(m.radius * sin), Y: vg.Length(m.radius * cos)}))
		}
		if s.Hollow {
			c.StrokeLines(draw.LineStyle{Color: s.colour(), Width: 0.9}, corners)
		} else {
			c.FillPolygon(s.colour(), corners)
		}
	}
}
