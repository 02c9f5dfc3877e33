package ca

import (
	"cmp"
	"math"
	"slices"
)

// boundByCount settles cores of nearly equal links, where only the number on
// the flatter line matters much, and the dynamic programme would drown in near
// ties. That number is either at most or above the one at which δ changes sign.
// Each side has a bound of its own, with its own shift of the level.
func (c *core) boundByCount() float64 {
	// Seen from every item on its steeper line, each move is a step down.
	type flip struct {
		move
		item  *item
		taken bool // in the base choice
	}
	flips, top := make([]flip, len(c.items)), state{delta: c.start}
	count, steepest := 0, 0.0
	for i := range c.items {
		if len(c.items[i].moves) > 1 {
			return 0
		}
		f := flip{move: c.items[i].moves[0], item: &c.items[i]}
		if f.taken = f.step > 0; f.taken {
			top.delta, top.cost = top.delta+f.step, top.cost+f.cost
			f.step, f.cost = -f.step, -f.cost
			count++
		}
		flips[i], steepest = f, max(steepest, -f.step)
	}
	if c.start < 0 {
		count--
	}
	realise := func(s state, n int) {
		for i, f := range flips {
			if i < n != f.taken {
				s.last = &decision{f.item, f.line, s.last}
			}
		}
		c.offer(s)
	}
	side := func(fewest, most int) float64 {
		low, high, bound := -2*steepest/c.budget, 2*steepest/c.budget, 0.0
		for step := 0; step < 40 && bound < c.gap-c.tolerance; step++ {
			shift := (low + high) / 2
			slices.SortFunc(flips, func(a, b flip) int { return cmp.Compare(a.cost+2*shift*a.step, b.cost+2*shift*b.step) })
			s, n := top, 0
			for ; n < most && (n < fewest || flips[n].cost+2*shift*flips[n].step < 0); n++ {
				s.delta, s.cost = s.delta+flips[n].step, s.cost+flips[n].cost
			}
			if bound = max(bound, s.cost+2*shift*s.delta-shift*shift*c.budget); c.excess(s) < c.gap {
				realise(s, n)
			}
			if s.delta > shift*c.budget {
				low = shift
			} else {
				high = shift
			}
		}
		return bound
	}
	bound := math.Inf(1)
	if count >= 0 {
		bound = side(0, count)
	}
	if count < len(flips) {
		bound = min(bound, side(count+1, len(flips)))
	}
	return bound
}
