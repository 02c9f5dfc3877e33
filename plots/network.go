package plots

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
)

// Network draws an instance that has nodes, on their coordinates where it has them.
type Network struct {
	Title    string
	Instance *network.Instance
	// Capacities is a design. A link's width then shows how much is added to it
	// or left unused. If it is nil, links show their names.
	Capacities []float64
}

func (n Network) size() (width, height vg.Length) {
	switch nodes := len(n.Instance.Nodes); {
	case n.Capacities == nil && nodes <= 6:
		return 280, 220
	case nodes > 100:
		return 900, 760
	}
	return 560, 520
}

func (n Network) draw(c draw.Canvas) {
	in := n.Instance
	c = heading(c, text.Printable(n.Title))
	change, most := make([]float64, len(in.Links)), 0.0
	for i, capacity := range n.Capacities {
		if d := capacity - in.Links[i].Existing(); math.Abs(d) > network.Tolerance*capacity {
			change[i], most = d, max(most, math.Abs(d))
		}
	}
	if n.Capacities != nil {
		c = legend(c, linkLegend(change, most))
	}
	if len(in.Nodes) == 0 {
		return
	}
	points := fit(layout(in), draw.Crop(c, 36, -36, 18, -18))
	lines := linkLines(in, points)
	for _, added := range []bool{false, true} { // additions go on top
		for i, line := range lines {
			if change[i] > 0 == added {
				c.StrokeLines(linkStyle(change[i], most), line)
			}
		}
	}
	names := newLabeller(c, lines)
	n.drawNodes(c, points, names)
	if n.Capacities == nil {
		for i, line := range lines {
			names.besideLine(text.Printable(in.LinkName(i)), line)
		}
	}
}

func linkStyle(change, most float64) draw.LineStyle {
	switch width := vg.Length(0.7 + 4.3*math.Abs(change)/most); {
	case change > 0:
		return draw.LineStyle{Color: vermilion, Width: width}
	case change < 0:
		return draw.LineStyle{Color: blue, Width: (width + 0.7) / 2, Dashes: []vg.Length{3, 2}}
	}
	return draw.LineStyle{Color: grey, Width: 0.7}
}

func linkLegend(change []float64, most float64) (entries []legendEntry) {
	add := func(name string, change float64) {
		entries = append(entries, legendEntry{name, func(c draw.Canvas, from, to vg.Point) {
			c.StrokeLines(linkStyle(change, most), []vg.Point{from, to})
		}})
	}
	if added := slices.Max(change); added > 0 {
		add("capacity to add (widest: "+strconv.FormatFloat(added, 'g', 6, 64)+")", added)
	}
	if unused := slices.Min(change); unused < 0 {
		add("left unused (widest: "+strconv.FormatFloat(-unused, 'g', 6, 64)+")", unused)
	}
	add("no change", 0)
	return entries
}

// linkLines bends parallel links apart, and draws a self-loop as a loop.
func linkLines(in *network.Instance, points []vg.Point) [][]vg.Point {
	lines, seen := make([][]vg.Point, len(in.Links)), map[[2]int]int{}
	for i, l := range in.Links {
		pair := [2]int{min(l.From, l.To), max(l.From, l.To)}
		a, b, rank := points[pair[0]], points[pair[1]], seen[pair]
		seen[pair]++
		along, segments := b.Sub(a), 2+10*min(rank, 1)
		length := vg.Length(math.Hypot(float64(along.X), float64(along.Y)))
		bulge := vg.Length(5*math.Sqrt(float64((rank+1)/2))) * vg.Length(1-rank%2*2)
		if length == 0 {
			segments = 12
		}
		for s := range segments + 1 {
			t := vg.Length(s) / vg.Length(segments)
			if sin, cos := math.Sincos(2 * math.Pi * float64(t)); length == 0 {
				lines[i] = append(lines[i], a.Add(vg.Point{X: vg.Length(4 * sin), Y: vg.Length(4*cos - 4)}))
			} else {
				lines[i] = append(lines[i], a.Add(along.Scale(t)).Add(vg.Point{X: -along.Y, Y: along.X}.Scale(4*t*(1-t)*bulge/length)))
			}
		}
	}
	return lines
}

// drawNodes labels as many nodes as fit without overlap, unless there are very many.
func (n Network) drawNodes(c draw.Canvas, points []vg.Point, names *labeller) {
	const (
		maxLabelled = 100 // nodes; more names would hide the network
		maxLetters  = 20
	)
	radius := vg.Length(2.5)
	if len(points) > maxLabelled {
		radius = 1
	}
	for _, p := range points {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: black, Radius: radius, Shape: draw.CircleGlyph{}}, p)
	}
	if len(points) > maxLabelled {
		return
	}
	for i, p := range points {
		name := []rune(text.Printable(n.Instance.Nodes[i].Name))
		names.besidePoint(string(name[:min(len(name), maxLetters)]), p)
	}
}
