package portfolio

import (
	"math"

	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/local"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

const (
	crowdedLeast  = 1000 // demands, below which the tree is quick anyway
	treesPerFlow  = 4    // a flow takes about as long as so many shortest-path trees
	firstPassWork = 3e8  // about a second, so that there soon is a bound
	finerCost     = 3    // a pass with clusters of half the size takes so many times as long
	plainPasses   = 2    // before orienting; further ones gain little
	orientedLeast = 5    // passes that there must be time for, to overtake the plain bound
	stallPasses   = 16   // the bound has stalled if so many passes
	stallGain     = 0.05 // close less of the gap than this
	halfOpen      = 0.5  // rounds an opening
)

// crowdedTree reports whether a concave problem has a tree, but one whose bound rises too slowly to rely on.
func (j *job) crowdedTree() bool {
	return bound.PotentialsFit(j.Problem) && j.crowded() && len(j.Demands) >= crowdedLeast
}

// charge raises the bound of charges until it stalls: first with demands in
// groups, which shrink while there is time, and in the end with oriented trees.
func (j *job) charge(w *team.Worker) {
	p := j.Problem
	charges := bound.NewCharges(p, w, w.Random, p.LoadsOf(w.Best.Paths()))
	if charges == nil {
		return
	}
	steps := 0.0
	for size := firstClusterSize(p); size >= 1 && w.Going(0); size /= 2 {
		charges.Group(size)
		_, steps = j.pass(w, charges)
		for size > 1 && w.Going(0) && w.Left() < finerCost*steps {
			j.pass(w, charges)
		}
	}
	if !w.Going(0) { // perhaps before there were any groups
		return
	}
	for range plainPasses - 1 {
		j.pass(w, charges)
	}
	if w.Left() > orientedLeast*steps {
		charges.Orient()
	}
	earlier := math.Inf(-1)
	for passes := 1; w.Going(0); passes++ {
		value, _ := j.pass(w, charges)
		if passes%stallPasses == 0 {
			if value-earlier <= stallGain*(w.Best.Cutoff()-value) {
				return
			}
			earlier = value
		}
	}
}

// firstClusterSize returns the least power of two for which a pass is quick.
func firstClusterSize(p *problem.Problem) int {
	nodes := len(p.Out)
	for size := 1; ; size *= 2 {
		between, within := (nodes/size)*(nodes/size), nodes*size/2
		flows := min(len(p.Demands), between+within)
		if float64(flows)*float64(treesPerFlow*p.TreeSteps) <= firstPassWork || between <= within {
			return size
		}
	}
}

// pass makes one pass and offers its rounding. It returns the bound and the work.
func (j *job) pass(w *team.Worker, charges *bound.Charges) (value, steps float64) {
	before := w.Used()
	value = charges.Pass()
	w.Raise(value)
	local.DescendLines(j.Problem, w, charges.Lines(halfOpen))
	return value, w.Used() - before
}
