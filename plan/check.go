package plan

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/document"
	"example.com/brownfield/plan/internal/page"
)

// Check makes a plan of a design from elsewhere, if it is feasible and costs what
// it states. It cannot check a bound or a proof, so the plan claims neither.
// Where links are too small, the error is a [*TooSmallError].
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
	a := j.answer
	a.Undated = a.Growth == 1
	d, err := design.Check(in, &stated)
	if err != nil {
		if d = design.TooSmall(in, &stated); d == nil {
			return nil, err
		}
		a.Years, a.Fault, a.Warnings = []*design.Checked{d}, err.Error(), slices.Concat(input.Warnings, j.warnings)
		return nil, &TooSmallError{err, a}
	}
	d.Routed = routed
	d.Solution.Status, d.Solution.LowerBound = network.Feasible, 0

	a.Years, a.Total = []*design.Checked{d}, *d.Whole()
	a.NoBound = "the design was checked, not solved"
	a.Baseline = answer.Baseline{Missing: a.NoBound}
	a.RoutedBaseline = a.Baseline
	return j.plan(), nil
}

// Read reopens a plan of several years that [Plan.WriteJSON] wrote, and checks each
// year's design, that the years follow from each other, the purchases and the
// present value. The unit, such as Gbps, is for a file that names none, and may be empty.
//
// Like [Check] it claims no bound, proof or baseline, but what the plan writes
// has those of the file, and says whose they are. Errors start with name.
func Read(name string, r io.Reader, unit string) (*Plan, error) {
	a, err := document.Read(r, unit)
	switch {
	case errors.Is(err, document.ErrNoPlan):
		return nil, badOption("%s: %w; a single design is checked beside its instance", name, err)
	case err != nil && a != nil:
		return nil, fmt.Errorf("%s: %w", name, &TooSmallError{err, a})
	case err != nil:
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	p := newPlan(a)
	p.Status, p.LowerBound, p.Baseline, p.Warnings = network.Feasible, 0, math.NaN(), a.Warnings
	p.Gap = (&network.Solution{Cost: p.Cost, Constant: a.Total.Constant}).Gap()
	return p, nil
}

// TooSmallError is the failed check of a design in which links are too small for their loads.
type TooSmallError struct {
	cause  error
	answer *answer.Answer
}

func (e *TooSmallError) Error() string { return e.cause.Error() }
func (e *TooSmallError) Unwrap() error { return e.cause }

// WritePage is [Plan.WritePage] for the design as it stands. The page shows which links are too small.
func (e *TooSmallError) WritePage(ctx context.Context, w io.Writer, about Page) error {
	return page.Write(ctx, w, e.answer, about.Title, about.Command)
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
