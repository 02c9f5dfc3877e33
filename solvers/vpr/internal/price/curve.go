// Package price is where the routing solvers learn what a link costs at a load.
// Every form of a link's price belongs here, and nothing about paths or searches.
package price

import "math"

// Hinge is a change of slope at a load.
type Hinge struct{ At, Rise float64 }

// Curve is a piecewise linear function in the form that is quickest to evaluate:
//
//	D(y) = Offset + Slope·y + Σ Rise·max(0, y − At)
type Curve struct {
	Offset, Slope float64
	Least, Most   float64 // of its slopes

	first Hinge // inline, since most curves have just one; it may be flat
	more  []Hinge
}

func newCurve(offset, slope float64, hinges []Hinge) Curve {
	c := Curve{Offset: offset, Slope: slope, Least: slope, Most: slope}
	if len(hinges) > 0 {
		c.first, c.more = hinges[0], hinges[1:]
	}
	for _, h := range hinges {
		slope += h.Rise
		c.Least = max(0, min(c.Least, slope))
		c.Most = max(c.Most, slope)
	}
	return c
}

// Positive returns max(x, 0) without a branch.
func Positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

// Hinges returns the changes of slope, from the lowest load up.
func (c *Curve) Hinges() []Hinge {
	if c.first.Rise == 0 {
		return c.more
	}
	return append([]Hinge{c.first}, c.more...)
}

// Cost returns D(load).
func (c *Curve) Cost(load float64) float64 {
	cost := c.Offset + c.Slope*load + c.first.Rise*Positive(load-c.first.At)
	for _, h := range c.more {
		cost += h.Rise * Positive(load-h.At)
	}
	return cost
}

// Added returns D(load + more) − D(load).
func (c *Curve) Added(load, more float64) float64 {
	load -= c.first.At
	cost := c.Slope*more + c.first.Rise*(Positive(load+more)-Positive(load))
	for _, h := range c.more {
		over := load + c.first.At - h.At
		cost += h.Rise * (Positive(over+more) - Positive(over))
	}
	return cost
}

// Support returns the least of D(y) − price·y over zero and the hinges, and that y.
// For a price up to the last slope, that is the least over all loads.
func (c *Curve) Support(price float64) (value, load float64) {
	value = c.Offset
	if v := c.Offset + (c.Slope-price)*c.first.At; v < value {
		value, load = v, c.first.At
	}
	for _, h := range c.more {
		if v := c.Cost(h.At) - price*h.At; v < value {
			value, load = v, h.At
		}
	}
	return value, load
}

// SupportUpTo is [Curve.Support] over the loads up to most, for any price.
func (c *Curve) SupportUpTo(price, most float64) (value, load float64) {
	value = c.Offset
	try := func(y float64) {
		if v := c.Cost(y) - price*y; v < value {
			value, load = v, y
		}
	}
	try(min(c.first.At, most))
	for _, h := range c.more {
		try(min(h.At, most))
	}
	try(most)
	return value, load
}
