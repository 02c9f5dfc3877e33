package vpr

import (
	"math"
	"slices"
)

// balance is the method of multipliers for convex and mixed costs, for networks
// with too many demands to search one by one. Each hinge is rounded over a width
// around a point that a multiplier shifts. In a pass, each source grows one
// tree at the rounded slopes, and its demands move to it where that gains. The
// widths shrink from pass to pass, and the slopes approach the best lengths of
// the link-length bound.
func (w *worker) balance(passes int) {
	start, _, _ := w.best.get()
	b := &balancer{worker: w, paths: slices.Clone(start), load: loadsOf(w.in, start), length: slices.Clone(w.lengths), mark: make([]int, len(w.links))}
	mean := 0.0
	for _, y := range b.load {
		mean += y / float64(len(b.load))
	}
	for e, l := range w.links {
		var own []softHinge
		below := l.slope
		for _, h := range append([]hinge{l.first}, l.more...) {
			if h.rise != 0 {
				own = append(own, softHinge{hinge: h, share: clamp((w.lengths[e] - below) / h.rise), width: h.at + mean/10})
			}
			below += h.rise
		}
		b.hinges = append(b.hinges, own)
	}
	shrink, bestBound := math.Pow(0.02, 1/float64(passes)), math.Inf(-1)
	for pass := 0; pass < passes && b.pass(); pass++ {
		for e := range b.hinges {
			for i := range b.hinges[e] {
				h := &b.hinges[e][i]
				h.share += 0.5 * (h.shareAt(b.load[e]) - h.share)
				h.width *= shrink
			}
		}
		if costOf(w.in, b.load) < w.best.cutoff() {
			w.offer(b.paths)
		}
		if lengths := b.multipliers(); pass%4 == 3 && w.going(w.steps) {
			bound := w.lengthBound(lengths, make([]float64, len(lengths)), make([]float64, len(lengths)))
			if w.best.raise(bound); bound > bestBound {
				bestBound, w.lengths = bound, lengths
			}
		}
	}
}

// softHinge rises by share of its rise at the hinge, and by the rest over a width.
type softHinge struct {
	hinge
	share, width float64
}

func clamp(x float64) float64 {
	if x < 0 {
		return 0
	} else if x > 1 {
		return 1
	}
	return x
}

func (h *softHinge) shareAt(load float64) float64 { return clamp(h.share + (load-h.at)/h.width) }

type balancer struct {
	*worker
	hinges       [][]softHinge
	paths        routing
	load, length []float64
	mark         []int
	stamp        int
	path         []int32
}

func (b *balancer) slopeAt(e int32, load float64) float64 {
	slope := b.links[e].slope
	for i := range b.hinges[e] {
		slope += b.hinges[e][i].rise * b.hinges[e][i].shareAt(load)
	}
	return positive(slope)
}

func (b *balancer) multipliers() []float64 {
	lengths := make([]float64, len(b.links))
	for e, l := range b.links {
		slope := l.slope
		for _, h := range b.hinges[e] {
			slope += h.rise * h.share
		}
		lengths[e] = min(max(slope, l.least), l.last)
	}
	return lengths
}

// pass reports false if it was stopped.
func (b *balancer) pass() bool {
	for _, source := range b.random.Perm(len(b.bySource)) {
		if len(b.bySource[source]) == 0 {
			continue
		}
		for e, y := range b.load {
			b.length[e] = b.slopeAt(int32(e), y)
		}
		b.tree.Grow(b.graph, b.length, source)
		steps := b.treeSteps() + 3*len(b.links)
		for _, k := range b.bySource[source] {
			steps += b.move(k)
		}
		if !b.going(steps) {
			return false
		}
	}
	return true
}

// move puts a demand on the tree's path if that gains, and returns the work done.
func (b *balancer) move(k int) int {
	d, length := b.in.Demands[k], 0.0
	for _, e := range b.paths[k] {
		length += b.length[e]
	}
	if length <= b.tree.Dist[d.To]*(1+1e-9) {
		return len(b.paths[k])
	}
	b.path, b.stamp = b.tree.Path(b.path[:0], d.To), b.stamp+2
	for _, e := range b.paths[k] {
		b.mark[e] = b.stamp
	}
	gain := 0.0
	for _, e := range b.path {
		if b.mark[e] == b.stamp {
			b.mark[e]++
		} else {
			gain -= b.slopeAt(e, b.load[e]+d.Bandwidth/2)
		}
	}
	for _, e := range b.paths[k] {
		if b.mark[e] == b.stamp {
			gain += b.slopeAt(e, b.load[e]-d.Bandwidth/2)
		}
	}
	if gain > 0 {
		shift(b.load, b.paths[k], -d.Bandwidth)
		b.paths[k] = slices.Clone(b.path)
		shift(b.load, b.path, d.Bandwidth)
	}
	return 8 * len(b.path)
}
