package vpr

import (
	"math"
	"slices"
)

// pathNode is the relaxation of one node of the search over paths. A price
// couples each demand to each link that it may or may not use: the demand
// takes its cheapest path at those prices, and each link solves a knapsack.
//
// What the node has settled is folded away. A link that all of a demand's paths
// use carries it as base load, and a link whose cost is linear over its
// possible loads only adds to the paths' own costs.
type pathNode struct {
	constant float64
	demands  []openDemand
	paths    []openPath
	uses     []int32 // the items of all paths, one after another
	links    []openLink

	// By item, which is a pair of a demand and a link, grouped by link.
	pair                            []int32
	weight, low, high, taken, usage []float64
}

type openDemand struct{ from, to, chosen int32 } // indices into paths

type openPath struct {
	id       int32 // into pathSearch.paths
	from, to int32 // into uses
	own      float64
}

type openLink struct {
	*link
	base, value float64
	from, to    int32 // items
}

// compile builds the relaxation for the paths that are alive, and sets the search's current routing.
func (s *pathSearch) compile(n *pathNode, alive []int32) {
	*n = pathNode{demands: n.demands[:0], paths: n.paths[:0], uses: n.uses[:0], links: n.links[:0],
		pair: n.pair[:0], weight: n.weight[:0], low: n.low[:0], high: n.high[:0], taken: n.taken, usage: n.usage}
	clear(s.users)
	clear(s.choices)
	for _, id := range alive {
		s.choices[s.paths[id].demand]++
		for _, pair := range s.paths[id].pairs {
			s.users[pair]++
		}
	}
	for e := range s.links {
		s.compileLink(n, e)
	}
	for i, id := range alive {
		p := &s.paths[id]
		if s.current[p.demand] = p.links; s.choices[p.demand] == 1 {
			continue
		}
		if i == 0 || s.paths[alive[i-1]].demand != p.demand {
			from := int32(len(n.paths))
			n.demands = append(n.demands, openDemand{from: from, to: from + s.choices[p.demand]})
		}
		open := openPath{id: id, from: int32(len(n.uses))}
		for _, pair := range p.pairs {
			if open.own += s.ownCost[pair]; s.item[pair] >= 0 {
				n.uses = append(n.uses, s.item[pair])
			}
		}
		open.to = int32(len(n.uses))
		n.paths = append(n.paths, open)
	}
	n.taken, n.usage = slices.Grow(n.taken[:0], len(n.pair))[:len(n.pair)], slices.Grow(n.usage[:0], len(n.pair))[:len(n.pair)]
	clear(n.usage)
}

func (s *pathSearch) compileLink(n *pathNode, e int) {
	l := openLink{link: &s.links[e], from: int32(len(n.pair))}
	full := 0.0
	for pair := s.firstPair[e]; pair < s.firstPair[e+1]; pair++ {
		if s.item[pair], s.ownCost[pair] = -1, 0; s.users[pair] > 0 {
			full += s.pairs[pair].weight
		}
		if s.users[pair] == s.choices[s.pairs[pair].demand] {
			l.base += s.pairs[pair].weight
		}
	}
	for pair := s.firstPair[e]; pair < s.firstPair[e+1]; pair++ {
		if s.users[pair] == 0 || s.users[pair] == s.choices[s.pairs[pair].demand] {
			continue
		}
		weight := s.pairs[pair].weight
		low, high := l.marginalRange(l.base, full, weight)
		if high-low <= 1e-13*high {
			s.ownCost[pair] = low
			continue
		}
		s.item[pair] = int32(len(n.pair))
		n.pair, n.weight, n.low, n.high = append(n.pair, pair), append(n.weight, weight), append(n.low, low), append(n.high, high)
	}
	if l.to = int32(len(n.pair)); l.to == l.from {
		n.constant += l.cost(l.base)
	} else {
		n.links = append(n.links, l)
	}
}

func (n *pathNode) pathCost(p *openPath, price []float64) float64 {
	cost := p.own
	for _, item := range n.uses[p.from:p.to] {
		cost += price[item]
	}
	return cost
}

// evaluate returns the bound at the prices, and its gradient.
func (n *pathNode) evaluate(sack *knapsack, price, gradient []float64) float64 {
	bound := n.constant
	for i := range n.links {
		l := &n.links[i]
		l.value = sack.solve(l.link, l.base, n.weight[l.from:l.to], price[l.from:l.to], n.taken[l.from:l.to])
		bound += l.value
	}
	for i, taken := range n.taken {
		gradient[i] = -taken
	}
	for i := range n.demands {
		d, least := &n.demands[i], math.Inf(1)
		for p := d.from; p < d.to; p++ {
			if cost := n.pathCost(&n.paths[p], price); cost < least {
				least, d.chosen = cost, p
			}
		}
		bound += least
		for _, item := range n.uses[n.paths[d.chosen].from:n.paths[d.chosen].to] {
			gradient[item]++
			n.usage[item]++
		}
	}
	sack.steps += len(n.uses) + 2*len(n.paths) + 4*len(price)
	return bound
}

// penalties returns, after evaluate, how much the bound rises if a link must
// carry each item and if it must not. One of the two is zero.
func (n *pathNode) penalties(sack *knapsack, price []float64) (with, without []float64) {
	with, without = make([]float64, len(price)), make([]float64, len(price))
	scratch := make([]float64, len(price))
	for _, l := range n.links {
		for i := l.from; i < l.to; i++ {
			own, penalty, base, income := price[i], without, l.base, 0.0
			if n.taken[i] == 0 {
				penalty, base, income = with, l.base+n.weight[i], own
			}
			price[i] = -1
			penalty[i] = positive(sack.solve(l.link, base, n.weight[l.from:l.to], price[l.from:l.to], scratch[l.from:l.to]) - income - l.value)
			price[i] = own
		}
	}
	return with, without
}
