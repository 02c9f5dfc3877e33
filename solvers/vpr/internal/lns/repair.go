package lns

// repair moves single demands off the overfull links that a move has loaded, as
// long as that could bring the energy down to the threshold.
func (s *Search) repair(threshold float64) {
	m := &s.move
	for next := 0; next < min(len(m.strained), s.MostRepairs); next++ {
		penalties := 0.0
		for _, link := range m.strained[next:] {
			penalties += s.state.Penalty(link)
		}
		if s.state.Energy()-threshold > s.Optimism*penalties {
			return
		}
		link := m.strained[next]
		users := s.users(s.fullerLane(link))
		for i, failures := 0, 0; i < len(users) && failures < s.MostFailures && s.state.Overfull(link); i++ {
			if !s.improve(s.draw(users, i)) {
				failures++
			}
		}
	}
}

// improve reroutes a demand unless that raises the energy, and reports whether it fell.
func (s *Search) improve(k int32) bool {
	before, noticeable := s.state.Energy(), s.Negligible*s.stepCost
	s.note(k)
	last := s.state.Lift(int(k))
	if !s.problem.Backups {
		cheaper, found := s.state.Cheaper(int(k))
		if found {
			s.place(k, cheaper)
		} else {
			s.state.Place(int(k), last)
		}
		return found
	}
	s.place(k, s.cheapest(k))
	if s.state.Energy() > before+noticeable {
		s.state.Lift(int(k))
		s.state.Place(int(k), last)
	}
	return s.state.Energy() < before-noticeable
}
