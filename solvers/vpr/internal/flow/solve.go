package flow

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/work"
)

// Goal says when a solve may end.
type Goal struct {
	Cutoff    float64 // a cost above this is of no use
	Tolerance float64 // a cost this near the least will do
	// Hasty judges both by how the cost falls, which it does far sooner than the bound
	// rises. It seeks paths at a mean of the duals and the lengths of the best bound so
	// far (Wentges, 1997). The first are those of the last solve, which dismiss many a
	// purchase without a pivot.
	Hasty bool
}

const (
	mostRounds  = 200  // of pricing: far more than a solve takes, unless it cycles
	invertEvery = 2000 // pivots

	// In haste.
	smoothing = 0.8 // the share of the best bound's lengths
	gapClosed = 0.5 // the cost is taken to fall by at most this share of the gap,
	stillToGo = 1.3 // and by at most so many times what it fell in the last round
)

// Solve makes the flows cheaper until the goal is met, and returns their cost. If that
// is to stay above the cutoff, or the meter stops, it returns an estimate and false.
func (s *Solver) Solve(goal Goal, meter work.Meter) (cost float64, solved bool) {
	s.listOpenArcs()
	bound, cost, memory := math.Inf(-1), math.Inf(1), 1.0
	negligible := max(s.noise, 2*goal.Tolerance*float64(len(s.keys))/s.problem.Traffic) // for a mean demand
	if !goal.Hasty {
		s.setDuals()
		memory = 0
	}
	for round := range mostRounds {
		if value := s.findCandidates(memory); value > bound {
			bound = value
			copy(s.centre, s.lengths)
		}
		going := meter.Spend(s.steps)
		s.steps = 0
		if bound > goal.Cutoff || !going {
			return bound, false
		}
		if s.pivots > invertEvery {
			s.invert()
		}
		s.setDuals()
		last, pivots := cost, s.pivots
		s.enterCandidates()
		s.release(negligible)
		cost = s.Cost()
		estimate := max(cost-gapClosed*(cost-bound), cost-stillToGo*(last-cost))
		switch moved := s.pivots != pivots; {
		case cost-bound <= goal.Tolerance || !moved && memory == 0:
			return cost, true
		case !goal.Hasty || !moved:
			memory = 0
		case last-cost < goal.Tolerance:
			return cost, true
		case round > 0 && estimate > goal.Cutoff:
			return estimate, false
		default:
			memory = smoothing
		}
	}
	return cost, true
}

func (s *Solver) listOpenArcs() {
	if !s.stale {
		return
	}
	for n, arcs := range s.problem.Out {
		open := s.open[n][:0]
		for _, a := range arcs {
			if s.lanes[s.problem.Lanes.Of(a.Link)].capacity > 0 {
				open = append(open, a)
			}
		}
		s.open[n] = open
	}
	s.stale = false
	s.steps += len(s.lanes)
}

func (s *Solver) length(route []int32) float64 { return s.lengthAt(s.dual, route) }

func (s *Solver) lengthAt(lengths []float64, route []int32) (sum float64) {
	for _, arc := range route {
		sum += lengths[s.problem.Lanes.Of(arc)]
	}
	return sum
}

// findCandidates lists the shortest paths that are not the key paths, at lengths that have
// a share of the centre. It returns the Lagrangian bound of those lengths.
func (s *Solver) findCandidates(memory float64) (bound float64) {
	p := s.problem
	for i := range s.lanes {
		l, surcharge := &s.lanes[i], memory*s.centre[i]+(1-memory)*s.dual[i]-s.price[i]
		switch {
		case surcharge > l.penalty || l.capacity == 0:
			surcharge = l.penalty
		case surcharge < 0:
			surcharge = 0
		}
		s.lengths[i] = s.price[i] + surcharge
		bound -= surcharge * l.capacity
	}
	s.steps += len(s.lanes)
	s.candidates, s.store = s.candidates[:0], s.store[:0]
	for source, demands := range p.BySource {
		if len(demands) == 0 {
			continue
		}
		s.tree.Grow(s.open, s.lengths, source)
		s.steps += (work.Node+4)*len(s.tree.Order) + 10*len(demands)
		for _, k := range demands {
			d, now, start := &p.Demands[k], s.lengthAt(s.lengths, s.keys[k].Route), len(s.store)
			least := s.tree.Dist[d.To]
			if least < now-s.noise {
				s.store = s.tree.Path(s.store, int(d.To))
			}
			if d.Limited() && !p.Allows(d, s.store[start:]) {
				var route []int32
				route, least = s.finder.Shortest(d, s.openLength, 0, now-s.noise)
				s.store, s.steps = append(s.store[:start], route...), s.steps+s.finder.Work()
			}
			if len(s.store) > start {
				s.candidates = append(s.candidates, Column{Demand: int32(k), Route: s.store[start:]})
			}
			bound += d.Bandwidth * min(least, now)
		}
	}
	return bound
}

func (s *Solver) openLength(arc int32) float64 {
	if lane := s.problem.Lanes.Of(arc); s.lanes[lane].capacity > 0 {
		return s.lengths[lane]
	}
	return math.Inf(1)
}

// enterCandidates lets the one that gains most per unit enter, until none gains much.
func (s *Solver) enterCandidates() {
	for range 3 * len(s.candidates) {
		best, most := -1, s.noise
		for i := range s.candidates {
			c := &s.candidates[i]
			now := s.length(s.keys[c.Demand].Route)
			if gain := now - s.length(c.Route); gain > most {
				best, most = i, gain
			}
		}
		s.steps += 6 * len(s.candidates)
		if best < 0 {
			return
		}
		c := s.candidates[best]
		c.Route = slices.Clone(c.Route)
		s.enter(c)
	}
}
