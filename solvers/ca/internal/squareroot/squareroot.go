// Package squareroot is the square-root rule (Eq. 3.18), which solves capacity
// assignment for linear costs and on which every solver builds.
//
// K is γ·Tmax, the limit on Σ f/(C−f), and the level t is √(β/γ), where β is the
// limit's Lagrange multiplier. At level t, a link with flow f and slope d gets
//
//	C = f + t·√(f/d),
//
// and the limit is met exactly at t = Σ√(f·d) / K.
package squareroot

import (
	"math"

	"example.com/brownfield/network"
)

const (
	// vanishingSlope stands in for a slope of zero. It adds nothing to a cost,
	// and a flow divided by it is still far from overflow.
	vanishingSlope = 1e-100
	// spareLoss is the share of a link's spare capacity that rounding may take.
	// It keeps the delay well within network.Tolerance of its limit.
	spareLoss = 1e-12
)

// Budget returns K.
func Budget(in *network.Instance) float64 { return in.PacketRate * in.MaxDelay }

// Price returns a slope that can be divided by.
func Price(slope float64) float64 {
	if slope == 0 {
		return vanishingSlope
	}
	return slope
}

// Capacity returns f + t·√(f/d), rounded up so that the delay limit holds even
// where the spare capacity is tiny beside the flow.
func Capacity(level, flow, slope float64) float64 {
	spare := level * math.Sqrt(flow/slope)
	capacity := flow + spare
	if capacity-flow < spare*(1-spareLoss) {
		capacity = math.Nextafter(capacity, math.Inf(1))
	}
	return capacity
}

// Level returns the level at which the slopes meet the delay limit exactly.
func Level(in *network.Instance, slopes []float64) float64 {
	roots := 0.0
	for i, d := range slopes {
		roots += math.Sqrt(in.Links[i].Flow * d)
	}
	return roots / Budget(in)
}

// Design sets the capacities that are optimal for linear costs with the given
// slopes, and returns what they cost on the real curves.
func Design(in *network.Instance, slopes, capacities []float64) (cost float64) {
	level := Level(in, slopes)
	for i, d := range slopes {
		l := &in.Links[i]
		capacities[i] = Capacity(level, l.Flow, d)
		cost += costAt(l, capacities[i])
	}
	return cost
}

// Solution is [Design] as a solver returns it.
func Solution(in *network.Instance, slopes []float64) *network.Solution {
	sol := &network.Solution{Capacities: make([]float64, len(slopes))}
	sol.Cost = Design(in, slopes, sol.Capacities)
	return sol
}

// SlopesAtFlows returns each link's slope at its flow: the report's method A.
func SlopesAtFlows(in *network.Instance) []float64 {
	slopes := make([]float64, len(in.Links))
	for i := range slopes {
		l := &in.Links[i]
		slopes[i] = Price(SlopeAt(l, l.Flow))
	}
	return slopes
}

// SlopeAt is the slope of [network.Curve.Piece]. It has no branch on the
// capacity, which a processor would guess wrongly on every other link.
func SlopeAt(l *network.Link, capacity float64) float64 {
	piece := 0
	for _, b := range l.Breakpoints {
		passed := 0
		if capacity >= b {
			passed = 1
		}
		piece += passed
	}
	return l.Slopes[piece]
}

// costAt is [network.Curve.Cost], to the last bit and likewise without a branch.
func costAt(l *network.Link, capacity float64) (cost float64) {
	from := 0.0
	for k, b := range l.Breakpoints {
		to := min(b, capacity)
		cost += l.Slopes[k] * (to - from)
		from = to
	}
	return cost + l.Slopes[len(l.Breakpoints)]*(capacity-from)
}

// BothSlopes returns d0 and d1, which are equal on a link without existing capacity.
func BothSlopes(l *network.Link) [2]float64 {
	return [2]float64{Price(l.Slopes[l.Piece(0)]), Price(l.Slopes[len(l.Slopes)-1])}
}

// Span returns the capacities between which a piece of a link's curve applies.
func Span(l *network.Link, piece int) (from, to float64) {
	to = math.Inf(1)
	if piece > 0 {
		from = l.Breakpoints[piece-1]
	}
	if piece < len(l.Breakpoints) {
		to = l.Breakpoints[piece]
	}
	return from, to
}
