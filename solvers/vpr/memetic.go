package vpr

import (
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/moves"
)

// memetic is a memetic algorithm (Moscato, On evolution, search, optimization,
// genetic algorithms and martial arts, 1989): the genetic algorithm, in which every
// routing descends to a local optimum before it joins the population. The report's
// Appendix C does the same for capacity assignment.
func memetic(s *moves.State, opt solvers.Options) { evolve(s, opt, s.Descend) }
