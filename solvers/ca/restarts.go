package ca

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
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
	c, r := newCodec(in), rng.New(opt.Seed)
	best, s := bitString{cost: math.Inf(1)}, bitString{}
	for passes := opt.Int("passes"); best.words == nil || passes > 0 && ctx.Err() == nil; {
		c.randomise(&s, r)
		passes -= c.descend(&s) + 1
		if c.evaluate(&s); s.cost < best.cost {
			best.copyFrom(&s)
		}
	}
	return c.design(&best), nil
}
