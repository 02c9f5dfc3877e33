package vpr

import (
	"cmp"
	"slices"
)

// path is a candidate route, with its length beyond the shortest under the bound's lengths.
type path struct {
	links  []int32
	detour float64
}

// pathLister lists the loop-free paths that an optimum might use. It skips any
// path with a stretch that costs more at its least slopes than another way
// between the same nodes costs at its greatest.
type pathLister struct {
	*worker
	dist, ceiling [][]float64

	found     []path
	store     []int32
	links     []int32
	nodes     []int32
	cheapest  []float64 // the least cost of the path up to each of its nodes
	onPath    []bool
	stepsLeft int
}

func (w *worker) newPathLister() *pathLister {
	w.meter.Spend(2 * len(w.graph) * w.treeSteps())
	return &pathLister{
		worker: w, dist: w.distances(w.lengths), ceiling: w.distances(w.each(func(l *link) float64 { return l.most })),
		onPath: make([]bool, len(w.graph)),
	}
}

// list returns demand k's paths with at most the given detour, least first. It
// reports false if it ran out of steps, so that some are missing.
func (p *pathLister) list(k int, detour float64, steps int) ([]path, bool) {
	d := p.in.Demands[k]
	p.found, p.stepsLeft = nil, steps
	p.walk(int32(d.From), int32(d.To), -p.dist[d.To][d.From], 0, detour+1e-12*p.dist[d.To][d.From])
	p.meter.Spend(steps - p.stepsLeft)
	slices.SortStableFunc(p.found, func(a, b path) int { return cmp.Compare(a.detour, b.detour) })
	return p.found, p.stepsLeft >= 0
}

func (p *pathLister) walk(at, target int32, length, least, limit float64) {
	for i, n := range p.nodes {
		if least-p.cheapest[i] > p.ceiling[at][n]+1e-12*least {
			return
		}
	}
	if at == target {
		if cap(p.store)-len(p.store) < len(p.links) {
			p.store = make([]int32, 0, max(min(2*cap(p.store), 1<<14), 64+len(p.links)))
		}
		p.store = append(p.store, p.links...)
		p.found = append(p.found, path{p.store[len(p.store)-len(p.links) : len(p.store) : len(p.store)], length})
		return
	}
	depth, remaining := len(p.nodes), p.dist[target]
	p.nodes, p.cheapest, p.onPath[at] = append(p.nodes, at), append(p.cheapest, least), true
	p.stepsLeft -= len(p.graph[at]) + depth
	for _, a := range p.graph[at] {
		if next := length + p.lengths[a.Link]; next+remaining[a.To] <= limit && !p.onPath[a.To] && p.stepsLeft >= 0 {
			p.links = append(p.links[:depth], a.Link)
			p.walk(a.To, target, next, least+p.worker.links[a.Link].least, limit)
		}
	}
	p.nodes, p.cheapest, p.onPath[at] = p.nodes[:depth], p.cheapest[:depth], false
}

// shortest returns about the count paths of least detour.
func (p *pathLister) shortest(k, count int) (paths []path) {
	d := p.in.Demands[k]
	reach := p.ceiling[d.To][d.From]
	detour := 0.1*p.dist[d.To][d.From] + 0.01*min(reach, 10*p.dist[d.To][d.From]+reach/1000)
	for range 12 {
		found, complete := p.list(k, detour, 2000*count)
		if complete || paths == nil {
			paths = found
		}
		if !complete || len(paths) >= count || detour > 2*reach {
			break
		}
		detour *= 1.6
	}
	return paths[:min(count, len(paths))]
}
