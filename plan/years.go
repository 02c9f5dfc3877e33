package plan

import (
	"errors"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/horizon"
	"example.com/brownfield/solvers"
)

// mostYears is beyond any forecast, and catches a calendar year given by mistake.
const mostYears = 50

// tidyShare of the time is kept for making the routes of several years short and steady.
const tidyShare = 0.1

func checkYears(opt Options) error {
	switch {
	case opt.Years < 0 || opt.Years > mostYears:
		return badOption("--years is %d, want 1 to %d", opt.Years, mostYears)
	case opt.Years == 0 && (opt.Discount != 0 || opt.PriceFall != 0):
		return badOption("--discount and --price-fall need --years")
	case !(opt.Discount >= 0 && opt.Discount < 1):
		return badOption("--discount is %g%%, want from 0%% to below 100%%", 100*opt.Discount)
	case !(opt.PriceFall >= 0 && opt.PriceFall < 1):
		return badOption("--price-fall is %g%%, want from 0%% to below 100%%", 100*opt.PriceFall)
	}
	return nil
}

// checkMoves refuses a price for moving between years where no route is a single path that could move.
func checkMoves(input *formats.Input, opt Options) error {
	switch in := input.Instance; {
	case opt.Years < 2 || !horizon.PricesMoves(in):
	case in.Routing != network.SinglePath:
		return badOption("--move-cost cannot be combined with %v routing: it prices a change of a demand's one route", in.Routing)
	case sizesForDelay(input):
		return badOption("--max-delay cannot be combined with move costs")
	}
	return nil
}

// planYears plans with foresight where the model has a use for it.
func (j *job) planYears() error {
	a, first := j.answer, j.input.Instance
	if first.Problem != network.VPR && first.Problem != network.CA {
		return badOption("--years is for routing and capacity assignment, not for %s", first.Problem)
	}
	if a.Growth == 1 {
		j.warn("traffic is the same in every year; --growth gives its yearly increase, as in --growth 40%")
	}
	a.Terms = &horizon.Terms{Years: j.opt.Years, Growth: a.Growth, Discount: j.opt.Discount, PriceFall: j.opt.PriceFall}
	h := &horizon.Horizon{Terms: *a.Terms, First: first, ExistingCosts: j.input.ExistingCosts}
	j.clock.pending = h.Years // each is checked again when the plan is put together

	plan := h.Plan
	switch {
	case first.MaxMetricChanges > 0:
		plan = h.PlanTunedMetrics
	case h.Years == 1 || first.Problem == network.CA || sizesForDelay(j.input):
		plan = h.PlanYearByYear
	case first.Routing == network.IGP:
		plan = h.PlanGivenMetrics
	case first.Routing == network.SinglePath && promisesBest(j.spec):
		j.clock.held = time.Duration(tidyShare * float64(j.clock.limit))
	}
	r, err := plan(yearSolver{j, j.spec})
	if err != nil {
		return err
	}
	j.remarkIfLate()
	if r.Hurried {
		j.remark("There was no time to choose routes with foresight, so only the timing of purchases has it.")
	}
	a.Years = r.Years
	a.Total = network.Solution{
		Solver:     j.spec.String(),
		Status:     network.Feasible,
		Cost:       r.Cost,
		LowerBound: r.LowerBound,
		Constant:   design.Constant(first),
		Seconds:    j.clock.elapsed().Seconds(),
	}
	if a.Total.Cost-r.LowerBound <= network.Tolerance*(a.Total.Cost-a.Total.Constant) {
		a.Total.Status, a.Total.LowerBound = network.Optimal, r.Cost
	}
	a.Baseline = answer.Baseline{Name: "planning a year at a time", Cost: r.Baseline, Slack: r.Slack}
	switch tuned := first.MaxMetricChanges > 0; {
	case tuned && r.Stuck != nil:
		a.Baseline.Missing = keepingMetrics + " gives no plan: " + r.Stuck.Error()
	case tuned:
		a.Baseline.Name = keepingMetrics
	case errors.Is(r.Stuck, horizon.ErrNoTime):
		a.Baseline.Missing = r.Stuck.Error()
	case errors.Is(r.Stuck, network.ErrInfeasible):
		a.Baseline.Missing = "planning a year at a time comes to a dead end in " + r.Stuck.Error()
	case r.Stuck != nil:
		a.Baseline.Missing = "planning a year at a time gave no plan, in " + r.Stuck.Error()
	case h.Years > 1 && r.Years[0].Instance.Problem == network.CA:
		a.NoBound = "there is no bound on several years under a delay limit"
		j.remark("Under a limit on delay the years are planned one at a time, without foresight.")
	}
	return nil
}

// yearSolver solves single years for a [horizon.Horizon].
type yearSolver struct {
	job  *job
	spec *solvers.Spec
}

func (s yearSolver) Tidier() horizon.Solver {
	if s.job.clock.held = 0; !promisesBest(s.spec) {
		return nil
	}
	return yearSolver{s.job, brieflyFor(s.job.input.Instance)}
}

func (s yearSolver) Spent() bool { return s.job.clock.spent() }

func (s yearSolver) Solve(task string, in *network.Instance, start *network.Solution, share float64) (*design.Checked, error) {
	j := s.job
	if !sizesForDelay(j.input) {
		return j.run(s.spec, task, in, start, share)
	}
	routed, err := j.run(s.spec, task, in, start, share*routingShare)
	if err != nil {
		return nil, err
	}
	if in, err = j.assignment(routed); err != nil {
		return nil, err
	}
	d, err := j.run(autoFor(network.CA), task, in, nil, share)
	if err != nil {
		return nil, err
	}
	d.Routed = routed
	return d, nil
}
