// Package branch is branch-and-cut-and-price for the planning model: rounds of
// cuts at the root, a dive for a first design, and the tree that proves bounds,
// optima and infeasibility.
package branch

import (
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/planning/board"
	"example.com/brownfield/solvers/vpr/internal/planning/master"
	"example.com/brownfield/solvers/vpr/internal/planning/mip"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

// Solver is one goroutine's search. Each of its methods returns when the meter
// ends or the board is proven, and a later call goes on from there. It must be
// given the same board each time.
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

// Bound raises the board's bound by cuts alone, and returns when they no longer help.
func (s *Solver) Bound(b *board.Board, meter *builtin.Meter) {
	s.root.cut(s.relaxation, s.job(b, meter), true)
}

// Dive makes the quick rounds of cuts, and then rounds the purchase up, one
// variable at a time. It offers the design that this gives, and returns it with
// its cost, or else nil.
func (s *Solver) Dive(b *board.Board, meter *builtin.Meter) (*model.Design, float64) {
	j := s.job(b, meter)
	s.root.cut(s.relaxation, j, false)
	return dive(s.relaxation, j, s.random)
}

// Prove is Bound, and then branches for about so many steps of work, or until the
// board's design is proven optimal or it is proven that there is none. It offers
// the designs that it finds, and reports whether anything is left to try.
func (s *Solver) Prove(b *board.Board, meter *builtin.Meter, steps float64) bool {
	const mostWhole = 20_000 // demands with a row each; more take too much memory to be worth a try
	s.Bound(b, meter)
	j := s.job(b, meter)
	end := meter.Used() + steps
	for j.going() && !s.tree.exhausted() && meter.Used() < end {
		s.tree.plunge(j)
		j.raise(s.tree.bound())
	}
	p := s.relaxation.program
	if !b.Proven() && s.tree.exhausted() && p.Relaxed() {
		if len(p.Model.Demands) > mostWhole {
			return false
		}
		*s = *New(mip.State(p.Model, mip.ByDemand), s.random)
		return s.Prove(b, meter, end-meter.Used())
	}
	return !s.tree.exhausted()
}

func (s *Solver) job(b *board.Board, meter *builtin.Meter) *job {
	return &job{program: s.relaxation.program, board: b, meter: meter}
}

// job is what one call works for and with. It converts between the board's
// costs and the program's.
type job struct {
	program *mip.Program
	board   *board.Board
	meter   *builtin.Meter
}

// Spend makes the job a simplex.Budget that also ends with a proof.
func (j *job) Spend(steps int) bool { return j.meter.Spend(steps) && !j.board.Proven() }

func (j *job) going() bool { return j.Spend(0) }

// cutoff is the bound at which a part of the search is not worth exploring.
func (j *job) cutoff() float64 {
	return min(j.board.Cutoff()/j.program.CostUnit, j.program.Ceiling)
}

// raise publishes a bound. Costs are whole grains, so it is rounded up to one.
func (j *job) raise(bound float64) {
	const doubt = 1e-12 // relative: the prices are whole grains only up to rounding
	if bound >= j.cutoff() {
		j.board.Raise(math.Inf(1))
		return
	}
	bound *= j.program.CostUnit
	if grain := j.program.Model.Grain; grain > 0 {
		bound = max(bound, math.Ceil(bound*(1-doubt)/grain)*grain*(1-doubt))
	}
	j.board.Raise(bound)
}

// offer has the checker price some flows, and returns their design and its cost, or nil if they do not fit.
func (j *job) offer(flows [][]mip.Flow) (*model.Design, float64) {
	j.meter.Spend(j.program.AuditWork())
	design := j.program.Design(flows)
	cost, err := j.program.Model.Audit(design)
	if err != nil {
		return nil, 0
	}
	j.board.Offer(cost, design)
	return design, cost
}
