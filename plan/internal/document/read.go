package document

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/horizon"
)

const (
	checkedRemark = "Checked in each year: the design, that its traffic, prices and existing capacity follow from the years before, " +
		"and the purchases and their present value. The first year's network and prices are taken as given. " +
		"Not checked, since that takes a solver: any bound or proof, and the cost of "
	uncheckedRoutes = "The file has routes but not their demands, so the routes are not checked, and each year's link flows are taken as given."
)

// reader checks a plan year by year.
type reader struct {
	*file
	answer  *answer.Answer
	horizon *horizon.Horizon
	routing *network.Instance // the first year's, if capacity assignment follows it
}

// Read checks a plan. The unit names that of a file which has none. Beside an
// error it returns the years up to one in which links are too small, or else nil.
func Read(r io.Reader, unit string) (*answer.Answer, error) {
	f, err := parse(r)
	if err != nil {
		return nil, err
	}
	rd := &reader{file: f}
	if err := rd.begin(unit); err != nil {
		return nil, err
	}
	a := rd.answer
	for t := range f.Years {
		if err := rd.checkYear(t); err != nil {
			err = fmt.Errorf("year %d: %w", t+1, err)
			if a.Fault == "" {
				return nil, err
			}
			a.Fault = err.Error()
			return a, err
		}
	}
	cost, constant := a.Terms.Cost(a.Years), design.Constant(a.First())
	if err := cmp.Or(agree("cost", f.Cost, cost), agree("constant", f.Constant, constant), (&network.Design{Cost: cost}).Confirm(&a.Total)); err != nil {
		return nil, err
	}
	if !slices.Equal(f.MetricChanges, a.MetricChanges()) {
		return nil, errors.New("wrong changed_metrics: they are not those by which the first year's solution differs from its instance")
	}
	if err := cmp.Or(rd.takeToday(), rd.takeLengths()); err != nil {
		return nil, err
	}
	a.Total.Cost = cost
	if a.First().MaxMetricChanges > 0 {
		rd.remark(checkedRemark + "keeping today's metrics.")
	} else {
		rd.remark(checkedRemark + "planning a year at a time.")
	}
	return a, nil
}

// begin takes over what the plan says about the whole.
func (r *reader) begin(unit string) error {
	terms := horizon.Terms{Years: len(r.Years), Growth: r.Growth, Discount: r.Discount, PriceFall: r.PriceFall}
	switch {
	case terms.Years == 0:
		return errors.New("the plan has no years")
	case r.Status != network.Optimal && r.Status != network.Feasible:
		return fmt.Errorf("status is %.40q, want %q or %q", r.Status, network.Optimal, network.Feasible)
	case r.Status == network.Optimal && r.LowerBound == 0 && r.Cost > 0:
		return errors.New("wrong status: optimal, but lower_bound is 0")
	case r.Growth <= 0:
		return fmt.Errorf("growth is %g, want a factor above 0", r.Growth)
	case min(r.Discount, r.PriceFall) < 0 || max(r.Discount, r.PriceFall) >= 1:
		return fmt.Errorf("discount is %g and price_fall is %g, want both from 0 to below 1", r.Discount, r.PriceFall)
	}
	first, err := formats.Read("year 1: instance", r.open(r.Years[0].Instance), formats.Options{Format: "json", Unit: unit})
	switch {
	case err != nil:
		return err
	case first.Instance.Problem == network.CD:
		return errors.New("year 1: circuit dimensioning has no plans of several years")
	case unit != "" && r.Unit != "" && first.Unit != r.Unit:
		return fmt.Errorf("its unit is %.40q, not %s", r.Unit, first.Unit)
	}
	if routing := r.Years[0].Routing; routing != nil {
		if r.routing, err = r.instance("year 1: routing", routing); err != nil {
			return err
		}
		if r.routing.Problem != network.VPR || r.routing.Features() != 0 || first.Instance.Problem != network.CA || len(r.routing.Links) != len(first.Instance.Links) {
			return errors.New("year 1: routing is not a routing problem whose loads the instance could take as flows")
		}
	}
	r.horizon = &horizon.Horizon{Terms: terms, First: first.Instance, ExistingCosts: make([]float64, len(first.Instance.Links))}
	r.answer = &answer.Answer{
		Terms:    &terms,
		Total:    network.Solution{Solver: r.Solver, Status: r.Status, Cost: r.Cost, LowerBound: r.LowerBound, Constant: r.Constant, Seconds: r.Seconds},
		Baseline: answer.Baseline{Missing: "the file has no cost for planning a year at a time"},
		Growth:   r.Growth,
		Unit:     cmp.Or(r.Unit, first.Unit),
		Currency: r.Currency,
		Reading:  r.Reading,
		Stated:   true,
		Remarks:  r.Remarks,
		Warnings: r.Warnings,
	}
	if r.Warnings == nil {
		r.answer.Warnings = first.Warnings
		r.remark("The file does not record what was assumed or left out when its network was read.")
	}
	if r.Status != network.Optimal && r.LowerBound <= r.Constant {
		r.answer.NoBound = "the file states no bound"
	}
	if first.Instance.MaxMetricChanges > 0 {
		r.answer.Baseline.Missing = "the file has no cost for keeping today's metrics"
	}
	if cost := r.Untuned; cost != nil {
		r.answer.Baseline = answer.Baseline{Name: "keeping today's metrics (as the file states)", Cost: *cost}
	}
	if cost := r.YearAtATime; cost != nil {
		r.answer.Baseline = answer.Baseline{Name: "planning a year at a time (as the file states)", Cost: *cost, Slack: *cmp.Or(r.Slack, cost)}
	}
	return nil
}

func (r *reader) remark(remark string) {
	if !slices.Contains(r.answer.Remarks, remark) {
		r.answer.Remarks = append(r.answer.Remarks, remark)
	}
}

func (r *reader) instance(name string, text []byte) (*network.Instance, error) {
	input, err := formats.Read(name, r.open(text), formats.Options{Format: "json"})
	if err != nil {
		return nil, err
	}
	return input.Instance, nil
}

// checkYear adds a year, from 0, to the answer.
func (r *reader) checkYear(t int) error {
	a, y := r.answer, &r.Years[t]
	if y.Year != float64(t+1) {
		return fmt.Errorf("it is numbered %g", y.Year)
	}
	in, err := r.instance("instance", y.Instance)
	if err != nil {
		return err
	}
	routed, err := r.follow(t, in)
	if err != nil {
		return err
	}
	sol, err := formats.ReadSolution("solution", r.open(y.Solution))
	if err != nil {
		return err
	}
	d, err := design.Check(in, sol)
	if err != nil {
		if d = design.TooSmall(in, sol); d != nil {
			a.Years, a.Fault = append(a.Years, d), err.Error()
		}
		return err
	}
	d.Routed, a.Years = routed, append(a.Years, d)
	right := figures(a, t)
	return cmp.Or(agree("traffic", y.Traffic, right.Traffic), agree("purchases", y.Purchases, right.Purchases), agree("moving", y.Moving, right.Moving),
		agree("spending", y.Spending, right.Spending), agree("present_value", y.PresentValue, right.PresentValue))
}

// follow tests that a year's instance is the one that the years before it lead
// to, and returns the routing that gives it its flows, if the file has one.
func (r *reader) follow(t int, in *network.Instance) (routed *design.Checked, err error) {
	h, routes := *r.horizon, r.Years[t].Routes
	if len(in.Links) != len(h.First.Links) {
		return nil, fmt.Errorf("it has %d links, and year 1 has %d", len(in.Links), len(h.First.Links))
	}
	if t > 0 {
		for i, l := range in.Links { // a link that starts empty shows its price of use only once it has capacity
			if len(r.answer.Last().Instance.Links[i].Breakpoints) == 0 {
				h.ExistingCosts[i] = l.Slopes[0]
			}
		}
	}
	want := horizon.Scaled(h.Instance(r.answer.Years), 1)
	switch {
	case r.routing != nil:
		h.First = r.routing
		if routed, err = design.Check(h.Instance(r.answer.Years), &network.Solution{Cost: math.NaN(), Routes: routes}); err != nil {
			return nil, err
		}
		for i := range want.Links {
			want.Links[i].Flow = routed.Load(i)
		}
	case routes != nil && in.Problem == network.CA:
		r.remark(uncheckedRoutes)
		for i := range want.Links {
			want.Links[i].Flow = in.Links[i].Flow
		}
	}
	return routed, sameInstance(in, want)
}
