package lns

import (
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// sample is stratified sampling. It returns a problem with one demand for each stratum: the
// stratum's first, with the traffic of all and the stratum's number as its Index. It returns
// nil if there is no purchase to choose, or the demands are too few, or the nodes too many.
func (s *Search) sample() (sample *problem.Problem, strata [][]int32) {
	const stepsPerDemand = 200
	p, links := s.problem, float64(len(s.problem.Links))
	stairs := p.Instance.Features()&(network.FeatureModules|network.FeatureSetupCosts) != 0
	if !stairs || float64(len(p.Demands)) < s.SampleFrom*links || len(p.Out) > problem.MaxTableNodes {
		return nil, nil
	}
	lengths := make([]float64, p.Lanes.Count())
	for lane := range lengths {
		lengths[lane] = s.penalties.unit[p.Lanes.Link(int32(lane))]
	}
	r := sampler{demands: p.Demands, most: p.Traffic / (s.Strata * links), random: s.worker.Random}
	if r.dist = paths.NewRouter(p.Network, s.worker).Distances(lengths); r.dist == nil {
		return nil, nil
	}
	all := make([]int32, len(p.Demands))
	for k := range all {
		all[k] = int32(k)
	}
	r.divide(all)
	drawn := r.draw()
	for i := range drawn {
		if len(r.strata[i]) > 1 {
			drawn[i].Bandwidth *= 1 + s.Margin
		}
	}
	s.worker.Spend(p.TableSteps() + stepsPerDemand*len(all))
	return p.With(drawn), r.strata
}

// sampler divides demands into strata whose ends lie close together.
type sampler struct {
	demands []problem.Demand
	dist    [][]float64
	most    float64 // traffic in a stratum of several demands
	random  *rng.Rand
	strata  [][]int32
}

// divide halves some demands, by the end at which they lie further apart, until the parts are small.
func (s *sampler) divide(members []int32) {
	if len(members) == 1 || s.traffic(members) <= s.most {
		s.strata = append(s.strata, members)
		return
	}
	end := func(k int32) int32 { return s.demands[k].From }
	a, b := s.poles(members, end)
	target := func(k int32) int32 { return s.demands[k].To }
	if c, d := s.poles(members, target); s.dist[c][d] > s.dist[a][b] {
		a, b, end = c, d, target
	}
	half := 0
	for i, k := range members {
		if s.dist[a][end(k)] < s.dist[b][end(k)] {
			members[i], members[half] = members[half], k
			half++
		}
	}
	if half == 0 || half == len(members) {
		half = len(members) / 2
	}
	s.divide(members[:half])
	s.divide(members[half:])
}

// poles returns two ends that are far apart.
func (s *sampler) poles(members []int32, end func(k int32) int32) (a, b int32) {
	b = end(members[s.random.Intn(len(members))])
	for range 2 {
		a = b
		for _, k := range members {
			if n := end(k); s.dist[a][n] > s.dist[a][b] {
				b = n
			}
		}
	}
	return a, b
}

func (s *sampler) traffic(members []int32) (sum float64) {
	for _, k := range members {
		sum += s.demands[k].Bandwidth
	}
	return sum
}

// draw picks a member of each stratum by bandwidth, and puts it first.
func (s *sampler) draw() (drawn []problem.Demand) {
	met := make([]bool, len(s.dist))
	add := func(members []int32) {
		d := s.demands[members[0]]
		d.Index, d.Bandwidth = len(drawn), s.traffic(members)
		d.MoveCost *= d.Bandwidth / s.demands[members[0]].Bandwidth
		drawn, met[d.From], met[d.To] = append(drawn, d), true, true
	}
	for _, members := range s.strata {
		left := s.random.Float() * s.traffic(members)
		i := max(0, slices.IndexFunc(members, func(k int32) bool { left -= s.demands[k].Bandwidth; return left < 0 }))
		members[0], members[i] = members[i], members[0]
		add(members)
	}
	// A node that no drawn demand ends at would be left without links.
	for at, members := range s.strata {
		for i := len(members) - 1; i > 0; i-- {
			if k := members[i]; !met[s.demands[k].From] || !met[s.demands[k].To] {
				members = slices.Delete(members, i, i+1)
				s.strata = append(s.strata, []int32{k})
				s.strata[at] = members
				drawn[at].Bandwidth = s.traffic(members)
				add([]int32{k})
			}
		}
	}
	return drawn
}
