package ca

import (
	"context"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/lines"
	"example.com/brownfield/solvers/ca/internal/pieces"
	"example.com/brownfield/solvers/internal/builtin"
)

// slack is the relative gap at which a search stops. Even where it is incurred
// twice, it stays within network.Tolerance.
const slack = 2e-10

// exact proves the optimum for any shape. If it is stopped first, it returns
// its best design as feasible, with a lower bound.
func exact(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	// Large instances are bound by memory, so the pass that makes the lines also looks for limits.
	if concave := lines.New(in); concave != nil {
		return concave.Solve(slack, builtin.NewMeter(ctx, opt.Float("work"))), nil
	}
	return builtin.WithLimits(branchOnPieces)(ctx, in, opt)
}

func branchOnPieces(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	return pieces.Solve(in, slack, builtin.NewMeter(ctx, opt.Float("work"))), nil
}

// auto is exact with a default time limit, since nothing else does better.
func auto(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	ctx, cancel := builtin.Anytime(ctx, opt)
	defer cancel()
	return exact(ctx, in, opt)
}
