package plots

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	labelSize = 9
	// labelGap is the space between a label and what it names.
	labelGap = 4
)

// labeller places names on a network drawing: never on each other, and by as few
// other nodes, and then on as few links, as it can.
type labeller struct {
	canvas draw.Canvas
	style  text.Style
	nodes  []vg.Point
	lines  [][]vg.Point
	taken  []vg.Rectangle
}

func newLabeller(c draw.Canvas, nodes []vg.Point, lines [][]vg.Point) *labeller {
	style := textStyle(labelSize)
	style.XAlign, style.YAlign = text.XCenter, text.YCenter
	return &labeller{canvas: c, style: style, nodes: nodes, lines: lines}
}

// besidePoint tries the four sides of a point, and then its corners.
func (l *labeller) besidePoint(name string, at vg.Point) {
	l.place(name, at, []vg.Point{{Y: 1}, {Y: -1}, {X: 1}, {X: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}})
}

// besideLine tries both sides of a line's middle, the outer one first.
func (l *labeller) besideLine(name string, line []vg.Point) {
	middle := line[len(line)/2]
	along := line[len(line)/2+1].Sub(line[len(line)/2-1])
	across := vg.Point{X: -along.Y, Y: along.X}
	if across.Dot(middle.Sub(l.canvas.Center())) < 0 {
		across = across.Scale(-1)
	}
	l.place(name, middle, []vg.Point{across, across.Scale(-1)})
}

// place writes a name in the best of the directions from a point, or not at all if other names fill them.
func (l *labeller) place(name string, at vg.Point, directions []vg.Point) {
	half := vg.Point{X: l.style.Width(name)/2 + 1, Y: labelSize/2 + 1}
	var best vg.Rectangle
	fewest := math.MaxInt
	for _, direction := range directions {
		sin, cos := math.Sincos(math.Atan2(float64(direction.Y), float64(direction.X)))
		distance := labelGap + half.X*vg.Length(math.Abs(cos)) + half.Y*vg.Length(math.Abs(sin))
		centre := at.Add(vg.Point{X: distance * vg.Length(cos), Y: distance * vg.Length(sin)})
		box := vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
		if slices.ContainsFunc(l.taken, func(other vg.Rectangle) bool { return overlap(box, other) }) {
			continue
		}
		if faults := l.crossings(box) + len(l.lines)*l.rivals(box, at); faults < fewest {
			best, fewest = box, faults
		}
	}
	if fewest == math.MaxInt {
		return
	}
	l.taken = append(l.taken, best)
	if fewest > 0 { // fade the links behind it
		l.canvas.SetColor(color.NRGBA{0xff, 0xff, 0xff, 0xc0})
		l.canvas.Fill(best.Path())
	}
	l.canvas.FillText(l.style, best.Min.Add(half), name)
}

// rivals counts the other nodes that a name in a box could be taken for. One that is nearer than its own counts twice.
func (l *labeller) rivals(box vg.Rectangle, own vg.Point) (count int) {
	const clearly = 1.35 // times as far
	distance := func(p vg.Point) float64 {
		return math.Hypot(float64(max(box.Min.X-p.X, p.X-box.Max.X, 0)), float64(max(box.Min.Y-p.Y, p.Y-box.Max.Y, 0)))
	}
	for _, node := range l.nodes {
		for _, factor := range []float64{1, clearly} {
			if node != own && distance(node) < factor*distance(own) {
				count++
			}
		}
	}
	return count
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

// crossings counts the links that pass through a box.
func (l *labeller) crossings(box vg.Rectangle) (count int) {
	for _, line := range l.lines {
		for i := 1; i < len(line); i++ {
			if crosses(line[i-1], line[i], box) {
				count++
				break
			}
		}
	}
	return count
}

// crosses looks for an axis that separates a segment from a box: the box's own two, and the segment's normal.
func crosses(a, b vg.Point, box vg.Rectangle) bool {
	around := vg.Rectangle{Min: vg.Point{X: min(a.X, b.X), Y: min(a.Y, b.Y)}, Max: vg.Point{X: max(a.X, b.X), Y: max(a.Y, b.Y)}}
	if !overlap(around, box) {
		return false
	}
	normal, half := vg.Point{X: a.Y - b.Y, Y: b.X - a.X}, box.Size().Scale(0.5)
	reach := math.Abs(float64(normal.X*half.X)) + math.Abs(float64(normal.Y*half.Y))
	return math.Abs(float64(normal.Dot(box.Min.Add(half).Sub(a)))) <= reach
}
