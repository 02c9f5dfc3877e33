package ca

import (
	"context"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/bitstring"
)

// randomSearch is pure random search (Brooks, Operations Research 6, 1958): the
// best of independent random strings. It learns nothing from one to the next,
// so it is the floor that any other method must beat. Each sample takes O(n).
func randomSearch(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	if err := needTwoPieces(in, "random"); err != nil {
		return nil, err
	}
	codec, r, meter := newCodec(in), rng.New(opt.Seed), newMeter(ctx, opt)
	var s, best bitstring.String
	codec.Randomise(&best, r)
	codec.Evaluate(&best)
	for samples := ownCount(opt, "samples"); samples > 1 && meter.Spend(codec.Work()); samples-- {
		codec.Randomise(&s, r)
		codec.Evaluate(&s)
		if s.Cost < best.Cost {
			best.CopyFrom(&s)
		}
	}
	return codec.Design(&best), nil
}
