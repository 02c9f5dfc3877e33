// Package capacity designs networks with split routing by simulated annealing on
// the purchase. A move takes a step off some links and gives one to others, and a
// flow problem then finds what the traffic costs, so it suits networks in which
// carrying traffic has a price too. A link may be overfull at a penalty, which
// rises while it stays so.
package capacity

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/brownfield/solvers/vpr/internal/flow"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// Search belongs to one goroutine.
type Search struct {
	Params
	problem *problem.Problem
	worker  *team.Worker
	flow    *flow.Solver
	saved   flow.State // of the present purchase
	finder  *paths.Finder

	links     []link
	paid      float64 // for the steps
	energy    float64 // the same, with the flows' price and penalties
	tolerance float64 // of the flow problems
	spent     [kinds]float64
	move
}

// link is a link's place on its stairs, and what the search has learnt about it.
type link struct {
	step, below, above price.Step

	unit     float64 // the usual price of a unit of capacity
	pressure float64 // from 1: the factor on its penalty
	appeal   float64 // from 0 to 1: how much of a step the estimate buys
	// What dropping a step and adding one came to, when last tried.
	dropped, added float64
}

// Estimate is a solution of some relaxation: by link, its load and what it spends on steps.
type Estimate struct{ Load, Bought []float64 }

// New returns a search that starts from the steps that an estimate's loads need.
func New(p *problem.Problem, w *team.Worker, params Params, start Estimate) *Search {
	const firstPrecision = 1e-4 // of the purchase
	s := &Search{Params: params, problem: p, worker: w, flow: flow.New(p, w.Best.Paths()), finder: paths.NewFinder(p), links: make([]link, len(p.Links))}
	s.tolerance = firstPrecision * floats.Sum(start.Bought)
	units := p.UnitPrices()
	mean, loads := floats.Sum(units)/float64(len(units)), slices.Clone(start.Load)
	for i := range s.links {
		first := p.Links[i].Next(p.Links[i].Steps[0])
		s.links[i] = link{unit: (units[i] + mean) / 2, pressure: 1, appeal: min(1, start.Bought[i]/first.Cost)}
		if s.links[i].appeal < s.LeastAppeal {
			loads[i] = 0
		}
	}
	s.buyFor(loads)
	return s
}

// lastShare of the work that is left goes into the last round, and the rest into polishing its result.
const lastShare = 0.98

// Run anneals in ever longer rounds until its worker says to stop. Each but the first starts from the incumbent.
func (s *Search) Run() {
	const leastRound = work.Million
	w := s.worker
	for steps := max(leastRound, s.FirstRound*float64(len(s.problem.Demands)*len(s.links))); w.Going(1); steps *= 2 {
		if w.Left() < 3*steps { // too little for this round and the next
			steps = math.Inf(1)
		}
		s.anneal(steps)
		if best, _ := w.Best.Routing(); best != nil {
			s.polish(s.problem.LinkLoads(best))
		}
	}
}

// polish goes to the purchase of some loads, and finds its best flows that overfill nothing.
func (s *Search) polish(loads []float64) {
	s.tolerance = 0
	for _, pressure := range [...]float64{s.Barred, 1} {
		for i := range s.links {
			s.links[i].pressure = pressure
		}
		s.buyFor(loads)
	}
}

func (s *Search) buyFor(loads []float64) {
	for i, load := range loads {
		_, step := s.problem.Links[i].StepAt(min(load, s.problem.Links[i].Limit))
		s.put(int32(i), step)
	}
	s.accept(s.evaluate(math.Inf(1)))
}

func (s *Search) anneal(steps float64) {
	w, total, count := s.worker, 0.0, 0.0
	for _, l := range s.links {
		if l.below.Load >= 0 {
			total, count = total+l.step.Cost-l.below.Cost, count+1
		}
	}
	start := w.Used()
	for done := 0.0; done < 1 && w.Going(1); done = shareDone(w.Used()-start, steps, w.Left()) {
		temperature := total / max(count, 1) * s.Hot * math.Pow(s.Cold/s.Hot, done)
		s.tolerance = s.Precision * temperature
		for tried, draws := 0, 100*s.Epoch; tried < s.Epoch && draws > 0 && w.Going(work.Price); draws-- {
			if s.try(s.energy - temperature*math.Log(w.Random.Float())) {
				tried++
			}
		}
		s.adapt(done > 1-s.Settling)
	}
}

// shareDone returns how far a round has come. Against the clock the speed is known
// only once it is under way, so it cools faster if it would not end in time.
func shareDone(spent, steps, left float64) float64 {
	return spent / min(steps, lastShare*(spent+max(left, 0)))
}

// adapt raises the penalties of overfull links, and lets the others fall.
func (s *Search) adapt(settling bool) {
	const mostPressure = 1e3 // beyond it, the flow problem's duals lose their digits
	rise, fall := s.Rise, s.Fall
	if settling {
		rise, fall = 2*rise, 1
	}
	for i := range int32(len(s.links)) {
		l, factor := &s.links[i], fall
		if s.overfull(i) {
			factor = rise
		}
		if pressure := min(max(l.pressure*factor, 1), mostPressure); pressure != l.pressure {
			l.pressure = pressure
			s.put(i, l.step)
		}
	}
	s.accept(s.evaluate(math.Inf(1)))
}

// put gives a link a step.
func (s *Search) put(i int32, step price.Step) {
	l, t := &s.links[i], &s.problem.Links[i]
	s.paid += step.Cost - l.step.Cost
	l.below, l.step = t.StepAt(step.Load)
	l.above = t.Next(step)
	penalty := s.Penalty
	if step.Load == 0 {
		penalty = s.Barred
	}
	s.flow.Set(i, min(step.Load, s.problem.Traffic), penalty*l.unit*l.pressure)
}

func (s *Search) load(i int32) float64 {
	forward, backward := s.problem.Lanes.OfLink(i)
	return max(s.flow.Load(forward), s.flow.Load(backward))
}

func (s *Search) fits(i int32, step price.Step) bool {
	return s.load(i) <= step.Load*(1+price.Overfill)
}

func (s *Search) overfull(i int32) bool { return !s.fits(i, s.links[i].step) }

// evaluate routes the traffic and takes off the steps that it leaves empty. It returns
// the energy, or +Inf if that seems to stay above the threshold, and notes an estimate.
func (s *Search) evaluate(threshold float64) float64 {
	cost, solved := s.flow.Solve(flow.Goal{Cutoff: threshold - s.paid, Tolerance: s.tolerance, Hasty: true}, s.worker)
	for i := int32(0); solved && int(i) < len(s.links); i++ {
		for l := &s.links[i]; l.below.Load >= 0 && s.fits(i, l.below); {
			s.change(i, l.below)
		}
	}
	s.worker.Spend(len(s.links))
	if s.estimate = s.paid + cost; !solved {
		return math.Inf(1)
	}
	return s.estimate
}

// accept makes the purchase as it stands the present one, and offers its flows if they are the best.
func (s *Search) accept(energy float64) {
	const leastGain = 1e-8 // relative: a smaller one may be the flow problem's noise
	s.energy, s.changes = energy, s.changes[:0]
	cost := 0.0
	for i := range int32(len(s.links)) {
		if t := &s.problem.Links[i]; s.overfull(i) {
			cost += t.Cost(s.load(i))
		} else {
			cost += s.links[i].step.Cost + t.Usage.Cost(s.load(i))
		}
	}
	s.worker.Spend(2 * len(s.links))
	if cost < s.worker.Best.Cutoff()*(1-leastGain) && !s.worker.Done() {
		routing := s.flow.Routing()
		s.worker.Spend(s.problem.AuditSteps())
		s.worker.Offer(s.problem.Price(routing), routing)
	}
	s.flow.Save(&s.saved)
}
