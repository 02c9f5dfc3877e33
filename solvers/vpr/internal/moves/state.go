// Package moves is the kernel of the textbook heuristics for routing: one current
// routing, its cost, random moves that can be taken back, and a descent. It takes
// every instance, so a method that is written on it need not know of modules,
// direction, protection or hop limits.
package moves

import (
	"context"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/planning"
	"example.com/brownfield/solvers/vpr/internal/planning/board"
	"example.com/brownfield/solvers/vpr/internal/planning/layout"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

const (
	// tollShare of a link's usual price per unit is charged for load where modules
	// leave capacity free. It keeps paths short, and is too small to outweigh a purchase.
	tollShare = 0.02
	// turnSteps is the least work of one turn of a method's loop, so that a budget always ends.
	turnSteps = 20
	// stepWeight converts a layout's steps, which price a link, into those of VPR_SP, which
	// only add its length. Equal work then takes about equal time.
	stepWeight = 6
)

// Paths are one demand's route and, under protection, its backup.
type Paths = model.Paths

// Routing gives each demand its paths, largest demand first. Paths are replaced, never changed.
type Routing = []Paths

// Method searches until [State.Going] says to stop.
type Method func(s *State, opt solvers.Options)

// State is the current routing of one run. The cheapest one that is ever priced is the run's result.
type State struct {
	Random *rng.Rand

	model  *model.Model
	layout *layout.Layout
	board  *board.Board
	meter  *builtin.Meter

	ends    [][]int32 // by node: the demands that start or end there
	factors []float64 // by link: the bias of a choice of paths
	users   []int32
}

// Solver returns the solver that runs a method on one core, from shortest paths.
func Solver(method Method) solvers.Func {
	return func(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
		ctx, cancel := builtin.Anytime(ctx, opt)
		defer cancel()
		run, err := planning.Begin(ctx, in, opt)
		if err != nil {
			return nil, err
		}
		ctx, release := run.Sparing(ctx)
		defer release()
		if ctx.Err() == nil && len(run.Model.Demands) > 0 && layout.Fits(run.Model) {
			method(newState(run, builtin.NewMeter(ctx, opt.Float("work")), rng.New(opt.Seed)), opt)
		}
		return run.Solution()
	}
}

func newState(run *planning.Run, meter *builtin.Meter, random *rng.Rand) *State {
	m := run.Model
	tolls := m.UnitPrices()
	for i := range tolls {
		tolls[i] *= tollShare
		if !m.Instance.Links[i].Modular() {
			tolls[i] = 0
		}
	}
	s := &State{
		Random:  random,
		model:   m,
		layout:  layout.New(m, layout.Terms{Tolls: tolls}),
		board:   run.Board,
		meter:   meter,
		ends:    make([][]int32, len(m.Out)),
		factors: make([]float64, len(m.Links)),
	}
	for k, d := range m.Demands {
		s.ends[d.From] = append(s.ends[d.From], int32(k))
		s.ends[d.To] = append(s.ends[d.To], int32(k))
	}
	s.layout.Load(run.First.Paths)
	return s
}

// Going counts the work since the last call, and reports whether the run goes on.
func (s *State) Going() bool {
	return s.spend(s.layout.Work()+turnSteps) && !s.board.Proven()
}

func (s *State) spend(steps int) bool { return s.meter.Spend(stepWeight * steps) }

// Spent returns the share of the run's work or time that is used up.
func (s *State) Spent() float64 { return s.meter.Spent() }

// Demands returns the number of demands that need a path.
func (s *State) Demands() int { return len(s.model.Demands) }

// Cost prices the routing, and keeps it if it is the best so far. Load beyond a
// link's limit has a prohibitive price, so that a search can find its way out.
func (s *State) Cost() float64 {
	if cost := s.layout.Cost(); cost < s.board.Cost() {
		s.board.Offer(cost, s.layout.Design())
	}
	s.layout.Recount()
	return s.layout.Energy()
}

// LinkCost returns what a link in use costs on average in the best design, or 1 while there is none.
func (s *State) LinkCost() float64 {
	design, cost := s.board.Best()
	if design == nil {
		return 1
	}
	return cost / float64(min(len(s.model.Links), len(s.model.Demands)))
}

// Routing returns a copy of the current routing.
func (s *State) Routing() Routing { return s.layout.Design().Paths }

// Load makes a routing the current one.
func (s *State) Load(routing Routing) {
	s.spend(len(routing))
	for k, paths := range routing {
		if !Same(paths, s.layout.Paths(k)) {
			s.layout.Lift(k)
			s.layout.Place(k, paths)
		}
	}
}

// Same reports whether two choices of paths are the same.
func Same(a, b Paths) bool { return slices.Equal(a.Route, b.Route) && slices.Equal(a.Backup, b.Backup) }
