package ca

import (
	"context"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/bitstring"
	"example.com/brownfield/solvers/ca/internal/flips"
	"example.com/brownfield/solvers/ca/internal/squareroot"
	"example.com/brownfield/solvers/ca/internal/steps"
	"example.com/brownfield/solvers/internal/builtin"
)

// genetic is the genetic algorithm of Appendix B, and with memetic set the
// algorithm of Appendix C, which applies CA_LM after crossover and after mutation.
//
// Deviation: Appendix B does not say which string elitism discards. It is a
// random one, as in Appendix C.
type genetic struct {
	seeded  float64 // the share of the first strings that come from a search
	memetic bool
}

func (g genetic) solve(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	if err := needTwoPieces(in, "ga0, ga1, ga2 or ma"); err != nil {
		return nil, err
	}
	codec, r, meter := newCodec(in), rng.New(opt.Seed), newMeter(ctx, opt)
	mutation := bitstring.NewMutation(opt.Float("mutation"))
	evaluate := codec.Evaluate
	if opt.Text("fitness") == "plain" {
		evaluate = plainFitness(in, codec, meter)
	}
	passes := passBudget(opt)
	develop := func(child *bitstring.String) {
		if g.memetic {
			passes -= codec.Descend(child)
		}
		codec.Mutate(child, mutation, r)
		if g.memetic {
			passes -= codec.Descend(child)
		}
		evaluate(child)
		passes--
	}

	size := opt.Int("population")
	population := make([]bitstring.String, size)
	for i := range population {
		if i < int(g.seeded*float64(size)) && meter.Spend(codec.Work()) {
			passes -= searchedString(meter, in, opt, codec, &population[i], passes, r)
		} else {
			codec.Randomise(&population[i], r)
		}
		evaluate(&population[i])
		passes--
	}
	var best, sibling bitstring.String
	best.CopyFrom(fittest(population))
	next := make([]bitstring.String, size)
	for generation := ownCount(opt, "generations"); generation > 0 && passes > 0 && meter.Spend(codec.Work()+steps.Parents*size); generation-- {
		for i := range next {
			father, mother := selectParents(population, r)
			codec.Crossover(father, mother, &next[i], &sibling, r)
			develop(&next[i])
			develop(&sibling)
			if sibling.Cost < next[i].Cost {
				next[i], sibling = sibling, next[i]
			}
		}
		if child := fittest(next); child.Cost < best.Cost {
			best.CopyFrom(child)
		}
		next[r.Intn(size)].CopyFrom(fittest(population)) // elitism
		population, next = next, population
	}
	return codec.Design(&best), nil
}

// searchedString sets a string to what a search finds from a random one, and
// returns the passes that it took. The papers use CA_LM. Appendix B ends by
// proposing annealing and tabu search, which here keep to the passes and steps that are left.
func searchedString(meter *builtin.Meter, in *network.Instance, opt solvers.Options, codec *bitstring.Codec, s *bitstring.String, left int, r *rng.Rand) (passes int) {
	if opt.Text("start") == "lm" {
		codec.Randomise(s, r)
		return codec.Descend(s)
	}
	walk := flips.Start(in, r)
	if opt.Text("start") == "tabu" {
		passes = tabuSearch(meter, walk, opt.Int("effort"), defaultTenure, left, r)
	} else {
		passes = max(0, min(opt.Int("effort"), left))
		cool(meter, walk, passes, 1, defaultCold, r)
	}
	codec.Encode(walk.BestSlopes(), s)
	return passes
}

// plainFitness evaluates a string as the paper does: Eq. 8, 7 and 3 on every link.
func plainFitness(in *network.Instance, codec *bitstring.Codec, meter *builtin.Meter) func(*bitstring.String) {
	slopes := make([]float64, len(in.Links))
	capacities := make([]float64, len(in.Links))
	return func(s *bitstring.String) {
		meter.Spend(steps.Plain * len(slopes))
		codec.Decode(s, slopes)
		s.Cost = squareroot.Design(in, slopes, capacities)
	}
}

func fittest(population []bitstring.String) *bitstring.String {
	best := &population[0]
	for i := range population {
		if population[i].Cost < best.Cost {
			best = &population[i]
		}
	}
	return best
}

// selectParents holds tournaments between two different strings until it has two
// different winners. It needs three strings, since the worst never wins.
func selectParents(population []bitstring.String, r *rng.Rand) (father, mother *bitstring.String) {
	tournament := func() *bitstring.String {
		i := r.Intn(len(population))
		j := (i + 1 + r.Intn(len(population)-1)) % len(population)
		if population[j].Cost < population[i].Cost {
			return &population[j]
		}
		return &population[i]
	}
	father = tournament()
	for mother = father; mother == father; {
		mother = tournament()
	}
	return father, mother
}
