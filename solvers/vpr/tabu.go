package vpr

import (
	"math"
	"slices"

	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/moves"
)

var tabuParams = []solvers.Param{
	{Name: "tenure", Default: "10", Min: 0, Max: 1e6, Integer: true, Help: "a demand that moved stays for up to this many iterations"},
	{Name: "candidates", Default: "40", Min: 1, Max: 1e6, Integer: true, Help: "the random moves that an iteration chooses from"},
}

// tabu is tabu search (Glover, Tabu search, part I, 1989). Each iteration makes
// the best move of a candidate list, even if it adds to the cost. A move is tabu
// if it changes a demand that moved lately, unless it beats the best routing so far.
//
// Deviation: each tenure is drawn at random, which breaks cycles.
func tabu(s *moves.State, opt solvers.Options) {
	tenure, candidates := opt.Int("tenure"), opt.Int("candidates")
	freeFrom := make([]int, s.Demands()) // the iteration from which each demand may move again
	best := s.Descend()
	for iteration := 0; s.Going(); iteration++ {
		isTabu := func(k int) bool { return iteration < freeFrom[k] }
		chosen, least := moves.Move{}, math.Inf(1)
		for tried := 0; tried < candidates && s.Going(); tried++ {
			move := s.RandomMove()
			cost := s.Cost()
			s.Undo(move)
			allowed := cost < best || !slices.ContainsFunc(move.Demands, isTabu)
			if allowed && len(move.Demands) > 0 && cost < least {
				chosen, least = move, cost
			}
		}
		s.Redo(chosen)
		for _, k := range chosen.Demands {
			freeFrom[k] = iteration + 1 + s.Random.Intn(tenure+1)
		}
		best = min(best, least)
	}
}
