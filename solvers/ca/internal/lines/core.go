package lines

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/internal/builtin"
)

const (
	// roundoff is the relative difference within which two lines tie.
	roundoff = 1e-15
	// fewItems is a core that the dynamic programme settles sooner than boundByCount would.
	fewItems = 16
	// Narrow sweeps are cheap and shrink the gap for the wide ones. The widest
	// holds some tens of megabytes of states.
	firstWidth  = 1 << 8
	widthGrowth = 8
	maxWidth    = 1 << 20
)

// core is what the bound leaves open. Above the bound, a choice costs
//
//	R + δ²/K,
//
// where R sums its lines' reduced costs, and δ is S − tK. Only lines whose
// reduced cost is below the gap can be in a better choice. The problem contains
// subset sum, so the search is a dynamic programme over δ.
type core struct {
	budget    float64
	items     []item
	start     float64 // δ with every link on its best line
	base      []uint8 // those lines
	choice    []uint8 // the best so far
	gap       float64 // its cost above the bound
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

// move is a change to another line, with what it adds to δ and to R.
type move struct {
	step, cost float64
	line       uint8
}

// newCore improves the problem's choice in place.
func newCore(p *Problem, level, gap, tolerance float64) *core {
	c := &core{
		budget:    p.budget,
		start:     -level * p.budget,
		base:      make([]uint8, len(p.choice)),
		choice:    p.choice,
		gap:       gap,
		tolerance: tolerance,
	}
	for i, best := range p.choice {
		own := p.of(i)
		for k, l := range own {
			if l.at(level) < own[best].at(level)*(1-roundoff) {
				best = uint8(k)
			}
		}
		c.base[i] = best
		c.start += own[best].root
		it := item{rate: math.Inf(1)}
		for k, l := range own {
			m := move{step: l.root - own[best].root, cost: max(0, l.at(level)-own[best].at(level)), line: uint8(k)}
			if m.cost < gap && m.step != 0 {
				it.moves = append(it.moves, m)
				it.rate = min(it.rate, m.cost/math.Abs(m.step))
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
	if len(c.items) > fewItems && c.boundByCount() >= c.gap-c.tolerance {
		return true
	}
	c.bundle()
	c.order()
	for width := firstWidth; width <= maxWidth && !meter.Done(); width *= widthGrowth {
		if c.sweep(width, meter) {
			return true
		}
	}
	return false
}

func compareItems(a, b item) int {
	return cmp.Or(cmp.Compare(a.rate, b.rate), slices.CompareFunc(a.moves, b.moves, func(x, y move) int {
		return cmp.Or(cmp.Compare(x.step, y.step), cmp.Compare(x.cost, y.cost), cmp.Compare(x.line, y.line))
	}))
}

// bundle joins identical links in groups of 1, 2, 4, …, which can make up any count of them.
func (c *core) bundle() {
	slices.SortStableFunc(c.items, compareItems)
	var bundled []item
	for i, size := 0, 1; i < len(c.items); size *= 2 {
		it := c.items[i]
		if i == 0 || compareItems(it, c.items[i-1]) != 0 || len(it.moves) > 1 {
			size = 1
		}
		for i++; len(it.links) < size && i < len(c.items) && compareItems(it, c.items[i]) == 0; i++ {
			it.links = append(it.links, c.items[i].links...)
		}
		if n := float64(len(it.links)); n > 1 {
			m := it.moves[0]
			it.moves = []move{{step: n * m.step, cost: n * m.cost, line: m.line}}
		}
		bundled = append(bundled, it)
	}
	c.items = bundled
}

// order puts the cheapest items first, and gives each its outlook. Equally
// cheap items are shuffled, since steps up and down must cancel.
func (c *core) order() {
	shuffled := make([]item, len(c.items))
	for place, i := range rng.New(0).Perm(len(c.items)) {
		it := c.items[i]
		if it.rate*math.Abs(it.moves[0].step)*float64(len(c.items)) < c.tolerance {
			it.rate = 0
		}
		shuffled[place] = it
	}
	c.items = shuffled
	slices.SortStableFunc(c.items, func(a, b item) int { return cmp.Compare(a.rate, b.rate) })
	rest := outlook{rate: math.Inf(1)}
	for i := len(c.items) - 1; i >= 0; i-- {
		it := &c.items[i]
		it.rest = rest
		rest.rate = it.rate
		rest.down += max(0, -it.moves[len(it.moves)-1].step)
		rest.up += max(0, it.moves[0].step)
	}
}
