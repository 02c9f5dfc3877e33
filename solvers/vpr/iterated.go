package vpr

import (
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/moves"
)

var iteratedParams = []solvers.Param{
	{Name: "kick", Default: "3", Min: 0, Max: 1e6, Integer: true, Help: "the random moves before each descent; 0 starts from a random routing"},
}

// iterated is iterated local search: it disturbs the best routing so far, and
// descends again. It has the other heuristics' moves and none of their strategy,
// so it is the control that they are measured against.
func iterated(s *moves.State, opt solvers.Options) {
	kick := opt.Int("kick")
	least := s.Descend()
	best := s.Routing()
	for s.Going() {
		if kick == 0 {
			s.Scatter()
		}
		for left := kick; left > 0 && s.Going(); left-- {
			s.RandomMove()
		}
		if cost := s.Descend(); cost <= least {
			best, least = s.Routing(), cost
		} else {
			s.Load(best)
		}
	}
}
