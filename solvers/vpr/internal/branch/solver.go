// Package branch is branch-and-cut-and-price for the problem: rounds of
// cuts at the root, a dive for a first design, and the tree that proves bounds,
// optima and infeasibility.
package branch

import (
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/cuts"
	"example.com/brownfield/solvers/vpr/internal/master"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// Solver is one search. Each of its methods returns when its worker says to stop,
// and a later call goes on from there, with the same worker or a later one of the team.
type Solver struct {
	relaxation *relaxation
	root       root
	tree       *tree
	random     *rng.Rand
}

// relaxation is what the trees of one solver share.
type relaxation struct {
	*master.Master
	program *mip.Program
	history history
}

func newRelaxation(p *mip.Program, random *rng.Rand) *relaxation {
	return &relaxation{Master: master.New(p, random), program: p, history: newHistory(p)}
}

// New returns a solver for a program.
func New(p *mip.Program, random *rng.Rand) *Solver {
	r := newRelaxation(p, random)
	return &Solver{relaxation: r, tree: newTree(r), random: random}
}

// NewCutsOnly returns a solver that leaves the traffic to the cuts for as long as it can. It cannot dive.
func NewCutsOnly(p *mip.Program, random *rng.Rand) *Solver {
	s := New(p, random)
	s.relaxation.CutsOnly = true
	return s
}

// Reached returns the solver's own bound.
func (s *Solver) Reached() float64 {
	return max(s.root.last(), s.tree.bound()) * s.relaxation.program.CostUnit
}

// Bound raises the bound by cuts alone, and returns when they no longer help.
func (s *Solver) Bound(w *team.Worker) { s.root.cut(s.relaxation, s.job(w), true) }

// Dive makes the quick rounds of cuts, and then rounds the purchase up, one
// variable at a time. It offers the design that this gives.
func (s *Solver) Dive(w *team.Worker) {
	j := s.job(w)
	s.root.cut(s.relaxation, j, false)
	dive(s.relaxation, j, s.random)
}

// Prove is Bound, and then branches until the incumbent is proven optimal or it
// is proven that there is none. It offers the designs that it finds, and reports
// whether anything is left to try.
func (s *Solver) Prove(w *team.Worker) bool {
	const mostWhole = 20_000 // demands with a row each; more take too much memory to be worth a try
	s.Bound(w)
	j := s.job(w)
	for j.going() && !s.tree.exhausted() {
		s.tree.plunge(j)
		j.raise(s.tree.bound())
	}
	p := s.relaxation.program
	if !w.Best.Proven() && s.tree.exhausted() && p.Relaxed() && len(p.Problem.Demands) <= mostWhole {
		*s = *New(mip.State(p.Problem, mip.ByDemand), s.random)
		return s.Prove(w)
	}
	return !s.tree.exhausted()
}

func (s *Solver) job(w *team.Worker) *job {
	s.relaxation.OnCut = func(cut *cuts.Cut) { w.Count(cut.Kind+" cuts", 1) }
	return &job{Worker: w, program: s.relaxation.program}
}

// job is a worker that converts between the incumbent's costs and the program's.
type job struct {
	*team.Worker
	program *mip.Program
}

func (j *job) going() bool { return j.Going(0) }

// cutoff is the bound at which a part of the search is not worth exploring.
func (j *job) cutoff() float64 { return min(j.Best.Cutoff()/j.program.CostUnit, j.program.Ceiling) }

func (j *job) raise(bound float64) {
	if bound >= j.cutoff() {
		bound = math.Inf(1)
	}
	j.Raise(bound * j.program.CostUnit)
}

// offer has the checker price some flows.
func (j *job) offer(flows [][]mip.Flow) {
	j.Spend(j.program.Problem.AuditSteps())
	routing := j.program.Routing(flows)
	j.Offer(j.program.Problem.Price(routing), routing)
}
