package vpr

import (
	"math"

	"example.com/brownfield/network"
)

// hinge is a change of slope at a load.
type hinge struct{ at, rise float64 }

// curve is a piecewise linear function in the form that is quickest to
// evaluate: a line, plus hinges. The first hinge is inline, and may be flat.
type curve struct {
	offset, slope float64
	first         hinge
	more          []hinge
	least, most   float64 // of its slopes
}

func newCurve(offset, slope float64, hinges []hinge) curve {
	c := curve{offset: offset, slope: slope, least: slope, most: slope}
	if len(hinges) > 0 {
		c.first, c.more = hinges[0], hinges[1:]
	}
	for _, h := range hinges {
		slope += h.rise
		c.least, c.most = max(0, min(c.least, slope)), max(c.most, slope)
	}
	return c
}

// positive returns max(x, 0) without a branch.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

func (c *curve) cost(load float64) float64 {
	cost := c.offset + c.slope*load + c.first.rise*positive(load-c.first.at)
	for _, h := range c.more {
		cost += h.rise * positive(load-h.at)
	}
	return cost
}

// added returns what more load adds to the cost.
func (c *curve) added(load, more float64) float64 {
	load -= c.first.at
	cost := c.slope*more + c.first.rise*(positive(load+more)-positive(load))
	for _, h := range c.more {
		over := load + c.first.at - h.at
		cost += h.rise * (positive(over+more) - positive(over))
	}
	return cost
}

// support returns the least of cost(y) − price·y over zero and the hinges, and that y.
func (c *curve) support(price float64) (value, load float64) {
	value = c.offset
	if v := c.offset + (c.slope-price)*c.first.at; v < value {
		value, load = v, c.first.at
	}
	for _, h := range c.more {
		if v := c.cost(h.at) - price*h.at; v < value {
			value, load = v, h.at
		}
	}
	return value, load
}

// link is a link's cost, and the same as the least of some convex functions.
// For a concave link those are the lines of its pieces, steepest first.
type link struct {
	curve
	parts []curve
	last  float64 // the slope of the last piece
	shape network.Shape
}

func newLink(source network.Curve) link {
	start := source.Piece(0)
	var hinges []hinge
	for k := start; k < len(source.Breakpoints); k++ {
		if rise := source.Slopes[k+1] - source.Slopes[k]; rise != 0 {
			hinges = append(hinges, hinge{source.Breakpoints[k], rise})
		}
	}
	l := link{curve: newCurve(0, source.Slopes[start], hinges), last: source.Slopes[len(source.Breakpoints)], shape: source.Shape()}
	for from := 0; from <= len(hinges); {
		to := from
		for to < len(hinges) && hinges[to].rise > 0 {
			to++
		}
		l.parts, from = append(l.parts, l.part(source, hinges, from, to)), to+1
	}
	return l
}

// part returns a convex function that equals the cost around hinges[from:to]
// and is nowhere below it. Beyond a concave hinge of a mixed curve, that takes
// the curve's extreme slopes.
func (l *link) part(source network.Curve, hinges []hinge, from, to int) curve {
	start := 0.0
	if from > 0 {
		start = hinges[from-1].at
	}
	slope := source.Slopes[source.Piece(start)]
	var own []hinge
	if l.shape == network.Mixed && from > 0 {
		own, slope = append(own, hinge{start, slope - l.least}), l.least
	}
	own = append(own, hinges[from:to]...)
	if l.shape == network.Mixed && to < len(hinges) {
		own = append(own, hinge{hinges[to].at, l.most - source.Slopes[source.Piece(hinges[to].at)-1]})
	}
	return newCurve(source.Cost(start)-slope*start, slope, own)
}

// marginalRange bounds what an item can add to the cost, when the link carries
// at least base without it and at most full with it.
func (l *link) marginalRange(base, full, weight float64) (least, most float64) {
	if l.shape == network.Mixed {
		return l.least * weight, l.most * weight
	}
	first, last := l.added(base, weight), l.added(full-weight, weight)
	return min(first, last), max(first, last)
}
