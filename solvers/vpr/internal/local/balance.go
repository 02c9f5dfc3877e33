package local

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/progress"
	"example.com/brownfield/solvers/vpr/internal/route"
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
func Balance(p *route.Problem, budget progress.Budget, random *rng.Rand, lengths *bound.Lengths, passes int) {
	b := newBalancer(p, budget.Best.Routing(), lengths.Best)
	shrink, bestBound := math.Pow(lastWidth, 1/float64(passes)), math.Inf(-1)
	for pass := 1; pass <= passes; pass++ {
		if !b.pass(budget, random) {
			if p.Large() { // where even part of a pass is worth keeping
				budget.Best.Offer(b.paths)
			}
			return
		}
		b.narrow(shrink)
		if p.Cost(b.load) < budget.Best.Cutoff() {
			budget.Best.Offer(b.paths)
		}
		if pass%boundEvery == 0 && budget.Going(p.Steps) {
			multipliers := b.multipliers()
			value := lengths.At(multipliers)
			budget.Best.Raise(value)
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
	problem *route.Problem
	hinges  [][]softHinge // by link
	paths   route.Routing
	load    []float64

	tree   *graph.Tree
	length []float64
	path   []int32
	mark   []int // by link: stamp if it is on the old path alone
	stamp  int
}

func newBalancer(p *route.Problem, start route.Routing, lengths []float64) *balancer {
	b := &balancer{
		problem: p,
		hinges:  make([][]softHinge, len(p.Links)),
		paths:   slices.Clone(start),
		load:    p.LoadsOf(start),
		tree:    graph.NewTree(len(p.Graph)),
		length:  make([]float64, len(p.Links)),
		mark:    make([]int, len(p.Links)),
	}
	mean := 0.0
	for _, y := range b.load {
		mean += y / float64(len(b.load))
	}
	for e := range p.Links {
		below := p.Links[e].Slope
		for _, h := range p.Links[e].Hinges() {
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
	slope := b.problem.Links[e].Slope
	for i := range b.hinges[e] {
		slope += b.hinges[e][i].Rise * b.hinges[e][i].shareAt(load)
	}
	return price.Positive(slope)
}

func (b *balancer) multipliers() []float64 {
	lengths := make([]float64, len(b.hinges))
	for e := range lengths {
		l := &b.problem.Links[e]
		slope := l.Slope
		for _, h := range b.hinges[e] {
			slope += h.Rise * h.share
		}
		lengths[e] = min(max(slope, l.Least), l.Last)
	}
	return lengths
}

// pass reports false if it was stopped.
func (b *balancer) pass(budget progress.Budget, random *rng.Rand) bool {
	p := b.problem
	for _, source := range random.Perm(len(p.BySource)) {
		if len(p.BySource[source]) == 0 {
			continue
		}
		for e, y := range b.load {
			b.length[e] = b.slopeAt(int32(e), y)
		}
		b.tree.Grow(p.Graph, b.length, source)
		steps := p.TreeSteps + 3*len(p.Links)
		for _, k := range p.BySource[source] {
			steps += b.move(k)
		}
		if !budget.Going(steps) {
			return false
		}
	}
	return true
}

// move puts a demand on the tree's path if that gains, and returns the work done.
func (b *balancer) move(k int) int {
	d, length := b.problem.In.Demands[k], 0.0
	for _, e := range b.paths[k] {
		length += b.length[e]
	}
	if length <= b.tree.Dist[d.To]*(1+leastTreeGain) {
		return len(b.paths[k])
	}
	b.path = b.tree.Path(b.path[:0], d.To)
	if b.gain(b.paths[k], b.path, d.Bandwidth) > 0 {
		route.Shift(b.load, b.paths[k], -d.Bandwidth)
		b.paths[k] = slices.Clone(b.path)
		route.Shift(b.load, b.path, d.Bandwidth)
	}
	return 8 * len(b.path)
}

// gain returns what a move saves per unit, by the slopes halfway through it.
func (b *balancer) gain(from, to []int32, bandwidth float64) (gain float64) {
	b.stamp += 2
	for _, e := range from {
		b.mark[e] = b.stamp
	}
	for _, e := range to {
		if b.mark[e] == b.stamp {
			b.mark[e]++
		} else {
			gain -= b.slopeAt(e, b.load[e]+bandwidth/2)
		}
	}
	for _, e := range from {
		if b.mark[e] == b.stamp {
			gain += b.slopeAt(e, b.load[e]-bandwidth/2)
		}
	}
	return gain
}
