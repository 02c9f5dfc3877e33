package paths

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// pairState is the space of [Finder.Pair].
type pairState struct {
	first     []int32
	entering  []int32 // by node: 1 + the arc of the first path that enters it
	potential []potential
	leaving   [][]int32 // by node: the arcs of both paths that leave it
}

// potential is a node's distance in the search that found the first path.
type potential struct {
	dist  float64
	round uint32
}

// Pair returns a route and a backup of least total length, in which a link that
// they must share counts once, or false if it finds none. Where the limits leave the choice, the
// route has no more links than the backup. If the shortest pair of all is not admissible, it falls back
// on the shortest route, or else on one of that pair, and the shortest backup that avoids it.
func (f *Finder) Pair(d *problem.Demand, length Length, scale float64) (problem.Paths, bool) {
	pair, found := f.Suurballe(*d, length, scale)
	if !found || f.Admits(d, pair) {
		return pair, found
	}
	if d.Reach > 0 && f.Admits(d, pair.Swapped()) {
		return pair.Swapped(), true
	}
	shortest, _ := f.Shortest(d, length, scale, math.Inf(1))
	for _, route := range [...][]int32{slices.Clone(shortest), pair.Route, pair.Backup} {
		if route == nil || !f.problem.Allows(d, route) {
			continue
		}
		if backup, _ := f.Avoiding(d.Backup(), route, length, scale, math.Inf(1)); backup != nil {
			return ordered(d, route, slices.Clone(backup)), true
		}
	}
	return problem.Paths{}, false
}

// Admits reports whether a demand's paths keep to its limits, and no failure that it survives hits both.
func (f *Finder) Admits(d *problem.Demand, pair problem.Paths) bool {
	if within := f.problem.Allows(d, pair.Route); !within || !f.problem.Backups {
		return within
	}
	f.hits = f.problem.Hits(f.hits[:0], d, pair.Route...)
	f.bar(true)
	crossed := slices.ContainsFunc(pair.Backup, func(arc int32) bool { return f.barred[graph.Link(arc)] })
	f.bar(false)
	return !crossed && f.problem.Allows(d.Backup(), pair.Backup)
}

// ordered is shorterFirst, unless the route has a limit of its own.
func ordered(d *problem.Demand, route, backup []int32) problem.Paths {
	if d.Reach > 0 {
		return problem.Paths{Route: route, Backup: backup}
	}
	return shorterFirst(route, backup)
}

func shorterFirst(a, b []int32) problem.Paths {
	if len(b) < len(a) {
		return problem.Paths{Route: b, Backup: a}
	}
	return problem.Paths{Route: a, Backup: b}
}

// Suurballe is his algorithm ("Disjoint paths in a network", 1974): a
// shortest path, then one in the residual graph, where going back along the
// first path cancels that part of it. The pair has no link in common that it can
// avoid, nor such a node if nodes fail. It ignores risk groups and limits, so no admissible pair is shorter.
func (f *Finder) Suurballe(free problem.Demand, length Length, scale float64) (problem.Paths, bool) {
	d := &free
	d.Hops, d.Reach = 0, 0
	first, total := f.Shortest(d, length, scale, math.Inf(1))
	if first == nil {
		return problem.Paths{}, false
	}
	p := &f.pair
	if p.entering == nil {
		p.entering = make([]int32, len(f.nodes))
		p.potential = make([]potential, len(f.nodes))
		p.leaving = make([][]int32, len(f.nodes))
	}
	p.first = append(p.first[:0], first...)
	for _, l := range f.labels {
		if state := &f.nodes[l.node]; state.settled != unsettled {
			p.potential[l.node] = potential{state.dist, f.round}
		}
	}
	for _, arc := range p.first {
		f.barred[graph.Link(arc)] = true
		p.entering[f.problem.Head(arc)] = arc + 1
	}
	second := f.residual(d, length, scale, total)
	for _, arc := range p.first {
		f.barred[graph.Link(arc)] = false
		p.entering[f.problem.Head(arc)] = 0
	}
	if second == nil {
		return problem.Paths{}, false
	}
	return f.untangle(d, p.first, second), true
}

// residual finds the second path by Dijkstra's algorithm, on lengths reduced by
// potentials. A node that A* settled has its distance as potential, and any
// other the first path's length less the guide's estimate of the way ahead.
func (f *Finder) residual(d *problem.Demand, length Length, scale, total float64) []int32 {
	ahead, firstRound := f.distancesTo(d.To), f.round
	height := func(n int32) float64 {
		if p := f.pair.potential[n]; p.round == firstRound {
			return p.dist
		}
		return total - scale*ahead[n]
	}
	reach := func(from int32, arc, to int32, dist float64) {
		if next := f.node(to); dist < next.dist && next.settled == unsettled {
			next.dist = dist
			f.push(dist, label{dist: dist, node: to, parent: from, arcUsed: arc})
		}
	}
	f.begin(d.From)
	for f.heap.Len() > 0 {
		index, _ := f.heap.Pop()
		here := f.labels[index]
		if f.nodes[here.node].settled != unsettled {
			continue
		}
		f.nodes[here.node].settled = 0
		if here.node == d.To {
			return f.trace(index)
		}
		arcs, base := f.problem.Out[here.node], height(here.node)
		f.steps += work.Node + work.Price*len(arcs)
		if arc := f.pair.entering[here.node] - 1; arc >= 0 && !d.CannotAvoid(graph.Link(arc)) {
			reach(index, arc^1, f.problem.Head(arc^1), here.dist)
		}
		for _, a := range arcs {
			switch link, entering := graph.Link(a.Link), f.pair.entering[a.To]-1; {
			case entering >= 0 && !f.barred[link] && f.problem.Parts(d, a.To): // it takes the node over, so the first path must give way
				f.labels = append(f.labels, label{node: a.To, parent: index, arcUsed: a.Link})
				reach(int32(len(f.labels)-1), entering^1, f.problem.Head(entering^1), here.dist+max(0, length(a.Link)+base-height(a.To)))
			case f.node(a.To).settled != unsettled || f.deadEnd[a.To] && a.To != d.To:
			case !f.barred[link]:
				reach(index, a.Link, a.To, here.dist+max(0, length(a.Link)+base-height(a.To)))
			case entering == a.Link && d.CannotAvoid(link):
				reach(index, a.Link, a.To, here.dist)
			}
		}
	}
	return nil
}

// untangle drops the arcs that cancel, and follows the others from the source twice.
func (f *Finder) untangle(d *problem.Demand, first, second []int32) problem.Paths {
	leaving := f.pair.leaving
	for _, arc := range first {
		tail := f.problem.Head(arc ^ 1)
		leaving[tail] = append(leaving[tail], arc)
	}
	for _, arc := range second {
		head, tail := f.problem.Head(arc), f.problem.Head(arc^1)
		if len(leaving[head]) > 0 && leaving[head][0] == arc^1 {
			leaving[head] = slices.Delete(leaving[head], 0, 1)
		} else {
			leaving[tail] = append(leaving[tail], arc)
		}
	}
	both := make([]int32, 0, len(first)+len(second))
	var ends [2]int
	for i := range ends {
		for at, start := d.From, len(both); at != d.To; {
			arc := leaving[at][0]
			leaving[at] = slices.Delete(leaving[at], 0, 1)
			both = append(both, arc)
			at = f.problem.Head(arc)
			if loop := slices.IndexFunc(both[start:], func(arc int32) bool { return f.problem.Head(arc^1) == at }); loop >= 0 {
				both = both[:start+loop]
			}
		}
		ends[i] = len(both)
	}
	for _, path := range [][]int32{first, second} { // a loop of no length was cut off above, or is left
		for _, arc := range path {
			tail := f.problem.Head(arc ^ 1)
			leaving[tail] = leaving[tail][:0]
		}
	}
	return shorterFirst(both[:ends[0]:ends[0]], both[ends[0]:ends[1]:ends[1]])
}
