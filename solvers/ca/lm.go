package ca

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/squareroot"
	"example.com/brownfield/solvers/internal/builtin"
)

const (
	// unchanged is an ε that stops CA_LM only once no slope changes.
	unchanged = 1e-12
	// maxIterations only guards against a cycle that rounding causes.
	maxIterations = 10_000
)

// lagrangeMultiplier is ALGORITHM CA_LM (§3.6), for any number of pieces as in
// Appendix A, §5. Each iteration takes O(n), and none raises the cost, so it
// ends in a local optimum.
//
// Deviation: ε is relative to β, so that the result does not depend on units.
func lagrangeMultiplier(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	return realCurves.bestOfStarts(ctx, in, opt), nil
}

// iteration is CA_LM on some view of the cost curves.
type iteration struct {
	slopeAt func(l *network.Link, capacity float64) float64
	epsilon float64
}

var realCurves = iteration{slopeAt: squareroot.SlopeAt, epsilon: unchanged}

// iterate runs steps 1 to 5 from the given slopes, and leaves the final ones in their place.
func (it iteration) iterate(in *network.Instance, d []float64) {
	level := squareroot.Level(in, d) // step 1; β is γ·level²
	for range maxIterations {
		for i := range d {
			l := &in.Links[i]
			capacity := l.Flow + level*math.Sqrt(l.Flow/d[i]) // step 2
			d[i] = squareroot.Price(it.slopeAt(l, capacity))  // step 3
		}
		next := squareroot.Level(in, d) // step 4
		if math.Abs(next*next-level*level) <= it.epsilon*level*level {
			return // step 5
		}
		level = next
	}
}

// bestOfStarts runs one of the cases of §3.7.1: method A, and then method B so many times.
func (it iteration) bestOfStarts(ctx context.Context, in *network.Instance, opt solvers.Options) *network.Solution {
	d := squareroot.SlopesAtFlows(in) // method A
	it.iterate(in, d)
	best := squareroot.Solution(in, d)

	starts := builtin.Restarts(opt)
	if starts == 0 {
		return best
	}
	methodB := builtin.NewStarts(opt, rng.New(opt.Seed))
	capacities := make([]float64, len(d))
	for ; starts > 0 && ctx.Err() == nil; starts-- {
		methodB.Next(in.Links, d)
		for i := range d {
			d[i] = squareroot.Price(d[i])
		}
		it.iterate(in, d)
		if cost := squareroot.Design(in, d, capacities); cost < best.Cost {
			best.Cost = cost
			copy(best.Capacities, capacities)
		}
	}
	return best
}
