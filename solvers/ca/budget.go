package ca

import (
	"context"
	"math"

	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

// stepLimit puts the heuristics on a budget that takes about equal time in all.
var stepLimit = solvers.Param{
	Name:    "steps",
	Default: "0",
	Max:     1e15,
	Help:    "run for this many steps, of about a nanosecond each, in place of the method's own count; 0 is no budget",
}

// newMeter returns the meter of [stepLimit].
func newMeter(ctx context.Context, opt solvers.Options) *builtin.Meter {
	const million = 1e6
	return builtin.NewMeter(ctx, opt.Float(stepLimit.Name)/million)
}

// ownCount returns the parameter that ends a method, unless a budget of steps takes its place.
func ownCount(opt solvers.Options, name string) int {
	if opt.Float(stepLimit.Name) > 0 {
		return math.MaxInt
	}
	return opt.Int(name)
}
