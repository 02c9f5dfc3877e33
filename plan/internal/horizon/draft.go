package horizon

import (
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

// draft is a routing for each year. The purchases follow from those.
type draft struct {
	routings []routing
	cost     float64 // by the accounts; +Inf if a link cannot meet its needs
}

// routing is the paths of a design, taken by a multiple of its traffic.
type routing struct {
	design  *design.Checked
	traffic float64
}

// needs returns the capacity that link i needs in each year.
func (d *draft) needs(i int) []float64 {
	needs := make([]float64, len(d.routings))
	for t, r := range d.routings {
		needs[t] = r.design.Needed(i) * r.traffic
	}
	return needs
}

func (d *draft) paths(year int) *network.Solution {
	return d.routings[year].design.Paths(d.routings[year].traffic)
}

// cheaper returns the challenger only if it is feasible and clearly cheaper. The holder may be nil.
func cheaper(holder, challenger *draft) *draft {
	if math.IsInf(challenger.cost, 1) || holder != nil && challenger.cost >= holder.cost*(1-network.Tolerance) {
		return holder
	}
	return challenger
}

func (s *search) priced(routings []routing) *draft {
	d := &draft{routings: routings}
	d.cost = s.moving(d)
	for i := range s.accounts {
		d.cost += s.accounts[i].cost(d.needs(i))
	}
	return d
}

// adopt returns the draft with the routes of a design for each year.
func (s *search) adopt(years []*design.Checked) *draft {
	routings := make([]routing, len(years))
	for t, d := range years {
		routings[t] = routing{design: d, traffic: 1}
	}
	return s.priced(routings)
}

// reroute returns the draft in which a block takes the routes of a design for its busiest year.
func (s *search) reroute(d *draft, b block, found *design.Checked) *draft {
	routings := slices.Clone(d.routings)
	for t := b.first; t <= b.last; t++ {
		routings[t] = routing{design: found, traffic: b.share[t]}
	}
	return s.priced(routings)
}

// assemble turns a draft into a design for each year, each checked against the
// network that the years before it leave.
func (s *search) assemble(d *draft) ([]*design.Checked, error) {
	schedules := make([]*order, len(s.accounts))
	for i := range s.accounts {
		if s.accounts[i].ladder != nil {
			schedules[i] = s.accounts[i].schedule(d.needs(i))
		}
	}
	var years []*design.Checked
	for t := range s.Years {
		sol := d.paths(t)
		sol.Modules = make([][]int, len(schedules))
		for i, o := range schedules {
			sol.Modules[i] = o.boughtIn(t)
		}
		year, err := design.Check(s.Instance(years), sol)
		if err != nil {
			return nil, fmt.Errorf("year %d: %w", t+1, err)
		}
		years = append(years, year)
	}
	return years, nil
}
