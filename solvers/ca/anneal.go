package ca

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/flips"
)

const (
	// finalTemperature is a share of the first one, low enough that the last sweeps only descend.
	finalTemperature = 1e-6
	// hopeless is a worsening, in temperatures, whose chance of 1e-13 is not worth drawing for.
	hopeless = 30
)

// anneal is simulated annealing (Kirkpatrick, Gelatt and Vecchi, Science 220,
// 1983) on single flips, from a random string. The temperature falls
// geometrically from the mean size of a flip's change. Each sweep takes O(n).
func anneal(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	if err := needTwoPieces(in, "anneal"); err != nil {
		return nil, err
	}
	r := rng.New(opt.Seed)
	walk := flips.Start(in, r)
	cool(ctx, walk, opt.Int("sweeps"), r)
	return walk.Best(), nil
}

// cool anneals a walk.
func cool(ctx context.Context, walk *flips.Walk, sweeps int, r *rng.Rand) {
	temperature := 0.0
	for i := range walk.Links() {
		temperature += math.Abs(walk.Change(i)) / float64(walk.Links())
	}
	cooling := math.Pow(finalTemperature, 1/float64(sweeps))
	for ; sweeps > 0 && ctx.Err() == nil; sweeps-- {
		for i := range walk.Links() {
			if metropolis(walk.Change(i), temperature, r) {
				walk.Flip(i)
			}
		}
		temperature *= cooling
	}
}

// metropolis accepts a worsening with probability exp(−change/temperature).
func metropolis(change, temperature float64, r *rng.Rand) bool {
	return change < 0 || change < hopeless*temperature && r.Float() < math.Exp(-change/temperature)
}
