package portfolio

import (
	"context"
	"slices"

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
			problem.RouteIdleDemands(in, sol)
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
