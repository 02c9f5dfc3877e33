package horizon

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

// ErrNoTime is a result's Stuck where its baseline was not tried.
var ErrNoTime = errors.New("there was no time left to plan a year at a time")

// PlanGivenMetrics plans IGP routing with today's metrics. Those settle the
// loads of every year, so each link's cheapest schedule is the best plan.
func (h *Horizon) PlanGivenMetrics(solver Solver) (*Result, error) {
	first, err := solver.Solve("year 1 by itself", h.First, nil, 1)
	if err != nil {
		return nil, fmt.Errorf("year 1: %w", err)
	}
	s := h.newSearch(solver)
	d := s.throughout(first)
	if d == nil {
		_, err := s.fromPeak(true)
		return nil, cmp.Or(err, fmt.Errorf("%w for all years", network.ErrNotFound))
	}
	myopic, stuck := []*design.Checked(nil), ErrNoTime // the checker may take seconds for each year
	if !solver.Spent() {
		myopic, stuck = h.yearByYear(solver, 1, first)
	}
	r := &Result{Years: myopic, Cost: h.Cost(myopic), Baseline: h.Cost(myopic), Stuck: stuck}
	if stuck != nil || d.cost < s.spending(myopic)*(1-rounding) { // or the checker would go over the same plan again
		if err := s.offer(r, d, stuck != nil); err != nil {
			return nil, err
		}
	}
	bound, exact := 0.0, true
	for i, a := range h.accounts(0) {
		bound += a.cost(d.needs(i))
		exact = exact && a.exact()
	}
	if !exact {
		_, _ = s.fromPeak(false) // for its bounds alone
		bound = s.bound()
	}
	r.LowerBound = min(bound+design.Constant(h.First), r.Cost)
	return r, nil
}

// PlanTunedMetrics chooses one set of metrics for all years: for the busiest
// year, and then with each link priced by what it would cost over the whole plan.
// Its baseline is the best plan with today's metrics.
func (h *Horizon) PlanTunedMetrics(solver Solver) (*Result, error) {
	s, r := h.newSearch(solver), &Result{Stuck: errors.New("a link would have to grow beyond what it can")}
	if d := s.withMetrics(h.First.Metrics()); d != nil {
		if err := s.offer(r, d, true); err != nil {
			return nil, err
		}
		r.Baseline, r.Stuck = r.Cost, nil
	}
	d, err := s.fromPeak(r.Stuck != nil)
	if d != nil {
		d = s.takeBack(d)
	}
	switch {
	case err != nil && (r.Stuck != nil || !errors.Is(err, network.ErrNotFound)):
		return nil, err
	case d == nil && r.Stuck != nil:
		return nil, fmt.Errorf("%w for all years", network.ErrNotFound)
	case d != nil && !slices.Equal(d.paths(0).Metrics, h.First.Metrics()):
		tuned := *r
		if err := s.offer(&tuned, d, r.Stuck != nil); err != nil {
			return nil, err
		}
		if r.Stuck != nil || tuned.Cost < r.Cost*(1-network.Tolerance) {
			r = &tuned
		}
	}
	r.LowerBound = min(s.bound()+design.Constant(h.First), r.Cost)
	return r, nil
}

// takeBack gives links today's metrics again, one at a time, wherever that costs the whole plan
// nothing. A solver has done so only for the prices that it was shown, which stand in for the plan's.
func (s *search) takeBack(d *draft) *draft {
	if s.solver.Tidier() == nil {
		return d
	}
	s = &search{Horizon: s.Horizon, solver: s.solver, accounts: s.Horizon.accounts(0)} // that a purchase can wait is no saving
	d = s.priced(d.routings)
	today, most := s.First.Metrics(), d.cost
	for link, tried := 0, 0; tried < len(today) && !s.solver.Spent(); link, tried = (link+1)%len(today), tried+1 {
		metrics := slices.Clone(d.routings[0].design.Solution.Metrics)
		if metrics[link] == today[link] {
			continue
		}
		metrics[link] = today[link]
		if back := s.withMetrics(metrics); back != nil && back.cost <= most*(1+rounding) {
			d, most, tried = back, min(most, back.cost), 0
		}
	}
	return d
}

// withMetrics returns the draft in which every year has these metrics, or nil if a link cannot grow so far.
func (s *search) withMetrics(metrics []int) *draft {
	first, err := design.Check(s.First, &network.Solution{Cost: math.NaN(), Metrics: metrics})
	if err != nil {
		return nil
	}
	return s.throughout(first)
}

// spending returns what the years cost as the accounts reckon it, with patience and without the constant.
func (s *search) spending(years []*design.Checked) (cost float64) {
	for t, d := range years {
		cost += s.Weight(t) * (d.Audit.Cost - d.Audit.Constant - patience*float64(t)*design.Price(d.AllPurchases()))
	}
	return cost
}

// throughout returns the draft in which every year is routed as the first is, or nil if a link cannot grow so far.
func (s *search) throughout(first *design.Checked) *draft {
	routings := make([]routing, s.Years)
	for t := range routings {
		routings[t] = routing{design: first, traffic: s.Traffic(t)}
	}
	return cheaper(nil, s.priced(routings))
}
