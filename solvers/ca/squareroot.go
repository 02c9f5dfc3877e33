package ca

import (
	"math"

	"example.com/brownfield/network"
)

// Throughout the package, K is γ·Tmax, the limit on Σ f/(C−f), and the level t
// is √(β/γ). At level t, a link with slope d gets the capacity f + t·√(f/d).

func delayBudget(in *network.Instance) float64 { return in.PacketRate * in.MaxDelay }

// price stands in a vanishing slope for a free one, so that it can be divided by.
func price(slope float64) float64 {
	if slope == 0 {
		return 1e-100
	}
	return slope
}

// capacityAt returns f + t·√(f/d), rounded up so that the delay limit holds
// even where the spare capacity is tiny beside the flow.
func capacityAt(level, flow, slope float64) float64 {
	spare := level * math.Sqrt(flow/slope)
	capacity := flow + spare
	if capacity-flow < spare*(1-1e-12) {
		capacity = math.Nextafter(capacity, math.Inf(1))
	}
	return capacity
}

// levelOf returns the level at which the slopes meet the delay limit exactly.
func levelOf(in *network.Instance, slopes []float64) float64 {
	roots := 0.0
	for i, d := range slopes {
		roots += math.Sqrt(in.Links[i].Flow * d)
	}
	return roots / delayBudget(in)
}

// squareRootDesign sets the capacities that are optimal for linear costs with
// the given slopes (Eq. 3.18), and returns what they cost on the real curves.
func squareRootDesign(in *network.Instance, slopes, capacities []float64) (cost float64) {
	level := levelOf(in, slopes)
	for i, d := range slopes {
		l := &in.Links[i]
		capacities[i] = capacityAt(level, l.Flow, d)
		cost += l.Cost(capacities[i])
	}
	return cost
}

// span returns the capacities between which a piece of the curve applies.
func span(l *network.Link, piece int) (from, to float64) {
	to = math.Inf(1)
	if piece > 0 {
		from = l.Breakpoints[piece-1]
	}
	if piece < len(l.Breakpoints) {
		to = l.Breakpoints[piece]
	}
	return from, to
}
