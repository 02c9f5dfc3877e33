package horizon

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/brownfield/network"
)

// token is the price of a move that has none, as a share of the plan's cost: clear
// of the solvers' tolerance, and too little to be worth any capacity.
const token = 100 * network.Tolerance

// PricesMoves reports whether any demand pays for another route than the one that it has.
func PricesMoves(in *network.Instance) bool {
	return slices.ContainsFunc(in.MoveCosts, func(price float64) bool { return price > 0 })
}

// HasCurrentRoutes reports whether the route of any demand is known.
func HasCurrentRoutes(in *network.Instance) bool {
	return slices.ContainsFunc(in.CurrentRoutes, func(route []int) bool { return len(route) > 0 })
}

// route returns that of demand k in a year, or today for -1. After the last year it has none.
func (s *search) route(d *draft, year, k int) []int {
	switch {
	case year < 0:
		return s.First.CurrentRoute(k)
	case year == s.Years:
		return nil
	}
	return d.routings[year].design.Solution.Routes[k]
}

// moving returns the present value of a draft's moves.
func (s *search) moving(d *draft) (cost float64) {
	for t := range s.Years {
		weight := s.Weight(t)
		for k, price := range s.First.MoveCosts {
			if price == 0 || s.First.Demands[k].Bandwidth == 0 {
				continue
			}
			if before := s.route(d, t-1, k); len(before) > 0 && !slices.Equal(before, s.route(d, t, k)) {
				cost += weight * price
			}
		}
	}
	return cost
}

// anchor prices the moves into and out of a block. An instance has one current route for each
// demand, so where the years around the block differ, it gets the one that the draft agrees with.
func (s *search) anchor(in *network.Instance, d *draft, b block) {
	if !PricesMoves(s.First) {
		if b.first > 0 {
			in.CurrentRoutes = nil
		}
		return
	}
	in.CurrentRoutes, in.MoveCosts = make([][]int, len(in.Demands)), make([]float64, len(in.Demands))
	into, out := s.Weight(b.first), s.Weight(b.last+1)
	for k, price := range s.First.MoveCosts {
		switch before, after := s.route(d, b.first-1, k), s.route(d, b.last+1, k); {
		case slices.Equal(before, after):
			in.CurrentRoutes[k], in.MoveCosts[k] = before, (into+out)*price
		case len(before) == 0 || slices.Equal(after, s.route(d, b.busiest, k)):
			in.CurrentRoutes[k], in.MoveCosts[k] = after, out*price
		default:
			in.CurrentRoutes[k], in.MoveCosts[k] = before, into*price
		}
	}
}

// steady takes back moves that save nothing. Going backwards, the busiest year's routes get
// as short as is free, and each year before it takes as many of the next one's as it has room for.
// Going forwards, a demand then stays where it was for as long as that costs nothing.
func (s *search) steady(d *draft) *draft {
	tidier := s.solver.Tidier()
	if tidier == nil || s.First.Routing != network.SinglePath {
		return d
	}
	s.solver = tidier
	var steps [][2]int // a year, and the one whose routes it is to take
	for t := s.Years - 1; t >= 0 && s.Growth > 1; t-- {
		steps = append(steps, [2]int{t, t + 1})
	}
	for t := range s.Years {
		if t > 0 || s.Growth <= 1 || HasCurrentRoutes(s.First) {
			steps = append(steps, [2]int{t, t - 1})
		}
	}
	limit := d.cost * (1 + rounding)
	for done, step := range steps {
		if s.solver.Spent() {
			break
		}
		b := s.block(step[0], step[0])
		in := s.frozen(d, b, step[1])
		if in.Validate() != nil {
			continue
		}
		found, err := s.solver.Solve(fmt.Sprintf("year %d with fewer moves", b.first+1), in, d.paths(b.first), portion(1, done, len(steps)))
		if err != nil {
			continue
		}
		if next := s.reroute(d, b, found); next.cost <= limit {
			d = next
		}
	}
	return d
}

// frozen returns the instance of a single year in which no more modules can be bought than the
// draft has by then, and in which the routes of another year are worth a token.
func (s *search) frozen(d *draft, b block, other int) *network.Instance {
	in := Scaled(s.First, s.Traffic(b.first))
	for i := range in.Links {
		a, needs := &s.accounts[i], d.needs(i)
		if l := &in.Links[i]; a.ladder == nil {
			*l = b.link(a, needs, 0)
		} else {
			l.Curve = b.curve(a, needs, 0, l.Breakpoints)
			l.Equipment = &network.Equipment{Modules: []network.Module{}, Installed: a.schedule(needs).capacityIn(b.first)}
		}
	}
	in.CurrentRoutes, in.MoveCosts = make([][]int, len(in.Demands)), make([]float64, len(in.Demands))
	if PricesMoves(s.First) {
		s.anchor(in, d, b)
	}
	for k := range in.Demands {
		if s.First.MoveCost(k) > 0 {
			continue
		}
		in.CurrentRoutes[k], in.MoveCosts[k] = s.route(d, other, k), token*cmp.Or(d.cost, 1)
		if other < b.first && slices.Equal(in.CurrentRoutes[k], s.route(d, b.first+1, k)) { // it would have to move back
			in.MoveCosts[k] *= 2
		}
	}
	return in
}
