package bound

import (
	"slices"

	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/route"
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
	demand       int32
	links, pairs []int32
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
		if p := &s.list.paths[id]; p.demand != b.demand || slices.Contains(p.links, b.link) == used {
			child.alive = append(child.alive, id)
		}
	}
	return child
}

// Unlist frees every demand to take any path, so that a list of short paths becomes the whole problem.
func (s *Subproblem) Unlist(p *route.Problem) {
	s.unlisted = make([]int32, len(p.Demands))
	for i, k := range p.Demands {
		s.unlisted[i] = int32(k)
	}
}

// ListPaths returns the whole problem, or nil if that takes more than about so many paths. A routing costs at least
//
//	L(l) + Σ_k V_k·(the detour of k's path at the lengths l)
//
// with L as in [Lengths], so no path with V_k·detour above cutoff − L(l) is needed.
func ListPaths(p *route.Problem, meter *builtin.Meter, lengths *Lengths, cutoff float64, most int) *Subproblem {
	gap := max(cutoff-lengths.At(lengths.Best), 0)
	lister, d := route.NewLister(p, meter, lengths.Best), &draft{}
	for i, k := range p.Demands {
		if meter.Done() {
			return nil
		}
		paths, complete := lister.List(k, gap/p.In.Demands[k].Bandwidth, maxListingSteps)
		// Smaller demands follow, and have more paths.
		if !complete || len(d.paths)*len(p.Demands) > most*(i+1) {
			return nil
		}
		d.addDiscounted(p, k, paths, lengths.Best)
	}
	return d.finish(p)
}

// ListShortPaths returns a part of the problem: up to count paths for each demand,
// whose V_k·detour is at most the given cost. It returns nil if time is up.
func ListShortPaths(p *route.Problem, meter *builtin.Meter, lengths []float64, cost float64, count int) *Subproblem {
	lister, d := route.NewLister(p, meter, lengths), &draft{}
	for _, k := range p.Demands {
		if meter.Done() {
			return nil
		}
		paths := lister.Shortest(k, count, cost/p.In.Demands[k].Bandwidth)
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
func (d *draft) addDiscounted(p *route.Problem, k int, paths []route.Path, lengths []float64) {
	bandwidth := p.In.Demands[k].Bandwidth
	for _, path := range paths {
		d.paths = append(d.paths, listedPath{demand: int32(k), links: path.Links})
		discount := path.Detour / float64(len(path.Links))
		for _, e := range path.Links {
			d.fees = append(d.fees, bandwidth*(lengths[e]-discount))
		}
	}
}

// finish numbers the pairs, and returns the subproblem of all the paths.
func (d *draft) finish(problem *route.Problem) *Subproblem {
	l := &pathList{paths: d.paths}
	l.gatherPairs(problem)
	sub := &Subproblem{list: l, alive: make([]int32, len(l.paths)), fee: make([]float64, len(l.pairs))}
	next, store, fees := slices.Clone(l.firstPair), make([]int32, len(d.fees)), d.fees
	for id := range l.paths {
		p := &l.paths[id]
		sub.alive[id] = int32(id)
		p.pairs, store = store[:len(p.links)], store[len(p.links):]
		for i, e := range p.links {
			if l.pairs[next[e]].demand != p.demand {
				next[e]++
			}
			p.pairs[i] = next[e]
			sub.fee[next[e]] = max(sub.fee[next[e]], fees[i])
		}
		fees = fees[len(p.links):]
	}
	return sub
}

func (l *pathList) gatherPairs(problem *route.Problem) {
	users := make([][]int32, len(problem.Links))
	for _, p := range l.paths {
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
}
