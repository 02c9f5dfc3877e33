package vpr

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// restarts is VPR_SP from one start of method B after another, until its work or
// its time is spent.
func restarts(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	d := newDescent(ctx, in, rng.New(opt.Seed), opt.Float("theta"))
	if millions := opt.Float("work"); millions > 0 {
		d.stepsLeft = millions * work.Million
	}
	d.runStarts(builtin.NewStarts(opt, d.random), math.MaxInt)
	return d.router.Solution(d.best)
}
