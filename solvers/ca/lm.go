package ca

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

// lagrangeMultiplier is ALGORITHM CA_LM (§3.6), for any number of pieces as in
// Appendix A, §5. Each iteration takes O(n), and none raises the cost, so it
// ends in a local optimum.
//
// Deviation: ε is relative to β, so that the result does not depend on units.
func lagrangeMultiplier(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	return bestOfStarts(ctx, in, opt, realSlope), nil
}

// slopeRule gives the slope of a link's cost at a capacity.
type slopeRule func(l *network.Link, capacity float64) float64

func realSlope(l *network.Link, capacity float64) float64 { return l.Slopes[l.Piece(capacity)] }

// iterate runs steps 1 to 5 from the given slopes, and leaves the final ones in their place.
func iterate(in *network.Instance, d []float64, slopeAt slopeRule) {
	const epsilon, maxIterations = 1e-12, 10_000
	level := levelOf(in, d) // step 1; β is γ·level²
	for range maxIterations {
		for i := range d {
			l := &in.Links[i]
			capacity := l.Flow + level*math.Sqrt(l.Flow/d[i]) // step 2
			d[i] = price(slopeAt(l, capacity))                // step 3
		}
		next := levelOf(in, d) // step 4
		if math.Abs(next*next-level*level) <= epsilon*level*level {
			return // step 5
		}
		level = next
	}
}

// bestOfStarts runs one of the cases of §3.7.1: method A, and then method B so many times.
func bestOfStarts(ctx context.Context, in *network.Instance, opt solvers.Options, slopeAt slopeRule) *network.Solution {
	d := make([]float64, len(in.Links))
	best := &network.Solution{Capacities: make([]float64, len(d))}
	methodA(in, d)
	iterate(in, d, slopeAt)
	best.Cost = squareRootDesign(in, d, best.Capacities)

	starts := builtin.Restarts(opt)
	if starts == 0 {
		return best
	}
	r, interval, capacities := rng.New(opt.Seed), opt.Text("draw") == "interval", make([]float64, len(d))
	for ; starts > 0 && ctx.Err() == nil; starts-- {
		for i := range d {
			d[i] = price(builtin.MethodB(&in.Links[i], interval, r))
		}
		iterate(in, d, slopeAt)
		if cost := squareRootDesign(in, d, capacities); cost < best.Cost {
			best.Cost, best.Capacities, capacities = cost, capacities, best.Capacities
		}
	}
	return best
}

// methodA starts each link with the slope at its flow.
func methodA(in *network.Instance, d []float64) {
	for i := range d {
		l := &in.Links[i]
		d[i] = price(l.Slopes[l.Piece(l.Flow)])
	}
}
