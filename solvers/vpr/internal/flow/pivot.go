package flow

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

const (
	// tie is the relative difference below which two lengths are equal.
	tie = 1e-5
	// leastRate is the smallest pivot. The basis has only zeros and ones, so a smaller rate is rounding.
	leastRate = 1e-6
)

// pivoting is the direction in which the flows move: how fast each one changes.
type pivoting struct {
	column  []float64 // by extra column
	rate    []float64 // by lane
	keyRate []float64 // by demand
	touched []int32   // the lanes that may have a rate, some of them twice
	rekeyed []int32   // the demands that have one
	pulled  []bool    // by demand: it is among those
	pivot   float64   // the rate of the lane that blocked
	scratch []float64
}

// enter brings a path into the basis.
func (s *Solver) enter(c Column) {
	s.solveColumn(c)
	s.pull(c, 1)
	amount, block := s.advance(-1)
	c.Flow = amount
	j := block.extra
	switch {
	case block == nothing:
		s.invert()
		return
	case block.lane >= 0:
		j = len(s.extras)
		s.grow(c, block.lane)
	case j >= 0:
		s.replaceColumn(j, c)
	default:
		if j = s.swapKey(block.key); j >= 0 {
			s.solveColumn(c)
			s.replaceColumn(j, c)
		} else {
			s.keys[block.key] = c
		}
	}
	if j >= 0 { // only the new column differs from its key path in length
		s.moveDuals(s.length(s.keys[c.Demand].Route)-s.length(c.Route), s.inverse[j])
	}
}

// release lets go of held lanes whose duals lie more than so far outside the slopes of their cost, until there is none.
func (s *Solver) release(least float64) {
	for range 10 * (1 + len(s.held)) {
		row, sign, worst := -1, 0.0, least
		for i, at := range s.held {
			l, dual := &s.lanes[at], s.dual[at]
			left, right := s.price[at], s.price[at]
			if l.load > l.capacity+s.speck {
				left += l.penalty
			}
			if l.load >= l.capacity-s.speck {
				right += l.penalty
			}
			if off := max(left-dual, dual-right); off > worst {
				row, sign, worst = i, math.Copysign(1, dual-right), off
			}
		}
		s.steps += len(s.held)
		if row < 0 {
			return
		}
		s.releaseRow(row, sign)
	}
}

// releaseRow lets a held lane's load rise or fall.
func (s *Solver) releaseRow(row int, sign float64) {
	at := s.held[row]
	l := &s.lanes[at]
	l.over = l.load > l.capacity-sign*s.speck
	s.column = s.column[:0]
	for _, h := range s.inverse {
		s.column = append(s.column, sign*h[row])
	}
	_, block := s.advance(at)
	off := s.slope(at) - s.dual[at]
	switch {
	case block == nothing:
		s.invert()
		return
	case block.lane == at:
	case block.lane >= 0:
		entries := s.rowOf(block.lane)
		s.moveDuals(off/entries[row], entries)
		s.dual[block.lane] -= off / entries[row]
		s.replaceRow(row, block.lane, entries)
	default:
		if block.extra < 0 {
			block.extra = s.swapKey(block.key)
		}
		s.moveDuals(off/s.inverse[block.extra][row], s.inverse[block.extra])
		s.shrink(block.extra, row)
	}
	if block.lane != at {
		s.dual[at] = s.slope(at)
	}
}

// solveColumn sets how the extra columns must change so that a unit on a path leaves the held lanes as they are.
func (s *Solver) solveColumn(c Column) {
	s.column = append(s.column[:0], make([]float64, len(s.extras))...)
	for side, route := range [...][]int32{c.Route, s.keys[c.Demand].Route} {
		for _, arc := range route {
			if row := s.lanes[s.problem.Lanes.Of(arc)].row; row >= 0 {
				for j, h := range s.inverse {
					s.column[j] += float64(2*side-1) * h[row]
				}
				s.steps += len(s.inverse) / 2
			}
		}
	}
}

// pull adds to the direction a path that takes flow from its key path at some rate.
func (s *Solver) pull(c Column, rate float64) {
	s.spread(c.Route, rate)
	if !s.pulled[c.Demand] {
		s.rekeyed, s.pulled[c.Demand] = append(s.rekeyed, c.Demand), true
	}
	s.keyRate[c.Demand] -= rate
}

func (s *Solver) spread(route []int32, rate float64) {
	for _, arc := range route {
		at := s.problem.Lanes.Of(arc)
		if s.rate[at] == 0 {
			s.touched = append(s.touched, at)
		}
		s.rate[at] += rate
	}
	s.steps += 2 * len(route)
}

// blocker is what ends a move: one of a lane, an extra column, or a demand's key path. The others are -1.
type blocker struct {
	lane, key int32
	extra     int
}

// nothing blocks a move only if rounding has spoilt the inverse.
var nothing = blocker{-1, -1, -1}

// advance moves the flows along the direction until a path is empty or a lane at its capacity.
func (s *Solver) advance(released int32) (amount float64, block blocker) {
	for j, rate := range s.column {
		if math.Abs(rate) < leastRate*leastRate {
			s.column[j] = 0
		} else {
			s.pull(s.extras[j], rate)
		}
	}
	for _, k := range s.rekeyed {
		s.spread(s.keys[k].Route, s.keyRate[k])
	}
	if amount, block = s.ratioTest(released); block.lane >= 0 {
		s.pivot = s.rate[block.lane]
	}
	for j, rate := range s.column {
		s.extras[j].Flow += amount * rate
	}
	for _, k := range s.rekeyed {
		s.keys[k].Flow += amount * s.keyRate[k]
		s.keyRate[k], s.pulled[k] = 0, false
	}
	for _, at := range s.touched {
		s.lanes[at].load += amount * s.rate[at]
		s.rate[at] = 0
	}
	s.pivots++
	s.touched, s.rekeyed = s.touched[:0], s.rekeyed[:0]
	return amount, block
}

// ratioTest finds what blocks first. Among those that do so at once, it takes the fastest.
func (s *Solver) ratioTest(released int32) (amount float64, block blocker) {
	least, block := math.Inf(1), nothing
	try := func(room, rate float64, b blocker) {
		if rate > leastRate && max(room, 0)+s.speck < least*rate {
			least, amount, block = (max(room, 0)+s.speck)/rate, max(room, 0)/rate, b
		}
	}
	for j, rate := range s.column {
		if rate < 0 {
			try(s.extras[j].Flow, -rate, blocker{-1, -1, j})
		}
	}
	for _, k := range s.rekeyed {
		try(s.keys[k].Flow, -s.keyRate[k], blocker{-1, k, -1})
	}
	for _, at := range s.touched {
		switch l := &s.lanes[at]; {
		case l.row >= 0 && at != released:
		case l.over:
			try(l.load-l.capacity, -s.rate[at], blocker{at, -1, -1})
		default:
			try(l.capacity-l.load, s.rate[at], blocker{at, -1, -1})
		}
	}
	s.steps += len(s.column) + len(s.touched)
	return amount, block
}

// slope returns what a unit costs on a lane that is not held.
func (s *Solver) slope(at int32) float64 {
	if l := &s.lanes[at]; l.over {
		return s.price[at] + l.penalty
	}
	return s.price[at]
}

func (s *Solver) moveDuals(multiple float64, by []float64) {
	for i, at := range s.held {
		s.dual[at] += multiple * by[i]
	}
}

// setDuals gives each held lane the length at which every extra path is as long as its key path.
func (s *Solver) setDuals() {
	for i := range s.lanes {
		s.dual[i] = s.slope(int32(i))
	}
	s.scratch = append(s.scratch[:0], make([]float64, len(s.held))...)
	for j := range s.extras {
		c := &s.extras[j]
		floats.AddScaled(s.scratch, s.length(s.keys[c.Demand].Route)-s.length(c.Route), s.inverse[j])
	}
	s.moveDuals(1, s.scratch)
	s.steps += len(s.lanes)/2 + len(s.held)*(8+len(s.held)/16)
}
