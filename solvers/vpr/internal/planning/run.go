// Package planning solves the planning model: modules, directions, utilization,
// hop limits, protection and split routing. It decides which of the packages
// below it run, on which cores and for how long, and holds no method itself.
package planning

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"sync"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/planning/board"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/start"
)

// Run is one solver's work on one instance, from the first design to the solution.
type Run struct {
	Model *model.Model
	Board *board.Board
	// First is the design that searches begin from. It may exceed the links' limits.
	First *model.Design

	workers   int
	checkTime time.Duration // that the checker took for the first design
}

// Begin finds a first design, however little time there is, or proves that there is none.
func Begin(ctx context.Context, in *network.Instance, opt solvers.Options) (*Run, error) {
	r := &Run{Model: model.New(in), workers: opt.Workers}
	if r.workers <= 0 {
		r.workers = runtime.GOMAXPROCS(0)
	}
	r.Board = board.New(r.Model, reporter(opt.Progress, r.Model.Constant))
	given := r.Model.Given(opt.Start)
	if given != nil && r.offer(given) && given.Paths != nil {
		r.First = given
		return r, nil
	}
	var err error
	if r.First, err = start.Shortest(ctx, r.Model, r.Model.UnitPrices(), r.workers); err != nil {
		return nil, err
	}
	if !r.offer(r.First) && math.IsInf(r.Board.Cost(), 1) {
		err = start.Bottleneck(r.Model)
	}
	return r, err
}

func (r *Run) offer(design *model.Design) (feasible bool) {
	began := time.Now()
	cost, err := r.Model.Audit(design)
	r.checkTime = time.Since(began)
	if err == nil {
		r.Board.Offer(cost, design)
	}
	return err == nil
}

// reporter passes on the best of what any board reports, one call at a time.
func reporter(progress func(cost, bound float64), constant float64) func(cost, bound float64) {
	if progress == nil {
		return nil
	}
	var lock sync.Mutex
	bestCost, bestBound := math.Inf(1), 0.0
	return func(cost, bound float64) {
		lock.Lock()
		defer lock.Unlock()
		bestCost, bestBound = min(bestCost, cost), max(bestBound, bound)
		progress(constant+bestCost, constant+min(bestBound, bestCost))
	}
}

// Sparing returns a context that ends early enough for the last design to be written down and checked.
func (r *Run) Sparing(ctx context.Context) (context.Context, context.CancelFunc) {
	const (
		checks      = 2  // times that the first check took, since paths grow longer
		marginShare = 50 // a fiftieth of the time is for goroutines to notice the end
	)
	deadline, limited := ctx.Deadline()
	if !limited {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, deadline.Add(-checks*r.checkTime-time.Until(deadline)/marginShare))
}

// Solution writes down the board's design, or says why it has none.
func (r *Run) Solution() (*network.Solution, error) {
	design, _ := r.Board.Best()
	switch {
	case design == nil && r.Board.Proven():
		return nil, fmt.Errorf("%w: a complete search found no routing that fits the links that cannot grow%s", network.ErrInfeasible, r.nearest())
	case design == nil:
		return nil, fmt.Errorf("%w in the time, though one may exist: no routing that was tried fits the links that cannot grow%s", network.ErrNotFound, r.nearest())
	}
	sol := r.Model.Solution(design)
	if r.Board.Proven() {
		sol.Status = network.Optimal
	} else {
		sol.LowerBound = r.Model.Constant + r.Board.Bound()*(1-network.Tolerance)
	}
	return sol, nil
}

func (r *Run) nearest() string {
	if _, err := r.Model.Audit(r.First); err != nil {
		return "; on shortest paths, " + err.Error()
	}
	return ""
}
