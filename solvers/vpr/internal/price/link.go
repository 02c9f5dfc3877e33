package price

import "example.com/brownfield/network"

// Link is a link's continuous cost, and the same as the least of some convex
// functions. For a concave link those are the lines of its pieces, steepest first.
type Link struct {
	Curve
	Parts []Curve
	Last  float64 // the slope of the last piece
	Shape network.Shape
}

// NewLink prepares a cost curve.
func NewLink(source network.Curve) Link {
	start := source.Piece(0)
	var hinges []Hinge
	for k := start; k < len(source.Breakpoints); k++ {
		if rise := source.Slopes[k+1] - source.Slopes[k]; rise != 0 {
			hinges = append(hinges, Hinge{source.Breakpoints[k], rise})
		}
	}
	l := Link{
		Curve: newCurve(0, source.Slopes[start], hinges),
		Last:  source.Slopes[len(source.Breakpoints)],
		Shape: source.Shape(),
	}
	for from := 0; from <= len(hinges); {
		to := from
		for to < len(hinges) && hinges[to].Rise > 0 {
			to++
		}
		l.Parts = append(l.Parts, l.part(source, hinges, from, to))
		from = to + 1
	}
	return l
}

// part returns a convex function that equals the cost around hinges[from:to]
// and is nowhere below it. Beyond a concave hinge of a mixed curve, that takes
// the curve's extreme slopes.
func (l *Link) part(source network.Curve, hinges []Hinge, from, to int) Curve {
	start := 0.0
	if from > 0 {
		start = hinges[from-1].At
	}
	slope := source.Slopes[source.Piece(start)]
	var own []Hinge
	if l.Shape == network.Mixed && from > 0 {
		own = append(own, Hinge{start, slope - l.Least})
		slope = l.Least
	}
	own = append(own, hinges[from:to]...)
	if l.Shape == network.Mixed && to < len(hinges) {
		end := hinges[to].At
		own = append(own, Hinge{end, l.Most - source.Slopes[source.Piece(end)-1]})
	}
	return newCurve(source.Cost(start)-slope*start, slope, own)
}

// MarginalRange bounds what an item can add to the cost, when the link carries
// at least base without it and at most full with it.
func (l *Link) MarginalRange(base, full, weight float64) (least, most float64) {
	if l.Shape == network.Mixed {
		return l.Least * weight, l.Most * weight
	}
	first, last := Positive(l.Added(base, weight)), Positive(l.Added(full-weight, weight))
	return min(first, last), max(first, last)
}

// LeastAdded bounds from below what an item adds to the cost, when the link carries at least base without it.
func (l *Link) LeastAdded(base, weight float64) float64 {
	if l.Shape == network.Convex {
		return Positive(l.Added(base, weight))
	}
	return l.Least * weight
}

// Total returns the cost of the loads on continuous links (Eq. 4.9), rounded as the checker rounds it.
func Total(links []network.Link, load []float64) (cost float64) {
	for e, y := range load {
		cost += links[e].Cost(y)
	}
	return cost
}
