package ca

import (
	"context"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/bitstring"
)

// restarts is the rival of ga0 in Appendix B: the best of independent runs of
// CA_LM from random strings.
//
// Deviation: the paper gives it the GA's running time. To be repeatable it gets
// the GA's work instead, in passes over the links. One fitness evaluation is a
// pass, and so is one iteration of CA_LM, as each takes the same roots.
func restarts(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	if err := needTwoPieces(in, "restarts"); err != nil {
		return nil, err
	}
	codec, r, meter := newCodec(in), rng.New(opt.Seed), newMeter(ctx, opt)
	var s, best bitstring.String
	passes := ownCount(opt, "passes")
	for first := true; first || passes > 0 && meter.Spend(codec.Work()); first = false {
		codec.Randomise(&s, r)
		passes -= codec.Descend(&s) + 1
		codec.Evaluate(&s)
		if first || s.Cost < best.Cost {
			best.CopyFrom(&s)
		}
	}
	return codec.Design(&best), nil
}
