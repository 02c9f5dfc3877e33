package paths

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// pairSearch searches depth first through a demand's routes, and gives each its
// cheapest backup. With limits, risk groups or prices on failures the problem is NP-hard.
// A partial route is bounded by its own price, plus the distance that remains,
// plus the cheapest backup that avoids it and pays for its failures.
type pairSearch struct {
	*Pricer
	demand  *problem.Demand
	visited []bool
	partial []int32
	hits    []int32 // the failures that hit the partial route
	levels  []level // by the length of the partial route
	changes []Toll  // the backup prices to restore
	effort  int

	completed level

	best      problem.Paths
	bestPrice float64
	skipped   float64 // the least bound of what the effort did not suffice for
}

// level is the state of one partial route.
type level struct {
	backup []int32
	price  float64 // of the backup
	next   []Toll  // arcs that extend the route, with the least price of a whole route through each
}

func (p *pairSearch) find(d *problem.Demand, below float64) Answer {
	p.demand, p.effort = d, p.Effort
	p.bestPrice, p.skipped = below, math.Inf(1)
	p.findBackup(&p.levels[0])
	p.extend(d.From, 0)
	answer := Answer{Least: min(p.bestPrice, p.skipped)}
	if p.bestPrice < below {
		answer.Paths = p.best
	}
	return answer
}

// complete returns a route with its cheapest backup.
func (p *pairSearch) complete(d *problem.Demand, route []int32) Answer {
	p.demand = d
	for _, arc := range route {
		p.chargeBackup(p.problem.Head(arc^1), arc)
	}
	p.findBackup(&p.completed)
	p.hits = p.hits[:0]
	p.restore(0)
	return Answer{problem.Paths{Route: route, Backup: p.completed.backup}, total(p.routePrice, route) + p.completed.price}
}

// extend tries each way to go on from a partial route that ends at a node.
func (p *pairSearch) extend(at int32, paid float64) {
	const stepsPerArc = 20 // beside the search for a backup
	here := &p.levels[len(p.partial)]
	if at == p.demand.To {
		p.bestPrice = paid + here.price
		p.best.Route = append(p.best.Route[:0], p.partial...)
		p.best.Backup = append(p.best.Backup[:0], here.backup...)
		return
	}
	p.visited[at] = true
	for _, next := range p.listNext(here, at, paid) {
		bound := next.Price + here.price
		if bound >= p.bestPrice {
			break
		}
		if p.effort <= 0 || !p.meter.Spend(stepsPerArc+p.finder.Work()) {
			p.skipped = min(p.skipped, bound)
			break
		}
		p.effort--
		mark, hits := len(p.changes), len(p.hits)
		p.chargeBackup(at, next.Arc)
		p.partial = append(p.partial, next.Arc)
		if next.Price+p.rerouteBackup(here) < p.bestPrice {
			p.extend(p.problem.Head(next.Arc), paid+p.routePrice[next.Arc])
		}
		p.partial, p.hits = p.partial[:len(p.partial)-1], p.hits[:hits]
		p.restore(mark)
	}
	p.visited[at] = false
}

// listNext returns the arcs that may extend the route, most promising first.
func (p *pairSearch) listNext(here *level, at int32, paid float64) []Toll {
	d := p.demand
	ahead := p.finder.distancesTo(d.To)
	here.next = here.next[:0]
	for _, a := range p.problem.Out[at] {
		if !p.visited[a.To] && (d.Hops == 0 || float64(len(p.partial)+1)+p.finder.hopsTo(d.To)[a.To] <= float64(d.Hops)) &&
			(d.Reach == 0 || p.problem.Length(p.partial)+p.problem.Km[a.Link]+p.finder.KmTo(d.To)[a.To] <= d.Reach) {
			here.next = append(here.next, Toll{a.Link, paid + p.routePrice[a.Link] + ahead[a.To]})
		}
	}
	slices.SortFunc(here.next, func(a, b Toll) int { return cmp.Compare(a.Price, b.Price) })
	return here.next
}

// chargeBackup raises the backup's prices for the failures that an arc brings to the route.
func (p *pairSearch) chargeBackup(at, arc int32) {
	known := len(p.hits)
	p.hits = p.problem.Hits(p.hits, p.demand, arc)
	for _, failure := range p.hits[known:] {
		for _, link := range p.problem.Failures[failure].Links {
			p.raise(2*link, math.Inf(1))
			p.raise(2*link+1, math.Inf(1))
		}
		for _, toll := range p.prices.Failure[failure] {
			if !p.demand.CannotAvoid(graph.Link(toll.Arc)) {
				p.raise(toll.Arc, toll.Price)
			}
		}
	}
	if parting := known == 0 && len(p.hits) > 0; parting && p.problem.Alike(p.demand) {
		for _, a := range p.problem.Out[at] {
			if a.Link < arc {
				p.raise(a.Link, math.Inf(1))
			}
		}
	}
}

// findBackup steers its search by the prices of routes where a backup pays those too.
func (p *pairSearch) findBackup(l *level) {
	scale := 0.0
	if p.problem.Doubled() && len(p.demand.Unavoidable) == 0 {
		scale = 1
	}
	path, price := p.finder.Shortest(p.demand.Backup(), func(arc int32) float64 { return p.backupPrice[arc] }, scale, math.Inf(1))
	l.backup, l.price = append(l.backup[:0], path...), price
}

func (p *pairSearch) raise(arc int32, by float64) {
	p.changes = append(p.changes, Toll{arc, p.backupPrice[arc]})
	p.backupPrice[arc] += by
}

func (p *pairSearch) restore(mark int) {
	for _, change := range slices.Backward(p.changes[mark:]) {
		p.backupPrice[change.Arc] = change.Price
	}
	p.changes = p.changes[:mark]
}

// rerouteBackup gives the current route its cheapest backup, and returns the
// price. Prices only rise, so the parent's is still best if it costs the same.
func (p *pairSearch) rerouteBackup(parent *level) float64 {
	here := &p.levels[len(p.partial)]
	if total(p.backupPrice, parent.backup) <= parent.price {
		here.backup = append(here.backup[:0], parent.backup...)
		here.price = parent.price
	} else {
		p.findBackup(here)
	}
	return here.price
}
