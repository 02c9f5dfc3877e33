// Package portfolio is the routing solver from end to end:
//
//	instance → presolve → compiled problem → tasks on one team → incumbent → postsolve → short routes
//
// It says which bounds, trees and searches suit which problems, and holds no method itself.
package portfolio

import (
	"context"
	"errors"
	"math"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/feasibility"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/presolve"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// Goal is what a solve is for.
type Goal int

const (
	// Auto is the best design within the time limit, proven where it can be.
	Auto Goal = iota
	// Search is Auto without branching.
	Search
	// Exact is a proof, on one core. It searches only to help the tree, and ends when that has no means left.
	Exact
)

// Solver returns the solver for a goal.
func Solver(goal Goal) solvers.Func {
	solve := Frame(shortening(Limited(presolve.Before(presolve.Reduce, func(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
		if goal == Exact {
			opt.Workers = 1
		}
		return run(ctx, in, opt, goal.tasks)
	}))))
	if goal == Exact {
		return solve
	}
	return Anytime(solve)
}

// Single returns the solver that runs one method on one core, from shortest paths.
func Single(name string, method func(*problem.Problem, *team.Worker, solvers.Options)) solvers.Func {
	return Anytime(Frame(func(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
		opt.Workers = 1
		return run(ctx, in, opt, func(p *problem.Problem, _ *team.Team) []team.Task {
			return []team.Task{{Name: name, Run: func(w *team.Worker) { method(p, w, opt) }}}
		})
	}))
}

// run gives a team a first design, and then the tasks. Without a design, its error is bare.
func run(ctx context.Context, in *network.Instance, opt solvers.Options, tasks func(*problem.Problem, *team.Team) []team.Task) (*network.Solution, error) {
	p := problem.Compile(in)
	if len(p.Demands) == 0 {
		sol := p.Solution(&problem.Routing{})
		sol.Status = network.Optimal
		return sol, nil
	}
	t := team.New(ctx, p, opt, opt.Float("work"))
	if opt.Stats != nil {
		defer t.Report(opt.Stats)
	}
	var checking time.Duration
	var err error
	t.Do(team.Task{Name: "first design", Run: func(w *team.Worker) { checking, err = begin(p, w, opt.Start, t.Cores()) }})
	if err != nil {
		return nil, err
	}
	defer t.Reserve(checking)() // for the last check
	t.Run(tasks(p, t)...)

	routing, _ := t.Best.Routing()
	switch {
	case routing == nil && t.Best.Proven():
		return nil, network.ErrInfeasible
	case routing == nil:
		return nil, network.ErrNotFound
	}
	sol := p.Solution(routing)
	if t.Best.Proven() {
		sol.Status = network.Optimal
	} else {
		sol.LowerBound = t.Best.Bound()
	}
	return sol, nil
}

// begin finds a first routing, however little time there is, or proves that none
// fits. It returns how long the checker took for it.
func begin(p *problem.Problem, w *team.Worker, start *network.Solution, cores int) (checking time.Duration, err error) {
	if start != nil {
		began := time.Now()
		start = &network.Solution{Routes: start.Routes, Backups: start.Backups, Flows: start.Flows}
		if checked, err := network.Audit(p.Instance, start); err == nil {
			w.Offer(checked.Cost, p.RoutingOf(start))
		}
		checking = time.Since(began)
	}
	switch {
	case p.Plain:
		w.Spend(p.Steps)
		bound.NewLengths(p, w, nil).Offer(w, p.LastSlopes())
	case w.Best.Paths() == nil:
		shortest, err := paths.Shortest(p, p.UnitPrices(), w, cores)
		if errors.Is(err, network.ErrInfeasible) {
			return 0, network.ErrInfeasible
		} else if err != nil {
			return 0, network.ErrNotFound
		}
		began := time.Now()
		w.OfferPaths(shortest)
		if checking = time.Since(began); p.Moving {
			w.OfferPaths(paths.Stay(p, p.UnitPrices(), shortest, math.Inf(1)))
		}
		if math.IsInf(w.Best.Cost(), 1) && feasibility.Bottleneck(p) != nil {
			return 0, network.ErrInfeasible
		}
	}
	return checking, nil
}
