package cheapest

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

// pairs searches depth first through a demand's routes, and gives each its
// cheapest backup. With hop limits or prices on failures the problem is NP-hard.
// A partial route is bounded by its own price, plus the distance that remains,
// plus the cheapest backup that avoids it and pays for its failures.
type pairs struct {
	model    *model.Model
	shortest *shortest
	prices   *Prices
	tree     *graph.Tree
	ahead    [][]float64 // by target: the distances to it, or empty if not yet known
	hops     [][]float64 // by target: the fewest links to it
	ones     []float64

	demand                  *model.Demand
	routePrice, backupPrice []float64
	visited                 []bool
	route                   []int32
	levels                  []level // by the length of the partial route
	changes                 []Toll  // the backup prices to restore
	effort                  int

	best      model.Paths
	bestPrice float64
	skipped   float64 // the least bound of what the effort did not suffice for
}

// level is the state of one partial route.
type level struct {
	backup []int32
	price  float64 // of the backup
	next   []Toll  // arcs that extend the route, with the least price of a whole route through each
}

func newPairs(m *model.Model, s *shortest) pairs {
	nodes := len(m.Out)
	return pairs{
		model:    m,
		shortest: s,
		tree:     graph.NewTree(nodes),
		ahead:    make([][]float64, nodes),
		hops:     make([][]float64, nodes),
		ones:     slices.Repeat([]float64{1}, 2*len(m.Links)),
		visited:  make([]bool, nodes),
		levels:   make([]level, nodes+1),
	}
}

func (p *pairs) reprice(prices *Prices) {
	p.prices = prices
	for target := range p.ahead {
		p.ahead[target] = p.ahead[target][:0]
	}
}

// measure fills in the distances to a target, unless they are known.
func (p *pairs) measure(known [][]float64, price []float64, target int32) {
	if len(known[target]) == 0 {
		p.shortest.grow(p.tree, p.model.In, price, target, -1)
		known[target] = append(known[target], p.tree.Dist...)
	}
}

func (p *pairs) find(d *model.Demand, routePrice, backupPrice []float64, below float64, effort int) Answer {
	p.measure(p.ahead, p.prices.Route, d.To)
	p.measure(p.hops, p.ones, d.To)
	p.demand = d
	p.routePrice, p.backupPrice = routePrice, backupPrice
	p.effort = effort
	p.bestPrice = below
	p.skipped = math.Inf(1)
	first := &p.levels[0]
	first.backup, first.price = p.shortest.path(first.backup, d, backupPrice)
	p.extend(d.From, 0, false)
	answer := Answer{Least: min(p.bestPrice, p.skipped)}
	if p.bestPrice < below {
		answer.Paths = p.best
	}
	return answer
}

// extend tries each way to go on from a partial route that ends at a node. The
// route has parted from its backup once it has a link that could be avoided.
func (p *pairs) extend(at int32, paid float64, parted bool) {
	const stepsPerArc = 20 // beside the search for a backup
	here := &p.levels[len(p.route)]
	if at == p.demand.To {
		p.bestPrice = paid + here.price
		p.best.Route = append(p.best.Route[:0], p.route...)
		p.best.Backup = append(p.best.Backup[:0], here.backup...)
		return
	}
	p.visited[at] = true
	for _, next := range p.listNext(here, at, paid) {
		bound := next.Price + here.price
		if bound >= p.bestPrice {
			break
		}
		if p.effort <= 0 || !p.shortest.budget.Spend(stepsPerArc) {
			p.skipped = min(p.skipped, bound)
			break
		}
		p.effort--
		mark := len(p.changes)
		avoidable := !p.demand.CannotAvoid(model.Link(next.Arc))
		if avoidable {
			p.chargeBackup(at, next.Arc, parted)
		}
		p.route = append(p.route, next.Arc)
		if next.Price+p.rerouteBackup(here) < p.bestPrice {
			p.extend(p.model.Head(next.Arc), paid+p.routePrice[next.Arc], parted || avoidable)
		}
		p.route = p.route[:len(p.route)-1]
		p.restore(mark)
	}
	p.visited[at] = false
}

// listNext returns the arcs that may extend the route, most promising first.
func (p *pairs) listNext(here *level, at int32, paid float64) []Toll {
	d := p.demand
	here.next = here.next[:0]
	for _, a := range p.model.Out[at] {
		hops := float64(len(p.route)+1) + p.hops[d.To][a.To]
		if !p.visited[a.To] && (d.Hops == 0 || hops <= float64(d.Hops)) {
			here.next = append(here.next, Toll{a.Link, paid + p.routePrice[a.Link] + p.ahead[d.To][a.To]})
		}
	}
	slices.SortFunc(here.next, func(a, b Toll) int { return cmp.Compare(a.Price, b.Price) })
	return here.next
}

// chargeBackup raises the backup's prices for an arc that the route takes.
func (p *pairs) chargeBackup(at, arc int32, parted bool) {
	p.raise(arc, math.Inf(1))
	p.raise(arc^1, math.Inf(1))
	if p.model.Instance.Protection == network.Shared {
		for _, toll := range p.prices.Failure[model.Link(arc)] {
			if !p.demand.CannotAvoid(model.Link(toll.Arc)) {
				p.raise(toll.Arc, toll.Price)
			}
		}
		return
	}
	for _, a := range p.model.Out[at] {
		if !parted && a.Link < arc {
			p.raise(a.Link, math.Inf(1))
		}
	}
}

func (p *pairs) raise(arc int32, by float64) {
	p.changes = append(p.changes, Toll{arc, p.backupPrice[arc]})
	p.backupPrice[arc] += by
}

func (p *pairs) restore(mark int) {
	for _, change := range slices.Backward(p.changes[mark:]) {
		p.backupPrice[change.Arc] = change.Price
	}
	p.changes = p.changes[:mark]
}

// rerouteBackup gives the current route its cheapest backup, and returns the
// price. Prices only rise, so the parent's is still best if it costs the same.
func (p *pairs) rerouteBackup(parent *level) float64 {
	here := &p.levels[len(p.route)]
	if total(p.backupPrice, parent.backup) <= parent.price {
		here.backup = append(here.backup[:0], parent.backup...)
		here.price = parent.price
	} else {
		here.backup, here.price = p.shortest.path(here.backup, p.demand, p.backupPrice)
	}
	return here.price
}
