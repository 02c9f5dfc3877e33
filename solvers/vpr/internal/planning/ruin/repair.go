package ruin

// Repair is most of a move's work, and most moves are past saving.
const (
	// mostRepairs is how many overfull links one move may try to relieve.
	mostRepairs = 12
	// mostFailures is how many of a link's demands may find nothing better before the link is left.
	mostFailures = 14
	// optimism is how much repair is taken to gain at most, in the penalties that it could remove.
	optimism = 1.6
	// negligible is the share of a typical step that counts as a rounding error.
	negligible = 1e-9
)

// repair moves single demands off the overfull links that a move has loaded, as
// long as that could bring the energy down to the threshold.
func (s *Search) repair(threshold float64) {
	m := &s.move
	for next := 0; next < min(len(m.strained), mostRepairs); next++ {
		penalties := 0.0
		for _, link := range m.strained[next:] {
			penalties += s.layout.Penalty(link)
		}
		if s.layout.Energy()-threshold > optimism*penalties {
			return
		}
		link := m.strained[next]
		users := s.users(s.fullerLane(link))
		for i, failures := 0, 0; i < len(users) && failures < mostFailures && s.layout.Overfull(link); i++ {
			if !s.improve(s.draw(users, i)) {
				failures++
			}
		}
	}
}

// improve reroutes a demand unless that raises the energy, and reports whether it fell.
func (s *Search) improve(k int32) bool {
	before, noticeable := s.layout.Energy(), negligible*s.stepCost
	s.note(k)
	last := s.layout.Lift(int(k))
	if !s.model.Protected() {
		cheaper, found := s.layout.Cheaper(int(k))
		if found {
			s.place(k, cheaper)
		} else {
			s.layout.Place(int(k), last)
		}
		return found
	}
	s.place(k, s.cheapest(k))
	if s.layout.Energy() > before+noticeable {
		s.layout.Lift(int(k))
		s.layout.Place(int(k), last)
	}
	return s.layout.Energy() < before-noticeable
}
