package plan

import (
	"context"
	"fmt"
	"math"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
)

// Check makes a plan of a design from elsewhere, if it is feasible and costs what
// it states. It cannot check a bound or a proof, so the plan claims neither.
func Check(ctx context.Context, input *formats.Input, sol *network.Solution) (*Plan, error) {
	j, err := newJob(ctx, input, Options{})
	if err != nil {
		return nil, err
	}
	in, stated := j.input.Instance, *sol
	var routed *design.Checked
	if sizesForDelay(input) {
		if routed, err = design.Check(in, &network.Solution{Cost: math.NaN(), Routes: sol.Routes}); err != nil {
			return nil, err
		}
		if in, err = j.assignment(routed); err != nil {
			return nil, err
		}
		stated.Routes = nil
	}
	d, err := design.Check(in, &stated)
	if err != nil {
		return nil, err
	}
	d.Routed = routed
	d.Solution.Status, d.Solution.LowerBound = network.Feasible, 0

	a := j.answer
	a.Years, a.Total = []*design.Checked{d}, *d.Whole()
	a.NoBound = "the design was checked, not solved"
	a.Baseline = answer.Baseline{Missing: a.NoBound}
	a.RoutedBaseline = a.Baseline
	return j.plan(), nil
}

// Problem returns the instance that an input stands for, for another solver. It
// is the input's own, unless that waits for a design: today's network is then
// designed, or the routing whose loads go on to capacity assignment.
func Problem(ctx context.Context, input *formats.Input, opt Options) (in *network.Instance, warnings []string, err error) {
	j, err := newJob(ctx, input, opt)
	if err != nil {
		return nil, nil, err
	}
	if !sizesForDelay(input) {
		return j.input.Instance, nil, nil
	}
	routed, err := j.run(j.spec, "", j.input.Instance, nil, 1)
	if err != nil {
		return nil, nil, fmt.Errorf("routing for --max-delay: %w", err)
	}
	in, err = j.assignment(routed)
	return in, j.warnings, err
}
