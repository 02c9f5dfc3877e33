package ca

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/flips"
	"example.com/brownfield/solvers/ca/internal/steps"
	"example.com/brownfield/solvers/internal/builtin"
)

const defaultTenure = 10

// tabu is tabu search (Glover, ORSA Journal on Computing 1, 1989) on single
// flips, from a random string. Each move takes O(n): it makes the best flip,
// even a worsening one. The link then stays for a random number of moves, up to
// the tenure, unless flipping it gives a new best cost. Moves that do give one
// are not counted, so that large networks finish their descent.
func tabu(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	if err := needTwoPieces(in, "tabu"); err != nil {
		return nil, err
	}
	r := rng.New(opt.Seed)
	walk := flips.Start(in, r)
	tabuSearch(newMeter(ctx, opt), walk, ownCount(opt, "moves"), opt.Int("tenure"), passBudget(opt), r)
	return walk.Best(), nil
}

// tabuSearch returns the number of moves that it made, which is at most passes.
func tabuSearch(meter *builtin.Meter, walk *flips.Walk, moves, tenure, passes int, r *rng.Rand) (move int) {
	noise, freeAt := walk.Noise(), make([]int, walk.Links())
	for left := moves; left > 0 && move < passes && meter.Spend(steps.Sweep+steps.Scan*len(freeAt)+walk.Work()); move++ {
		record := walk.ToBest() - noise
		chosen, least := r.Intn(len(freeAt)), math.Inf(1) // any link, if all are tabu
		for i := range freeAt {
			if change := walk.Change(i); change < least && walk.Matters(i) && (move >= freeAt[i] || change < record) {
				chosen, least = i, change
			}
		}
		if least >= record {
			left--
		}
		walk.Flip(chosen)
		freeAt[chosen] = move + 2 + r.Intn(tenure)
	}
	return move
}
