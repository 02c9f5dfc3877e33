package portfolio

import (
	"context"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/shorten"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// What the last step may take.
const (
	shortDivisor = 20                    // at most this part of the time is kept for it,
	perLook      = 100 * time.Nanosecond // and no more than this for each demand and node
	mostMillions = 1000                  // of steps, or that part of a larger work budget,
	timesBudget  = 10                    // but no more than so many times a small one,
	fewMillions  = 50                    // unless that is below this
	// So much is allowed even when time is up, so that a small design never goes without.
	leastSteps   = 10 * work.Million
	leastSetting = 20 * time.Millisecond
)

// shortening ends a solver with [shorten.Routing], on the instance as it was before any reduction.
// A budget of one step leaves time for nothing else, so that a start is only shortened.
func shortening(solve solvers.Func) solvers.Func {
	return func(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
		handing, looks := team.HandingIn(in), time.Duration(len(in.Demands)*len(in.Nodes))
		setting := 3 * handing // the time before the first change, and a third of it after the last
		if in.Protection != network.Unprotected {
			setting, looks = 3*setting, 10*looks
		}
		deadline, limited := ctx.Deadline()
		solving, keep := ctx, min(time.Until(deadline)/shortDivisor, setting+looks*perLook)
		if limited && keep >= setting {
			var release context.CancelFunc
			solving, release = context.WithDeadline(ctx, deadline.Add(-keep))
			defer release()
		}
		sol, err := solveOrKeep(solving, solve, in, opt)
		if err != nil || setting > leastSetting && (ctx.Err() != nil || limited && time.Until(deadline) < setting) {
			return sol, err
		}
		if limited {
			var release context.CancelFunc
			ctx, release = context.WithDeadline(ctx, deadline.Add(-setting/3))
			defer release()
		}
		began, p := time.Now(), problem.Compile(in)
		meter := builtin.NewMeter(ctx, shortBudget(opt.Float("work")))
		short := shorten.Routing(p, p.RoutingOf(sol), func(steps int) bool { return meter.Spend(steps) || meter.Used() < leastSteps })
		if short.Changes == 0 {
			return sol, nil
		}
		shorter := p.Solution(short.Routing)
		shorter.Status, shorter.LowerBound = sol.Status, sol.LowerBound
		if opt.Progress != nil && short.Cheaper {
			opt.Progress(short.Cost, min(sol.LowerBound, short.Cost))
		}
		if opt.Stats != nil {
			opt.Stats(solvers.Task{Name: "short routes", Seconds: time.Since(began).Seconds(), Counts: map[string]int{"changes": short.Changes}})
		}
		return shorter, nil
	}
}

// shortBudget returns the millions of steps for the last step, given those of the solver.
func shortBudget(millions float64) float64 {
	if millions*work.Million <= 1 { // there is no budget, or the last step is all that is asked for
		return mostMillions
	}
	return max(fewMillions, min(timesBudget*millions, mostMillions), millions/shortDivisor)
}

// solveOrKeep returns the start where that is cheaper than the solver's design, as it can be
// after presolve has merged demands, which it does only without protection.
func solveOrKeep(ctx context.Context, solve solvers.Func, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	steps := opt.Float("work") * work.Million
	idle := steps > 0 && steps <= 1
	if opt.Start == nil || !idle && in.Protection != network.Unprotected {
		return solve(ctx, in, opt)
	}
	start := &network.Solution{Routes: opt.Start.Routes, Backups: opt.Start.Backups, Flows: opt.Start.Flows}
	given, err := network.Audit(in, start)
	if err != nil {
		return solve(ctx, in, opt)
	}
	net := problem.NewNetwork(in)
	start = net.Solution(net.RoutingOf(start)) // a copy
	if idle {
		return start, nil
	}
	sol, err := solve(ctx, in, opt)
	if err != nil {
		return start, nil
	}
	if found, err := network.Audit(in, sol); err == nil && given.Cost < found.Cost {
		start.Status, start.LowerBound = sol.Status, sol.LowerBound
		return start, nil
	}
	return sol, nil
}
