package ca

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// anneal is simulated annealing on single flips, from a random string. The
// temperature falls geometrically from the mean size of a flip's change to a
// millionth of that. Each sweep takes O(n).
func anneal(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	if err := needTwoPieces(in, "anneal"); err != nil {
		return nil, err
	}
	r := rng.New(opt.Seed)
	s, sweeps := newFlipState(in, r), opt.Int("sweeps")
	temperature, cooling := 0.0, math.Pow(1e-6, 1/float64(sweeps))
	for i := range in.Links {
		temperature += math.Abs(s.change(i)) / float64(len(in.Links))
	}
	for ; sweeps > 0 && ctx.Err() == nil; sweeps-- {
		for i := range in.Links {
			if metropolis(s.change(i), temperature, r) {
				s.flip(i)
			}
		}
		temperature *= cooling
	}
	return s.design(), nil
}

// metropolis accepts a worsening with probability exp(−change/temperature).
func metropolis(change, temperature float64, r *rng.Rand) bool {
	return change < 0 || change < 30*temperature && r.Float() < math.Exp(-change/temperature)
}
