package page

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"

	"gonum.org/v1/gonum/spatial/r2"

	"example.com/brownfield/internal/layout"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
)

// The map's measures, in units of which about 1.25 make a pixel on a desktop.
const (
	widestMap    = 1000
	narrowestMap = 640
	lowestMap    = 560
	highestMap   = 800
	sideMargin   = 75 // room for names
	topMargin    = 50
	bend         = 16 // between parallel links
	loop         = 26
	letterWidth  = 9
	lineHeight   = 20
	longestLabel = 24  // letters
	phonePixels  = 380 // across the map
)

// Beyond so many links, lines get thinner.
const (
	manyLinks     = 40
	veryManyLinks = 250
)

// bands are the utilizations at which a link's colour changes.
var bands = []float64{0.5, 0.7, 0.9}

// drawing is the map of the last year.
type drawing struct {
	Width, Height float64
	Density       string // a class that sets the width of lines
	Schematic     bool   // the nodes have no coordinates
	Years         bool
	Load          string // what the colours show
	Links         []drawnLink
	Nodes         []drawnNode
}

type drawnLink struct {
	Path     string
	Middle   r2.Vec
	Title    string
	Band     string
	Purchase string  // a class: bought, earlier or none
	Share    float64 // of the most that a link gains in the plan
}

type drawnNode struct {
	r2.Vec
	Name  string
	Label string
	Room  string // a class that says at which widths the label has room
}

func newDrawing(a *answer.Answer) *drawing {
	in := a.First()
	if len(in.Nodes) == 0 {
		return nil
	}
	points, mapped := layout.Nodes(in)
	d := &drawing{Schematic: !mapped, Years: len(a.Years) > 1, Density: "sparse", Load: "Utilization"}
	if a.SizedForWorst() {
		d.Load = "Worst utilization"
	}
	if len(in.Links) > veryManyLinks {
		d.Density = "crowded"
	} else if len(in.Links) > manyLinks {
		d.Density = "dense"
	}
	d.place(in, points)
	d.connect(a)
	return d
}

// connect draws the links between the placed nodes.
func (d *drawing) connect(a *answer.Answer) {
	in, last := a.First(), a.Last()
	unit, size := a.Scale()
	parallel := map[[2]int]int{}
	for _, l := range in.Links {
		parallel[ends(l)]++
	}
	most := 0.0
	for i, l := range in.Links {
		most = max(most, last.Capacity(i)-l.Owned())
	}
	drawn := map[[2]int]int{}
	for i, l := range in.Links {
		pair := ends(l)
		link := curve(d.Nodes[pair[0]].Vec, d.Nodes[pair[1]].Vec, drawn[pair], parallel[pair])
		drawn[pair]++
		link.Band = band(last.Utilization(i), last.Capacity(i))
		if last.Short(i) {
			link.Band = "short"
		}
		link.Title = fmt.Sprintf("%s: %.0f%% of %s %s", design.Ends(in, i), 100*last.Utilization(i), amount(last.Capacity(i)/size), unit)
		if last.Added(i) > 0 {
			link.Purchase = "bought"
		} else if last.Capacity(i) > l.Owned() {
			link.Purchase = "earlier"
		}
		if link.Purchase != "" {
			link.Share = math.Round(100*(last.Capacity(i)-l.Owned())/most) / 100
		}
		d.Links = append(d.Links, link)
	}
}

func ends(l network.Link) [2]int { return [2]int{min(l.From, l.To), max(l.From, l.To)} }

func band(utilization, capacity float64) string {
	if capacity == 0 {
		return "unbuilt"
	}
	above, _ := slices.BinarySearch(bands, math.Round(100*utilization)/100)
	return fmt.Sprint("band", above)
}

func round(p r2.Vec) r2.Vec {
	return r2.Vec{X: math.Round(100*p.X) / 100, Y: math.Round(100*p.Y) / 100}
}

// place fits the nodes into the map, north up, and chooses its size.
func (d *drawing) place(in *network.Instance, points []r2.Vec) {
	box := layout.Bounds(points)
	extent := box.Size()
	scale := min((widestMap-2*sideMargin)/extent.X, (highestMap-2*topMargin)/extent.Y)
	if math.IsInf(scale, 0) { // a single place
		scale = 1
	}
	d.Width = max(narrowestMap, math.Round(scale*extent.X+2*sideMargin))
	d.Height = max(lowestMap, math.Round(scale*extent.Y+2*topMargin))
	for n, p := range points {
		p = r2.Scale(scale, r2.Sub(p, box.Center()))
		name := text.Printable(in.Nodes[n].Name)
		node := drawnNode{Vec: round(r2.Vec{X: d.Width/2 + p.X, Y: d.Height/2 - p.Y}), Name: name, Label: name, Room: "never"}
		if letters := []rune(name); len(letters) > longestLabel {
			node.Label = string(letters[:longestLabel-1]) + "…"
		}
		d.Nodes = append(d.Nodes, node)
	}
	order := byDegree(in)
	if d.Density == "crowded" {
		order = order[:min(len(order), manyLinks)]
	}
	order = d.label(order, 1, "wide")
	d.label(order, d.Width/phonePixels, "always")
}

// byDegree lists the nodes, those with most links first.
func byDegree(in *network.Instance) []int {
	degree, order := make([]int, len(in.Nodes)), make([]int, len(in.Nodes))
	for _, l := range in.Links {
		degree[l.From]++
		degree[l.To]++
	}
	for n := range order {
		order[n] = n
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(degree[b], degree[a]) })
	return order
}

// label marks and returns the nodes whose names, at a size of type, neither overlap nor stand by another node.
// That is for readers without scripts, which place names anew at every zoom.
func (d *drawing) label(nodes []int, scale float64, room string) (labelled []int) {
	half := func(n int) float64 {
		return scale * letterWidth * float64(utf8.RuneCountInString(d.Nodes[n].Label)) / 2
	}
	for _, n := range nodes {
		overlaps := slices.ContainsFunc(labelled, func(other int) bool {
			apart := r2.Sub(d.Nodes[n].Vec, d.Nodes[other].Vec)
			return math.Abs(apart.X) < half(n)+half(other) && math.Abs(apart.Y) < scale*lineHeight
		})
		misleads := slices.ContainsFunc(d.Nodes, func(other drawnNode) bool {
			apart := r2.Sub(d.Nodes[n].Vec, other.Vec) // a name stands above its node
			return math.Abs(apart.X) < half(n) && apart.Y > 0 && apart.Y < 1.5*scale*lineHeight
		})
		if !overlaps && !misleads {
			labelled = append(labelled, n)
			d.Nodes[n].Room = room
		}
	}
	return labelled
}

// curve draws one of so many links between two places. Parallel links bend apart,
// and a link between nodes at one place is a loop.
func curve(a, b r2.Vec, rank, count int) drawnLink {
	along := r2.Sub(b, a)
	middle := r2.Add(a, r2.Scale(0.5, along))
	if along == (r2.Vec{}) {
		reach := loop * math.Sqrt(float64(rank+1))
		return drawnLink{Path: fmt.Sprintf("M%v %vc-%.0[3]f -%.0[3]f %.0[3]f -%.0[3]f 0 0", a.X, a.Y, reach), Middle: a}
	}
	if count == 1 {
		return drawnLink{Path: fmt.Sprintf("M%v %vL%v %v", a.X, a.Y, b.X, b.Y), Middle: round(middle)}
	}
	step := min(bend, r2.Norm(along)/float64(2*count))
	aside := r2.Scale(step*(float64(rank)-float64(count-1)/2), r2.Unit(r2.Vec{X: -along.Y, Y: along.X}))
	control := round(r2.Add(middle, r2.Scale(2, aside)))
	return drawnLink{Path: fmt.Sprintf("M%v %vQ%v %v %v %v", a.X, a.Y, control.X, control.Y, b.X, b.Y), Middle: round(r2.Add(middle, aside))}
}
