package horizon

import (
	"slices"

	"example.com/brownfield/network"
)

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

// moves reports whether demand k changes its route in a year.
func (s *search) moves(d *draft, year, k int) bool {
	before := s.route(d, year-1, k)
	return len(before) > 0 && s.First.Demands[k].Bandwidth > 0 && !slices.Equal(before, s.route(d, year, k))
}

// moving returns the present value of a draft's moves.
func (s *search) moving(d *draft) (cost float64) {
	for t := range s.Years {
		weight := s.Weight(t)
		for k, price := range s.First.MoveCosts {
			if price > 0 && s.moves(d, t, k) {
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
