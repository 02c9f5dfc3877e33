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
	w := r.worker(ctx, r.Board, 0, opt.Seed)
	w.glance()
	w.prove(true)
	return r.Solution()
}

func (r *Run) onClock(ctx context.Context, seed uint64, branch bool) {
	var group sync.WaitGroup
	for i := 1; i < r.workers; i++ {
		group.Go(r.worker(ctx, r.Board, 0, rng.Derive(seed, strconv.Itoa(i))).search)
	}
	w := r.worker(ctx, r.Board, 0, seed)
	w.prove(branch)
	w.search()
	group.Wait()
}

// alone gives the prover up to half of the time.
func (r *Run) alone(ctx context.Context, seed uint64, branch bool) {
	deadline, _ := ctx.Deadline()
	half, cancel := context.WithTimeout(ctx, time.Until(deadline)/2)
	defer cancel()
	w := r.worker(half, r.Board, 0, seed)
	w.glance()
	w.prove(branch)
	r.worker(ctx, r.Board, 0, rng.Derive(seed, "1")).search()
}

func (r *Run) onBudget(ctx context.Context, seed uint64, work float64, branch bool) {
	searching, stop := context.WithCancel(ctx)
	defer stop()
	private := r.Board.Copy()
	searcher := r.worker(searching, private, work, rng.Derive(seed, "1"))
	var group sync.WaitGroup
	if r.workers > 1 {
		group.Go(searcher.search)
	}
	w := r.worker(ctx, r.Board, work, seed)
	w.glance()
	w.prove(branch)
	w.search()
	proven := r.Board.Proven()
	if proven {
		stop()
	} else if r.workers == 1 {
		searcher.search()
	}
	group.Wait()
	if design, cost := private.Best(); !proven && design != nil {
		r.Board.Offer(cost, design)
		r.Board.Raise(private.Bound())
	}
}
