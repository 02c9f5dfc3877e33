package ca

import (
	"context"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/bitstring"
	"example.com/brownfield/solvers/ca/internal/squareroot"
)

// iterated is iterated local search on CA_LM. It starts from the result of method
// A, and then runs CA_LM again and again on the best string with some bits
// flipped at random. So it is never worse than one run of CA_LM. With a kick of
// 0.5 the strings are independent, and it is restarts after method A.
func iterated(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	if err := needTwoPieces(in, "iterated"); err != nil {
		return nil, err
	}
	codec, r, meter := newCodec(in), rng.New(opt.Seed), newMeter(ctx, opt)
	kick := bitstring.NewMutation(opt.Float("kick"))
	slopes := squareroot.SlopesAtFlows(in)
	realCurves.iterate(in, slopes)
	var s, best bitstring.String
	codec.Encode(slopes, &best)
	codec.Evaluate(&best)
	for left := ownCount(opt, "kicks"); left > 0 && meter.Spend(codec.Work()); left-- {
		s.CopyFrom(&best)
		codec.Mutate(&s, kick, r)
		codec.Descend(&s)
		codec.Evaluate(&s)
		if s.Cost < best.Cost {
			best.CopyFrom(&s)
		}
	}
	return codec.Design(&best), nil
}
