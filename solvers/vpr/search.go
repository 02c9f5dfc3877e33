package vpr

import (
	"context"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/portfolio"
)

// search raises the bound without branching on one core, and searches on all.
func search(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	return portfolio.Together(ctx, in, opt, false), nil
}
