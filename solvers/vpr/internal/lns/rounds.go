package lns

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/loads"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// trajectory is the best routing that has grown from one start. It has no paths until one is feasible.
type trajectory struct {
	paths []problem.Paths
	cost  float64
}

// Run anneals until the meter stops or the incumbent is proven. It follows a trajectory
// until that stalls, and then starts another, because a round seldom changes
// which parts of the network carry the bulk of the traffic.
func (s *Search) Run() {
	if len(s.problem.Demands) == 0 {
		return
	}
	start := s.worker.Used()
	first := max(s.LeastRound, s.FirstRound*float64(len(s.problem.Demands)*len(s.problem.Links)))
	loading := s.state.Work()
	s.worker.Spend(loading)
	exploring := func() bool {
		left := s.worker.Left()
		return left >= s.FinalShare*(s.worker.Used()-start+left)
	}
	refining := s.Refining * float64(loading)
	if s.Vast*refining > s.worker.Left() { // a sample may not be refined in time. This also shows the search's speed
		s.worker.Within(float64(loading), s.sweep)
	}
	if s.Caution*refining > s.worker.Left() {
		s.sweep()
	}
	sampled := false
	for s.going() && exploring() && s.Caution*refining < s.worker.Left() && s.searchSample(refining) {
		sampled = true
	}
	if !sampled && first > s.Vast*s.worker.Left() {
		s.scaleSlopes()
	}
	turns := turns{credit: slices.Repeat([]float64{1}, len(s.Profiles))}
	for work := first; !sampled && s.going() && exploring(); work = max(first, s.RestartShare*(s.worker.Used()-start)) {
		if turns.rounds > 0 {
			s.startAfresh()
		}
		turns.rounds, turns.failures = 0, 0
		for end := s.worker.Used() + s.TrajectoryRounds*work; s.going() && exploring() && turns.failures < len(s.Profiles) && s.worker.Used() < end; work *= s.Growth {
			s.round(&turns, work)
		}
	}
	if s.going() {
		s.joinBest()
	}
	for work := max(first, s.worker.Left()/float64(2*len(s.Profiles))); s.going(); work *= s.Growth {
		s.round(&turns, work)
	}
}

// turns says which profile is next, and for how long.
type turns struct {
	next     int
	credit   []float64 // by profile
	rounds   int       // of this trajectory
	failures int       // since its last success
}

// round anneals in the next profile. One that succeeds goes again, unless that was the easy first gain of a trajectory.
func (s *Search) round(t *turns, work float64) {
	work *= max(s.LeastCredit, t.credit[t.next]/slices.Max(t.credit))
	if left := s.worker.Left(); left < (1+s.Growth)*work {
		work = s.LastRoundShare * left
	}
	before := s.trajectory.cost
	s.anneal(&s.Profiles[t.next], max(work, s.LeastRound))
	t.rounds++
	t.failures++
	t.credit[t.next] *= s.Discredit
	if t.rounds > 1 && s.trajectory.cost < before-s.Progress*s.stepCost {
		t.failures = 0
		t.credit[t.next]++
	} else {
		t.next = (t.next + 1) % len(s.Profiles)
	}
}

func (s *Search) beginTrajectory(paths []problem.Paths) {
	s.state.Load(paths)
	s.trajectory = trajectory{cost: math.Inf(1)}
	s.offer()
}

// joinBest goes on from the incumbent's design, which another worker may have found.
func (s *Search) joinBest() {
	if best, cost := s.worker.Best.Routing(); cost < s.trajectory.cost && best.Paths != nil {
		s.beginTrajectory(s.bundles.Gather(best.Paths))
	}
}

// startAfresh routes all demands anew, as if capacity were continuous and its prices scattered.
func (s *Search) startAfresh() {
	tolls := make([]float64, len(s.problem.Links))
	for i := range tolls {
		tolls[i] = s.penalties.unit[i] * math.Pow(s.Scatter, s.worker.Random.Float())
		s.state.SetPrices(int32(i), 0, tolls[i])
	}
	s.state.SetLeastTolls(tolls)
	for k := range int32(len(s.problem.Demands)) {
		s.lift(k)
	}
	s.recreate(loads.Bias{})
	s.commit()
	s.trajectory = trajectory{cost: math.Inf(1)}
}

// sweep is for work too short for anything else. It reroutes one demand after another as if capacity were continuous.
func (s *Search) sweep() {
	for i, unit := range s.penalties.unit {
		s.state.SetPrices(int32(i), 0, unit)
	}
	s.state.SetLeastTolls(s.penalties.unit)
	order := s.worker.Random.Perm(len(s.problem.Demands))
	for i := 0; i < len(order) && s.going(); i++ {
		s.improve(int32(order[i]))
	}
	s.commit()
	s.offer()
}
