package vpr

import (
	"context"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/portfolio"
)

// exact proves the optimum by branch and bound, on one core. If it is stopped, or the
// instance is too large to branch on, it returns its best design as feasible, with a bound.
func exact(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	return portfolio.Prove(ctx, in, opt), nil
}
