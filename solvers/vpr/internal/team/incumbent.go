package team

import (
	"math"
	"sync"
	"sync/atomic"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

const (
	// Slack is the relative gap that counts as a proof, well within network.Tolerance.
	Slack = network.Tolerance / 2
	// mostOfGrain keeps a design that is exactly one grain cheaper from being rounded away.
	mostOfGrain = 0.999
)

// Incumbent is the best design and the best bound so far. It is safe for
// concurrent use, and reading a number from it takes no lock.
type Incumbent struct {
	grain       float64
	cost, bound atomic.Uint64 // the bits of a float64

	lock    sync.Mutex
	routing *problem.Routing
	paths   []problem.Paths
	report  func(cost, bound float64) // or nil
}

func newIncumbent(grain float64, report func(cost, bound float64)) *Incumbent {
	b := &Incumbent{grain: grain, report: report}
	b.cost.Store(math.Float64bits(math.Inf(1)))
	return b
}

// offer keeps a routing if it is the cheapest so far, and reports whether it did.
// One that does not fit costs +Inf, and serves only as a start.
func (b *Incumbent) offer(cost float64, r *problem.Routing) bool {
	b.lock.Lock()
	defer b.lock.Unlock()
	better := cost < b.Cost()
	if r.Paths != nil && (better || b.paths == nil) {
		b.paths = r.Paths
	}
	if better {
		b.routing = r
		b.cost.Store(math.Float64bits(cost))
		b.announce()
	}
	return better
}

// raise keeps a bound if it is the best so far, and reports whether it did.
// Costs are whole grains, so the bound is rounded up to one.
func (b *Incumbent) raise(bound float64) bool {
	const doubt = 1e-12 // relative: the prices are whole grains only up to rounding
	if b.grain > 0 {
		bound = max(bound, math.Ceil(bound*(1-network.Tolerance)/b.grain)*b.grain*(1-doubt))
	}
	b.lock.Lock()
	defer b.lock.Unlock()
	better := bound > math.Float64frombits(b.bound.Load())
	if better {
		b.bound.Store(math.Float64bits(bound))
		b.announce()
	}
	return better
}

func (b *Incumbent) announce() {
	if b.report != nil && b.routing != nil {
		b.report(b.Cost(), b.Bound())
	}
}

// learn takes over what another incumbent knows better. No goroutine may be changing that one.
func (b *Incumbent) learn(other *Incumbent) {
	if other.routing != nil {
		b.offer(other.Cost(), other.routing)
	}
	b.offer(math.Inf(1), &problem.Routing{Paths: other.paths})
	b.raise(math.Float64frombits(other.bound.Load()))
}

// Routing returns the cheapest design, which must not be changed, and its cost; or nil and +Inf.
func (b *Incumbent) Routing() (*problem.Routing, float64) {
	b.lock.Lock()
	defer b.lock.Unlock()
	return b.routing, b.Cost()
}

// Paths returns what a search with single paths starts from, which must not be
// changed: the last best design that had them, or else a routing that does not fit.
func (b *Incumbent) Paths() []problem.Paths {
	b.lock.Lock()
	defer b.lock.Unlock()
	return b.paths
}

// Cost returns the cost of the cheapest design, or +Inf.
func (b *Incumbent) Cost() float64 { return math.Float64frombits(b.cost.Load()) }

// Bound returns the best lower bound.
func (b *Incumbent) Bound() float64 { return min(math.Float64frombits(b.bound.Load()), b.Cost()) }

// Cutoff returns the bound from which nothing is worth exploring: a better
// design is cheaper by at least the grain.
func (b *Incumbent) Cutoff() float64 {
	cost := b.Cost()
	return min(cost*(1-Slack), cost*(1+Slack)-mostOfGrain*b.grain)
}

// Wants reports whether a design of about this cost is worth listing and offering.
func (b *Incumbent) Wants(cost float64) bool { return cost < b.Cutoff()*(1+Slack) }

// Proven reports whether the bound has reached the cutoff, so that the design
// is optimal or there is none.
func (b *Incumbent) Proven() bool { return b.Bound() >= b.Cutoff() }
