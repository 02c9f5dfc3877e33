package horizon

import (
	"errors"
	"fmt"
	"math"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

// Solver designs single years, under one clock for all of them.
type Solver interface {
	// Solve takes at most a share of the time that is left. Start may be nil.
	Solve(task string, in *network.Instance, start *network.Solution, share float64) (*design.Checked, error)
	// Spent reports that there is no time for another call.
	Spent() bool
	// Tidier returns a quick solver for making routes short and steady, with time that was
	// kept back for that, or nil if routes are to stay as this solver gave them.
	Tidier() Solver
}

// Each stage's share of the time that the stages before it have left.
const (
	myopicShare  = 0.3  // enough for a fair comparison, since each year starts from the last
	peakShare    = 0.35 // the busiest year settles most of the purchases
	boundShare   = 0.2  // the other years' bounds, which come early in a solver's run
	wholeShare   = 0.25 // the first block, of all years
	peelShare    = 0.55 // the blocks that follow it
	metricsShare = 0.9  // under IGP routing the only block, which leaves time to take changes back
	// mostSweeps ends the search where there is no clock. A third sweep seldom finds anything.
	mostSweeps = 3
	// rounding is the share by which two sums of the same prices may differ.
	rounding = 1e-12
)

// Result is a plan.
type Result struct {
	Years      []*design.Checked
	Cost       float64
	LowerBound float64 // with the constant; zero if none is known
	// Baseline is the cost of planning a year at a time, or where metrics are tuned that
	// of keeping today's. If that comes to a dead end, Stuck says why.
	Baseline float64
	Stuck    error
	// Slack is by how much the years of that plan are above their own bounds, together.
	Slack float64
	// Hurried says that planning a year at a time left no time to reroute with foresight.
	Hurried bool
}

// Plan plans the years of a routing problem with foresight:
//
//  1. It plans a year at a time, which is the plan to beat.
//  2. It designs for the busiest year, and lets all years take those routes. That
//     design, and one for each other year, also bound the cost.
//  3. It reroutes the first b years together, for b from all of them down to 1,
//     so that early years put off what only later ones need.
//  4. It reroutes single years while that helps.
//  5. It takes back the moves that save nothing.
//
// Throughout, each link buys by its cheapest schedule for the routes.
func (h *Horizon) Plan(solver Solver) (*Result, error) {
	myopic, stuck := h.yearByYear(solver, myopicShare)
	if len(myopic) == 0 && !errors.Is(stuck, network.ErrNotFound) {
		return nil, stuck
	}
	s := h.newSearch(solver)
	hurried := solver.Spent()
	best, err := s.fromPeak(stuck != nil)
	if stuck == nil {
		best = cheaper(best, s.adopt(myopic))
	}
	if best == nil && stuck != nil {
		return nil, noPlan(err, stuck)
	}
	r := &Result{Years: myopic, Cost: h.Cost(myopic), Stuck: stuck, Hurried: hurried}
	if stuck == nil {
		r.Baseline, r.Slack = r.Cost, h.aboveBounds(myopic)
	}
	if best != nil {
		if err := s.offer(r, s.steady(s.sweep(best)), stuck != nil); err != nil {
			return nil, err
		}
	}
	r.LowerBound = s.bound() + design.Constant(h.First)
	if len(myopic) > 0 { // later years cost nothing at best
		r.LowerBound = max(r.LowerBound, myopic[0].Solution.LowerBound)
	}
	r.LowerBound = min(r.LowerBound, r.Cost)
	return r, nil
}

// noPlan explains why neither way of planning gave a plan. That a year at a
// time comes to a dead end does not prove that there is none.
func noPlan(peak, myopic error) error {
	if peak != nil {
		return peak
	}
	return fmt.Errorf("%w for all years; planned a year at a time, %s", network.ErrNotFound, myopic.Error())
}

// search is the state of [Horizon.Plan].
type search struct {
	*Horizon
	solver   Solver
	accounts []account
	bounds   []float64 // by year: on its relaxation
}

func (h *Horizon) newSearch(solver Solver) *search {
	return &search{Horizon: h, solver: solver, accounts: h.accounts(patience), bounds: make([]float64, h.Years)}
}

// offer makes a draft the result if it is no dearer, or the first.
func (s *search) offer(r *Result, d *draft, first bool) error {
	years, err := s.assemble(d)
	if cost := s.Cost(years); err == nil && (first || cost <= r.Cost*(1+rounding)) {
		r.Years, r.Cost = years, cost
	}
	return err
}

func (s *search) bound() (total float64) {
	for _, bound := range s.bounds {
		total += bound
	}
	return total
}

// fromPeak is steps 2 and 3. It returns nil if they give no plan, and runs even
// without time if it is the only hope of one.
func (s *search) fromPeak(needed bool) (*draft, error) {
	if s.solver.Spent() && !needed {
		return nil, nil
	}
	all := s.block(0, s.Years-1)
	peak, err := s.relax(all.busiest, nil, peakShare)
	if err != nil {
		return nil, fmt.Errorf("year %d: %w", all.busiest+1, err)
	}
	d := s.reroute(&draft{routings: make([]routing, s.Years)}, all, peak)
	if math.IsInf(d.cost, 1) {
		return nil, nil
	}
	s.boundOtherYears(d)
	if s.First.Routing == network.IGP { // all years have the same metrics
		return s.improve(d, all, metricsShare), nil
	}
	d = s.improve(d, all, wholeShare)
	for last := s.Years - 2; last >= 0; last-- {
		d = s.improve(d, s.block(0, last), portion(peelShare, s.Years-2-last, s.Years-1))
	}
	return d, nil
}

// relax solves a year's relaxation, and notes its bound.
func (s *search) relax(year int, start *network.Solution, share float64) (*design.Checked, error) {
	in := s.relaxation(year)
	if err := in.Validate(); err != nil {
		return nil, err
	}
	d, err := s.solver.Solve(fmt.Sprintf("all up to year %d at once", year+1), in, start, share)
	if err == nil {
		s.bounds[year] = d.Solution.LowerBound
	}
	return d, err
}

func (s *search) boundOtherYears(best *draft) {
	busiest := s.block(0, s.Years-1).busiest
	var open []int
	for t := range s.Years {
		if t != busiest && !s.solver.Spent() && !costsNothing(s.relaxation(t)) {
			open = append(open, t)
		}
	}
	for done, t := range open {
		if !s.solver.Spent() {
			_, _ = s.relax(t, best.paths(t), portion(boundShare, done, len(open))) // a year without a bound counts as zero
		}
	}
}

// sweep reroutes single years, the last first, until none gains.
func (s *search) sweep(d *draft) *draft {
	for range mostSweeps {
		before := d
		for t := s.Years - 1; t >= 0; t-- {
			d = s.improve(d, s.block(t, t), portion(1, s.Years-1-t, s.Years))
		}
		if d == before {
			break
		}
	}
	return d
}

// improve returns the draft with the best routing for a block, if that is cheaper.
func (s *search) improve(d *draft, b block, share float64) *draft {
	in := s.blockInstance(d, b)
	if in == nil || in.Validate() != nil {
		return d
	}
	task := fmt.Sprintf("years %d to %d with foresight", b.first+1, b.last+1)
	if b.first == b.last {
		task = fmt.Sprintf("year %d with foresight", b.last+1)
	}
	found, err := s.solver.Solve(task, in, d.paths(b.busiest), share)
	if err != nil { // the draft stands, also for a solver that cannot take the block's costs
		return d
	}
	return cheaper(d, s.reroute(d, b, found))
}

// blockInstance returns nil if time runs out.
func (s *search) blockInstance(d *draft, b block) *network.Instance {
	if s.solver.Spent() {
		return nil
	}
	in, most := Scaled(s.First, s.Traffic(b.busiest)), 0.0
	for _, demand := range in.Demands {
		most += demand.Bandwidth / in.Utilization()
	}
	s.anchor(in, d, b)
	for i := range in.Links {
		if s.solver.Spent() {
			return nil
		}
		in.Links[i] = b.link(&s.accounts[i], d.needs(i), most)
	}
	return in
}
