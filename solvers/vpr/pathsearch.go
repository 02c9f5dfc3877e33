package vpr

import (
	"slices"
)

// pathSearch is branch and bound for convex and mixed costs. It lists the paths
// that the link-length bound leaves possible, and branches on whether a demand
// uses a link. At each node a pathNode's bound removes more paths.
type pathSearch struct {
	*worker
	paths     []listedPath
	pairs     []pair  // grouped by link
	firstPair []int32 // by link
	sack      knapsack
	node      pathNode
	current   routing
	nextPause float64 // the work at which to anneal again

	choices, users []int32   // alive paths by demand, and by pair
	item           []int32   // by pair: its item in the node, or −1
	ownCost        []float64 // by pair: its cost if that is settled
}

type listedPath struct {
	demand       int32
	links, pairs []int32
}

// pair is a demand and a link that one of its paths uses.
type pair struct {
	demand int32
	weight float64
}

// subproblem is the paths that are still allowed, in the order of pathSearch.paths, and a price for each pair.
type subproblem struct {
	alive []int32
	price []float64
}

// newPathSearch returns nil if there are too many paths to list.
func (w *worker) newPathSearch() (*pathSearch, subproblem) {
	const maxPaths, maxSteps, maxDemands = 300_000, 2_000_000, 3000
	if len(w.demands) > maxDemands || len(w.graph) > maxTableNodes {
		return nil, subproblem{}
	}
	s := &pathSearch{worker: w, current: make(routing, len(w.in.Demands)), choices: make([]int32, len(w.in.Demands))}
	gap := w.best.cutoff() - w.lengthBound(w.lengths, make([]float64, len(w.links)), make([]float64, len(w.links)))
	lister := w.newPathLister()
	var detours []float64
	for i, k := range w.demands {
		paths, complete := lister.list(k, max(gap, 0)/w.in.Demands[k].Bandwidth, maxSteps)
		// Smaller demands follow, and have more paths.
		if !complete || len(s.paths)*len(w.demands) > maxPaths*(i+1) || w.meter.Done() {
			return nil, subproblem{}
		}
		for _, p := range paths {
			s.paths, detours = append(s.paths, listedPath{demand: int32(k), links: p.links}), append(detours, p.detour)
		}
	}
	s.numberPairs()

	// Each path's detour is spread over its links as a discount. That keeps the
	// bound, and breaks the ties between equal ratios that make knapsacks hard.
	root := subproblem{alive: make([]int32, len(s.paths)), price: make([]float64, len(s.pairs))}
	for id, p := range s.paths {
		root.alive[id] = int32(id)
		for i, pair := range p.pairs {
			root.price[pair] = max(root.price[pair], s.pairs[pair].weight*(w.lengths[p.links[i]]-detours[id]/float64(len(p.links))))
		}
	}
	return s, root
}

func (s *pathSearch) numberPairs() {
	users, total := make([][]int32, len(s.links)), 0
	for _, p := range s.paths {
		for _, e := range p.links {
			if total++; len(users[e]) == 0 || users[e][len(users[e])-1] != p.demand {
				users[e] = append(users[e], p.demand)
			}
		}
	}
	for _, demands := range users {
		s.firstPair = append(s.firstPair, int32(len(s.pairs)))
		for _, k := range demands {
			s.pairs = append(s.pairs, pair{k, s.in.Demands[k].Bandwidth})
		}
	}
	s.firstPair = append(s.firstPair, int32(len(s.pairs)))
	next, store := slices.Clone(s.firstPair), make([]int32, total)
	for id := range s.paths {
		p := &s.paths[id]
		p.pairs, store = store[:len(p.links)], store[len(p.links):]
		for i, e := range p.links {
			if s.pairs[next[e]].demand != p.demand {
				next[e]++
			}
			p.pairs[i] = next[e]
		}
	}
	s.users, s.item, s.ownCost = make([]int32, len(s.pairs)), make([]int32, len(s.pairs)), make([]float64, len(s.pairs))
}

// explore reports whether it searched the whole subproblem.
func (s *pathSearch) explore(sub subproblem, depth int, branch bool) bool {
	pair, used := s.tighten(&sub, depth == 0)
	if pair < 0 || !branch || s.meter.Done() {
		return pair < 0
	}
	if s.meter.Used() > s.nextPause {
		s.anneal(int(0.1 * s.meter.Used() / float64(s.pool().steps)))
		s.nextPause = 2 * s.meter.Used()
	}
	for _, use := range []bool{used, !used} {
		child := subproblem{price: slices.Clone(sub.price), alive: make([]int32, 0, len(sub.alive))}
		for _, id := range sub.alive {
			if p := &s.paths[id]; p.demand != s.pairs[pair].demand || slices.Contains(p.pairs, pair) == use {
				child.alive = append(child.alive, id)
			}
		}
		if !s.explore(child, depth+1, true) {
			return false
		}
	}
	return true
}
