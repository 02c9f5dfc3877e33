package capacity

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/flow"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// detour takes a step off a link, or takes an overfull one, and makes room for the excess
// on other paths. It is a random sample of the cycle-based neighbourhood of Ghamlouche,
// Crainic and Gendreau (2003). It reports whether it did more than drop the step.
func (s *Search) detour() bool {
	p, i := s.problem, int32(-1)
	if s.worker.Random.Float() < s.Mend {
		i = s.draw(func(i int32) float64 { return s.load(i) - s.links[i].step.Load*(1+price.Overfill) })
	}
	if i < 0 {
		if i = s.draw(s.waste); i < 0 {
			return false
		}
		s.change(i, s.lower(i))
	}
	changes := len(s.changes)
	s.loads = s.loads[:0]
	for lane := range int32(p.Lanes.Count()) {
		s.loads = append(s.loads, s.flow.Load(lane))
	}
	lane, backward := p.Lanes.OfLink(i)
	if s.loads[backward] > s.loads[lane] {
		lane = backward
	}
	s.through = s.through[:0]
	for c := range s.flow.Columns {
		if s.place(c.Route, lane) >= 0 {
			s.through = append(s.through, c)
		}
	}
	s.worker.Spend(4*len(p.Demands) + len(s.loads))
	eager := s.worker.Random.Between(s.Eager, 1)
	for ways := 0; ways < s.Ways && s.loads[lane] > s.links[i].step.Load*(1+network.Tolerance) && len(s.through) > 0; ways++ {
		stretch, amount := s.relieve(lane)
		s.bypass(i, stretch, amount, eager)
	}
	return len(s.changes) > changes
}

// place returns where a route takes a lane, or -1.
func (s *Search) place(route []int32, lane int32) int {
	return slices.IndexFunc(route, func(arc int32) bool { return s.problem.Lanes.Of(arc) == lane })
}

// relieve draws a stretch of some path around a lane, and takes off it the traffic
// that follows the whole stretch. The other links there lose the steps that this empties.
func (s *Search) relieve(lane int32) (stretch []int32, amount float64) {
	p, random := s.problem, s.worker.Random
	route := s.through[random.Intn(len(s.through))].Route
	first := s.place(route, lane)
	last := first
	for first > 0 && random.Float() < s.Reach {
		first--
	}
	for last < len(route)-1 && random.Float() < s.Reach {
		last++
	}
	stretch = route[first : last+1]
	s.through = slices.DeleteFunc(s.through, func(c *flow.Column) bool {
		follows := !slices.ContainsFunc(stretch, func(arc int32) bool { return s.place(c.Route, p.Lanes.Of(arc)) < 0 })
		if follows {
			amount += c.Flow
		}
		return follows
	})
	if len(stretch) == 1 || random.Intn(2) == 0 {
		amount = min(amount, s.loads[lane]-s.links[p.Lanes.Link(lane)].step.Load)
	}
	p.Shift(s.loads, stretch, -amount)
	for _, arc := range stretch {
		i := graph.Link(arc)
		if l := &s.links[i]; p.Lanes.Of(arc) != lane && p.Lanes.Peak(s.loads, i) <= l.below.Load+network.Tolerance*amount {
			s.change(i, l.below)
		}
	}
	return stretch, amount
}

// bypass finds a cheap way for an amount between the ends of a stretch, without one link, and buys what that lacks.
func (s *Search) bypass(without int32, stretch []int32, amount, eager float64) {
	const squeeze = 1.5 // unit prices: what an excess on a link with capacity costs the flows that must make room
	p, random := s.problem, s.worker.Random
	// lacks returns the load that would not fit, what that costs, and whether that is for a step.
	lacks := func(arc int32) (excess, cost float64, buys bool) {
		l := &s.links[graph.Link(arc)]
		if excess = min(amount, s.loads[p.Lanes.Of(arc)]+amount-l.step.Load); excess <= network.Tolerance*amount {
			return 0, 0, false
		}
		cost = (l.above.Cost - l.step.Cost) * eager * (1 - s.Guide*l.appeal) * max(1, excess/(l.above.Load-l.step.Load))
		if l.step.Load > 0 && !(cost < squeeze*excess*l.unit) {
			return excess, squeeze * excess * l.unit, false
		}
		return excess, cost, true
	}
	ends := problem.Demand{From: p.Head(stretch[0] ^ 1), To: p.Head(stretch[len(stretch)-1])}
	way, _ := s.finder.Shortest(&ends, func(arc int32) float64 {
		if graph.Link(arc) == without {
			return math.Inf(1)
		}
		_, cost, _ := lacks(arc)
		return (cost + amount*s.flow.Price(p.Lanes.Of(arc))) * (1 + s.Noise*random.Float())
	}, 0, math.Inf(1))
	s.worker.Spend(s.finder.Work())
	for _, arc := range way {
		if excess, _, buys := lacks(arc); buys {
			i := graph.Link(arc)
			s.change(i, s.higher(i, s.links[i].step.Load+excess*random.Float()))
		}
	}
	p.Shift(s.loads, way, amount)
}
