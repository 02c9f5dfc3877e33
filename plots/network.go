package plots

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/brownfield/internal/layout"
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
	Notes      []string // stand under the drawing
}

const (
	fewNodes  = 6   // a sketch with so many fits a small figure
	manyNodes = 100 // beyond these, names would hide the network

	thinnest  = 0.7 // points: a link that does not change
	thickest  = 5.0 // the link that changes most
	highUsage = 3.5 // in a sketch, a link of circuits that overflows
)

func (n Network) size() (width, height vg.Length) {
	switch nodes := len(n.Instance.Nodes); {
	case n.Capacities == nil && nodes <= fewNodes:
		return 280, 220
	case nodes > manyNodes:
		return 900, 760
	}
	return 560, 520
}

func (n Network) draw(c draw.Canvas) {
	in, format := n.Instance, formatOf(c)
	c = heading(c, legible(format, n.Title))
	c = footnotes(c, append([]string{n.Warning(format)}, n.Notes...))
	change, most := make([]float64, len(in.Links)), 0.0
	for i, capacity := range n.Capacities {
		if d := capacity - in.Links[i].Owned(); math.Abs(d) > network.Tolerance*capacity {
			change[i] = d
			most = max(most, math.Abs(d))
		}
	}
	if n.Capacities != nil {
		c = legend(c, linkLegend(change, most))
	}
	if len(in.Nodes) == 0 {
		return
	}
	places, _ := layout.Nodes(in)
	points := fit(places, draw.Crop(c, 36, -36, 18, -18))
	lines := linkLines(in, points)
	for _, added := range []bool{false, true} { // additions go on top
		for i, line := range lines {
			if change[i] > 0 == added {
				style := linkStyle(change[i], most)
				if circuits := in.Links[i].Circuits; n.Capacities == nil && circuits != nil && len(circuits.Overflow) > 0 {
					style.Width = highUsage
				}
				c.StrokeLines(style, line)
			}
		}
	}
	names := newLabeller(c, points, lines)
	n.drawNodes(c, points, names)
	if n.Capacities == nil {
		for i, line := range lines {
			names.besideLine(legible(format, in.LinkName(i)), line)
		}
	}
}

func linkStyle(change, most float64) draw.LineStyle {
	switch width := vg.Length(thinnest + (thickest-thinnest)*math.Abs(change)/most); {
	case change > 0:
		return draw.LineStyle{Color: vermilion, Width: width}
	case change < 0:
		return draw.LineStyle{Color: blue, Width: (width + thinnest) / 2, Dashes: []vg.Length{3, 2}}
	}
	return draw.LineStyle{Color: grey, Width: thinnest}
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

// fit scales points into the canvas, keeping their proportions.
func fit(points []r2.Vec, c draw.Canvas) []vg.Point {
	const flat = 1e-60 // the extent of points on one line
	box, fitted := layout.Bounds(points), make([]vg.Point, len(points))
	scale := min(float64(c.Size().X)/max(box.Size().X, flat), float64(c.Size().Y)/max(box.Size().Y, flat))
	for i, p := range points {
		p = r2.Scale(scale, r2.Sub(p, box.Center()))
		fitted[i] = c.Center().Add(vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)})
	}
	return fitted
}

// linkLines bends parallel links apart, and draws a self-loop as a loop.
func linkLines(in *network.Instance, points []vg.Point) [][]vg.Point {
	lines, seen := make([][]vg.Point, len(in.Links)), map[[2]int]int{}
	for i, l := range in.Links {
		pair := [2]int{min(l.From, l.To), max(l.From, l.To)}
		lines[i] = linkLine(points[pair[0]], points[pair[1]], seen[pair])
		seen[pair]++
	}
	return lines
}

// linkLine draws a link that follows so many others between the same places.
// The first is straight, and the rest bend to either side in turn.
func linkLine(a, b vg.Point, rank int) (line []vg.Point) {
	const loopRadius, firstBulge = 4, 5 // points
	along := b.Sub(a)
	length := vg.Length(math.Hypot(float64(along.X), float64(along.Y)))
	bulge := vg.Length(firstBulge*math.Sqrt(float64((rank+1)/2))) * vg.Length(1-rank%2*2)
	segments := 12
	if rank == 0 && length > 0 {
		segments = 2
	}
	for s := range segments + 1 {
		t := vg.Length(s) / vg.Length(segments)
		if length == 0 {
			sin, cos := math.Sincos(2 * math.Pi * float64(t))
			line = append(line, a.Add(vg.Point{X: vg.Length(loopRadius * sin), Y: vg.Length(loopRadius*cos - loopRadius)}))
			continue
		}
		aside := vg.Point{X: -along.Y, Y: along.X}.Scale(4 * t * (1 - t) * bulge / length)
		line = append(line, a.Add(along.Scale(t)).Add(aside))
	}
	return line
}

// drawNodes labels as many nodes as fit without overlap, unless there are very many.
func (n Network) drawNodes(c draw.Canvas, points []vg.Point, names *labeller) {
	const maxLetters = 20
	radius := vg.Length(2.5)
	if len(points) > manyNodes {
		radius = 1
	}
	for _, p := range points {
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: black, Radius: radius, Shape: draw.CircleGlyph{}}, p)
	}
	if len(points) > manyNodes {
		return
	}
	for i, p := range points {
		name := []rune(text.Printable(n.Instance.Nodes[i].Name))
		if !allWritable(formatOf(c), string(name)) {
			name = []rune("#" + strconv.Itoa(i+1))
		}
		names.besidePoint(string(name[:min(len(name), maxLetters)]), p)
	}
}
