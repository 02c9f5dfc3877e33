package vpr

import (
	"math"
	"slices"
)

// ascent maximises a Lagrangian bound by subgradient steps with momentum. The
// step is Polyak's, towards a target, times a factor that shrinks when the
// bound stalls. Every point gives a valid bound, so nothing depends on convergence.
type ascent struct {
	point, gradient []float64
	scale           []float64 // of each coordinate's steps
	low, high       []float64 // the box; nil for none

	best      []float64
	bestValue float64

	pace
	direction []float64
	stalled   int
}

// pace tunes an ascent: its first factor, the share of the last direction that
// it keeps, and the steps without gain after which the factor shrinks.
type pace struct {
	factor, momentum float64
	patience         int
}

func newAscent(point, scale, low, high []float64, p pace) *ascent {
	return &ascent{
		point: point, scale: scale, low: low, high: high, best: slices.Clone(point), bestValue: math.Inf(-1),
		gradient: make([]float64, len(point)), direction: make([]float64, len(point)),
		pace: p,
	}
}

// step takes the value and the gradient at the point, and moves it. It reports
// false if the gradient is zero, so that the point is a maximum.
func (a *ascent) step(value, target float64) bool {
	if a.stalled++; value > a.bestValue {
		a.bestValue, a.stalled = value, 0
		copy(a.best, a.point)
	} else if a.stalled >= a.patience {
		a.factor, a.stalled = a.factor*0.6, 0
	}
	point, direction, scale := a.point, a.direction[:len(a.point)], a.scale[:len(a.point)]
	norm, steep := 0.0, 0.0
	for i, g := range a.gradient[:len(point)] {
		d := a.momentum*direction[i] + g
		if a.low != nil && (d > 0 && point[i] >= a.high[i] || d < 0 && point[i] <= a.low[i]) {
			d = 0
		}
		direction[i] = d
		norm += d * d * scale[i]
		steep += math.Abs(g)
	}
	if steep == 0 || norm == 0 {
		return false
	}
	size := a.factor * (target - value) / norm
	for i, d := range direction {
		point[i] += size * d * scale[i]
	}
	for i, low := range a.low {
		if point[i] < low {
			point[i] = low
		} else if point[i] > a.high[i] {
			point[i] = a.high[i]
		}
	}
	return true
}

// beyond returns a target past the cutoff by a share of the gap. Aiming at the
// cutoff itself would only approach it.
func (a *ascent) beyond(cutoff, value, share float64) float64 {
	return cutoff*(1+slack) + share*(cutoff-max(value, a.bestValue))
}
