package bound

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// linearWithin is the relative spread of marginal costs below which a link counts as linear.
const linearWithin = 1e-13

// pathNode is one subproblem in the form that [PathPrices] evaluates quickest.
// What the subproblem has settled is folded away. A link that all of a demand's
// paths use carries it as base load, and a link whose cost is linear over its
// possible loads only adds to the paths' own costs.
type pathNode struct {
	problem *problem.Problem
	list    *pathList

	unlisted []bool    // by demand
	base     []float64 // by link: the load that it surely has
	choices  []int32   // by demand: its paths that are alive
	users    []int32   // by pair: the same
	item     []int32   // by pair: its item, or −1
	ownCost  []float64 // by pair: its cost if that is settled

	constant float64
	demands  []openDemand
	paths    []openPath
	uses     []int32 // the items of all paths, one after another
	links    []openLink

	// By item, which is a pair that is still open, grouped by link.
	pair      []int32
	weight    []float64
	low, high []float64 // the fees worth trying
	taken     []float64 // 1 if the link's knapsack last took it
	usage     []float64 // how often the demand's cheapest path had it
}

type openDemand struct {
	from, to, chosen int32 // indices into paths
	unlisted         bool
}

type openPath struct {
	id       int32 // into the list
	from, to int32 // into uses
	own      float64
}

type openLink struct {
	*price.Link
	index       int32
	base, value float64
	from, to    int32 // items
}

func newPathNode(p *problem.Problem) pathNode {
	return pathNode{
		problem:  p,
		unlisted: make([]bool, len(p.Demands)),
		base:     make([]float64, len(p.Curves)),
		choices:  make([]int32, len(p.Demands)),
	}
}

// resized returns a slice of a length, in the memory of the given one if that is enough.
func resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }

// compile builds the node of a subproblem, and returns the work.
func (n *pathNode) compile(sub *Subproblem) int {
	alive, pairs := sub.alive, len(sub.list.pairs)
	n.list, n.constant = sub.list, 0
	n.users, n.item, n.ownCost = resized(n.users, pairs), resized(n.item, pairs), resized(n.ownCost, pairs)
	clear(n.unlisted)
	roaming := 0.0
	for _, k := range sub.unlisted {
		n.unlisted[k] = true
		roaming += n.problem.Demands[k].Bandwidth
	}
	n.demands, n.paths, n.uses, n.links = n.demands[:0], n.paths[:0], n.uses[:0], n.links[:0]
	n.pair, n.weight, n.low, n.high = n.pair[:0], n.weight[:0], n.low[:0], n.high[:0]
	clear(n.users)
	clear(n.choices)
	listed := n.list.paths
	for _, id := range alive {
		n.choices[listed[id].demand]++
		for _, pair := range listed[id].pairs {
			n.users[pair]++
		}
	}
	for e := range n.problem.Curves {
		n.compileLink(e, roaming)
	}
	for i, id := range alive {
		k := listed[id].demand
		if !n.open(k) {
			continue
		}
		if i == 0 || listed[alive[i-1]].demand != k {
			from := int32(len(n.paths))
			n.demands = append(n.demands, openDemand{from: from, to: from + n.choices[k], unlisted: n.unlisted[k]})
		}
		n.compilePath(id)
	}
	n.taken, n.usage = resized(n.taken, len(n.pair)), resized(n.usage, len(n.pair))
	clear(n.usage)
	return 2*pairs + 8*len(alive)
}

// open reports whether a demand has a choice.
func (n *pathNode) open(k int32) bool { return n.choices[k] > 1 || n.unlisted[k] }

// certain reports whether a pair's demand cannot avoid its link.
func (n *pathNode) certain(pair int32) bool {
	k := n.list.pairs[pair].demand
	return n.users[pair] == n.choices[k] && !n.unlisted[k]
}

// settled reports whether all of a demand's paths use a pair's link, or none.
func (n *pathNode) settled(pair int32) bool {
	return n.users[pair] == 0 || n.certain(pair)
}

// compileLink allows for the roaming traffic of the unlisted demands, which may come to any link.
func (n *pathNode) compileLink(e int, roaming float64) {
	l := openLink{Link: &n.problem.Curves[e], index: int32(e), from: int32(len(n.pair))}
	pairs, first, end := n.list.pairs, n.list.firstPair[e], n.list.firstPair[e+1]
	full := roaming
	for pair := first; pair < end; pair++ {
		n.item[pair], n.ownCost[pair] = -1, 0
		if n.users[pair] > 0 {
			full += pairs[pair].weight
		}
		if n.certain(pair) {
			l.base += pairs[pair].weight
		}
	}
	for pair := first; pair < end; pair++ {
		if n.settled(pair) {
			continue
		}
		low, high := l.MarginalRange(l.base, full, pairs[pair].weight)
		if high-low <= linearWithin*high {
			n.ownCost[pair] = low
			continue
		}
		n.item[pair] = int32(len(n.pair))
		n.pair = append(n.pair, pair)
		n.weight = append(n.weight, pairs[pair].weight)
		n.low, n.high = append(n.low, low), append(n.high, high)
	}
	n.base[e] = l.base
	l.to = int32(len(n.pair))
	if l.to == l.from {
		n.constant += l.Cost(l.base)
	} else {
		n.links = append(n.links, l)
	}
}

func (n *pathNode) compilePath(id int32) {
	open := openPath{id: id, from: int32(len(n.uses))}
	for _, pair := range n.list.paths[id].pairs {
		open.own += n.ownCost[pair]
		if n.item[pair] >= 0 {
			n.uses = append(n.uses, n.item[pair])
		}
	}
	open.to = int32(len(n.uses))
	n.paths = append(n.paths, open)
}

func (n *pathNode) demandOf(d openDemand) int32 { return n.list.paths[n.paths[d.from].id].demand }

func (n *pathNode) pathCost(p *openPath, fee []float64) float64 {
	cost := p.own
	for _, item := range n.uses[p.from:p.to] {
		cost += fee[item]
	}
	return cost
}

// evaluate returns the bound at the fees, and its gradient.
func (n *pathNode) evaluate(sack *knapsack, fee, gradient []float64) float64 {
	bound := n.constant
	for i := range n.links {
		l := &n.links[i]
		l.value = sack.solve(l.Link, l.base, n.weight[l.from:l.to], fee[l.from:l.to], n.taken[l.from:l.to])
		bound += l.value
	}
	for i, taken := range n.taken {
		gradient[i] = -taken
	}
	for i := range n.demands {
		d, least := &n.demands[i], math.Inf(1)
		for p := d.from; p < d.to; p++ {
			if cost := n.pathCost(&n.paths[p], fee); cost < least {
				least, d.chosen = cost, p
			}
		}
		bound += least
		for _, item := range n.uses[n.paths[d.chosen].from:n.paths[d.chosen].to] {
			gradient[item]++
			n.usage[item]++
		}
	}
	sack.steps += len(n.uses) + 2*len(n.paths) + 4*len(fee)
	return bound
}

// penalties returns, after evaluate, how much the bound rises if a link must
// carry each item and if it must not. One of the two is zero, and both are for a demand that is not wanted.
func (n *pathNode) penalties(sack *knapsack, meter work.Meter, fee []float64, wanted func(k int32) bool) (with, without []float64) {
	with, without = make([]float64, len(fee)), make([]float64, len(fee))
	scratch := make([]float64, len(fee))
	for _, l := range n.links {
		for i := l.from; i < l.to; i++ {
			if !wanted(n.list.pairs[n.pair[i]].demand) {
				continue
			}
			if !meter.Spend(sack.work()) {
				return with, without
			}
			own := fee[i]
			penalty, base, income := without, l.base, 0.0
			if n.taken[i] == 0 {
				penalty, base, income = with, l.base+n.weight[i], own
			}
			fee[i] = -1 // so that the knapsack leaves it
			value := sack.solve(l.Link, base, n.weight[l.from:l.to], fee[l.from:l.to], scratch[l.from:l.to])
			penalty[i] = price.Positive(value - income - l.value)
			fee[i] = own
		}
	}
	return with, without
}
