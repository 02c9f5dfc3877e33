package horizon

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

// mostSettling ends [search.settle] where there is no clock. It counts the links on all paths of each year that is checked.
const mostSettling = 2e7

// settler changes one demand at a time, in all the years for which it keeps a route. The checker gives the loads.
type settler struct {
	*search
	draft    *draft
	years    []*network.Instance // on links that take any load
	lengths  []float64
	shortest [][]int // by demand
	work     int
}

// settle goes on until no demand could, at no higher cost, spare a move by taking its route of
// the years before or after, or take its shortest path, or swap its route with a shorter backup.
func (s *search) settle(d *draft) *draft {
	first := s.First
	e := &settler{search: s, draft: d, shortest: make([][]int, len(first.Demands))}
	if s.solver.Spent() {
		return d
	}
	e.lengths, _ = graph.Lengths(first)
	graph.EachShortest(first, e.lengths, func(k int, t *graph.Tree) { e.shortest[k] = graph.LinksOf(t.Path(nil, first.Demands[k].To)) })
	for t := range s.Years {
		e.years = append(e.years, design.Unlimited(Scaled(first, s.Traffic(t))))
	}
	for before := (*draft)(nil); before != e.draft; {
		before = e.draft
		for _, alternatives := range []func(stay) []pair{e.neighbours, e.shorter} {
			for k := range first.Demands {
				e.improve(k, alternatives)
			}
		}
	}
	return e.draft
}

// stay is the years for which a demand keeps one route.
type stay struct{ demand, first, last int }

// pair is a route and a backup. Without the latter, each year keeps its own, or takes the old route if the new one was its backup.
type pair struct{ route, backup []int }

func (e *settler) improve(k int, alternatives func(stay) []pair) {
	for at := (stay{demand: k}); at.first < e.Years && len(e.route(e.draft, 0, k)) > 0; at.first = at.last + 1 {
		for at.last = at.first; at.last+1 < e.Years && !e.moves(e.draft, at.last+1, k); {
			at.last++
		}
		if at.first == 0 && slices.Equal(e.route(e.draft, -1, k), e.route(e.draft, 0, k)) { // it is where it is today
			continue
		}
		if slices.ContainsFunc(alternatives(at), func(p pair) bool { return e.try(at, p) }) {
			return
		}
	}
}

func (e *settler) backup(year, k int) []int {
	if year < 0 || year == e.Years || e.First.Protection == network.Unprotected {
		return nil
	}
	return e.draft.routings[year].design.Solution.Backups[k]
}

// neighbours are the routes before and after a stay, each of which would spare a move.
func (e *settler) neighbours(at stay) (pairs []pair) {
	for _, year := range []int{at.first - 1, at.last + 1} {
		route := e.route(e.draft, year, at.demand)
		if len(route) > 0 {
			pairs = append(pairs, pair{route, nil})
		}
		if backup := e.backup(year, at.demand); backup != nil {
			pairs = append(pairs, pair{route, backup})
		}
	}
	return pairs
}

func (e *settler) shorter(at stay) (pairs []pair) {
	for _, route := range [][]int{e.shortest[at.demand], e.backup(at.last, at.demand)} {
		if len(route) > 0 && graph.Length(e.lengths, route) < graph.Length(e.lengths, e.route(e.draft, at.last, at.demand))*(1-network.Tolerance) {
			pairs = append(pairs, pair{route, nil})
		}
	}
	return pairs
}

// try changes the draft if the result is feasible and no dearer.
func (e *settler) try(at stay, p pair) bool {
	routings, k := slices.Clone(e.draft.routings), at.demand
	for t := at.last; t >= at.first; t-- {
		if e.work > mostSettling || e.solver.Spent() {
			return false
		}
		old := routings[t].design.Solution
		for _, path := range slices.Concat(old.Routes, old.Backups) {
			e.work += len(path)
		}
		sol := &network.Solution{Solver: old.Solver, Cost: math.NaN(), Routes: slices.Clone(old.Routes), Backups: slices.Clone(old.Backups)}
		if sol.Routes[k] = p.route; p.backup != nil {
			sol.Backups[k] = p.backup
		} else if slices.Equal(p.route, e.backup(t, k)) {
			sol.Backups[k] = old.Routes[k]
		}
		checked, err := design.Check(e.years[t], sol)
		if err != nil {
			return false
		}
		routings[t] = routing{design: checked, traffic: 1}
	}
	next := e.priced(routings)
	if next.cost > e.draft.cost*(1+rounding) {
		return false
	}
	next.cost = min(next.cost, e.draft.cost) // so that rounding cannot add up
	e.draft = next
	return true
}
