package moves

import "example.com/brownfield/solvers/vpr/internal/loads"

const (
	// mostNoise is the factor by which a link's price may be raised in a random routing.
	mostNoise = 3
	// leastGain is the share of the cost below which a gain may be a rounding error.
	leastGain = 1e-9
)

// Build routes the demands afresh in random order, each on the paths that choose
// returns beside those before it. If the run ends meanwhile, the rest keep their paths.
func (s *State) Build(choose func(k int) Paths) {
	for k := range s.Demands() {
		s.state.Lift(k)
	}
	for _, k := range s.Random.Perm(s.Demands()) {
		paths := s.state.Paths(k)
		if s.Going() {
			paths = choose(k)
		}
		s.state.Place(k, paths)
	}
}

// Scatter builds a random routing: each demand takes its cheapest paths at prices that are raised at random.
func (s *State) Scatter() {
	for i := range s.factors {
		s.factors[i] = s.Random.Between(1, mostNoise)
	}
	s.state.SetBias(loads.Bias{Factors: s.factors})
	s.Build(s.Cheapest)
	s.state.SetBias(loads.Bias{})
}

// Cheapest returns the paths that add least for the demand whose turn it is in [State.Build].
func (s *State) Cheapest(k int) Paths {
	if paths, found := s.state.Cheapest(k, nil); found {
		return paths
	}
	return s.state.Paths(k)
}

// Added returns what that demand would add on the given paths. It overstates a shared backup.
func (s *State) Added(k int, paths Paths) (cost float64) {
	s.spend(1 + len(paths.Route) + len(paths.Backup))
	for _, arcs := range [][]int32{paths.Route, paths.Backup} {
		for _, arc := range arcs {
			cost += s.state.Added(arc, s.problem.Demands[k].Bandwidth)
		}
	}
	return cost + s.problem.Demands[k].Pays(paths.Route)
}

// Descend gives one demand after another its cheapest paths, until a pass over all gains nothing. It returns the cost.
func (s *State) Descend() float64 {
	for last := s.Cost(); ; {
		for k := 0; k < s.Demands() && s.Going(); k++ {
			s.state.Lift(k)
			s.place(k, loads.Bias{})
		}
		cost := s.Cost()
		if cost >= last*(1-leastGain) {
			return cost
		}
		last = cost
	}
}
