package vpr

import (
	"context"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/planning"
)

// byModel gives an instance of the report's model to one solver, and one that
// uses any feature of the planning model to another.
func byModel(reports, plannings solvers.Func) solvers.Func {
	reports = builtin.WithLimits(reports)
	return func(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
		if in.Features() == 0 {
			return reports(ctx, in, opt)
		}
		return plannings(ctx, in, opt)
	}
}

func autoPlanning(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	return planning.Together(ctx, in, opt, true)
}

func searchPlanning(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	return planning.Together(ctx, in, opt, false)
}
