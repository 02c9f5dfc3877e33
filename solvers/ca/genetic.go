package ca

import (
	"context"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

const (
	populationSize = 100
	mutationRate   = 0.01
)

// genetic is the genetic algorithm of Appendix B, and with memetic set the
// algorithm of Appendix C, which applies CA_LM after crossover and after mutation.
//
// Deviation: Appendix B does not say which string elitism discards. It is a
// random one, as in Appendix C.
type genetic struct {
	seeded  int // how many of the first strings CA_LM improves
	memetic bool
}

func (g genetic) solve(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	if err := needTwoPieces(in, "ga0, ga1, ga2 or ma"); err != nil {
		return nil, err
	}
	c, r := newCodec(in), rng.New(opt.Seed)
	population, next := make([]bitString, populationSize), make([]bitString, populationSize)
	for i := range population {
		if c.randomise(&population[i], r); i < g.seeded {
			c.descend(&population[i])
		}
		c.evaluate(&population[i])
	}
	var best, sibling bitString
	best.copyFrom(fittest(population))
	for generation := opt.Int("generations"); generation > 0 && ctx.Err() == nil; generation-- {
		for i := range next {
			father, mother := selectParents(population, r)
			c.crossover(father, mother, &next[i], &sibling, r)
			g.develop(c, &next[i], r)
			g.develop(c, &sibling, r)
			if sibling.cost < next[i].cost {
				next[i], sibling = sibling, next[i]
			}
		}
		if child := fittest(next); child.cost < best.cost {
			best.copyFrom(child)
		}
		next[r.Intn(populationSize)].copyFrom(fittest(population))
		population, next = next, population
	}
	return c.design(&best), nil
}

// develop takes a child from crossover to its fitness.
func (g genetic) develop(c *codec, child *bitString, r *rng.Rand) {
	if g.memetic {
		c.descend(child)
	}
	c.mutate(child, r)
	if g.memetic {
		c.descend(child)
	}
	c.evaluate(child)
}

func fittest(population []bitString) *bitString {
	best := &population[0]
	for i := range population {
		if population[i].cost < best.cost {
			best = &population[i]
		}
	}
	return best
}

// selectParents holds tournaments between two different strings until it has two different winners.
func selectParents(population []bitString, r *rng.Rand) (father, mother *bitString) {
	tournament := func() *bitString {
		i := r.Intn(len(population))
		a, b := &population[i], &population[(i+1+r.Intn(len(population)-1))%len(population)]
		if b.cost < a.cost {
			return b
		}
		return a
	}
	father = tournament()
	for mother = father; mother == father; {
		mother = tournament()
	}
	return father, mother
}

// crossover is uniform: where a random mask is set, the children swap parents.
func (c *codec) crossover(father, mother, first, second *bitString, r *rng.Rand) {
	first.copyFrom(father)
	second.copyFrom(mother)
	for w, word := range father.words {
		if differ := word ^ mother.words[w]; differ != 0 {
			swapped := differ & r.Uint64()
			c.setWord(first, w, word^swapped)
			c.setWord(second, w, mother.words[w]^swapped)
		}
	}
}

// mutate flips each bit with probability mutationRate, by drawing the distance to the next flip.
func (c *codec) mutate(s *bitString, r *rng.Rand) {
	for link := nextFlip(r); link < len(c.slopes); link += 1 + nextFlip(r) {
		c.flip(s, link)
	}
}

var perLogKeep = 1 / math.Log1p(-mutationRate)

func nextFlip(r *rng.Rand) int { return int(math.Log(r.Float()) * perLogKeep) }
