package local

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

const (
	lastWidth       = 0.02 // of a hinge's first width: narrower ones make whole demands swing
	meanLoadDivisor = 10   // a first width is the hinge's load plus this part of the mean load, so never zero
	shareDamping    = 0.5  // of the multipliers' step, since one pass does not reach the minimum
	boundEvery      = 4    // passes; a bound costs as much as a pass
	leastTreeGain   = 1e-9 // of a path's length: less is a tie
)

// Balance is the method of multipliers (Bertsekas, Constrained Optimization and
// Lagrange Multiplier Methods, 1982, chapter 3) for convex and mixed costs, for
// networks with too many demands to search one by one. At a load y, each hinge
// adds this share of its rise to the slope:
//
//	clamp(share + (y − At)/width, 0, 1)
//
// In a pass, each source grows one tree at those slopes, and its demands move to
// it where that gains. Then the shares follow the loads and the widths shrink, so
// that the slopes approach the best lengths of the link-length bound, which it updates.
func Balance(p *problem.Problem, worker *team.Worker, random *rng.Rand, lengths *bound.Lengths, passes int) {
	b := newBalancer(p, worker.Best.Paths(), lengths.Best)
	shrink, bestBound := math.Pow(lastWidth, 1/float64(passes)), math.Inf(-1)
	for pass := 1; pass <= passes; pass++ {
		if !b.pass(worker, random) {
			if p.Large() { // where even part of a pass is worth keeping
				worker.OfferPaths(b.paths)
			}
			return
		}
		b.narrow(shrink)
		if p.Cost(b.load) < worker.Best.Cutoff() {
			worker.OfferPaths(b.paths)
		}
		if pass%boundEvery == 0 && worker.Going(p.Steps) {
			multipliers := b.multipliers()
			value := lengths.At(multipliers)
			worker.Raise(value)
			if value > bestBound {
				bestBound, lengths.Best = value, multipliers
			}
		}
	}
}

// softHinge rises by share of its rise at the hinge, and by the rest over a width.
type softHinge struct {
	price.Hinge
	share, width float64
}

func (h *softHinge) shareAt(load float64) float64 { return clamp(h.share + (load-h.At)/h.width) }

func clamp(x float64) float64 {
	if x < 0 {
		return 0
	} else if x > 1 {
		return 1
	}
	return x
}

type balancer struct {
	problem *problem.Problem
	hinges  [][]softHinge // by link
	paths   []problem.Paths
	load    []float64

	tree   *graph.Tree
	length []float64
	path   []int32
	mark   []int // by link: stamp if it is on the old path alone
	stamp  int
}

func newBalancer(p *problem.Problem, start []problem.Paths, lengths []float64) *balancer {
	b := &balancer{
		problem: p,
		hinges:  make([][]softHinge, len(p.Curves)),
		paths:   slices.Clone(start),
		load:    p.LoadsOf(start),
		tree:    p.NewTree(),
		length:  make([]float64, len(p.Curves)),
		mark:    make([]int, len(p.Curves)),
	}
	mean := 0.0
	for _, y := range b.load {
		mean += y / float64(len(b.load))
	}
	for e := range p.Curves {
		below := p.Curves[e].Slope
		for _, h := range p.Curves[e].Hinges() {
			soft := softHinge{Hinge: h, share: clamp((lengths[e] - below) / h.Rise), width: h.At + mean/meanLoadDivisor}
			b.hinges[e] = append(b.hinges[e], soft)
			below += h.Rise
		}
	}
	return b
}

func (b *balancer) narrow(shrink float64) {
	for e := range b.hinges {
		for i := range b.hinges[e] {
			h := &b.hinges[e][i]
			h.share += shareDamping * (h.shareAt(b.load[e]) - h.share)
			h.width *= shrink
		}
	}
}

func (b *balancer) slopeAt(e int32, load float64) float64 {
	slope := b.problem.Curves[e].Slope
	for i := range b.hinges[e] {
		slope += b.hinges[e][i].Rise * b.hinges[e][i].shareAt(load)
	}
	return price.Positive(slope)
}

func (b *balancer) multipliers() []float64 {
	lengths := make([]float64, len(b.hinges))
	for e := range lengths {
		l := &b.problem.Curves[e]
		slope := l.Slope
		for _, h := range b.hinges[e] {
			slope += h.Rise * h.share
		}
		lengths[e] = min(max(slope, l.Least), l.Last)
	}
	return lengths
}

// pass reports false if it was stopped.
func (b *balancer) pass(worker *team.Worker, random *rng.Rand) bool {
	p := b.problem
	for _, source := range random.Perm(len(p.BySource)) {
		if len(p.BySource[source]) == 0 {
			continue
		}
		for e, y := range b.load {
			b.length[e] = b.slopeAt(int32(e), y)
		}
		b.tree.Grow(p.Out, b.length, source)
		steps := p.TreeSteps + 3*len(p.Curves)
		for _, k := range p.BySource[source] {
			steps += b.move(k)
		}
		if !worker.Going(steps) {
			return false
		}
	}
	return true
}

// move puts a demand on the tree's path if that gains, and returns the work done.
func (b *balancer) move(k int) int {
	d, length := b.problem.Demands[k], 0.0
	for _, arc := range b.paths[k].Route {
		length += b.length[graph.Link(arc)]
	}
	if length <= b.tree.Dist[d.To]*(1+leastTreeGain) {
		return len(b.paths[k].Route)
	}
	b.path = b.tree.Path(b.path[:0], int(d.To))
	if b.gain(b.paths[k].Route, b.path, d.Bandwidth) > 0 {
		b.problem.Shift(b.load, b.paths[k].Route, -d.Bandwidth)
		b.paths[k].Route = slices.Clone(b.path)
		b.problem.Shift(b.load, b.path, d.Bandwidth)
	}
	return 8 * len(b.path)
}

// gain returns what a move saves per unit, by the slopes halfway through it.
func (b *balancer) gain(from, to []int32, bandwidth float64) (gain float64) {
	b.stamp += 2
	for _, arc := range from {
		e := graph.Link(arc)
		b.mark[e] = b.stamp
	}
	for _, arc := range to {
		e := graph.Link(arc)
		if b.mark[e] == b.stamp {
			b.mark[e]++
		} else {
			gain -= b.slopeAt(e, b.load[e]+bandwidth/2)
		}
	}
	for _, arc := range from {
		e := graph.Link(arc)
		if b.mark[e] == b.stamp {
			gain += b.slopeAt(e, b.load[e]-bandwidth/2)
		}
	}
	return gain
}
