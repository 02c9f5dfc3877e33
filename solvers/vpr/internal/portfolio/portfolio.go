// Package portfolio puts the bounds, trees and local searches for continuous
// costs together: which of them runs when, for how long, and on which core.
package portfolio

import (
	"context"
	"math"
	"runtime"
	"strconv"
	"sync"
	"time"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/progress"
	"example.com/brownfield/solvers/vpr/internal/route"
)

// Prove runs the prover alone, on one core.
func Prove(ctx context.Context, in *network.Instance, opt solvers.Options) *network.Solution {
	p := route.NewProblem(in)
	ctx, release := p.Sparing(ctx)
	defer release()
	prover := start(ctx, p, opt, 0)
	prover.prove(true)
	return prover.budget.Best.Solution()
}

// Together runs a prover, which branches if asked to, and searchers. Against the
// clock they share their best design. With a work budget there are always two,
// with half of it each, and they share nothing until the end, so that timing
// cannot change the answer.
func Together(ctx context.Context, in *network.Instance, opt solvers.Options, branch bool) *network.Solution {
	ctx, cancel := builtin.Anytime(ctx, opt)
	defer cancel()
	p := route.NewProblem(in)
	ctx, release := p.Sparing(ctx)
	defer release()
	work, cores := opt.Float("work")/2, opt.Workers
	if cores <= 0 {
		cores = runtime.GOMAXPROCS(0)
	}
	prover := start(ctx, p, opt, work)
	switch {
	case !prover.budget.Going(0):
	case work > 0:
		runApart(ctx, prover, opt.Seed, work, cores, branch)
	case cores == 1:
		runInTurn(ctx, prover, branch)
	default:
		runSharing(ctx, prover, opt.Seed, cores, branch)
	}
	return prover.budget.Best.Solution()
}

// start returns the prover, with a first design and bound.
func start(ctx context.Context, p *route.Problem, opt solvers.Options, work float64) *strategy {
	budget := progress.Budget{
		Meter: builtin.NewMeter(ctx, work),
		Best:  progress.NewIncumbent(p.Network, reporter(opt.Progress)),
	}
	s := newStrategy(p, budget, rng.New(opt.Seed), middleSlopes(p))
	s.begin()
	return s
}

// reporter passes on the best of what several incumbents report, one call at a time.
func reporter(hear func(cost, bound float64)) func(cost, bound float64) {
	if hear == nil {
		return func(_, _ float64) {}
	}
	var lock sync.Mutex
	bestCost, bestBound := math.Inf(1), 0.0
	return func(cost, bound float64) {
		lock.Lock()
		defer lock.Unlock()
		bestCost, bestBound = min(bestCost, cost), max(bestBound, bound)
		hear(bestCost, bestBound)
	}
}

// searcher returns the strategy of another goroutine, which goes on from the prover's lengths.
func searcher(prover *strategy, budget progress.Budget, seed uint64, number int) *strategy {
	random := rng.New(rng.Derive(seed, strconv.Itoa(number)))
	return newStrategy(prover.problem, budget, random, prover.lengths.Best)
}

// runSharing gives the prover one core and local search the others.
func runSharing(ctx context.Context, prover *strategy, seed uint64, cores int, branch bool) {
	ctx, stop := context.WithCancel(ctx)
	var group sync.WaitGroup
	prover.helped = true
	for i := range cores - 1 {
		budget := progress.Budget{Meter: builtin.NewMeter(ctx, 0), Best: prover.budget.Best}
		other := searcher(prover, budget, seed, i)
		group.Go(func() { other.assist(i == 0) })
	}
	prover.prove(branch)
	prover.improve()
	stop()
	group.Wait()
}

// runInTurn gives half of the time to the prover and the rest to local search.
func runInTurn(ctx context.Context, prover *strategy, branch bool) {
	deadline, _ := ctx.Deadline()
	half, cancel := context.WithTimeout(ctx, time.Until(deadline)/2)
	defer cancel()
	prover.budget.Meter = builtin.NewMeter(half, 0)
	prover.prove(branch)
	rest := progress.Budget{Meter: builtin.NewMeter(ctx, 0), Best: prover.budget.Best}
	newStrategy(prover.problem, rest, prover.random, prover.lengths.Best).assist(true)
}

// runApart gives one searcher an incumbent of its own, and merges it unless the prover ends with a proof.
func runApart(ctx context.Context, prover *strategy, seed uint64, work float64, cores int, branch bool) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	best := prover.budget.Best
	other := searcher(prover, progress.Budget{Meter: builtin.NewMeter(ctx, work), Best: best.Clone()}, seed, 0)
	var group sync.WaitGroup
	if cores > 1 {
		group.Go(func() { other.assist(true) })
	}
	prover.prove(branch)
	prover.improve()
	if best.Proven() {
		stop()
		group.Wait()
		return
	}
	if cores == 1 {
		other.assist(true)
	}
	group.Wait()
	paths, cost, bound := other.budget.Best.Get()
	best.OfferAt(cost, paths)
	best.Raise(bound)
}
