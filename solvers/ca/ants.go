package ca

import (
	"context"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/bitstring"
	"example.com/brownfield/solvers/ca/internal/steps"
)

// antColony is the ant colony system of Dorigo and Gambardella (IEEE
// Transactions on Evolutionary Computation 1, 1997). An ant visits the links
// and takes d0 or d1 on each, by the trails on the two. It takes O(n).
//
// Deviations: a slope has no counterpart of a city's distance, so only trails
// guide an ant. Trails count in units of the first one, τ0, in which the
// paper's deposit of 1/L is about n; a parameter scales that.
func antColony(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	if err := needTwoPieces(in, "ants"); err != nil {
		return nil, err
	}
	codec, r, meter := newCodec(in), rng.New(opt.Seed), newMeter(ctx, opt)
	greed, decay := opt.Float("greed"), opt.Float("decay")
	deposit := opt.Float("deposit") * float64(len(in.Links))
	trails := make([][2]float64, len(in.Links))
	for i := range trails {
		trails[i] = [2]float64{1, 1}
	}
	var ant, best bitstring.String
	codec.Randomise(&best, r)
	codec.Evaluate(&best)
	ant.CopyFrom(&best)
	for round := ownCount(opt, "rounds"); round > 0 && meter.Spend(steps.Deposit*len(trails)); round-- {
		for left := opt.Int("ants"); left > 0 && meter.Spend(steps.Trail*len(trails)+codec.Work()); left-- {
			for i := range trails {
				bit := followTrail(trails[i], greed, r)
				if bit != ant.Bit(i) {
					codec.Flip(&ant, i)
				}
				trails[i][bit] += decay * (1 - trails[i][bit]) // the local update
			}
			codec.Evaluate(&ant)
			if ant.Cost < best.Cost {
				best.CopyFrom(&ant)
			}
		}
		for i := range trails {
			bit := best.Bit(i)
			trails[i][bit] += decay * (deposit - trails[i][bit]) // the global update
		}
	}
	return codec.Design(&best), nil
}

// followTrail is the pseudo-random proportional rule: with probability greed
// the stronger trail, and otherwise either in proportion to its strength.
func followTrail(trail [2]float64, greed float64, r *rng.Rand) (bit int) {
	share := trail[1] / (trail[0] + trail[1])
	if trail[0] != trail[1] {
		share *= 1 - greed
	}
	if trail[1] > trail[0] {
		share += greed
	}
	if r.Float() < share {
		return 1
	}
	return 0
}
