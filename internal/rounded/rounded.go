// Package rounded is the report's approximation function (Figures 2.7 and 3.3):
// a cost curve in which each bend, from b/(1+width) to b(1+width), is replaced
// by the cubic that meets the curve there in value and slope. Where such windows
// overlap, their changes add up. A width of at most 1 keeps a curve's shape.
package rounded

import "example.com/brownfield/network"

// window returns the ends of the cubic that rounds a breakpoint.
func window(breakpoint, width float64) (from, to float64) {
	return breakpoint / (1 + width), breakpoint * (1 + width)
}

// Cost returns the rounded curve's value.
func Cost(c *network.Curve, capacity, width float64) float64 {
	cost := c.Slopes[0] * capacity
	for k, b := range c.Breakpoints {
		from, to := window(b, width)
		bend := c.Slopes[k+1] - c.Slopes[k]
		if capacity >= to {
			cost += bend * (capacity - b)
		} else if capacity > from {
			x := (capacity - from) / (to - from)
			cost += bend * x * x * ((3-2*x)*(to-b) + (x-1)*(to-from))
		}
	}
	return cost
}

// Slope returns the rounded curve's derivative.
func Slope(c *network.Curve, capacity, width float64) float64 {
	slope := c.Slopes[0]
	for k, b := range c.Breakpoints {
		from, to := window(b, width)
		if capacity >= to {
			slope = c.Slopes[k+1]
			continue
		}
		if capacity <= from {
			break
		}
		x, beyond := (capacity-from)/(to-from), (to-b)/(to-from)
		slope += (c.Slopes[k+1] - c.Slopes[k]) * (6*x*(1-x)*beyond + x*(3*x-2))
	}
	return slope
}
