package branch

import (
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/master"
)

// dive rounds up the variable that is about nearest to its next whole number,
// and solves again, until the purchase is whole. More capacity never makes the
// traffic unroutable, so it needs no backtracking, and the other variables fall
// to make up for it. Rounding to the nearest number ends far dearer.
func dive(r *relaxation, j *job, random *rng.Rand) {
	const (
		precision = 1e-3 // relative
		noise     = 0.1  // in the distances, so that dives differ
		cutEvery  = 10
	)
	r.enter(nil)
	goal := master.Goal{Cutoff: r.program.Ceiling}
	for depth := 1; ; depth++ {
		result := r.Solve(goal, j)
		if !result.Solved {
			return
		}
		goal.Gap = precision * result.Bound
		best, nearest := -1, math.Inf(1)
		for _, c := range r.fractional() {
			if distance := c.distance(up) + noise*random.Float(); distance < nearest {
				best, nearest = c.variable, distance
			}
		}
		if best < 0 {
			j.offer(r.Flows())
			return
		}
		r.narrow(limit{best, math.Ceil(r.Values[best]), math.Inf(1)})
		if depth%cutEvery == 0 {
			r.CutNetwork(nodeTries, j)
		}
	}
}
