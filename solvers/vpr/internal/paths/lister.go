package paths

import (
	"cmp"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// Path is a candidate route, with its length beyond the shortest.
type Path struct {
	Arcs   []int32
	Detour float64
}

// Lister lists the loop-free paths that an optimum of a plain problem might use, by depth-first
// search. It skips any path with a stretch that costs more at its least slopes
// than another way between the same nodes costs at its greatest.
type Lister struct {
	problem *problem.Problem
	meter   work.Meter
	usual   []float64   // the lengths that detours are measured by
	dist    [][]float64 // at those
	ceiling [][]float64 // at the greatest slopes

	lengths   []float64 // of the walk
	remaining []float64 // from each node to its target
	found     []Path
	store     []int32 // the block that found paths are cut from
	arcs      []int32
	nodes     []int32
	cheapest  []float64 // the least cost of the path up to each of its nodes
	onPath    []bool
	stepsLeft int
}

// NewLister returns a lister that measures detours by the given lengths, or nil
// if time is up. Without lengths, it serves only for [Lister.ListAt].
func NewLister(p *problem.Problem, meter work.Meter, lengths []float64) *Lister {
	meter.Spend(2 * p.TableSteps())
	router := NewRouter(p.Network, meter)
	var dist [][]float64
	if lengths != nil {
		dist = router.Distances(lengths)
	}
	ceiling := router.Distances(p.GreatestSlopes())
	if ceiling == nil {
		return nil
	}
	return &Lister{
		problem: p,
		meter:   meter,
		usual:   lengths,
		dist:    dist,
		ceiling: ceiling,
		onPath:  make([]bool, len(p.Out)),
	}
}

// List returns demand k's paths with at most the given detour, least first. It
// reports false if it ran out of steps, so that some are missing.
func (l *Lister) List(k int, detour float64, steps int) ([]Path, bool) {
	d := l.problem.Demands[k]
	shortest := l.dist[d.To][d.From]
	l.lengths, l.remaining = l.usual, l.dist[d.To]
	return l.search(k, detour+problem.Rounding*shortest, steps)
}

// ListAt is [Lister.List] at lengths of the demand's own, for the paths up to a length.
func (l *Lister) ListAt(k int, lengths []float64, longest float64, steps int) ([]Path, bool) {
	p, d := l.problem, l.problem.Demands[k]
	l.meter.Spend(p.TreeSteps)
	tree := p.NewTree()
	tree.Grow(p.Out, lengths, int(d.To))
	l.lengths, l.remaining = lengths, tree.Dist
	return l.search(k, longest-tree.Dist[d.From], steps)
}

func (l *Lister) search(k int, detour float64, steps int) ([]Path, bool) {
	d := l.problem.Demands[k]
	l.found, l.stepsLeft = nil, steps
	l.walk(d.From, d.To, -l.remaining[d.From], 0, detour)
	l.meter.Spend(steps - l.stepsLeft)
	slices.SortStableFunc(l.found, func(a, b Path) int { return cmp.Compare(a.Detour, b.Detour) })
	return l.found, l.stepsLeft >= 0
}

func (l *Lister) walk(at, target int32, length, least, limit float64) {
	for i, n := range l.nodes {
		if least-l.cheapest[i] > l.ceiling[at][n]+problem.Rounding*least {
			return
		}
	}
	if at == target {
		l.keep(length)
		return
	}
	depth, remaining, arcs := len(l.nodes), l.remaining, l.problem.Out[at]
	l.nodes = append(l.nodes, at)
	l.cheapest = append(l.cheapest, least)
	l.onPath[at] = true
	l.stepsLeft -= len(arcs) + depth
	for _, a := range arcs {
		if next := length + l.lengths[graph.Link(a.Link)]; next+remaining[a.To] <= limit && !l.onPath[a.To] && l.stepsLeft >= 0 {
			l.arcs = append(l.arcs[:depth], a.Link)
			l.walk(a.To, target, next, least+l.problem.Curves[graph.Link(a.Link)].Least, limit)
		}
	}
	l.nodes, l.cheapest = l.nodes[:depth], l.cheapest[:depth]
	l.onPath[at] = false
}

// keep copies the path that the walk is on.
func (l *Lister) keep(detour float64) {
	const smallestBlock, largestBlock = 64, 1 << 14 // in links: few allocations, and little waste
	if cap(l.store)-len(l.store) < len(l.arcs) {
		l.store = make([]int32, 0, max(min(2*cap(l.store), largestBlock), smallestBlock+len(l.arcs)))
	}
	start := len(l.store)
	l.store = append(l.store, l.arcs...)
	l.found = append(l.found, Path{slices.Clip(l.store[start:]), detour})
}

// Shortest returns about the count paths of least detour, up to a limit. It widens the detour until it has enough.
func (l *Lister) Shortest(k, count int, limit float64) (paths []Path) {
	const (
		firstShare   = 0.1  // of the shortest length: the first detour
		reachShare   = 0.01 // of the dearest length, added so that free paths get a detour too
		reachTimes   = 10   // the dearest length counts for at most so many shortest ones,
		reachDivisor = 1000 // plus this part of itself, since a link that cannot grow makes it enormous
		widening     = 1.6
		rounds       = 12 // widen the detour 280 times in all
		stepsPerPath = 2000
	)
	d := l.problem.Demands[k]
	shortest, reach := l.dist[d.To][d.From], l.ceiling[d.To][d.From]
	detour := firstShare*shortest + reachShare*min(reach, reachTimes*shortest+reach/reachDivisor)
	for range rounds {
		found, complete := l.List(k, min(detour, limit), stepsPerPath*count)
		if complete || paths == nil {
			paths = found
		}
		if !complete || len(paths) >= count || detour > min(limit, 2*reach) {
			break
		}
		detour *= widening
	}
	return paths[:min(count, len(paths))]
}
