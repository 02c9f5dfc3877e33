package lines

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/solvers/internal/builtin"
)

// stepsPerState is the work of extending, sorting and pruning one state, in the meter's steps.
const stepsPerState = 50

// state is a choice for the items so far.
type state struct {
	delta, cost float64
	last        *decision
}

// decision is one link in the chain of moves that led to a state.
type decision struct {
	item   *item
	line   uint8
	before *decision
}

// sweep runs the dynamic programme with at most width states, and reports
// whether that was enough to leave none out.
func (c *core) sweep(width int, meter *builtin.Meter) (complete bool) {
	states := []state{{delta: c.start}}
	complete = true
	c.offer(states[0])
	for i := range c.items {
		if len(states) == 0 || c.gap <= c.tolerance {
			break
		}
		if !meter.Spend(stepsPerState * len(states)) {
			return false
		}
		it, next := &c.items[i], slices.Clone(states)
		for _, m := range it.moves {
			for _, s := range states {
				s.delta += m.step
				s.cost += m.cost
				if c.promise(s, it.rest) < c.gap-c.tolerance {
					s.last = &decision{it, m.line, s.last}
					c.offer(s)
					next = append(next, s)
				}
			}
		}
		states = c.undominated(next, it.rest)
		if len(states) > width {
			states = thin(states, width, 2*math.Abs(it.moves[0].step))
			complete = false
		}
	}
	return complete || c.gap <= c.tolerance
}

// excess is a state's cost above the bound.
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

// promise bounds the excess that a state can still reach. The other items move
// δ towards zero by some x within their room, at no less than their rate:
//
//	min over x of R + rate·x + (|δ| − x)²/K, which is at x = |δ| − rate·K/2.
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

// offer keeps a state's choice if it is the best so far.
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
