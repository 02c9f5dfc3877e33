package ca

import (
	"context"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// smooth is the baseline of Appendix A, §6.1: it rounds each breakpoint with a
// cubic, applies CA_LM's iteration to the rounded curve, and prices the result
// on the real one. The paper gives neither the cubic nor its width.
func smooth(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	width := opt.Float("width")
	return bestOfStarts(ctx, in, opt, func(l *network.Link, capacity float64) float64 {
		return roundedSlope(l.Curve, capacity, width)
	}), nil
}

// roundedSlope differentiates the curve in which each bend, from b/(1+width) to
// b(1+width), is replaced by the cubic that meets it there in value and slope.
// Where such windows overlap, their changes of slope add up. A width of at most
// 1 keeps a concave curve concave.
func roundedSlope(c network.Curve, capacity, width float64) float64 {
	slope := c.Slopes[0]
	for k, b := range c.Breakpoints {
		from, to := b/(1+width), b*(1+width)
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
