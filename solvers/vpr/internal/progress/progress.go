// Package progress is all that the bounds, trees and local searches of one run
// have in common: the best design and bound so far, and the leave to go on.
package progress

import (
	"sync"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/route"
)

// Slack is the relative gap at which a search stops, well within network.Tolerance.
const Slack = 5e-10

// grainShare is the part of a grain that a better design surely saves, whatever the rounding.
const grainShare = 0.999

// Budget is one goroutine's leave to work towards an incumbent.
type Budget struct {
	*builtin.Meter
	Best *Incumbent
}

// Going counts steps, and reports whether there is work left, and leave to do it.
func (b Budget) Going(steps int) bool { return b.Spend(steps) && !b.Best.Proven() }

// Incumbent is the best design and bound so far. Goroutines may share one.
type Incumbent struct {
	net    *route.Network
	grain  float64 // every cost is a multiple of it, or it is zero
	report func(cost, bound float64)

	lock        sync.Mutex
	paths       route.Routing
	cost, bound float64
}

// NewIncumbent returns an incumbent with no design yet, which tells report of each gain.
func NewIncumbent(net *route.Network, report func(cost, bound float64)) *Incumbent {
	return &Incumbent{net: net, grain: price.Grain(net.In), report: report}
}

// Clone returns an incumbent that starts from this one and goes its own way.
func (b *Incumbent) Clone() *Incumbent {
	paths, cost, bound := b.Get()
	return &Incumbent{net: b.net, grain: b.grain, report: b.report, paths: paths, cost: cost, bound: bound}
}

// Offer prices a routing and keeps it if it is the best.
func (b *Incumbent) Offer(paths route.Routing) { b.OfferAt(b.net.Cost(b.net.LoadsOf(paths)), paths) }

// OfferAt is Offer for a routing whose cost is known.
func (b *Incumbent) OfferAt(cost float64, paths route.Routing) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if b.paths == nil || cost < b.cost {
		b.cost, b.paths = cost, append(route.Routing{}, paths...)
		b.report(b.cost, min(b.bound, b.cost))
	}
}

// Raise keeps a lower bound if it is the best.
func (b *Incumbent) Raise(bound float64) {
	b.lock.Lock()
	defer b.lock.Unlock()
	if bound > b.bound {
		b.bound = bound
		b.report(b.cost, min(b.bound, b.cost))
	}
}

// Get returns the best routing, which the caller must not change, its cost and the bound.
func (b *Incumbent) Get() (paths route.Routing, cost, bound float64) {
	b.lock.Lock()
	defer b.lock.Unlock()
	return b.paths, b.cost, b.bound
}

// Routing returns the best routing, which the caller must not change.
func (b *Incumbent) Routing() route.Routing {
	paths, _, _ := b.Get()
	return paths
}

// Cutoff returns the bound from which nothing is worth exploring.
func (b *Incumbent) Cutoff() float64 {
	_, cost, _ := b.Get()
	return b.cutoffFor(cost)
}

// cutoffFor uses that a better design is cheaper by at least the grain.
func (b *Incumbent) cutoffFor(cost float64) float64 {
	return min(cost*(1-Slack), cost*(1+Slack)-grainShare*b.grain)
}

// Wants reports whether a design of about this cost is worth listing and offering.
func (b *Incumbent) Wants(cost float64) bool { return cost < b.Cutoff()*(1+Slack) }

// Proven reports whether the bound has met the cost.
func (b *Incumbent) Proven() bool {
	_, cost, bound := b.Get()
	return bound >= b.cutoffFor(cost)
}

// Solution writes the incumbent down.
func (b *Incumbent) Solution() *network.Solution {
	paths, cost, bound := b.Get()
	sol := b.net.Solution(paths)
	sol.Cost = cost
	if bound >= b.cutoffFor(cost) {
		sol.Status = network.Optimal
	} else {
		sol.LowerBound = min(bound, cost)
	}
	return sol
}
