package portfolio

import (
	"context"
	"fmt"
	"math"
	"time"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/branch"
	"example.com/brownfield/solvers/vpr/internal/metrics"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// OrByMetrics adds IGP routing to a goal's solver. No tree proves metrics optimal, so each goal searches until the time is up.
func OrByMetrics(goal Goal) solvers.Func {
	withPaths, withMetrics := Solver(goal), Anytime(Frame(byMetrics))
	return func(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
		if in.Routing != network.IGP {
			return withPaths(ctx, in, opt)
		} else if goal == Exact {
			opt.Workers = 1
		}
		return withMetrics(ctx, in, opt)
	}
}

// byMetrics solves a normalized instance with IGP routing. With no change allowed, the
// loads are given, and the checker's purchase for them is the cheapest.
func byMetrics(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	p, today := problem.Compile(in), &network.Solution{Metrics: in.Metrics()}
	if in.MaxMetricChanges == 0 || len(p.Demands) == 0 {
		today.Status = network.Optimal
		for i := range p.Links {
			if !math.IsInf(p.Links[i].Limit, 1) { // otherwise every load fits, and the check that follows is enough
				if _, err := network.Audit(in, today); err != nil {
					return nil, fmt.Errorf("%w with today's metrics: %w", network.ErrInfeasible, err)
				}
				break
			}
		}
		return today, nil
	}
	t := team.New(ctx, p, opt, opt.Float("work"))
	if opt.Stats != nil {
		defer t.Report(opt.Stats)
	}
	began := time.Now()
	var untuned float64
	t.Do(team.Task{Name: "first design", Run: func(w *team.Worker) {
		untuned = p.Price(&problem.Routing{Metrics: today.Metrics})
		w.Offer(untuned, &problem.Routing{Metrics: today.Metrics})
	}})
	checking := time.Since(began)
	if opt.Start != nil && opt.Start.Metrics != nil {
		start := &problem.Routing{Metrics: opt.Start.Metrics}
		t.Do(team.Task{Name: "given design", Run: func(w *team.Worker) { w.Offer(p.Price(start), start) }})
	}
	// Taking changes back tries each a few times, for about a tenth of a check.
	tidying := checking * time.Duration(min(in.MaxMetricChanges, len(in.Links))) / 4
	if deadline, limited := ctx.Deadline(); limited {
		tidying = min(tidying, time.Until(deadline)/5)
	}
	defer t.Reserve(3*checking + tidying)()
	tasks := []team.Task{{Name: "bound for any metrics", Run: func(w *team.Worker) { boundAnyMetrics(p, w) }, Weight: behind}}
	searching := metrics.Fits(p)
	if searching {
		tasks = append(tasks, team.Task{Name: "metric annealing", Run: func(w *team.Worker) { metrics.Search(p, w) }, Copies: true})
	}
	t.Run(tasks...)

	best, cost := t.Best.Routing()
	switch {
	case best == nil && t.Best.Proven():
		return nil, fmt.Errorf("%w: whatever the metrics, the traffic does not fit into what the links can have", network.ErrInfeasible)
	case best == nil:
		_, err := network.Audit(in, today)
		return nil, fmt.Errorf("%w: no metrics that were tried let the traffic fit; with today's, %w", network.ErrNotFound, err)
	case cost < untuned && searching:
		last, cancel := context.WithTimeout(context.WithoutCancel(ctx), checking+tidying+time.Second/10)
		defer cancel()
		if opt.Float("work") > 0 { // the answer must not depend on the clock
			last = context.WithoutCancel(ctx)
		}
		best = &problem.Routing{Metrics: metrics.TakeBack(p, best.Metrics, builtin.NewMeter(last, 0))}
		cost = p.Price(best)
	}
	sol := today
	if cost < untuned {
		sol = p.Solution(best)
	}
	if sol.LowerBound = min(t.Best.Bound(), cost); t.Best.Proven() && min(cost, untuned) <= t.Best.Cost()*(1+team.Slack) {
		sol.Status = network.Optimal
	}
	return sol, nil
}

// boundAnyMetrics bounds a problem that routes more freely: with split routing, and
// under rerouting with nothing but the cuts that must carry their traffic after each failure.
func boundAnyMetrics(p *problem.Problem, w *team.Worker) {
	const shareEach = 0.05 // of the time
	relax := func(protection network.Protection, routing network.Routing) *problem.Problem {
		in := *p.Instance
		in.Protection, in.Routing, in.MaxMetricChanges = protection, routing, 0
		return problem.Compile(&in)
	}
	steps := shareEach * w.Left()
	try := func(relaxed *problem.Problem, parts ...func()) {
		w.Relaxing(relaxed, 0, func() {
			for _, part := range parts {
				w.Within(steps, part)
			}
		})
	}
	split := relax(network.Unprotected, network.Split)
	shortest, err := paths.Shortest(split, split.UnitPrices(), w, 1)
	if err != nil || !w.Going(0) {
		return
	}
	w.Offer(math.Inf(1), &problem.Routing{Paths: shortest})
	parts := []func(){func() { bound.ConvergeLengths(split, w) }}
	if mip.Suits(split) {
		parts = append(parts, func() { branch.New(mip.New(split), rng.New(w.Random.Uint64())).Prove(w) })
	} else if bound.VolumeFits(split) {
		parts = append(parts, func() { bound.NewVolume(split).Ascend(w, false) })
	}
	try(split, parts...)
	if cut := relax(network.Shared, network.SinglePath); p.Instance.Protection == network.Reroute && mip.SuitsCuts(cut) {
		try(cut, func() { branch.NewCutsOnly(mip.New(cut), rng.New(w.Random.Uint64())).Bound(w) })
	}
}
