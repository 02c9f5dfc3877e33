package answer

import (
	"fmt"
	"strconv"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/horizon"
	"example.com/brownfield/plan/internal/route"
)

// stretch says how much longer the routes of all years are than the shortest paths, or is empty if none is needed.
func (a *Answer) stretch() string {
	var sum, routes, worst float64
	var where, unit string
	for year, d := range a.Years {
		in, atlas := d.Routing().Instance, route.Of(d.Routing())
		length := func(v float64) string { return table.Significant(v, 6) }
		if unit = "in links, as lengths are not known"; atlas.Km {
			length, unit = func(km float64) string { return table.Fixed(km, 0) + " km" }, "in km"
		}
		for k, m := range atlas.Measures {
			if m.Shortest == 0 {
				continue
			}
			sum, routes = sum+m.Mean/m.Shortest, routes+1
			if stretch := m.Longest / m.Shortest; stretch > worst*(1+network.Tolerance) {
				from, to := in.Nodes[in.Demands[k].From].Name, in.Nodes[in.Demands[k].To].Name
				worst, where = stretch, fmt.Sprintf("%s to %s takes %s for %s", from, to, length(m.Longest), length(m.Shortest))
				if a.Terms != nil {
					where += " in year " + strconv.Itoa(year+1)
				}
			}
		}
	}
	switch {
	case routes == 0:
		return ""
	case worst <= 1+network.Tolerance:
		return "1: every route is a shortest path, " + unit
	}
	return fmt.Sprintf("mean %s and worst %s, %s: %s", table.Fixed(sum/routes, 2), table.Fixed(worst, 2), unit, where)
}

// Moved counts the demands whose route in a year, from 0, is not the one that they had before.
func (a *Answer) Moved(year int) (moved int) {
	d := a.Years[year].Routing()
	in := *d.Instance
	if year > 0 {
		in.CurrentRoutes = a.Years[year-1].Routing().Solution.Routes
	}
	for k, route := range d.Solution.Routes {
		if in.Moves(k, route) {
			moved++
		}
	}
	return moved
}

// Moving returns what all years pay for moves, before any discount.
func (a *Answer) Moving() (cost float64) {
	for _, d := range a.Years {
		cost += d.Audit.Moving
	}
	return cost
}

// moves says how many routes change, or is empty if there are none to compare them with.
func (a *Answer) moves() string {
	in := a.Years[0].Routing().Instance
	known := horizon.HasCurrentRoutes(in)
	if in.Routing != network.SinglePath || !known && len(a.Years) == 1 {
		return ""
	}
	var yearly []string
	total, first := 0, 1
	if known {
		first = 0
	}
	for year := first; year < len(a.Years); year++ {
		moved := a.Moved(year)
		total, yearly = total+moved, append(yearly, strconv.Itoa(moved))
	}
	moves := fmt.Sprintf("%d of today's %s", total, text.Count(currentRoutes(in), "route"))
	switch {
	case total == 0:
		return "no route changes"
	case len(yearly) > 1:
		moves = fmt.Sprintf("%s of route (%s in years %d to %d)", text.Count(total, "change"), list(yearly), first+1, len(a.Years))
	case !known:
		moves = text.Count(total, "route") + " in year 2"
	}
	if a.Moving() > 0 {
		moves += ", for " + table.Amount(a.Moving())
	}
	return moves
}

func currentRoutes(in *network.Instance) (count int) {
	for k := range in.CurrentRoutes {
		if in.Moves(k, nil) {
			count++
		}
	}
	return count
}
