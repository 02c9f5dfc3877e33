package cd

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/cd/internal/local"
	"example.com/brownfield/solvers/internal/builtin"
)

const (
	// quickCombinations are searched in less time than annealing takes.
	quickCombinations = 1e5
	// Annealing makes so many moves for each high-usage link, up to a few seconds' worth.
	movesPerLink = 2000
	mostMoves    = 100_000
)

// auto does what enumerate does, and so starts from smooth's design. Where the
// search is long it anneals first, and where it is hopeless it leaves it out and
// returns the bound. It therefore ends by itself on a large network.
func auto(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	ctx, cancel := builtin.Anytime(ctx, opt)
	defer cancel()
	meter, random := builtin.NewMeter(ctx, opt.Float("work")), rng.New(opt.Seed)
	results := smoothParts(in, usualWidth, meter)

	stages := []func(*result){
		func(r *result) { r.prepare(meter) },
		func(r *result) { r.exhaustUpTo(quickCombinations, meter) },
		func(r *result) { r.anneal(random, meter) },
		func(r *result) { r.exhaustUpTo(mostCombinations, meter) },
	}
	for _, stage := range stages {
		if cost, lowerBound := totals(results); opt.Progress != nil && !math.IsInf(cost, 1) {
			opt.Progress(cost, lowerBound)
		}
		for _, r := range results {
			if !r.proven && !meter.Done() {
				stage(r)
			}
		}
	}
	return join(in, results)
}

func (r *result) exhaustUpTo(combinations float64, meter *builtin.Meter) {
	if r.combinations() <= combinations {
		r.exhaust(meter)
	}
}

func (r *result) anneal(random *rng.Rand, meter *builtin.Meter) {
	moves := min(movesPerLink*len(r.design.Part.HighUsage()), mostMoves)
	r.design = local.Anneal(r.design, moves, random, meter)
	local.Descend(r.design, meter)
}
