package portfolio

import (
	"slices"

	"example.com/brownfield/solvers/vpr/internal/benders"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/branch"
	"example.com/brownfield/solvers/vpr/internal/capacity"
	"example.com/brownfield/solvers/vpr/internal/loads"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// This file has the searches for the purchase of a split design.

// searchPurchase starts from a dive, unless there is a split design already.
func (j *job) searchPurchase(w *team.Worker) {
	if best, _ := w.Best.Routing(); best == nil || best.Shares == nil && !j.cramped {
		if best == nil && loads.Fits(j.Problem) {
			j.searchBriefly(w)
		}
		branch.New(j.program(), w.Random).Dive(w)
	}
	benders.New(j.program(), w).Run(w)
	if loads.Fits(j.Problem) && w.Going(0) { // it had no design to improve on
		j.ruinAndRecreate(w)
	}
}

// fixedCharges reports whether each link is just open or closed, and some have a price for use.
func (j *job) fixedCharges() bool {
	return !slices.ContainsFunc(j.Links, func(t price.Tariff) bool { return len(t.Steps) > 2 || t.Period.Load > 0 }) &&
		slices.ContainsFunc(j.Links, func(t price.Tariff) bool { return t.LeastSlope() > 0 })
}

// suitsAnnealing reports whether use has a price that a search which sees only
// capacities would miss: a noticeable part of a routing's cost, or one that it cannot state.
func (j *job) suitsAnnealing(routes []problem.Paths) bool {
	const noticeable = 0.03
	usage, cost := 0.0, 0.0
	for i, load := range j.LinkLoads(&problem.Routing{Paths: routes}) {
		t := &j.Links[i]
		usage, cost = usage+t.Usage.Cost(min(load, t.Limit)), cost+t.Cost(min(load, t.Limit))
	}
	return bound.VolumeFits(j.Problem) && (usage > noticeable*cost || j.fixedCharges() || !benders.Suits(j.Problem))
}

func (j *job) annealPurchase(w *team.Worker) {
	capacity.New(j.Problem, w, capacity.Defaults(), j.estimate).Run()
}

func (j *job) annealPurchaseBriefly(w *team.Worker) {
	const rounds, mostShare = 3, 0.3
	steps := rounds * capacity.Defaults().FirstRound * float64(len(j.Demands)*len(j.Links))
	w.Within(min(steps, mostShare*w.Left()), func() { j.annealPurchase(w) })
}
