package portfolio

import (
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/branch"
	"example.com/brownfield/solvers/vpr/internal/capacity"
	"example.com/brownfield/solvers/vpr/internal/lns"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// This file has the tasks that suit any link price, direction and protection.

func (j *job) ruinAndRecreate(w *team.Worker) { lns.New(j.Problem, w, lns.Defaults()).Run() }

// searchBriefly searches just long enough to give a tree a good design to aim at.
func (j *job) searchBriefly(w *team.Worker) {
	const (
		perDemandAndLink = 1000 * work.Price
		most             = 30 * work.Million * work.Price // a third of a second
		mostShare        = 0.25
	)
	steps := perDemandAndLink * float64((1+len(j.Demands))*len(j.Links))
	w.Within(min(steps, most, mostShare*w.Left()), func() { j.ruinAndRecreate(w) })
}

// chargeRelaxed is the bound of charges on the concave relaxation.
func (j *job) chargeRelaxed(w *team.Worker) {
	margin := 0.0
	if j.Lanes.Duplex() {
		margin = bound.Imbalance(j.relaxed.Problem, w)
	}
	w.Relaxing(j.relaxed.Problem, margin, func() { j.relaxed.charge(w) })
}

// flipRelaxed finds the links on which a search should gather the traffic.
func (j *job) flipRelaxed(w *team.Worker) {
	const routings, mostShare = 1000, 0.2
	w.Within(min(routings*float64(j.Steps), mostShare*w.Left()), func() {
		w.Relaxing(j.relaxed.Problem, 0, func() { j.relaxed.flipLines(w) })
	})
}

func (j *job) convergeLengths(w *team.Worker) { bound.ConvergeLengths(j.Problem, w) }

func (j *job) ascendVolume(w *team.Worker, estimating bool) {
	v := bound.NewVolume(j.Problem)
	v.Ascend(w, estimating)
	j.estimate = capacity.Estimate{Load: v.Load, Bought: v.Bought}
}

// tree returns the state that the dive, the root and the branching pass on to each other.
func (j *job) tree(w *team.Worker) *branch.Solver {
	if j.solver == nil {
		j.solver = branch.New(j.program(), rng.New(w.Random.Uint64()))
	}
	return j.solver
}

func (j *job) diveOnPurchase(w *team.Worker) { j.tree(w).Dive(w) }

func (j *job) cutRoot(w *team.Worker) { j.tree(w).Bound(w) }

func (j *job) branchAndCut(w *team.Worker) { j.tree(w).Prove(w) }

// chooseProgram is cutRoot where modules decide the cost. A program of cuts alone is weaker than one
// with the traffic, but may go a hundred times as far in the time. So each gets a trial.
func (j *job) chooseProgram(w *team.Worker) {
	const (
		trial    = 120 * work.Million
		smallGap = 0.04 // which only the traffic is likely to close
		within   = 0.9  // of the rival's bound a root must come, for its tree to overtake it
	)
	try := func(s *branch.Solver, rival float64) {
		w.Within(trial, func() {
			if s.Bound(w); j.goal != Search && s.Reached() >= within*rival {
				s.Prove(w)
			}
		})
	}
	j.solver = branch.NewCutsOnly(j.program(), rng.New(w.Random.Uint64()))
	if mip.Suits(j.Problem) {
		full := branch.New(j.program(), rng.New(w.Random.Uint64()))
		rival := w.Best.Bound()
		try(full, 0)
		rival = max(rival, full.Reached())
		if w.Going(0) && w.Best.Bound() < (1-smallGap)*w.Best.Cost() {
			try(j.solver, rival)
		}
		if j.solver.Reached() <= rival {
			j.solver = full
		}
	}
	j.solver.Bound(w)
}
