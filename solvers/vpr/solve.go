package vpr

import (
	"context"
	"math"
	"runtime"
	"slices"
	"strconv"
	"sync"
	"time"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

// exact proves the optimum on one core. If it is stopped, or the instance is
// too large to branch on, it returns its best design as feasible, with a bound.
func exact(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	w := firstWorker(ctx, in, opt, 0)
	w.prove(true)
	return w.result(), nil
}

// auto branches on one core and searches on the others.
func auto(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	return together(ctx, in, opt, true), nil
}

// search raises the bound without branching on one core, and searches on all.
func search(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	return together(ctx, in, opt, false), nil
}

func firstWorker(ctx context.Context, in *network.Instance, opt solvers.Options, work float64) *worker {
	w := &worker{
		problem: newProblem(in), router: newRouter(in), meter: builtin.NewMeter(ctx, work), random: rng.New(opt.Seed),
		best: &incumbent{grain: costGrain(in), report: func(_, _ float64) {}},
	}
	if opt.Progress != nil {
		var lock sync.Mutex
		bestCost, bestBound := math.Inf(1), 0.0
		w.best.report = func(cost, bound float64) {
			lock.Lock()
			defer lock.Unlock()
			bestCost, bestBound = min(bestCost, cost), max(bestBound, bound)
			opt.Progress(bestCost, bestBound)
		}
	}
	w.begin()
	return w
}

// together runs a prover and searchers. Against the clock they share their best
// design. With a work budget there are always two, with half of it each, and
// they share nothing until the end, so that timing cannot change the answer.
func together(ctx context.Context, in *network.Instance, opt solvers.Options, branch bool) *network.Solution {
	ctx, cancel := builtin.Anytime(ctx, opt)
	defer cancel()
	if deadline, limited := ctx.Deadline(); limited { // leave time to write the routes down
		left := time.Until(deadline)
		ctx, cancel = context.WithTimeout(ctx, left-min(left/4, left/50+time.Duration(len(in.Demands))*400))
		defer cancel()
	}
	work, workers := opt.Float("work")/2, opt.Workers
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	prover := firstWorker(ctx, in, opt, work)
	if !prover.going(0) {
		return prover.result()
	}
	searchers := make([]*worker, max(workers-1, 1))
	if work > 0 {
		searchers = searchers[:1]
	}
	searching, stop := context.WithCancel(ctx)
	defer stop()
	var group sync.WaitGroup
	for i := range searchers {
		searchers[i] = prover.fork(builtin.NewMeter(searching, work), rng.Derive(opt.Seed, strconv.Itoa(i)), work > 0)
		if workers > 1 {
			group.Go(searchers[i].improve)
		}
	}
	if workers == 1 && work == 0 {
		prover.alone(ctx, branch)
	} else {
		prover.prove(branch)
		prover.improve()
	}
	proven := prover.best.proven()
	if proven {
		stop()
	} else if workers == 1 && work > 0 {
		searchers[0].improve()
	}
	if group.Wait(); !proven {
		paths, cost, bound := searchers[0].best.get()
		prover.best.offer(cost, paths)
		prover.best.raise(bound)
	}
	return prover.result()
}

// alone gives half of the time to the bound and the rest to local search.
func (w *worker) alone(ctx context.Context, branch bool) {
	deadline, _ := ctx.Deadline()
	half, cancel := context.WithTimeout(ctx, time.Until(deadline)/2)
	defer cancel()
	w.meter = builtin.NewMeter(half, 0)
	w.prove(branch)
	w.meter, w.candidates = builtin.NewMeter(ctx, 0), nil
	w.improve()
}

func (w *worker) fork(meter *builtin.Meter, seed uint64, private bool) *worker {
	other := &worker{problem: w.problem, router: newRouter(w.in), meter: meter, random: rng.New(seed), best: w.best, lengths: slices.Clone(w.lengths)}
	if private {
		other.best = &incumbent{grain: w.best.grain, report: w.best.report}
		other.best.paths, other.best.cost, other.best.bound = w.best.get()
	}
	return other
}

func (w *worker) result() *network.Solution {
	paths, cost, bound := w.best.get()
	sol := w.solution(paths)
	if sol.Cost, sol.LowerBound = cost, min(bound, cost); w.best.proven() {
		sol.Status, sol.LowerBound = network.Optimal, 0
	}
	return sol
}
