// Package board is where the workers on one planning model share their best
// design and their best bound. Costs leave the model's constant out.
package board

import (
	"math"
	"sync"
	"sync/atomic"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

const (
	// slack is the relative gap that counts as a proof, well within network.Tolerance.
	slack = network.Tolerance / 2
	// mostOfGrain keeps a design that is exactly one grain cheaper from being rounded away.
	mostOfGrain = 0.999
)

// Board is safe for concurrent use. Reading a number from it takes no lock.
type Board struct {
	grain       float64
	cost, bound atomic.Uint64 // the bits of a float64

	lock   sync.Mutex
	design *model.Design
	report func(cost, bound float64)
}

// New returns an empty board. If report is not nil, it hears of each improvement.
func New(m *model.Model, report func(cost, bound float64)) *Board {
	b := &Board{grain: m.Grain, report: report}
	b.cost.Store(math.Float64bits(math.Inf(1)))
	return b
}

// Copy returns a board that starts as this one stands, and then goes its own way.
func (b *Board) Copy() *Board {
	b.lock.Lock()
	defer b.lock.Unlock()
	other := &Board{grain: b.grain, design: b.design, report: b.report}
	other.cost.Store(b.cost.Load())
	other.bound.Store(b.bound.Load())
	return other
}

// Offer keeps a feasible design if it is the cheapest so far, and reports
// whether it did. Neither the design nor its paths may change afterwards.
func (b *Board) Offer(cost float64, design *model.Design) bool {
	b.lock.Lock()
	defer b.lock.Unlock()
	if !(cost < b.Cost()) {
		return false
	}
	b.design = design
	b.cost.Store(math.Float64bits(cost))
	b.announce()
	return true
}

// Raise records that no design is cheaper than the bound, or than the board's
// own. A search that has ruled out everything below the cutoff raises it to
// +Inf. On a board without a design, that proves that there is none.
func (b *Board) Raise(bound float64) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if bound > math.Float64frombits(b.bound.Load()) {
		b.bound.Store(math.Float64bits(bound))
		b.announce()
	}
}

func (b *Board) announce() {
	if b.report != nil && b.design != nil {
		b.report(b.Cost(), b.Bound())
	}
}

// Best returns the cheapest design, which must not be changed, or nil and +Inf.
func (b *Board) Best() (*model.Design, float64) {
	b.lock.Lock()
	defer b.lock.Unlock()
	return b.design, b.Cost()
}

// Cost returns the cost of the cheapest design, or +Inf.
func (b *Board) Cost() float64 { return math.Float64frombits(b.cost.Load()) }

// Bound returns the best lower bound.
func (b *Board) Bound() float64 { return min(math.Float64frombits(b.bound.Load()), b.Cost()) }

// Cutoff returns the bound from which nothing is worth exploring: a better
// design is cheaper by at least the grain.
func (b *Board) Cutoff() float64 {
	cost := b.Cost()
	return min(cost*(1-slack), cost*(1+slack)-mostOfGrain*b.grain)
}

// Proven reports whether the bound has reached the cutoff, so that the design
// is optimal or there is none.
func (b *Board) Proven() bool { return b.Bound() >= b.Cutoff() }
