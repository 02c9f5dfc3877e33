package ca

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// tabu is tabu search on single flips, from a random string. Each move takes
// O(n): it makes the best flip, even a worsening one. The link then stays for 1
// to 10 moves, unless flipping it gives a new best cost. Moves that do give one
// are not counted, so that large networks finish their descent.
func tabu(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	if err := needTwoPieces(in, "tabu"); err != nil {
		return nil, err
	}
	r := rng.New(opt.Seed)
	s, freeAt := newFlipState(in, r), make([]int, len(in.Links))
	noise := 1e-12 * s.roots * s.roots / s.budget
	for move, left := 0, opt.Int("moves"); left > 0 && ctx.Err() == nil; move++ {
		chosen, least, record := r.Intn(len(freeAt)), math.Inf(1), s.bestCost-s.cost-noise
		for i := range freeAt {
			if change := s.change(i); change < least && s.toRoots[i] != 0 && (move >= freeAt[i] || change < record) {
				chosen, least = i, change
			}
		}
		if least >= record {
			left--
		}
		s.flip(chosen)
		freeAt[chosen] = move + 2 + r.Intn(10)
	}
	return s.design(), nil
}
