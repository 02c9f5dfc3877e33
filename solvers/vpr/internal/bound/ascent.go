// Package bound holds the Lagrangian bounds: one
// relaxation a file, each with its formula, and the subgradient method
// and the knapsack that they share. Every choice of multipliers gives a valid
// bound, so nothing depends on convergence.
//
// In the formulas, demand k has bandwidth V_k and link e has the cost curve D_e.
package bound

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/team"
)

// shrinkage is what is left of the step factor each time that the bound stalls.
const shrinkage = 0.6

// ascent maximises a Lagrangian bound by subgradient steps. With the gradient g,
//
//	d ← momentum·d + g,   point ← point + factor·(target − value)·S·d / (dᵀS·d)
//
// where the diagonal S scales the coordinates. The step length is Polyak's
// (Minimization of unsmooth functionals, 1969), and the momentum follows Crowder
// (Computational improvements for subgradient optimization, 1976).
type ascent struct {
	point, gradient []float64
	scale           []float64 // S
	low, high       []float64 // the box; nil for none

	best      []float64
	bestValue float64

	pace
	direction []float64
	stalled   int
}

// pace tunes an ascent.
type pace struct {
	factor   float64 // of Polyak's step
	momentum float64 // the share of the last direction that is kept
	patience int     // the steps without gain after which the factor shrinks
}

func newAscent(point, scale, low, high []float64, p pace) *ascent {
	return &ascent{
		point:     point,
		gradient:  make([]float64, len(point)),
		scale:     scale,
		low:       low,
		high:      high,
		best:      slices.Clone(point),
		bestValue: math.Inf(-1),
		pace:      p,
		direction: make([]float64, len(point)),
	}
}

// step takes the value and the gradient at the point, and moves it. It reports
// false if the gradient is zero, so that the point is a maximum.
func (a *ascent) step(value, target float64) bool {
	a.note(value)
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

// note keeps the point if it is the best, and shortens the steps if none has been for long.
func (a *ascent) note(value float64) {
	a.stalled++
	if value > a.bestValue {
		a.bestValue, a.stalled = value, 0
		copy(a.best, a.point)
	} else if a.stalled >= a.patience {
		a.factor *= shrinkage
		a.stalled = 0
	}
}

// beyond returns a target past the cutoff by a share of the gap. Aiming at the
// cutoff itself would only approach it.
func (a *ascent) beyond(cutoff, value, share float64) float64 {
	return cutoff*(1+team.Slack) + share*(cutoff-max(value, a.bestValue))
}
