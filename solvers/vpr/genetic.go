package vpr

import (
	"cmp"
	"slices"

	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/moves"
)

func geneticParams(population string) []solvers.Param {
	return []solvers.Param{
		{Name: "population", Default: population, Min: 2, Max: 1e4, Integer: true, Help: "the routings in a generation"},
		{Name: "crossover", Default: "0.8", Min: 0, Max: 1, Help: "the probability that a child has two parents"},
		{Name: "mutation", Default: "0.6", Min: 0, Max: 1, Help: "the probability that a child makes a random move"},
	}
}

// individual is a chromosome, with one gene for each demand: its paths.
type individual struct {
	routing moves.Routing
	cost    float64
}

// genetic is a generational genetic algorithm (Goldberg, Genetic Algorithms in
// Search, Optimization and Machine Learning, 1989), with binary tournaments,
// uniform crossover and one elite.
func genetic(s *moves.State, opt solvers.Options) { evolve(s, opt, s.Cost) }

// evolve breeds generations. Evaluate returns the cost of the current routing, and may improve it first.
func evolve(s *moves.State, opt solvers.Options, evaluate func() float64) {
	size, crossover, mutation := opt.Int("population"), opt.Float("crossover"), opt.Float("mutation")
	born := func() individual {
		cost := evaluate()
		return individual{s.Routing(), cost}
	}
	population := []individual{born()}
	for len(population) < size && s.Going() {
		s.Scatter()
		population = append(population, born())
	}
	for s.Going() {
		next := []individual{slices.MinFunc(population, byCost)}
		for len(next) < size && s.Going() {
			child := tournament(s, population)
			if s.Random.Float() < crossover {
				child = cross(s, child, tournament(s, population))
			}
			s.Load(child)
			if s.Random.Float() < mutation {
				s.RandomMove()
			}
			next = append(next, born())
		}
		population = next
	}
}

func byCost(a, b individual) int { return cmp.Compare(a.cost, b.cost) }

// tournament returns the cheaper of two random routings.
func tournament(s *moves.State, population []individual) moves.Routing {
	a, b := population[s.Random.Intn(len(population))], population[s.Random.Intn(len(population))]
	if b.cost < a.cost {
		return b.routing
	}
	return a.routing
}

// cross gives each demand its paths from one parent or the other.
func cross(s *moves.State, mother, father moves.Routing) moves.Routing {
	child := slices.Clone(mother)
	for k := range child {
		if s.Random.Intn(2) == 0 {
			child[k] = father[k]
		}
	}
	return child
}
