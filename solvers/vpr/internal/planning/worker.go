package planning

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/planning/board"
	"example.com/brownfield/solvers/vpr/internal/planning/branch"
	"example.com/brownfield/solvers/vpr/internal/planning/layout"
	"example.com/brownfield/solvers/vpr/internal/planning/mip"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/purchase"
	"example.com/brownfield/solvers/vpr/internal/planning/relax"
	"example.com/brownfield/solvers/vpr/internal/planning/ruin"
)

const million = 1e6

// worker is one goroutine's part of a run. Each of its tasks returns when the
// board is proven, the meter stops, or it has no means left.
type worker struct {
	ctx    context.Context
	model  *model.Model
	first  *model.Design
	board  *board.Board
	meter  *builtin.Meter
	random *rng.Rand
}

// worker returns a worker with a budget in millions of steps, or 0 for none.
func (r *Run) worker(ctx context.Context, b *board.Board, work float64, seed uint64) *worker {
	return &worker{
		ctx:    ctx,
		model:  r.Model,
		first:  r.First,
		board:  b,
		meter:  builtin.NewMeter(ctx, work),
		random: rng.New(seed),
	}
}

func (w *worker) going() bool { return w.meter.Spend(0) && !w.board.Proven() }

func (w *worker) split() bool { return w.model.Instance.Routing == network.Split }

// glance searches just long enough to give the prover a good design to aim at.
func (w *worker) glance() {
	const (
		perDemandAndLink = 1000
		most             = 30 * million // a third of a second
		mostShare        = 0.25
	)
	steps := perDemandAndLink * float64((1+len(w.model.Demands))*len(w.model.Links))
	brief := builtin.NewMeter(w.ctx, max(1, min(steps, most, mostShare*w.meter.Left()))/million)
	w.reroute(brief)
	w.meter.Spend(int(brief.Used()))
}

// reroute searches among the designs with single paths.
func (w *worker) reroute(meter *builtin.Meter) {
	if !meter.Spend(0) || w.board.Proven() || !layout.Fits(w.model) {
		return
	}
	from := w.first
	if best, _ := w.board.Best(); best != nil && best.Paths != nil {
		from = best
	}
	ruin.New(w.model, w.board, meter, w.random.Uint64(), from).Run()
}

// prove raises the bound, by branching too if asked to.
func (w *worker) prove(branching bool) {
	relax.Bound(w.model, w.board, w.meter)
	if !w.going() || !mip.Suits(w.model) {
		return
	}
	p := mip.New(w.model)
	solver := branch.New(p, w.random)
	if w.split() {
		solver.Dive(w.board, w.meter)
	}
	switch {
	case !branching:
		solver.Bound(w.board, w.meter)
	case w.split() && purchase.Suits(p):
		w.takeTurns(p, solver)
	default:
		solver.Prove(w.board, w.meter, math.Inf(1))
	}
}

// takeTurns shares the work between the tree and the search for a purchase,
// which finds good split designs far sooner.
func (w *worker) takeTurns(p *mip.Program, solver *branch.Solver) {
	const (
		firstTurn = 2 * million // enough to prove most tiny networks
		lastTurn  = 200 * million
		// What the tree has not proven after its first turns, it seldom proves later.
		lastTreeTurn = 70 * million
	)
	search := purchase.New(p, w.random)
	for turn := firstTurn; w.going(); turn = min(2*turn, lastTurn) {
		if !solver.Prove(w.board, w.meter, min(turn, lastTreeTurn)) {
			return
		}
		search.Run(w.board, w.meter, turn)
	}
}

// search improves the design. Where a split design needs a large linear program,
// single paths are as good and come sooner.
func (w *worker) search() {
	if w.going() && w.split() && mip.Suits(w.model) {
		if p := mip.New(w.model); purchase.Suits(p) && !p.Bundled() {
			w.searchSplit(p)
		}
	}
	w.reroute(w.meter)
}

func (w *worker) searchSplit(p *mip.Program) {
	w.glance()
	branch.New(p, w.random).Dive(w.board, w.meter)
	purchase.New(p, w.random).Run(w.board, w.meter, math.Inf(1))
}
