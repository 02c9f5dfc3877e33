// Package moves is the kernel of the textbook heuristics for routing: one current
// routing, its cost, random moves that can be taken back, and a descent. It takes
// every instance, so a method that is written on it need not know of modules,
// direction, protection, limits on paths or move costs.
package moves

import (
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/loads"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/work"
)

const (
	// tollShare of a link's usual price per unit is charged for load where modules
	// leave capacity free. It keeps paths short, and is too small to outweigh a purchase.
	tollShare = 0.02
	// turnSteps is the least work of one turn of a method's loop, so that a budget always ends.
	turnSteps = 20 * work.Price
)

// Paths are one demand's route and, under protection, its backup.
type Paths = problem.Paths

// Routing gives each demand its paths, largest demand first. Paths are replaced, never changed.
type Routing = []Paths

// Method searches until [State.Going] says to stop.
type Method func(s *State, opt solvers.Options)

// State is the current routing of one run. The cheapest one that is ever priced is the run's result.
type State struct {
	Random *rng.Rand

	problem *problem.Problem
	state   *loads.State
	worker  *team.Worker

	ends    [][]int32 // by node: the demands that start or end there
	factors []float64 // by link: the bias of a choice of paths
	users   []int32
}

// Run runs the method from the incumbent's paths.
func (method Method) Run(p *problem.Problem, w *team.Worker, opt solvers.Options) {
	if loads.Fits(p) {
		method(newState(p, w), opt)
	}
}

func newState(m *problem.Problem, w *team.Worker) *State {
	tolls := m.UnitPrices()
	for i := range tolls {
		tolls[i] *= tollShare
		if !m.Instance.Links[i].Modular() {
			tolls[i] = 0
		}
	}
	s := &State{
		Random:  w.Random,
		problem: m,
		state:   loads.New(m, tolls),
		worker:  w,
		ends:    make([][]int32, len(m.Out)),
		factors: make([]float64, len(m.Links)),
	}
	for k, d := range m.Demands {
		s.ends[d.From] = append(s.ends[d.From], int32(k))
		s.ends[d.To] = append(s.ends[d.To], int32(k))
	}
	s.state.Load(w.Best.Paths())
	return s
}

// Going counts the work since the last call, and reports whether the run goes on.
func (s *State) Going() bool {
	return s.worker.Going(s.state.Work() + turnSteps)
}

// spend counts work in prices of a link.
func (s *State) spend(prices int) { s.worker.Spend(work.Price * prices) }

// Spent returns the share of the run's work or time that is used up.
func (s *State) Spent() float64 { return s.worker.Used() / (s.worker.Used() + max(s.worker.Left(), 1)) }

// Demands returns the number of demands that need a path.
func (s *State) Demands() int { return len(s.problem.Demands) }

// Cost prices the routing, and keeps it if it is the best so far. Load beyond a
// link's limit has a prohibitive price, so that a search can find its way out.
func (s *State) Cost() float64 {
	if cost := s.state.Cost(); cost < s.worker.Best.Cost() {
		s.worker.Offer(cost, &problem.Routing{Paths: s.state.Routing()})
	}
	s.state.Recount()
	return s.state.Energy()
}

// LinkCost returns what a link in use costs on average in the best design, or 1 while there is none.
func (s *State) LinkCost() float64 {
	design, cost := s.worker.Best.Routing()
	if design == nil {
		return 1
	}
	return cost / float64(min(len(s.problem.Links), len(s.problem.Demands)))
}

// Routing returns a copy of the current routing.
func (s *State) Routing() Routing { return s.state.Routing() }

// Load makes a routing the current one.
func (s *State) Load(routing Routing) {
	s.spend(len(routing))
	for k, paths := range routing {
		if !paths.Equal(s.state.Paths(k)) {
			s.state.Lift(k)
			s.state.Place(k, paths)
		}
	}
}
