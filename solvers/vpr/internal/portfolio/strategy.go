package portfolio

import (
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/local"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/progress"
	"example.com/brownfield/solvers/vpr/internal/route"
	"example.com/brownfield/solvers/vpr/internal/tree"
)

// The effort before a tree, which must stay well below that of proving a small instance.
const (
	roughIterations = 10  // of the link-length bound, for a first descent
	leastIterations = 20  // of the same afterwards, with one more for each demand,
	mostIterations  = 200 // up to where it has converged
	firstPasses     = 24  // of balancing, which then is within about 0.1% of its limit
)

// The rounds of local search. Their lengths count routings of all demands.
const (
	firstRound   = 200 // short, so that a better design soon helps the prover
	longestRound = 2e4 // longer rounds gain less than fresh ones
	lastRounds   = 5   // with less than so many rounds left, one long round is better
	lastShare    = 0.8 // of what is left goes into it, since the speed is only an estimate
	roundSteps   = 100 // the least work of a round, so that a budget always ends
)

// strategy decides which bound, tree or local search one goroutine runs next.
type strategy struct {
	problem  *route.Problem
	budget   progress.Budget
	random   *rng.Rand
	lengths  *bound.Lengths
	annealer *local.Annealer // made when first needed
	flipper  *local.Flipper  // the same
	dives    int             // made so far
	helped   bool            // others share its incumbent, and look for designs
}

func newStrategy(p *route.Problem, budget progress.Budget, random *rng.Rand, lengths []float64) *strategy {
	return &strategy{problem: p, budget: budget, random: random, lengths: bound.NewLengths(p, budget.Meter, lengths)}
}

// middleSlopes returns the lengths that a run starts from.
func middleSlopes(p *route.Problem) []float64 {
	return p.PerLink(func(l *price.Link) float64 { return min((l.Least+l.Most)/2, l.Last) })
}

// begin finds a first design, whatever the budget, and then a quick bound.
func (s *strategy) begin() {
	p, router := s.problem, route.NewRouter(s.problem.Network, s.budget.Meter)
	s.lengths.Offer(s.budget.Best, p.LastSlopes())
	switch {
	case p.Concave && p.Large():
		local.DescendLines(p, s.budget, p.LinesOf(p.LoadsOf(s.budget.Best.Routing())))
	case p.Concave:
		s.lengths.Ascend(s.budget, 1)
		local.DescendLines(p, s.budget, make(route.Lines, len(p.Links)))
	case len(p.Demands) > local.ManyDemands || p.Large():
		s.lengths.Best = p.PerLink(func(l *price.Link) float64 { return min(l.Slope, l.Last) })
		local.Balance(p, s.budget, s.random, s.lengths, firstPasses)
	default:
		s.lengths.Ascend(s.budget, roughIterations)
		local.Descend(p, s.budget, router.Routes(s.lengths.Best))
		s.lengths.Ascend(s.budget, min(leastIterations+len(p.Demands), mostIterations))
		if s.budget.Going(p.Steps) {
			local.Descend(p, s.budget, router.Routes(s.lengths.Best))
		}
	}
}

// prove raises the bound, by branching if asked to. It returns when the
// incumbent is proven, the budget is spent, or it has no means left.
func (s *strategy) prove(branch bool) {
	if s.budget.Going(0) && s.searchTree(branch) {
		_, cost, _ := s.budget.Best.Get()
		s.budget.Best.Raise(cost)
	}
}

// searchTree reports whether it searched the whole problem.
func (s *strategy) searchTree(branch bool) bool {
	p := s.problem
	if p.Concave && !bound.PotentialsFit(p) {
		s.charge()
		return false
	}
	if p.Concave {
		return tree.SearchLines(p, s.budget, branch)
	}
	return s.searchPaths(branch)
}

// improve runs ever longer rounds of local search until the budget is spent.
// The last round is stretched to end just before that.
func (s *strategy) improve() {
	routing := float64(s.problem.Steps)
	for work := firstRound * routing; s.budget.Going(roundSteps); work = 2 * min(work, longestRound*routing) {
		if left := s.budget.Left(); left < lastRounds*work {
			work = max(lastShare*left, routing)
		}
		if s.problem.Concave {
			s.improveLines(work)
		} else {
			s.improvePaths(work)
		}
	}
}

func (s *strategy) improveLines(work float64) {
	p := s.problem
	if len(p.Graph) > route.MaxTableNodes {
		lines := make(route.Lines, len(p.Links))
		for e := range lines {
			lines[e] = uint8(s.random.Intn(len(p.Links[e].Parts)))
		}
		local.DescendLines(p, s.budget, lines)
		return
	}
	if s.flipper == nil {
		s.flipper = local.NewFlipper(p, s.budget)
	}
	s.flipper.Anneal(s.random, work)
}
