package portfolio

import (
	"math"

	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/local"
	"example.com/brownfield/solvers/vpr/internal/route"
)

const (
	crowdedLinks  = 8    // demands for each link, from which potentials converge more slowly than charges
	crowdedLeast  = 1000 // demands, below which the tree is quick anyway
	treesPerFlow  = 4    // a flow takes about as long as so many shortest-path trees
	firstPassWork = 3e8  // about a second, so that there soon is a bound
	finerCost     = 3    // a pass with clusters of half the size takes so many times as long
	plainPasses   = 2    // before orienting; further ones gain little
	orientedLeast = 5    // passes that there must be time for, to overtake the plain bound
	stallPasses   = 16   // the bound has stalled if so many passes
	stallGain     = 0.05 // close less of the gap than this
	firstFlips    = 4    // the pass after which local search first gets a turn; the wait then doubles
	flipShare     = 0.15 // of the work so far goes into that turn
	halfOpen      = 0.5  // rounds an opening
)

// wantsCharges reports whether a concave problem has a tree, but one whose bound rises too slowly to rely on.
func wantsCharges(p *route.Problem) bool {
	return p.Concave && bound.PotentialsFit(p) && crowded(p) && len(p.Demands) >= crowdedLeast
}

// charge raises the bound of charges until it stalls: first with demands in
// groups, which shrink while there is time, and in the end with oriented trees.
func (s *strategy) charge() {
	p := s.problem
	charges := bound.NewCharges(p, s.budget.Meter, s.random, p.LoadsOf(s.budget.Best.Routing()))
	if charges == nil {
		return
	}
	work := 0.0
	for size := firstClusterSize(p); size >= 1 && s.budget.Going(0); size /= 2 {
		charges.Group(size)
		_, work = s.pass(charges)
		for size > 1 && s.budget.Going(0) && s.budget.Left() < finerCost*work {
			s.pass(charges)
		}
	}
	for range plainPasses - 1 {
		s.pass(charges)
	}
	if s.budget.Left() > orientedLeast*work {
		charges.Orient()
	}
	earlier := math.Inf(-1)
	for passes, nextFlips := 1, firstFlips; s.budget.Going(0); passes++ {
		value, _ := s.pass(charges)
		if passes == nextFlips {
			s.improveLines(flipShare * s.budget.Used())
			nextFlips *= 2
		}
		if passes%stallPasses == 0 {
			if value-earlier <= stallGain*(s.budget.Best.Cutoff()-value) {
				return
			}
			earlier = value
		}
	}
}

// firstClusterSize returns the least power of two for which a pass is quick.
func firstClusterSize(p *route.Problem) int {
	nodes := len(p.Graph)
	for size := 1; ; size *= 2 {
		between, within := (nodes/size)*(nodes/size), nodes*size/2
		flows := min(len(p.Demands), between+within)
		if float64(flows)*float64(treesPerFlow*p.TreeSteps) <= firstPassWork || between <= within {
			return size
		}
	}
}

// pass makes one pass and offers its rounding. It returns the bound and the work.
func (s *strategy) pass(charges *bound.Charges) (value, work float64) {
	before := s.budget.Used()
	value = charges.Pass()
	s.budget.Best.Raise(value)
	local.DescendLines(s.problem, s.budget, charges.Lines(halfOpen))
	return value, s.budget.Used() - before
}

// assist is a searcher's work. The first searcher also looks after a bound that the prover's tree is too slow for.
func (s *strategy) assist(first bool) {
	if first && wantsCharges(s.problem) {
		s.improveLines(firstRound * float64(s.problem.Steps))
		s.charge()
	}
	s.improve()
}
