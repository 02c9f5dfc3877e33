package horizon

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/brownfield/network"
)

const (
	// token is the price of a move that has none, as a share of the plan's cost: clear
	// of the solvers' tolerance, and too little to be worth any capacity.
	token = 100 * network.Tolerance
	// stepsShare of the time for tidying goes to the solver.
	stepsShare = 0.6
)

// steady takes back moves that save nothing. Going backwards, the busiest year's routes get
// as short as is free, and each year before it takes as many of the next one's as it has room for.
// Going forwards, a demand then stays where it was for as long as that costs nothing.
// What only a change in several years at once can gain is left to [search.settle].
func (s *search) steady(d *draft) *draft {
	tidier := s.solver.Tidier()
	if tidier == nil || s.First.Routing != network.SinglePath {
		return d
	}
	// That a purchase can wait is no reason for a move unless that saves money, so these accounts have no patience.
	s = &search{Horizon: s.Horizon, solver: tidier, accounts: s.Horizon.accounts(0)}
	d = s.priced(d.routings)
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
		found, err := s.solver.Solve(fmt.Sprintf("year %d with fewer moves", b.first+1), in, d.paths(b.first), portion(stepsShare, done, len(steps)))
		if err != nil {
			continue
		}
		if next := s.reroute(d, b, found); next.cost <= limit {
			d = next
		}
	}
	return s.settle(d)
}

// frozen returns the instance of a single year in which no more modules can be bought than the draft
// has by then, or could have at no cost, and in which the routes of another year are worth a token.
func (s *search) frozen(d *draft, b block, other int) *network.Instance {
	in, equipped := Scaled(s.First, s.Traffic(b.first)), b.first
	if s.Discount == 0 && s.PriceFall == 0 {
		equipped = s.Years - 1
	}
	for i := range in.Links {
		a, needs := &s.accounts[i], d.needs(i)
		if l := &in.Links[i]; a.ladder == nil {
			*l = b.link(a, needs, 0)
		} else {
			l.Curve = b.curve(a, needs, 0, l.Breakpoints)
			l.Equipment = &network.Equipment{Modules: []network.Module{}, Installed: a.schedule(needs).capacityIn(equipped)}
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
