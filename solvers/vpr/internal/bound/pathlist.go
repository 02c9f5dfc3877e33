package bound

import (
	"slices"

	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/route"
)

const (
	maxListedPaths   = 300_000   // with more, one node of the tree takes about a second
	maxListedDemands = 3000      // with more, the gap never leaves that few paths
	maxListingSteps  = 2_000_000 // for one demand: some milliseconds
)

// PathList is every path that a design better than the incumbent might use. It never changes.
type PathList struct {
	paths     []listedPath // grouped by demand
	pairs     []pair       // grouped by link
	firstPair []int32      // by link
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

// Subproblem is the paths that are still allowed, in the order of their list, and a fee for each pair.
type Subproblem struct {
	alive []int32
	fee   []float64
}

// ListPaths returns nil if there are too many. A routing costs at least
//
//	L(l) + Σ_k V_k·(the detour of k's path at the lengths l)
//
// with L as in [Lengths], so no path with V_k·detour above cutoff − L(l) is needed.
func ListPaths(p *route.Problem, meter *builtin.Meter, lengths *Lengths, cutoff float64) (*PathList, Subproblem) {
	if len(p.Demands) > maxListedDemands || len(p.Graph) > route.MaxTableNodes {
		return nil, Subproblem{}
	}
	gap := max(cutoff-lengths.At(lengths.Best), 0)
	list, lister := &PathList{}, route.NewLister(p, meter, lengths.Best)
	if lister == nil || meter.Done() {
		return nil, Subproblem{}
	}
	var detours []float64
	for i, k := range p.Demands {
		paths, complete := lister.List(k, gap/p.In.Demands[k].Bandwidth, maxListingSteps)
		// Smaller demands follow, and have more paths.
		if !complete || len(list.paths)*len(p.Demands) > maxListedPaths*(i+1) || meter.Done() {
			return nil, Subproblem{}
		}
		for _, path := range paths {
			list.paths = append(list.paths, listedPath{demand: int32(k), links: path.Links})
			detours = append(detours, path.Detour)
		}
	}
	list.numberPairs(p)
	return list, list.root(lengths.Best, detours)
}

// root spreads each path's detour over its links as a discount. That keeps the
// bound, and breaks the ties between equal ratios that make knapsacks hard.
func (l *PathList) root(lengths, detours []float64) Subproblem {
	root := Subproblem{alive: make([]int32, len(l.paths)), fee: make([]float64, len(l.pairs))}
	for id, p := range l.paths {
		root.alive[id] = int32(id)
		discount := detours[id] / float64(len(p.links))
		for i, pair := range p.pairs {
			root.fee[pair] = max(root.fee[pair], l.pairs[pair].weight*(lengths[p.links[i]]-discount))
		}
	}
	return root
}

func (l *PathList) numberPairs(problem *route.Problem) {
	users, total := make([][]int32, len(problem.Links)), 0
	for _, p := range l.paths {
		total += len(p.links)
		for _, e := range p.links {
			if len(users[e]) == 0 || users[e][len(users[e])-1] != p.demand {
				users[e] = append(users[e], p.demand)
			}
		}
	}
	for _, demands := range users {
		l.firstPair = append(l.firstPair, int32(len(l.pairs)))
		for _, k := range demands {
			l.pairs = append(l.pairs, pair{k, problem.In.Demands[k].Bandwidth})
		}
	}
	l.firstPair = append(l.firstPair, int32(len(l.pairs)))
	next, store := slices.Clone(l.firstPair), make([]int32, total)
	for id := range l.paths {
		p := &l.paths[id]
		p.pairs, store = store[:len(p.links)], store[len(p.links):]
		for i, e := range p.links {
			if l.pairs[next[e]].demand != p.demand {
				next[e]++
			}
			p.pairs[i] = next[e]
		}
	}
}

// Child returns the part of a subproblem in which a pair's demand uses the pair's link, or does not.
func (l *PathList) Child(sub Subproblem, pair int32, used bool) Subproblem {
	child := Subproblem{alive: make([]int32, 0, len(sub.alive)), fee: slices.Clone(sub.fee)}
	for _, id := range sub.alive {
		if p := &l.paths[id]; p.demand != l.pairs[pair].demand || slices.Contains(p.pairs, pair) == used {
			child.alive = append(child.alive, id)
		}
	}
	return child
}
