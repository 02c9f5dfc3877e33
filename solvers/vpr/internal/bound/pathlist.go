package bound

import (
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// maxListingSteps is the work after which one demand's paths count as too many: some milliseconds.
const maxListingSteps = 2_000_000

// pathList is some paths of every demand. It never changes.
type pathList struct {
	paths     []listedPath // grouped by demand
	pairs     []pair       // grouped by link
	firstPair []int32      // by link
}

type listedPath struct {
	demand      int32
	arcs, pairs []int32
}

func (p *listedPath) takes(link int32) bool {
	return slices.ContainsFunc(p.arcs, func(arc int32) bool { return graph.Link(arc) == link })
}

// pair is a demand and a link that one of its paths uses.
type pair struct {
	demand int32
	weight float64
}

// Subproblem is the paths that are still allowed, and a fee for each pair.
// An unlisted demand may take any path, and those in the list are only the ones met so far.
type Subproblem struct {
	list     *pathList
	alive    []int32 // in the order of the list
	fee      []float64
	unlisted []int32 // demands; replaced, never changed
}

// Branch divides a subproblem by whether a demand uses a link.
type Branch struct {
	demand, link int32
	Likely       bool // that it does
}

// Child returns the part of the subproblem in which the branch's demand uses its link, or does not.
func (s *Subproblem) Child(b Branch, used bool) *Subproblem {
	child := &Subproblem{list: s.list, alive: make([]int32, 0, len(s.alive)), fee: slices.Clone(s.fee), unlisted: s.unlisted}
	for _, id := range s.alive {
		if p := &s.list.paths[id]; p.demand != b.demand || p.takes(b.link) == used {
			child.alive = append(child.alive, id)
		}
	}
	return child
}

// Unlist frees every demand to take any path, so that a list of short paths becomes the whole problem.
func (s *Subproblem) Unlist(p *problem.Problem) {
	s.unlisted = make([]int32, len(p.Demands))
	for k := range p.Demands {
		s.unlisted[k] = int32(k)
	}
}

// ListPaths returns the whole problem, or nil if that takes more than about so many paths. A routing costs at least
//
//	L(l) + Σ_k V_k·(the detour of k's path at the lengths l)
//
// with L as in [Lengths], so no path with V_k·detour above cutoff − L(l) is needed.
func ListPaths(p *problem.Problem, meter work.Meter, lengths *Lengths, cutoff float64, most int) *Subproblem {
	gap := max(cutoff-lengths.At(lengths.Best), 0)
	lister, d := paths.NewLister(p, meter, lengths.Best), &draft{}
	for k := range p.Demands {
		if !meter.Spend(0) {
			return nil
		}
		paths, complete := lister.List(k, gap/p.Demands[k].Bandwidth, maxListingSteps)
		// Smaller demands follow, and have more paths.
		if !complete || len(d.paths)*len(p.Demands) > most*(k+1) {
			return nil
		}
		d.addDiscounted(p, k, paths, lengths.Best)
	}
	return d.finish(p)
}

// ListShortPaths returns a part of the problem: up to count paths for each demand,
// whose V_k·detour is at most the given cost. It returns nil if time is up.
func ListShortPaths(p *problem.Problem, meter work.Meter, lengths []float64, cost float64, count int) *Subproblem {
	lister, d := paths.NewLister(p, meter, lengths), &draft{}
	for k := range p.Demands {
		if !meter.Spend(0) {
			return nil
		}
		paths := lister.Shortest(k, count, cost/p.Demands[k].Bandwidth)
		if len(paths) == 0 {
			return nil
		}
		d.addDiscounted(p, k, paths, lengths)
	}
	return d.finish(p)
}

// draft gathers the paths of a new list, one demand after another.
type draft struct {
	paths []listedPath
	fees  []float64 // for each link of each path. A pair gets the highest of its own
}

// addDiscounted spreads each path's detour over its links as a discount on the lengths. That
// keeps their bound, and breaks the ties between equal ratios that make knapsacks hard.
func (d *draft) addDiscounted(p *problem.Problem, k int, paths []paths.Path, lengths []float64) {
	bandwidth := p.Demands[k].Bandwidth
	for _, path := range paths {
		d.paths = append(d.paths, listedPath{demand: int32(k), arcs: path.Arcs})
		discount := path.Detour / float64(len(path.Arcs))
		for _, arc := range path.Arcs {
			d.fees = append(d.fees, bandwidth*(lengths[graph.Link(arc)]-discount))
		}
	}
}

// finish numbers the pairs, and returns the subproblem of all the paths.
func (d *draft) finish(whole *problem.Problem) *Subproblem {
	l := &pathList{paths: d.paths}
	l.gatherPairs(whole)
	sub := &Subproblem{list: l, alive: make([]int32, len(l.paths)), fee: make([]float64, len(l.pairs))}
	next, store, fees := slices.Clone(l.firstPair), make([]int32, len(d.fees)), d.fees
	for id := range l.paths {
		p := &l.paths[id]
		sub.alive[id] = int32(id)
		p.pairs, store = store[:len(p.arcs)], store[len(p.arcs):]
		for i, arc := range p.arcs {
			e := graph.Link(arc)
			if l.pairs[next[e]].demand != p.demand {
				next[e]++
			}
			p.pairs[i] = next[e]
			sub.fee[next[e]] = max(sub.fee[next[e]], fees[i])
		}
		fees = fees[len(p.arcs):]
	}
	return sub
}

func (l *pathList) gatherPairs(whole *problem.Problem) {
	users := make([][]int32, len(whole.Curves))
	for _, p := range l.paths {
		for _, arc := range p.arcs {
			if e := graph.Link(arc); len(users[e]) == 0 || users[e][len(users[e])-1] != p.demand {
				users[e] = append(users[e], p.demand)
			}
		}
	}
	for _, demands := range users {
		l.firstPair = append(l.firstPair, int32(len(l.pairs)))
		for _, k := range demands {
			l.pairs = append(l.pairs, pair{k, whole.Demands[k].Bandwidth})
		}
	}
	l.firstPair = append(l.firstPair, int32(len(l.pairs)))
}
