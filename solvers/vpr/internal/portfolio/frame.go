package portfolio

import (
	"context"
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/feasibility"
	"example.com/brownfield/solvers/vpr/internal/presolve"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// Anytime ends a solver that may never finish by itself after the default time
// limit, unless it has another limit or a work budget.
func Anytime(solve solvers.Func) solvers.Func {
	return func(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
		ctx, cancel := builtin.Anytime(ctx, opt)
		defer cancel()
		return solve(ctx, in, opt)
	}
}

// Frame is what stands around every routing solver. It keeps back the time for
// handing a design in, and normalizes the instance. If the solver's error is just
// [network.ErrInfeasible] or [network.ErrNotFound], it looks for the cause.
func Frame(solve solvers.Func) solvers.Func {
	solve = presolve.Before(presolve.Normalize, solve)
	return func(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
		sparing, release := team.Sparing(ctx, in)
		defer release()
		sol, err := solve(sparing, in, opt)
		switch {
		case slices.Contains([]error{network.ErrInfeasible, network.ErrNotFound}, err):
			return nil, feasibility.Explain(ctx, in, err)
		case err == nil:
			routeIdleDemands(in, sol)
		}
		return sol, err
	}
}

// Limited turns max_capacity into a steep price where that leaves the report's
// model, so that the methods for plain problems serve.
func Limited(solve solvers.Func) solvers.Func {
	penalised := builtin.WithLimits(solve)
	return func(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
		if in.Features() == 0 {
			return penalised(ctx, in, opt)
		}
		return solve(ctx, in, opt)
	}
}

// routeIdleDemands gives each demand of zero its current route, if that keeps to its limits.
// Otherwise, in the report's model, it gets a shortest path if it has one.
func routeIdleDemands(in *network.Instance, sol *network.Solution) {
	var net *problem.Network
	var tree *graph.Tree
	plain := in.Features() == 0
	for k, d := range in.Demands {
		if d.Bandwidth > 0 || d.From == d.To || !plain && len(in.CurrentRoute(k)) == 0 {
			continue
		}
		if net == nil {
			net = problem.NewNetwork(in)
		}
		if idle := net.DemandOf(k); net.Today(&idle) != nil {
			sol.Routes[k] = slices.Clone(in.CurrentRoute(k))
		} else if plain {
			if tree == nil || int(tree.Order[0]) != d.From {
				tree = graph.NewTree(len(net.Out))
				tree.Grow(net.Out, net.Km, d.From)
			}
			if !math.IsInf(tree.Dist[d.To], 1) {
				sol.Routes[k] = graph.LinksOf(tree.Path(nil, d.To))
			}
		}
	}
}
