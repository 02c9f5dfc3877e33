package ca

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/flips"
	"example.com/brownfield/solvers/ca/internal/steps"
	"example.com/brownfield/solvers/internal/builtin"
)

const (
	// defaultCold is low enough that the last sweeps only descend.
	defaultCold = 1e-6
	// hopeless is a worsening, in temperatures, whose chance of 1e-13 is not worth drawing for.
	hopeless = 30
)

// anneal is simulated annealing (Kirkpatrick, Gelatt and Vecchi, Science 220,
// 1983) on single flips, from a random string. The temperature falls
// geometrically from a multiple of the mean size of a flip's change. Each sweep takes O(n).
func anneal(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	if err := needTwoPieces(in, "anneal"); err != nil {
		return nil, err
	}
	r := rng.New(opt.Seed)
	walk := flips.Start(in, r)
	cool(newMeter(ctx, opt), walk, ownCount(opt, "sweeps"), opt.Float("hot"), opt.Float("cold"), r)
	return walk.Best(), nil
}

// cool anneals a walk from hot to cold times the mean change, over the sweeps
// or, if those have no end, over the meter's budget.
func cool(meter *builtin.Meter, walk *flips.Walk, sweeps int, hot, cold float64, r *rng.Rand) {
	mean := 0.0
	for i := range walk.Links() {
		mean += math.Abs(walk.Change(i)) / float64(walk.Links())
	}
	for sweep := 0; sweep < sweeps && !meter.Done(); sweep++ {
		spent := float64(sweep) / float64(sweeps)
		if sweeps == math.MaxInt {
			spent = meter.Spent()
		}
		temperature := mean * hot * math.Pow(cold/hot, spent)
		work := steps.Sweep + steps.Try*walk.Links()
		for i := range walk.Links() {
			change := walk.Change(i)
			if change >= hopeless*temperature {
				continue
			}
			work += steps.Draw
			if metropolis(change, temperature, r) {
				walk.Flip(i)
			}
		}
		meter.Spend(work + walk.Work())
	}
}

// metropolis accepts a worsening with probability exp(−change/temperature).
func metropolis(change, temperature float64, r *rng.Rand) bool {
	return change < 0 || r.Float() < math.Exp(-change/temperature)
}
