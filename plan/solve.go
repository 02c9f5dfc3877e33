package plan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/internal/published"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/horizon"
	"example.com/brownfield/solvers"
	_ "example.com/brownfield/solvers/ca"  // registers its solvers
	_ "example.com/brownfield/solvers/cd"  // likewise
	_ "example.com/brownfield/solvers/vpr" // likewise
)

// ErrOption is wrapped by the errors that blame an option and not the network.
var ErrOption = errors.New("invalid option")

// optionError is an [ErrOption] that reads as its cause alone.
type optionError struct{ error }

func (optionError) Is(target error) bool { return target == ErrOption }

func badOption(format string, args ...any) error { return optionError{fmt.Errorf(format, args...)} }

// Solve plans a network. If the context ends it returns the best plan so far.
// An error for want of a design wraps [network.ErrInfeasible] if there is none,
// and [network.ErrNotFound] if there may be one.
//
// An instance from elsewhere goes in as &formats.Input{Instance: in}.
func Solve(ctx context.Context, input *formats.Input, opt Options) (*Plan, error) {
	j, err := newJob(ctx, input, opt)
	if err != nil {
		return nil, err
	}
	if opt.Years > 0 {
		err = j.planYears()
	} else {
		err = j.planOnce()
	}
	if errors.Is(err, network.ErrInfeasible) && input.LooseSurvivability {
		err = fmt.Errorf("%w: with a fixed backup for each demand, %s; SNDlib's survivability S allows more", network.ErrNotFound, err.Error())
	}
	if err != nil {
		return nil, err
	}
	if a := j.answer; promisesBest(j.spec) && a.Total.Status != network.Optimal && a.Total.LowerBound <= a.Total.Constant {
		if a.NoBound = cmp.Or(a.NoBound, "no bound was found in the time"); a.First().MaxMetricChanges > 0 {
			a.NoBound = "no bound was found that holds for any metrics"
		}
	}
	if a := j.answer; a.First().MaxMetricChanges > 0 && a.Total.Status != network.Optimal && a.Total.LowerBound > a.Total.Constant {
		j.remark("The bound holds for any metrics, since it lets traffic take any paths. So the gap is partly the price of routing by metrics, and more tuning may not close it.")
	}
	if in := input.Instance; opt.Years < 2 && horizon.PricesMoves(in) && !horizon.HasCurrentRoutes(in) {
		j.warn("moves have a price, but no route can move: give --current, or several --years")
	}
	if errors.Is(ctx.Err(), context.Canceled) {
		j.remark("The run was interrupted, and this is the best that it had found by then.")
	}
	if input.LooseSurvivability {
		dropClaims(j.answer)
	}
	return j.plan(), nil
}

// job is one call of [Solve].
type job struct {
	ctx   context.Context
	input *formats.Input
	opt   Options
	spec  *solvers.Spec
	clock *clock

	answer   *answer.Answer
	warnings []string
}

func newJob(ctx context.Context, input *formats.Input, opt Options) (*job, error) {
	if err := input.Instance.Validate(); err != nil {
		return nil, err
	}
	spec, err := solvers.Parse(input.Instance.Problem, cmp.Or(opt.Solver, "auto"))
	if err != nil {
		return nil, optionError{err}
	}
	if err := errors.Join(checkYears(opt), checkMoves(input, opt), checkDelay(input)); err != nil {
		return nil, err
	}
	j := &job{ctx: ctx, opt: opt, spec: spec, clock: newClock(ctx, limitOf(spec, opt))}
	j.answer = &answer.Answer{Growth: cmp.Or(input.Growth, 1), Unit: input.Unit, Currency: input.Currency, Reading: input.Summary}
	if j.input, j.answer.TodayRoutes, err = equipToday(ctx, input); err != nil {
		return nil, err
	}
	if difference := published.Difference(input.Instance, input.Model); difference != "" {
		j.remark("%s", difference)
	}
	return j, nil
}

// planOnce makes a single design, and goes on to capacities if delay is limited.
func (j *job) planOnce() error {
	share := 1.0
	if sizesForDelay(j.input) {
		share = routingShare
	}
	d, baseline, err := j.beatBaseline(j.spec, j.input.Instance, share)
	if err != nil {
		return err
	}
	if sizesForDelay(j.input) {
		routed := d
		j.answer.RoutedBaseline = baseline
		in, err := j.assignment(routed)
		if err != nil {
			return err
		}
		if d, baseline, err = j.beatBaseline(autoFor(network.CA), in, 1); err != nil {
			return err
		}
		d.Routed = routed
	}
	j.answer.Years, j.answer.Total, j.answer.Baseline = []*design.Checked{d}, *d.Whole(), baseline
	return nil
}

// run is one call of a solver, in a share of the time that is left.
func (j *job) run(spec *solvers.Spec, task string, in *network.Instance, start *network.Solution, share float64) (*design.Checked, error) {
	if givenMetrics(in) && promisesBest(spec) {
		if d, err := j.clock.withTodaysMetrics(in, spec.String()); err == nil { // or the solver says why there is no design
			return d, nil
		}
	}
	opt := solvers.Options{Seed: j.opt.Seed, Workers: j.opt.Workers, TimeLimit: j.clock.allow(share), Start: start, Stats: j.opt.Stats}
	if j.opt.Progress != nil {
		constant := design.Constant(in)
		opt.Progress = func(cost, bound float64) {
			gap := (&network.Solution{Cost: cost, LowerBound: bound, Constant: constant}).Gap()
			if j.input.LooseSurvivability {
				gap = math.NaN()
			}
			j.opt.Progress(Progress{Task: task, Cost: cost, Gap: gap})
		}
	}
	return j.clock.run(spec, in, opt)
}

func autoFor(problem network.Problem) *solvers.Spec {
	spec, _ := solvers.Parse(problem, "auto") // every problem has it
	return spec
}

func (j *job) warn(warnings ...string) {
	for _, warning := range warnings {
		if !slices.Contains(j.warnings, warning) {
			j.warnings = append(j.warnings, warning)
		}
	}
}

func (j *job) remark(format string, args ...any) {
	if remark := fmt.Sprintf(format, args...); !slices.Contains(j.answer.Remarks, remark) {
		j.answer.Remarks = append(j.answer.Remarks, remark)
	}
}

// dropClaims takes back every bound and proof, which are for our shared
// protection and not for SNDlib's.
func dropClaims(a *answer.Answer) {
	remark := "This plan is for our shared protection: for SNDlib's survivability S it claims no bound and no proof."
	if a.Total.LowerBound > a.Total.Constant {
		remark += fmt.Sprintf(" The bound %s holds only where each demand has one fixed backup.", table.Amount(a.Total.LowerBound))
	}
	a.Remarks = append(a.Remarks, remark)
	a.NoBound = "there is no bound for SNDlib's survivability S"
	a.Total.Status, a.Total.LowerBound = network.Feasible, 0
	for _, d := range a.Years {
		d.Solution.Status, d.Solution.LowerBound = network.Feasible, 0
	}
}
