package bound

import (
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

const (
	mostNewPaths = 20     // for one demand in a round; the next round finds the rest
	feeMargin    = 0.3    // of the way to the lengths, so that a new pair is not the cheapest again at once
	listingGap   = 1      // of a demand's own cost: a wider gap leaves it too many paths to try
	fewPaths     = 100    // with more, pricing is quicker than a list
	manyPaths    = 50_000 // with more, one node takes too long to go on
	stepsPerPath = 200    // of a listing, which also enters dead ends
)

// pricer is column generation for the unlisted demands of a [PathPrices]. Where
// such a demand has no pair, its fee is the least that it can add to the link, so no
// knapsack gains by it. The bound holds once the demand's cheapest path of all, at
// those fees, has replaced the cheapest in the list.
//
// The demand becomes listed when the gap leaves it few paths. Let
//
//	m_ke = K_e(f, with k carried for nothing) − K_e(f)
//
// A routing in which k takes the path P costs at least
//
//	L(f) + Σ_{e in P} m_ke − (k's cheapest path at f)
type pricer struct {
	problem *problem.Problem
	worker  *team.Worker
	lengths []float64 // the best of the link-length bound
	lister  *paths.Lister
	tree    *graph.Tree

	fee       []float64 // by link, for one demand
	paired    []bool    // the same: the demand has a pair there
	marginals []float64
	scratch   []float64

	cheapest []float64 // by demand
	changes  []change  // by demand, until the next list
	changed  bool
}

// change is the paths that a demand gains, or is left with.
type change struct {
	draft
	complete bool
}

func newPricer(p *problem.Problem, worker *team.Worker, lengths []float64) *pricer {
	return &pricer{
		problem:   p,
		worker:    worker,
		lengths:   lengths,
		lister:    paths.NewLister(p, worker, nil),
		tree:      p.NewTree(),
		fee:       make([]float64, len(p.Curves)),
		paired:    make([]bool, len(p.Curves)),
		marginals: make([]float64, len(p.Curves)),
		cheapest:  make([]float64, len(p.Demands)),
		changes:   make([]change, len(p.Demands)),
	}
}

// setFees finds what an unlisted demand pays on every link.
func (g *pricer) setFees(n *pathNode, d openDemand, fee []float64) {
	bandwidth := g.problem.Demands[n.demandOf(d)].Bandwidth
	for e := range g.fee {
		g.fee[e] = g.problem.Curves[e].LeastAdded(n.base[e], bandwidth)
	}
	clear(g.paired)
	for _, open := range n.paths[d.from:d.to] {
		path := &n.list.paths[open.id]
		for i, pair := range path.pairs {
			e := graph.Link(path.arcs[i])
			g.fee[e], g.paired[e] = n.ownCost[pair], true
			if item := n.item[pair]; item >= 0 {
				g.fee[e] = fee[item]
			}
		}
	}
	g.worker.Spend(2*len(g.fee) + 4*int(d.to-d.from))
}

// price finds the paths that are cheaper than a demand's cheapest listed one, and returns by how much at most.
func (g *pricer) price(n *pathNode, d openDemand, fee []float64) (shortfall float64) {
	p, k := g.problem, n.demandOf(d)
	g.setFees(n, d, fee)
	listed, demand := n.pathCost(&n.paths[d.chosen], fee), p.Demands[k]
	for found := range mostNewPaths {
		g.worker.Spend(p.TreeSteps)
		g.tree.GrowTo(p.Out, g.fee, int(demand.From), int(demand.To))
		dist := g.tree.Dist[demand.To]
		if found == 0 {
			g.cheapest[k] = dist
		}
		if dist >= listed*(1-problem.Rounding) {
			break
		}
		path := g.tree.Path(nil, int(demand.To))
		raised := g.raise(path, demand.Bandwidth, listed-dist)
		g.add(k, path)
		if !raised {
			break
		}
	}
	return listed - g.cheapest[k]
}

// raise moves the fees of a path's new pairs towards the lengths, to make up for
// a shortfall and a margin. It reports false if that is not enough.
func (g *pricer) raise(path []int32, bandwidth, shortfall float64) bool {
	room := func(e int32) float64 {
		if g.paired[e] {
			return 0
		}
		return max(0, bandwidth*g.lengths[e]-g.fee[e])
	}
	total := 0.0
	for _, arc := range path {
		total += room(graph.Link(arc))
	}
	share := 1.0
	if shortfall < total {
		share = feeMargin + (1-feeMargin)*shortfall/total
	}
	for _, arc := range path {
		g.fee[graph.Link(arc)] += share * room(graph.Link(arc))
	}
	return shortfall < total
}

func (g *pricer) add(k int32, path []int32) {
	c := &g.changes[k]
	c.paths = append(c.paths, listedPath{demand: k, arcs: path})
	for _, arc := range path {
		c.fees = append(c.fees, g.fee[graph.Link(arc)])
	}
	g.changed = true
}

// list finds all the paths that the gap leaves a demand. With is that of [pathNode.penalties].
// It returns their number, or −1 if there are more than most.
func (g *pricer) list(n *pathNode, d openDemand, sack *knapsack, fee, with []float64, gap float64, most int) int {
	k := n.demandOf(d)
	g.setFees(n, d, fee)
	g.setMarginals(n, d, sack, fee, with)
	longest := (g.cheapest[k] + gap) * (1 + problem.Rounding)
	paths, complete := g.lister.ListAt(int(k), g.marginals, longest, most*stepsPerPath)
	if !complete || len(paths) > most {
		return -1
	}
	g.changes[k] = change{complete: true}
	for _, path := range paths {
		g.add(k, path.Arcs)
	}
	return len(paths)
}

// setMarginals sets lower bounds on m for the demand whose fees are set.
func (g *pricer) setMarginals(n *pathNode, d openDemand, sack *knapsack, fee, with []float64) {
	bandwidth := g.problem.Demands[n.demandOf(d)].Bandwidth
	copy(g.marginals, g.fee)
	g.scratch = resized(g.scratch, len(fee))
	for _, l := range n.links {
		if !g.paired[l.index] {
			forced := sack.solve(l.Link, l.base+bandwidth, n.weight[l.from:l.to], fee[l.from:l.to], g.scratch[l.from:l.to])
			g.marginals[l.index] = max(g.fee[l.index], forced-l.value)
		}
	}
	for _, open := range n.paths[d.from:d.to] {
		path := &n.list.paths[open.id]
		for i, pair := range path.pairs {
			if item := n.item[pair]; item >= 0 {
				g.marginals[graph.Link(path.arcs[i])] = fee[item] + with[item]
			}
		}
	}
}

// relist gives the subproblem a new list, of its own paths and the changes.
func (g *pricer) relist(sub *Subproblem) {
	d, old := &draft{}, sub.list
	unlisted := slices.DeleteFunc(slices.Clone(sub.unlisted), func(k int32) bool { return g.changes[k].complete })
	for i, id := range sub.alive {
		path := &old.paths[id]
		c := &g.changes[path.demand]
		if !c.complete {
			d.paths = append(d.paths, *path)
			for _, pair := range path.pairs {
				d.fees = append(d.fees, sub.fee[pair])
			}
		}
		if i+1 == len(sub.alive) || old.paths[sub.alive[i+1]].demand != path.demand {
			d.paths = append(d.paths, c.paths...)
			d.fees = append(d.fees, c.fees...)
		}
	}
	g.worker.Spend(10 * len(d.fees))
	*sub = *d.finish(g.problem)
	sub.unlisted = unlisted
}

// forget drops the changes.
func (g *pricer) forget() {
	clear(g.changes)
	g.changed = false
}
