package vpr

import (
	"math"

	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/moves"
)

var annealParams = []solvers.Param{
	{Name: "hot", Default: "0.1", Min: 1e-9, Max: 1e3, Help: "the first temperature, in mean costs of a link"},
	{Name: "cold", Default: "0.005", Min: 1e-9, Max: 1e3, Help: "the last temperature"},
}

// anneal is simulated annealing (Kirkpatrick, Gelatt and Vecchi, Optimization by
// simulated annealing, 1983). A move that adds Δ to the cost is accepted with
// probability exp(−Δ/T), and T falls geometrically over the run.
func anneal(s *moves.State, opt solvers.Options) {
	hot, cold := opt.Float("hot"), opt.Float("cold")
	cost := s.Descend()
	for s.Going() {
		temperature := s.LinkCost() * hot * math.Pow(cold/hot, s.Spent())
		move := s.RandomMove()
		if next := s.Cost(); next <= cost || s.Random.Float() < math.Exp((cost-next)/temperature) {
			cost = next
		} else {
			s.Undo(move)
		}
	}
}
