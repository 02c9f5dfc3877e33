package ca

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/internal/builtin"
)

// core is what the bound leaves open of a concave instance. Above the bound, a
// choice costs R + δ²/K: R sums its lines' reduced costs, and δ is S − tK. Only
// lines whose reduced cost is below the gap can be in a better choice. The
// problem contains subset sum, so the search is a dynamic programme over δ.
type core struct {
	*lines
	items     []item
	start     float64 // δ with every link on its best line
	base      []uint8 // those lines
	gap       float64 // of the best choice so far, which lines.choice holds
	tolerance float64
}

// item is one or more identical links that leave their best line together, by at most one of the moves.
type item struct {
	links []int32
	moves []move
	rate  float64 // the least reduced cost per unit of δ
	rest  outlook
}

// outlook is what the items after one can still do to δ: their least rate, and
// how far they can move it in all.
type outlook struct{ rate, down, up float64 }

type move struct {
	step, cost float64
	line       uint8
}

func newCore(p *lines, level, gap, tolerance float64) *core {
	c := &core{lines: p, start: -level * p.budget, base: make([]uint8, len(p.choice)), gap: gap, tolerance: tolerance}
	for i, best := range p.choice {
		own := p.of(i)
		for k, l := range own {
			if l.at(level) < own[best].at(level)*(1-1e-15) {
				best = uint8(k)
			}
		}
		c.base[i] = best
		c.start += own[best].root
		it := item{rate: math.Inf(1)}
		for k, l := range own {
			if m := (move{l.root - own[best].root, max(0, l.at(level)-own[best].at(level)), uint8(k)}); m.cost < gap && m.step != 0 {
				it.moves, it.rate = append(it.moves, m), min(it.rate, m.cost/math.Abs(m.step))
			}
		}
		if len(it.moves) > 0 {
			it.links = []int32{int32(i)}
			c.items = append(c.items, it)
		}
	}
	return c
}

// solve reports whether it proved the choice that it leaves behind optimal.
func (c *core) solve(meter *builtin.Meter) bool {
	const maxWidth = 1 << 20
	if len(c.items) > 16 && c.boundByCount() >= c.gap-c.tolerance {
		return true
	}
	c.bundle()
	for width := 1 << 8; width <= maxWidth && !meter.Done(); width *= 8 {
		if c.sweep(width, meter) {
			return true
		}
	}
	return false
}

// bundle joins identical links in groups of 1, 2, 4, …, which can make up any
// count of them, and puts the cheapest items first.
func (c *core) bundle() {
	compare := func(a, b item) int {
		return cmp.Or(cmp.Compare(a.rate, b.rate), slices.CompareFunc(a.moves, b.moves, func(x, y move) int {
			return cmp.Or(cmp.Compare(x.step, y.step), cmp.Compare(x.cost, y.cost), cmp.Compare(x.line, y.line))
		}))
	}
	slices.SortStableFunc(c.items, compare)
	var bundled []item
	for i, size := 0, 1; i < len(c.items); {
		it := c.items[i]
		if i == 0 || compare(it, c.items[i-1]) != 0 || len(it.moves) > 1 {
			size = 1
		}
		for i++; len(it.links) < size && i < len(c.items) && compare(it, c.items[i]) == 0; i++ {
			it.links = append(it.links, c.items[i].links...)
		}
		if n := float64(len(it.links)); n > 1 {
			it.moves = []move{{n * it.moves[0].step, n * it.moves[0].cost, it.moves[0].line}}
		}
		bundled, size = append(bundled, it), 2*size
	}
	// Equally cheap items are shuffled, since steps up and down must cancel.
	c.items = c.items[:0]
	for _, i := range rng.New(0).Perm(len(bundled)) {
		if it := bundled[i]; it.rate*math.Abs(it.moves[0].step)*float64(len(bundled)) < c.tolerance {
			bundled[i].rate = 0
		}
		c.items = append(c.items, bundled[i])
	}
	slices.SortStableFunc(c.items, func(a, b item) int { return cmp.Compare(a.rate, b.rate) })
	rest := outlook{rate: math.Inf(1)}
	for i := len(c.items) - 1; i >= 0; i-- {
		it := &c.items[i]
		it.rest = rest
		rest = outlook{it.rate, rest.down + max(0, -it.moves[len(it.moves)-1].step), rest.up + max(0, it.moves[0].step)}
	}
}

// state is a choice for the items so far.
type state struct {
	delta, cost float64
	last        *decision
}

type decision struct {
	item   *item
	line   uint8
	before *decision
}

// sweep runs the dynamic programme with at most width states, and reports
// whether that was enough to leave none out.
func (c *core) sweep(width int, meter *builtin.Meter) (complete bool) {
	states, complete := []state{{delta: c.start}}, true
	c.offer(states[0])
	for i := range c.items {
		if len(states) == 0 || c.gap <= c.tolerance {
			break
		}
		if !meter.Spend(50 * len(states)) {
			return false
		}
		it, next := &c.items[i], slices.Clone(states)
		for _, m := range it.moves {
			for _, s := range states {
				if s.delta, s.cost = s.delta+m.step, s.cost+m.cost; c.promise(s, it.rest) < c.gap-c.tolerance {
					s.last = &decision{it, m.line, s.last}
					c.offer(s)
					next = append(next, s)
				}
			}
		}
		if states = c.undominated(next, it.rest); len(states) > width {
			states, complete = thin(states, width, 2*math.Abs(it.moves[0].step)), false
		}
	}
	return complete || c.gap <= c.tolerance
}

func (c *core) excess(s state) float64 { return s.cost + s.delta*s.delta/c.budget }

// thin keeps about width of the states, which are sorted by δ: evenly from
// those within reach of zero, if there are that many.
func thin(states []state, width int, reach float64) []state {
	for len(states) > width && max(-states[0].delta, states[len(states)-1].delta) > reach {
		if -states[0].delta > states[len(states)-1].delta {
			states = states[1:]
		} else {
			states = states[:len(states)-1]
		}
	}
	for i := range width {
		states[i] = states[i*(len(states)-1)/(width-1)]
	}
	return states[:width]
}

// promise bounds the excess that a state can still reach.
func (c *core) promise(s state, rest outlook) float64 {
	distance, room := s.delta, rest.down
	if distance < 0 {
		distance, room = -distance, rest.up
	}
	moved := min(distance-rest.rate*c.budget/2, room)
	if moved <= 0 {
		return c.excess(s)
	}
	return s.cost + rest.rate*moved + (distance-moved)*(distance-moved)/c.budget
}

// undominated drops hopeless states, and those that a neighbour beats whatever
// follows. A better choice ends with |δ| below √(gap·K), which limits what a
// difference in δ can be worth.
func (c *core) undominated(states []state, rest outlook) []state {
	slices.SortFunc(states, func(a, b state) int { return cmp.Compare(a.delta, b.delta) })
	reach, allowance := math.Sqrt(c.gap*c.budget), c.tolerance/float64(len(c.items))
	worth := func(a, b state) float64 { return (b.delta - a.delta) * (2*reach + b.delta - a.delta) / c.budget }
	kept := states[:0]
	for _, s := range states {
		if c.promise(s, rest) >= c.gap-c.tolerance {
			continue
		}
		for len(kept) > 0 && s.cost+worth(kept[len(kept)-1], s) <= kept[len(kept)-1].cost {
			kept = kept[:len(kept)-1]
		}
		if len(kept) == 0 || kept[len(kept)-1].cost+worth(kept[len(kept)-1], s) > s.cost+allowance {
			kept = append(kept, s)
		}
	}
	return kept
}

func (c *core) offer(s state) {
	if c.excess(s) >= c.gap {
		return
	}
	c.gap = c.excess(s)
	copy(c.choice, c.base)
	for d := s.last; d != nil; d = d.before {
		for _, link := range d.item.links {
			c.choice[link] = d.line
		}
	}
}
