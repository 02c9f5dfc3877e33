package planning

import (
	"context"
	"strconv"
	"sync"
	"time"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/planning/board"
	"example.com/brownfield/solvers/vpr/internal/planning/layout"
	"example.com/brownfield/solvers/vpr/internal/planning/relax"
	"example.com/brownfield/solvers/vpr/internal/planning/ruin"
)

// Together runs a prover and searchers side by side. The prover branches if asked to.
//
// Against the clock they share a board. With a work budget there are always two,
// with half of it each, and they share nothing until the end, so that timing
// cannot change the answer.
func Together(ctx context.Context, in *network.Instance, opt solvers.Options, branch bool) (*network.Solution, error) {
	ctx, cancel := builtin.Anytime(ctx, opt)
	defer cancel()
	r, err := Begin(ctx, in, opt)
	if err != nil {
		return nil, err
	}
	ctx, stop := r.Sparing(ctx)
	defer stop()
	switch work := opt.Float("work"); {
	case r.Board.Proven():
	case work > 0:
		r.onBudget(ctx, opt.Seed, work/2, branch)
	case r.workers == 1:
		r.alone(ctx, opt.Seed, branch)
	default:
		r.onClock(ctx, opt.Seed, branch)
	}
	return r.Solution()
}

// Prove searches briefly and then branches, on one core, until it has a proof or is stopped.
func Prove(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	opt.Workers = 1
	r, err := Begin(ctx, in, opt)
	if err != nil {
		return nil, err
	}
	ctx, stop := r.Sparing(ctx)
	defer stop()
	r.search(r.Board, builtin.NewMeter(ctx, r.glance()), opt.Seed)
	r.prove(r.Board, builtin.NewMeter(ctx, 0), true)
	return r.Solution()
}

// glance returns the millions of steps in which the search gives the prover a good design to aim at.
func (r *Run) glance() float64 {
	const (
		perDemandAndLink = 1000e-6
		most             = 30 // a third of a second
	)
	return min(most, perDemandAndLink*float64((1+len(r.Model.Demands))*len(r.Model.Links)))
}

func (r *Run) onClock(ctx context.Context, seed uint64, branch bool) {
	var group sync.WaitGroup
	for i := 1; i < r.workers; i++ {
		group.Go(func() { r.search(r.Board, builtin.NewMeter(ctx, 0), rng.Derive(seed, strconv.Itoa(i))) })
	}
	r.prove(r.Board, builtin.NewMeter(ctx, 0), branch)
	r.search(r.Board, builtin.NewMeter(ctx, 0), seed)
	group.Wait()
}

// alone gives the prover up to half of the time.
func (r *Run) alone(ctx context.Context, seed uint64, branch bool) {
	deadline, _ := ctx.Deadline()
	half, cancel := context.WithTimeout(ctx, time.Until(deadline)/2)
	defer cancel()
	r.search(r.Board, builtin.NewMeter(half, r.glance()), seed)
	r.prove(r.Board, builtin.NewMeter(half, 0), branch)
	r.search(r.Board, builtin.NewMeter(ctx, 0), rng.Derive(seed, "1"))
}

func (r *Run) onBudget(ctx context.Context, seed uint64, work float64, branch bool) {
	searching, stop := context.WithCancel(ctx)
	defer stop()
	private := r.Board.Copy()
	search := func() { r.search(private, builtin.NewMeter(searching, work), rng.Derive(seed, "1")) }
	var group sync.WaitGroup
	if r.workers > 1 {
		group.Go(search)
	}
	glance := min(r.glance(), work/4)
	r.search(r.Board, builtin.NewMeter(ctx, glance), seed)
	meter := builtin.NewMeter(ctx, work-glance)
	r.prove(r.Board, meter, branch)
	r.search(r.Board, meter, rng.Derive(seed, "2"))
	proven := r.Board.Proven()
	if proven {
		stop()
	} else if r.workers == 1 {
		search()
	}
	group.Wait()
	if design, cost := private.Best(); !proven && design != nil {
		r.Board.Offer(cost, design)
	}
}

// prove raises the bound. It returns when the board is proven, the meter stops, or it has no means left.
func (r *Run) prove(b *board.Board, meter *builtin.Meter, _ bool) {
	relax.Bound(r.Model, b, meter)
}

// search improves the design until the board is proven or the meter stops.
func (r *Run) search(b *board.Board, meter *builtin.Meter, seed uint64) {
	if !meter.Spend(0) || b.Proven() || !layout.Fits(r.Model) {
		return
	}
	from := r.First
	if best, _ := b.Best(); best != nil && best.Paths != nil {
		from = best
	}
	ruin.New(r.Model, b, meter, seed, from).Run()
}
