package ruin

import (
	"math"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/planning/layout"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

func (s *Search) shared() bool { return s.model.Instance.Protection == network.Shared }

func (s *Search) anyLink() int32 { return int32(s.random.Intn(len(s.model.Links))) }

// linkThat draws links until one passes the test, or it has tried many.
func (s *Search) linkThat(test func(link int32) bool) int32 {
	link := s.anyLink()
	for tries := 0; tries < 20 && !test(link); tries++ {
		link = s.anyLink()
	}
	return link
}

func (s *Search) loaded(link int32) bool { return s.layout.LinkLoad(link) > 0 }

func (s *Search) bought(link int32) bool {
	below, _, _ := s.layout.Steps(link)
	return below.Load >= 0
}

func (s *Search) fullerLane(link int32) int32 {
	forward, backward := s.model.LanesOf(link)
	if s.layout.LaneLoad(backward) > s.layout.LaneLoad(forward) {
		return backward
	}
	return forward
}

// shed lifts random demands until a lane is down to a load.
func (s *Search) shed(lane int32, load float64) {
	users := s.layout.Users(s.move.users[:0], lane)
	for i := 0; i < len(users) && s.layout.LaneLoad(lane) > load; i++ {
		if k := s.draw(users, i); s.layout.Presses(int(k), lane, load) {
			s.lift(k)
		}
	}
	s.move.users = users
}

// sample lifts up to so many random demands off a lane.
func (s *Search) sample(lane int32, count int) {
	users := s.layout.Users(s.move.users[:0], lane)
	for i := range min(count, len(users)) {
		s.lift(s.draw(users, i))
	}
	s.move.users = users
}

// beside returns a random arc at one of a link's ends.
func (s *Search) beside(link int32) int32 {
	end := s.model.Head(2*link + int32(s.random.Intn(2)))
	arcs := s.model.Out[end]
	if len(s.model.In[end]) > 0 && (len(arcs) == 0 || s.random.Intn(2) == 0) {
		arcs = s.model.In[end]
	}
	if len(arcs) == 0 {
		return 2 * link
	}
	return arcs[s.random.Intn(len(arcs))].Link
}

func (s *Search) liftBeside(link int32) {
	for range s.random.Intn(1 + int(extra)) {
		s.sample(s.model.Lane(s.beside(link)), 1)
	}
}

func (s *Search) drop() {
	link := s.linkThat(s.bought)
	below, _, _ := s.layout.Steps(link)
	ceiling := below.Load
	if ceiling < 0 {
		ceiling = 0
	} else if s.random.Intn(8) == 0 {
		lower, _ := s.model.Links[link].StepAt(ceiling * (1 - network.Tolerance))
		ceiling = max(0, lower.Load)
	}
	excess := s.layout.LinkLoad(link) - ceiling
	arc := 2 * link
	forward, backward := s.model.LanesOf(link)
	if s.fullerLane(link) != forward {
		arc++
	}
	s.shed(forward, ceiling)
	if backward != forward {
		s.shed(backward, ceiling)
	}
	bias := layout.Bias{Capped: true, Link: link, Ceiling: ceiling}
	switch choice := s.random.Float(); {
	case choice < detourShare/2:
		s.grantStep(model.Link(s.beside(link)))
	case choice < detourShare:
		s.layout.SetBias(layout.Bias{Capped: true, Link: link, Ceiling: -1, Factors: s.noise()})
		excess *= s.random.Float()
		for _, a := range s.layout.Detour(arc, excess) {
			_, step, _ := s.layout.Steps(model.Link(a))
			if s.layout.LaneLoad(s.model.Lane(a))+excess > step.Load {
				s.grantStep(model.Link(a))
			}
		}
	}
	s.liftBeside(link)
	s.recreate(bias)
	s.watch(link)
}

func (s *Search) noise() []float64 {
	for i := range s.move.factors {
		s.move.factors[i] = 1 + noise*s.random.Float()
	}
	return s.move.factors
}

func (s *Search) grantStep(link int32) {
	_, step, above := s.layout.Steps(link)
	if s.layout.Overfull(link) {
		above = step
	}
	if !math.IsInf(above.Cost, 1) {
		s.grant(link, above)
	}
}

func (s *Search) open() {
	link := s.anyLink()
	s.grantStep(link)
	for range 1 + s.random.Intn(3) {
		other := model.Link(s.beside(link))
		if s.random.Intn(2) == 0 {
			other = model.Link(s.beside(other))
		}
		below, _, _ := s.layout.Steps(other)
		if other == link || below.Load < 0 {
			continue
		}
		forward, backward := s.model.LanesOf(other)
		s.shed(forward, below.Load)
		if backward != forward {
			s.shed(backward, below.Load)
		}
	}
	s.recreate(layout.Bias{})
}

func (s *Search) eject() {
	link := s.linkThat(s.layout.Overfull)
	if !s.loaded(link) {
		link = s.linkThat(s.loaded)
	}
	lane := s.fullerLane(link)
	s.sample(lane, 1+s.random.Intn(2))
	ceiling := s.layout.LaneLoad(lane)
	s.recreate(layout.Bias{Capped: true, Link: link, Ceiling: ceiling})
}

func (s *Search) stir() {
	link := s.linkThat(s.loaded)
	if s.random.Intn(2) == 0 {
		link = s.linkThat(s.layout.Overfull)
	}
	s.sample(s.fullerLane(link), 1+s.random.Intn(int(extra)))
	s.liftBeside(link)
	bias := layout.Bias{}
	if s.random.Intn(2) == 0 {
		bias.Factors = s.noise()
	}
	s.recreate(bias)
}

// repair moves single demands off the overfull links that the move has loaded.
func (s *Search) repair(threshold float64) {
	m := &s.move
	for next := 0; next < len(m.strain) && next < int(repairLinks); next++ {
		if s.layout.Energy()-threshold > hopeless*s.relief(m.strain[next:]) {
			return
		}
		link := m.strain[next]
		lane := s.fullerLane(link)
		users := s.layout.Users(m.users[:0], lane)
		for i, failures := 0, 0; i < len(users) && failures < int(repairTries) && s.layout.Overfull(link); i++ {
			if !s.improve(s.draw(users, i)) {
				failures++
			}
		}
		m.users = users
	}
}

func (s *Search) relief(links []int32) (total float64) {
	for _, link := range links {
		total += s.layout.Penalty(link)
	}
	return total
}

func (s *Search) improve(k int32) bool {
	before := s.layout.Energy()
	s.note(k)
	last := s.layout.Lift(int(k))
	if !s.model.Protected() {
		p, found := s.layout.Cheaper(int(k))
		if found {
			s.place(k, p)
		} else {
			s.layout.Place(int(k), last)
		}
		return found
	}
	s.place(k, s.cheapest(k))
	if s.layout.Energy() > before+1e-9*s.stepCost {
		s.layout.Lift(int(k))
		s.layout.Place(int(k), last)
	}
	return s.layout.Energy() < before-1e-9*s.stepCost
}
