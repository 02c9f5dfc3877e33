package vpr

import (
	"context"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/portfolio"
)

// auto branches on one core and searches on the others.
func auto(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	return portfolio.Together(ctx, in, opt, true), nil
}
