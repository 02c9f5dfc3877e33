package lns

import (
	"math"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/loads"
)

// drop takes a link down a step, and sends the traffic elsewhere.
func (s *Search) drop() {
	link := s.linkThat(s.grown)
	ceiling := s.lowerLoad(link)
	arc, excess := s.fullerArc(link), s.state.LinkLoad(link)-ceiling
	s.shed(link, ceiling)
	for at := link; s.chance(s.ChainChance); {
		at = s.moreWasteful(s.linkBeside(at), s.linkBeside(at))
		if at != link {
			s.shedStep(at)
		}
	}
	switch choice := s.worker.Random.Float(); {
	case choice < s.NeighbourChance:
		s.grantStep(s.linkBeside(link))
	case choice < s.NeighbourChance+s.DetourChance:
		s.grantDetour(arc, excess*s.worker.Random.Float())
	}
	s.liftBeside(link)
	s.recreate(loads.Bias{Capped: true, Link: link, Ceiling: ceiling})
	s.watch(link)
}

// open gives a link a step, and lets up to three links nearby lose one.
func (s *Search) open() {
	link := s.anyLink()
	s.grantStep(link)
	for range 1 + s.worker.Random.Intn(3) {
		other := s.linkBeside(link)
		if s.worker.Random.Intn(2) == 0 {
			other = s.linkBeside(other)
		}
		if other != link {
			s.shedStep(other)
		}
	}
	s.recreate(loads.Bias{})
}

// eject forces one or two demands off a link, if possible an overfull one.
func (s *Search) eject() {
	link := s.linkThat(s.state.Overfull)
	if !s.loaded(link) {
		link = s.linkThat(s.loaded)
	}
	lane := s.fullerLane(link)
	s.liftSome(lane, 1+s.worker.Random.Intn(2))
	s.recreate(loads.Bias{Capped: true, Link: link, Ceiling: s.state.LaneLoad(lane)})
}

// stir reroutes a few demands on a link and beside it.
func (s *Search) stir() {
	test := s.loaded
	if s.worker.Random.Intn(2) == 0 {
		test = s.state.Overfull
	}
	link := s.linkThat(test)
	s.liftSome(s.fullerLane(link), 1+s.worker.Random.Intn(s.Handful))
	s.liftBeside(link)
	var bias loads.Bias
	if s.chance(s.NoiseChance) {
		bias.Factors = s.noise()
	}
	s.recreate(bias)
}

func (s *Search) moreWasteful(a, b int32) int32 {
	if s.waste(b) > s.waste(a) {
		return b
	}
	return a
}

func (s *Search) shedStep(link int32) {
	if s.grown(link) {
		s.shed(link, s.lowerLoad(link))
	}
}

// shed lifts demands until a link is down to a load.
func (s *Search) shed(link int32, load float64) {
	forward, backward := s.problem.Lanes.OfLink(link)
	s.shedLane(forward, load)
	s.shedLane(backward, load)
}

func (s *Search) shedLane(lane int32, load float64) {
	const overshoot = 1.5 // times the excess, beyond which a demand is too large to be the first choice
	excess := func() float64 { return s.state.LaneLoad(lane) - load }
	if excess() <= 0 {
		return
	}
	users := s.users(lane)
	if s.chance(s.BySizeChance) {
		for _, k := range users { // largest first
			if s.problem.Demands[k].Bandwidth < overshoot*excess() && s.worker.Random.Intn(2) == 0 && s.state.Presses(int(k), lane, load) {
				s.lift(k)
			}
		}
	}
	for i := 0; i < len(users) && excess() > 0; i++ {
		if k := s.draw(users, i); s.state.Presses(int(k), lane, load) {
			s.lift(k)
		}
	}
}

// liftSome lifts up to so many random demands off a lane.
func (s *Search) liftSome(lane int32, count int) {
	users := s.users(lane)
	for i := range min(count, len(users)) {
		s.lift(s.draw(users, i))
	}
}

func (s *Search) liftBeside(link int32) {
	for range s.worker.Random.Intn(1 + s.Handful) {
		s.liftSome(s.problem.Lanes.Of(s.arcBeside(link)), 1)
	}
}

// grantStep makes a link's next step free to fill, until the demands are placed.
func (s *Search) grantStep(link int32) {
	if next := s.higherStep(link); !math.IsInf(next.Cost, 1) {
		s.state.Grant(link, next)
		s.move.granted = append(s.move.granted, link)
	}
}

// grantDetour makes room for some traffic on a cheap way around an arc. Placed
// one by one, small demands would never pay for that.
func (s *Search) grantDetour(arc int32, traffic float64) {
	s.state.SetBias(loads.Bias{Capped: true, Link: graph.Link(arc), Ceiling: -1, Factors: s.noise()})
	for _, a := range s.state.Detour(arc, traffic) {
		if _, step, _ := s.state.Steps(graph.Link(a)); s.state.LaneLoad(s.problem.Lanes.Of(a))+traffic > step.Load {
			s.grantStep(graph.Link(a))
		}
	}
}
