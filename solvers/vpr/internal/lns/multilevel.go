package lns

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/loads"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// searchSample is multilevel refinement (Walshaw, 2004), with two levels. Where a link
// has thousands of demands, a move that changes the purchase is slow. So a search on a
// sample of them chooses the purchase, and the others then take the room of those that
// stood for them, which is about so much work. It reports false if there is no sample.
func (s *Search) searchSample(refining float64) bool {
	w, before := s.worker, s.state.Routing()
	sample, strata := s.sample()
	if sample == nil {
		return false
	}
	found := make([]problem.Paths, len(sample.Demands))
	for i, d := range sample.Demands {
		found[i] = before[strata[d.Index][0]]
	}
	params := s.Params
	params.SampleFrom, params.Profiles = math.Inf(1), slices.Clone(s.Profiles)
	slices.Reverse(params.Profiles) // the soft ones suit small demands
	w.Within(min(s.SampleRounds*s.FirstRound*float64(len(sample.Demands)*len(sample.Links)), s.SampleShare*w.Left()), func() {
		w.Leaving(s.Caution*refining, 1-s.SampleShare, func() {
			found = w.Apart(sample, found, func() { New(sample, w, params).Run() })
		})
	})

	s.state.Empty()
	for i, d := range sample.Demands {
		s.state.Weigh(int(strata[d.Index][0]), d.Bandwidth)
		s.state.Place(int(strata[d.Index][0]), found[i])
	}
	s.stepCost = s.typicalStep()
	// The fewer steps the links have, the more it matters to keep within them, and the less that paths are short.
	profile, lumpy := s.Profiles[0], min(1, s.stepCost*float64(len(s.problem.Links))/s.state.Cost())
	profile.Weight, profile.Toll = 1+lumpy*(profile.Weight-1), 1+lumpy*(profile.Toll-1)
	s.penalties.begin(s.state, &profile)
	s.penalties.adapt(s.state, false)
	for link := range int32(len(s.problem.Links)) {
		_, step, _ := s.state.Steps(link)
		s.state.Grant(link, step)
	}
	for _, i := range w.Random.Perm(len(strata)) {
		if s.refine(strata[i], before); !s.going() {
			return true
		}
	}
	s.trajectory = trajectory{cost: math.Inf(1)}
	s.fit()
	for link := range int32(len(s.problem.Links)) {
		s.state.Grant(link, price.Step{})
	}
	return true
}

// refine places a stratum's demands in place of its first, which has stood for all.
// Where it can, each keeps to the links of the earlier ones, which saves most of the search.
func (s *Search) refine(stratum []int32, before []problem.Paths) {
	corridor := make([]bool, len(s.problem.Links))
	widen := func(by problem.Paths) {
		for _, arc := range slices.Concat(by.Route, by.Backup) {
			corridor[graph.Link(arc)] = true
		}
	}
	widen(s.state.Lift(int(stratum[0])))
	s.state.Weigh(int(stratum[0]), s.problem.Demands[stratum[0]].Bandwidth)
	for _, k := range stratum {
		widen(problem.Paths{Route: s.problem.Demands[k].Current})
		s.state.SetBias(loads.Bias{Within: corridor})
		best, found := s.state.Cheapest(int(k), nil)
		s.state.SetBias(loads.Bias{})
		if !found {
			if best, found = s.state.Cheapest(int(k), nil); !found {
				best = before[k]
			}
			widen(best)
		}
		s.state.Place(int(k), best)
	}
}

// fit moves demands off the overfull links, at rising prices, until they fit or have grown.
func (s *Search) fit() {
	for more := true; more && s.going(); s.penalties.adapt(s.state, false) {
		more = false
		for link := range int32(len(s.problem.Links)) {
			if s.state.Overfull(link) {
				s.relieve(link)
				more = more || !s.state.BeyondLimit(link)
			}
		}
		s.commit()
		s.offer()
	}
}

// relieve reroutes the demands that keep a link overfull, until many in a row find nothing better.
func (s *Search) relieve(link int32) {
	lane := s.fullerLane(link)
	users := s.users(lane)
	below, _, _ := s.state.Steps(link)
	for i, failures := 0, 0; i < len(users) && failures < s.MostFailures && s.state.Overfull(link) && s.going(); i++ {
		if k := s.draw(users, i); s.state.Presses(int(k), lane, below.Load) {
			if failures++; s.improve(k) {
				failures = 0
			}
		}
	}
}
