package ca

import (
	"context"

	"example.com/brownfield/internal/rounded"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// smooth is the baseline of Appendix A, §6.1: it rounds each breakpoint with a
// cubic, applies CA_LM's iteration to the rounded curve, and prices the result
// on the real one. The paper gives neither the cubic, nor its width, nor ε.
// Here the slopes converge only in the limit, so ε decides the running time.
func smooth(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	width := opt.Float("width")
	roundedCurves := iteration{
		slopeAt: func(l *network.Link, capacity float64) float64 { return rounded.Slope(&l.Curve, capacity, width) },
		epsilon: opt.Float("tolerance"),
	}
	return roundedCurves.bestOfStarts(ctx, in, opt), nil
}
