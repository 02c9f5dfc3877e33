package lns

import (
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/price"
)

func (s *Search) chance(p float64) bool { return s.worker.Random.Float() < p }

// draw swaps a random later entry into place i, and returns it.
func (s *Search) draw(list []int32, i int) int32 {
	j := i + s.worker.Random.Intn(len(list)-i)
	list[i], list[j] = list[j], list[i]
	return list[i]
}

func (s *Search) anyLink() int32 { return int32(s.worker.Random.Intn(len(s.problem.Links))) }

// linkThat draws links until one passes the test, and after many takes any.
func (s *Search) linkThat(test func(link int32) bool) int32 {
	const draws = 20
	link := s.anyLink()
	for i := 0; i < draws && !test(link); i++ {
		link = s.anyLink()
	}
	return link
}

func (s *Search) loaded(link int32) bool { return s.state.LinkLoad(link) > 0 }

// grown reports whether a link is above its first step.
func (s *Search) grown(link int32) bool {
	below, _, _ := s.state.Steps(link)
	return below.Load >= 0
}

// fullerArc returns the direction of a link that decides its load.
func (s *Search) fullerArc(link int32) int32 {
	forward, backward := s.problem.Lanes.OfLink(link)
	if s.state.LaneLoad(backward) > s.state.LaneLoad(forward) {
		return 2*link + 1
	}
	return 2 * link
}

func (s *Search) fullerLane(link int32) int32 { return s.problem.Lanes.Of(s.fullerArc(link)) }

// arcBeside returns a random arc at one of a link's ends.
func (s *Search) arcBeside(link int32) int32 {
	end := s.problem.Head(2*link + int32(s.worker.Random.Intn(2)))
	out, in := s.problem.Out[end], s.problem.In[end]
	if len(out)+len(in) == 0 {
		return 2 * link
	}
	i := s.worker.Random.Intn(len(out) + len(in))
	if i < len(out) {
		return out[i].Link
	}
	return in[i-len(out)].Link
}

func (s *Search) linkBeside(link int32) int32 { return graph.Link(s.arcBeside(link)) }

// waste is what a link's top step costs for each unit that it carries, in unit prices.
func (s *Search) waste(link int32) float64 {
	below, step, _ := s.state.Steps(link)
	if below.Load < 0 {
		return 0
	}
	return (step.Cost - below.Cost) / (s.state.LinkLoad(link) - below.Load) / s.penalties.unit[link]
}

// noise returns a random factor on each link's price.
func (s *Search) noise() []float64 {
	const most = 0.3 // enough to reorder paths that differ by a link in three
	for i := range s.move.factors {
		s.move.factors[i] = 1 + most*s.worker.Random.Float()
	}
	s.worker.Spend(len(s.move.factors))
	return s.move.factors
}

// lowerLoad returns the load of a lower step of a link, or zero if it has none.
func (s *Search) lowerLoad(link int32) float64 {
	down := func(step price.Step) price.Step {
		lower, _ := s.problem.Links[link].StepAt(step.Load * (1 - network.Tolerance))
		return lower
	}
	chosen, top, _ := s.state.Steps(link)
	saving := func(step price.Step) float64 { return (top.Cost - step.Cost) / (s.state.LinkLoad(link) - step.Load) }
	if !s.chance(s.NearestChance) {
		for step, seen := chosen, 1; step.Load > 0 && seen < s.StepsSeen; seen++ {
			step = down(step)
			if step.Load >= 0 && saving(step) > saving(chosen) {
				chosen = step
			}
		}
	}
	if chosen.Load > 0 && s.chance(s.FurtherChance) {
		chosen = down(chosen)
	}
	return max(0, chosen.Load)
}

// higherStep returns a step above the one that a link pays for. Its cost is +Inf if there is none.
func (s *Search) higherStep(link int32) price.Step {
	const clearly = 0.95 // of the price per unit, so that two equal modules do not beat one
	below, paid, chosen := s.state.Steps(link)
	if s.state.Overfull(link) {
		paid, chosen = below, paid
	}
	rate := func(step price.Step) float64 { return (step.Cost - paid.Cost) / (step.Load - paid.Load) }
	if !s.chance(s.NearestChance) {
		for step, seen := chosen, 1; seen < s.StepsSeen; seen++ {
			step = s.problem.Links[link].Next(step)
			if rate(step) < clearly*rate(chosen) {
				chosen = step
			}
		}
	}
	return chosen
}
