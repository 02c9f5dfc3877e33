package ruin

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/planning/layout"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

const (
	// firstRound is the steps of the first round for each demand and link: a few moves for each.
	firstRound = 130
	// leastRound is the steps that a round must have to be worth its overhead.
	leastRound = 2e4
	// growth makes each round longer than the last, since the time that there is may be unknown.
	growth = 1.3
	// restartShare of the work so far is the first round of a later line.
	restartShare = 0.005
	// lineRounds is the most work for a line, in its first rounds.
	lineRounds = 60
	// finalShare of all work goes to the best design of any line.
	finalShare = 0.35
	// lastRoundShare of the work that is left lets the last round settle before it is stopped.
	lastRoundShare = 0.98
	// progress is the share of a typical step that a round must gain to count as a success.
	progress = 0.05
	// A temper's rounds are as long as its credit, which each success adds to and
	// each round discounts, but never shorter than a share of the longest.
	discredit   = 0.7
	leastCredit = 0.2
	// scatter is the largest factor on a link's price when a line starts afresh.
	scatter = 2.5
)

// line is the best routing that has grown from one start. It has no paths until one is feasible.
type line struct {
	paths []model.Paths
	cost  float64
}

// Run anneals until the meter stops or the board is proven. It follows a line
// until that stalls, and then starts another, because a round seldom changes
// which parts of the network carry the bulk of the traffic.
func (s *Search) Run() {
	if len(s.model.Demands) == 0 {
		return
	}
	start := s.meter.Used()
	first := max(leastRound, firstRound*float64(len(s.model.Demands)*len(s.model.Links)))
	if first > vast*s.meter.Left() {
		s.scaleSlopes()
	}
	turns := turns{credit: slices.Repeat([]float64{1}, len(tempers))}
	exploring := func() bool {
		left := s.meter.Left()
		return left >= finalShare*(s.meter.Used()-start+left)
	}
	for work := first; s.going() && exploring(); work = max(first, restartShare*(s.meter.Used()-start)) {
		if turns.rounds > 0 {
			s.startAfresh()
		}
		turns.rounds, turns.failures = 0, 0
		for end := s.meter.Used() + lineRounds*work; s.going() && exploring() && turns.failures < len(tempers) && s.meter.Used() < end; work *= growth {
			s.round(&turns, work)
		}
	}
	s.joinBest()
	for work := max(first, s.meter.Left()/float64(2*len(tempers))); s.going(); work *= growth {
		s.round(&turns, work)
	}
}

// turns says which temper is next, and for how long.
type turns struct {
	next     int
	credit   []float64 // by temper
	rounds   int       // of this line
	failures int       // since its last success
}

// round anneals in the next temper. One that succeeds goes again, unless that was the easy first gain of a line.
func (s *Search) round(t *turns, work float64) {
	work *= max(leastCredit, t.credit[t.next]/slices.Max(t.credit))
	if left := s.meter.Left(); left < (1+growth)*work {
		work = lastRoundShare * left
	}
	before := s.line.cost
	s.anneal(&tempers[t.next], max(work, leastRound))
	t.rounds++
	t.failures++
	t.credit[t.next] *= discredit
	if t.rounds > 1 && s.line.cost < before-progress*s.stepCost {
		t.failures = 0
		t.credit[t.next]++
	} else {
		t.next = (t.next + 1) % len(tempers)
	}
}

func (s *Search) beginLine(paths []model.Paths) {
	s.layout.Load(paths)
	s.line = line{cost: math.Inf(1)}
	s.offer()
}

// joinBest goes on from the board's design, which another worker may have found.
func (s *Search) joinBest() {
	if best, cost := s.board.Best(); cost < s.line.cost && best.Paths != nil {
		s.beginLine(s.bundles.Gather(best))
	}
}

// startAfresh routes all demands anew, as if capacity were continuous and its prices scattered.
func (s *Search) startAfresh() {
	tolls := make([]float64, len(s.model.Links))
	for i := range tolls {
		tolls[i] = s.prices.unit[i] * math.Pow(scatter, s.random.Float())
		s.layout.SetPrices(int32(i), 0, tolls[i])
	}
	s.layout.SetLeastTolls(tolls)
	for k := range int32(len(s.model.Demands)) {
		s.lift(k)
	}
	s.recreate(layout.Bias{})
	s.commit()
	s.line = line{cost: math.Inf(1)}
}
