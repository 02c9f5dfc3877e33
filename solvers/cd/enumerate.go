package cd

import (
	"context"
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/cd/internal/bound"
	"example.com/brownfield/solvers/cd/internal/hierarchy"
	"example.com/brownfield/solvers/cd/internal/local"
	"example.com/brownfield/solvers/internal/builtin"
)

// mostCombinations admits the random networks of five nodes. Few of six finish, pruning or not.
const mostCombinations = 1e11

// enumerate tries every number of circuits on every high-usage link, and gives
// each final link the fewest that it then needs. It starts from smooth's design,
// and skips only what a lower bound shows to be no cheaper than the best so far.
// If it is stopped, it returns that design without a proof.
func enumerate(ctx context.Context, in *network.Instance, _ solvers.Options) (*network.Solution, error) {
	meter := builtin.NewMeter(ctx, 0)
	results := smoothParts(in, usualWidth, meter)
	for _, r := range results {
		r.prepare(meter)
		if r.combinations() > mostCombinations && !meter.Done() {
			return nil, fmt.Errorf("too large to enumerate: overflow joins %d high-usage links, with more than %g combinations to try: use auto",
				len(r.design.Part.HighUsage()), mostCombinations)
		}
	}
	for _, r := range results {
		r.exhaust(meter)
	}
	return join(in, results)
}

// prepare gives a part a design and a bound to prune by.
func (r *result) prepare(meter *builtin.Meter) {
	local.Descend(r.design, meter)
	r.bound = bound.New(r.design.Part, r.design.Score().Cost, meter)
	r.proven = len(r.design.Part.HighUsage()) == 0 || r.lowerBound() >= r.toBeat()
}

// toBeat returns the cost below which a design counts as cheaper. It leaves
// half of the tolerance to the rounding errors of the bound.
func (r *result) toBeat() float64 { return r.design.Cost() * (1 - network.Tolerance/2) }

// combinations returns the size of the box that [result.exhaust] searches.
func (r *result) combinations() float64 {
	switch {
	case r.proven:
		return 0
	case r.bound == nil:
		return math.Inf(1)
	}
	product, cost := 1.0, r.toBeat()
	for _, i := range r.design.Part.HighUsage() {
		product *= r.bound.Range(i, cost).Count
	}
	return product
}

// exhaust proves the design optimal or finds the one that is, unless the meter stops it.
func (r *result) exhaust(meter *builtin.Meter) {
	if r.proven || r.bound == nil {
		return
	}
	part := r.design.Part
	s := &search{
		result:   r,
		meter:    meter,
		order:    finalsEarly(part),
		circuits: r.design.AllCircuits(),
		lost:     make([]network.Traffic, len(part)),
	}
	s.narrow()
	s.visit(0, r.bound.Value)
	r.proven = !meter.Done()
}

// search is a depth-first search over the links of a part.
type search struct {
	*result
	meter    *builtin.Meter
	order    []int
	circuits []float64
	lost     []network.Traffic

	cutoff float64       // what a design must cost less than
	ranges []bound.Range // of the circuits with which it can
}

// narrow takes note of the best design.
func (s *search) narrow() {
	s.cutoff, s.ranges = s.toBeat(), s.ranges[:0]
	for i := range s.design.Part {
		s.ranges = append(s.ranges, s.bound.Range(i, s.cutoff))
	}
}

// finalsEarly orders the links so that a final link, whose true cost tightens
// the bound most, comes as soon as its feeders allow.
func finalsEarly(part hierarchy.Part) (order []int) {
	placed := make([]bool, len(part))
	var place func(i int)
	place = func(i int) {
		if placed[i] {
			return
		}
		placed[i] = true
		for _, feeder := range part[i].Feeders {
			place(feeder)
		}
		order = append(order, i)
		for _, next := range part[i].Next {
			waits := slices.ContainsFunc(part[next].Feeders, func(feeder int) bool { return !slices.Contains(order, feeder) })
			if part[next].Final() && !waits {
				place(next)
			}
		}
	}
	for i := range part {
		if part[i].Final() {
			place(i)
		}
	}
	return order
}

// visit tries the links from a depth on. The floor is the sum of the true terms
// of the links before it and the least terms of the others, so at the end it is the cost.
func (s *search) visit(depth int, floor float64) {
	if floor >= s.cutoff {
		return
	}
	if depth == len(s.order) {
		if found := hierarchy.NewDesign(s.design.Part, s.circuits, s.meter); found.Cost() < s.design.Cost() {
			s.design = found
			s.narrow()
		}
		return
	}
	i := s.order[depth]
	l, terms := &s.design.Part[i], s.bound.Terms(i)
	offered := l.Offered(s.lost)
	group, others := network.NewGroup(offered), floor-s.bound.Least[i]
	s.meter.Spend(hierarchy.GroupUses * l.Steps())
	if l.Final() {
		s.circuits[i] = l.Needed(group, s.circuits[i])
		if s.circuits[i] <= l.Limit {
			s.visit(depth+1, others+terms.At(l.Cost(s.circuits[i]), offered.Mean, 0))
		}
		return
	}
	for x := s.ranges[i].From; x <= min(s.ranges[i].To, group.Useful()) && s.meter.Spend(l.Steps()); x++ {
		if others+terms.At(l.Cost(x), offered.Mean, 0) >= s.cutoff { // even without loss, and more circuits cost no less
			return
		}
		s.circuits[i], s.lost[i] = x, group.Overflow(x)
		s.visit(depth+1, others+terms.At(l.Cost(x), offered.Mean, s.lost[i].Mean))
	}
}
