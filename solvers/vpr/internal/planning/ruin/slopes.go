package ruin

import (
	"context"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/planning/start"
)

const (
	// vast is how many times all the work a first round must need for slope scaling to pay.
	vast = 5
	// scalingShare is the most of the work that it takes.
	scalingShare = 0.4
	// scalingPatience is how many passes in a row may find nothing better.
	scalingPatience = 4
	// scalingPace is the weight of a pass's prices against the earlier ones. At 1 the routing swings to and fro.
	scalingPace = 0.5
	// dearest is the most that a length becomes, in the link's unit prices.
	dearest = 30
)

// scaleSlopes is dynamic slope scaling (Kim and Pardalos, 1999): route everything
// on shortest paths, make each link's length what a unit then costs on it, and
// repeat. It moves whole trees at once, so on a network too large for many rounds
// it gathers traffic onto few links far sooner than moves do.
func (s *Search) scaleSlopes() {
	lengths := slices.Clone(s.prices.unit)
	end := s.meter.Used() + scalingShare*s.meter.Left()
	for failures := 0; failures < scalingPatience && s.going() && s.meter.Used() < end; failures++ {
		for i := range lengths {
			if load := s.layout.LinkLoad(int32(i)); load > 0 {
				unit := min(s.model.Links[i].Cost(load)/load, dearest*s.prices.unit[i])
				lengths[i] += scalingPace * (unit - lengths[i])
			}
		}
		design, err := start.Shortest(stopped(), s.model, lengths, 1)
		if err != nil {
			return
		}
		const stepsPerNode = 10 // of one tree
		s.meter.Spend(min(len(s.model.Out), len(s.model.Demands)) * (len(s.model.Links) + stepsPerNode*len(s.model.Out)))
		before := s.line.cost
		s.layout.Load(design.Paths)
		s.offer()
		if s.line.cost < before {
			failures = -1
		}
	}
}

// stopped returns a context that has ended, so that no hop limit is worth a long search.
func stopped() context.Context {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	return ctx
}
