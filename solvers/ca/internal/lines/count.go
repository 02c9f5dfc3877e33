package lines

import (
	"cmp"
	"math"
	"slices"
)

// bisections narrow a shift to a 1e-12 part of its range.
const bisections = 40

// flip is an item's only move, seen from its steeper line, so that it is a step down.
type flip struct {
	move
	item  *item
	taken bool // in the base choice
}

// boundByCount settles cores of nearly equal links, where only the number on
// the flatter line matters much, and the dynamic programme would drown in near
// ties. That number is either at most or above the one at which δ changes sign,
// and each side has a bound of its own. It returns 0 if a link has three lines in doubt.
func (c *core) boundByCount() float64 {
	flips := make([]flip, len(c.items))
	top := state{delta: c.start} // every item on its steeper line
	count := 0
	for i := range c.items {
		it := &c.items[i]
		if len(it.moves) > 1 {
			return 0
		}
		f := flip{move: it.moves[0], item: it, taken: it.moves[0].step > 0}
		if f.taken {
			top.delta += f.step
			top.cost += f.cost
			f.step, f.cost = -f.step, -f.cost
			count++
		}
		flips[i] = f
	}
	if c.start < 0 {
		count--
	}
	bound := math.Inf(1)
	if count >= 0 {
		bound = c.boundBetween(flips, top, 0, count)
	}
	if count < len(flips) {
		bound = min(bound, c.boundBetween(flips, top, count+1, len(flips)))
	}
	return bound
}

// boundBetween bounds the excess of the choices that make from fewest to most
// of the flips. For any shift s of the level, δ²/K ≥ 2sδ − s²K, so
//
//	excess ≥ min over those choices of (R + 2sδ) − s²K,
//
// and that minimum takes the flips in the order of cost + 2s·step.
func (c *core) boundBetween(flips []flip, top state, fewest, most int) (bound float64) {
	steepest := 0.0
	for _, f := range flips {
		steepest = max(steepest, -f.step)
	}
	low, high := -2*steepest/c.budget, 2*steepest/c.budget
	for step := 0; step < bisections && bound < c.gap-c.tolerance; step++ {
		shift := (low + high) / 2
		slices.SortFunc(flips, func(a, b flip) int { return cmp.Compare(a.cost+2*shift*a.step, b.cost+2*shift*b.step) })
		s, n := top, 0
		for ; n < most && (n < fewest || flips[n].cost+2*shift*flips[n].step < 0); n++ {
			s.delta += flips[n].step
			s.cost += flips[n].cost
		}
		bound = max(bound, s.cost+2*shift*s.delta-shift*shift*c.budget)
		if c.excess(s) < c.gap {
			c.offerFirst(flips, n, s)
		}
		if s.delta > shift*c.budget {
			low = shift
		} else {
			high = shift
		}
	}
	return bound
}

// offerFirst offers the state s, in which the first n flips are made.
func (c *core) offerFirst(flips []flip, n int, s state) {
	for i, f := range flips {
		if made := i < n; made != f.taken {
			s.last = &decision{f.item, f.line, s.last}
		}
	}
	c.offer(s)
}
