package lns

import (
	"slices"

	"example.com/brownfield/solvers/vpr/internal/paths"
)

// scaleSlopes is dynamic slope scaling (Kim and Pardalos, 1999): route everything
// on shortest paths, make each link's length what a unit then costs on it, and
// repeat. It moves whole trees at once, so on a network too large for many rounds
// it gathers traffic onto few links far sooner than moves do.
func (s *Search) scaleSlopes() {
	lengths := slices.Clone(s.penalties.unit)
	end := s.worker.Used() + s.ScalingShare*s.worker.Left()
	for failures := 0; failures < s.ScalingPatience && s.going() && s.worker.Used() < end; failures++ {
		for i := range lengths {
			if load := s.state.LinkLoad(int32(i)); load > 0 {
				unit := min(s.problem.Links[i].Cost(load)/load, s.Dearest*s.penalties.unit[i])
				lengths[i] += s.ScalingPace * (unit - lengths[i])
			}
		}
		shortest, err := paths.Shortest(s.problem, lengths, s.worker, 1)
		if err != nil {
			return
		}
		before := s.trajectory.cost
		s.state.Load(shortest)
		s.offer()
		if s.trajectory.cost < before {
			failures = -1
		}
	}
}
