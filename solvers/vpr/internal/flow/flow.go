// Package flow solves the multicommodity flow problem that is left once the
// purchase is fixed, quickly enough to try thousands of purchases a second. Each
// lane has a price per unit up to its capacity and a penalty on top beyond it, so
// every routing is feasible and each solve goes on from the last.
//
// The method is the primal simplex method on paths, with generalized upper
// bounds (Dantzig and Van Slyke, 1967; Farvolden, Powell and Lustig, 1993). Each
// demand has a key path that takes whatever its other paths leave. The working basis
// has only one row for each lane that is held at its load, and one column for each further path.
//
// It serves searches, and proves nothing.
package flow

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// Solver belongs to one goroutine.
type Solver struct {
	State
	problem *problem.Problem
	price   []float64 // by lane
	speck   float64   // a flow that counts as none
	noise   float64   // a difference of lengths that counts as none
	steps   int

	open       graph.Graph // the arcs that have capacity
	stale      bool        // open is out of date
	tree       *graph.Tree
	finder     *paths.Finder // for limits on paths; nil without any
	lengths    []float64     // by lane: those that paths are sought at
	candidates []Column
	store      []int32 // their arcs
	pivoting
}

// State is a purchase with its flows and their basis.
type State struct {
	lanes   []lane
	dual    []float64 // by lane: what one more unit costs there
	centre  []float64 // by lane: the lengths of the best bound
	keys    []Column  // by demand
	extras  []Column
	held    []int32     // the lanes of the working basis
	inverse [][]float64 // of that basis: by extra column, and then by held lane
	pivots  int         // since it was inverted
}

type lane struct {
	capacity, penalty, load float64
	row                     int32 // its place in held, or -1
	over                    bool  // it pays the penalty for more load, unless it is held
}

// Column is a part of a demand on a path.
type Column struct {
	Demand int32
	Flow   float64
	Route  []int32
}

// New returns a solver with every demand on its route, and no capacity. A lane has its share of its link's least usage price.
func New(p *problem.Problem, start []problem.Paths) *Solver {
	const toll = 1e-4 // of a link's usual price per unit, which keeps paths short where use is free
	usage := make([]float64, len(p.Links))
	for i, unit := range p.UnitPrices() {
		usage[i] = cmp.Or(p.Links[i].LeastSlope(), toll*unit)
	}
	price := p.Lanes.Divide(usage)
	s := &Solver{problem: p, price: price, speck: 1e-11 * p.Demands[0].Bandwidth, open: make(graph.Graph, len(p.Out)), tree: p.NewTree()}
	s.noise = tie * floats.Sum(price) / float64(len(price))
	s.lanes, s.dual = slices.Repeat([]lane{{row: -1}}, len(price)), slices.Clone(price)
	s.pulled = make([]bool, len(p.Demands))
	s.centre, s.lengths = slices.Clone(price), slices.Clone(price)
	s.rate, s.keyRate = make([]float64, len(price)), make([]float64, len(p.Demands))
	for k, d := range p.Demands {
		s.keys = append(s.keys, Column{int32(k), d.Bandwidth, start[k].Route})
		if d.Limited() && s.finder == nil {
			s.finder = paths.NewFinder(p)
		}
	}
	s.invert()
	return s
}

// Set gives a link's lanes a capacity, and a penalty for each unit beyond it. No new path takes a link without capacity.
func (s *Solver) Set(link int32, capacity, penalty float64) {
	forward, backward := s.problem.Lanes.OfLink(link)
	s.stale = s.stale || capacity > 0 != (s.lanes[forward].capacity > 0)
	for i := forward; i <= backward; i++ {
		l := &s.lanes[i]
		if l.capacity == 0 && capacity > 0 {
			s.centre[i] = s.price[i]
		}
		if capacity != l.capacity {
			l.over = l.load > capacity+s.speck
		}
		l.capacity, l.penalty = capacity, penalty
	}
}

// Load returns the load of a lane.
func (s *Solver) Load(lane int32) float64 {
	if load := s.lanes[lane].load; load > s.speck {
		return load
	}
	return 0
}

// Price returns what a unit costs on a lane, within its capacity.
func (s *Solver) Price(lane int32) float64 { return s.price[lane] }

// Usage returns the price of the flows.
func (s *Solver) Usage() (cost float64) {
	for i := range s.lanes {
		cost += s.price[i] * s.lanes[i].load
	}
	return cost
}

// Cost returns the price of the flows, with the penalties.
func (s *Solver) Cost() (cost float64) {
	for i := range s.lanes {
		l := &s.lanes[i]
		cost += s.price[i] * l.load
		if l.load > l.capacity+s.speck {
			cost += l.penalty * (l.load - l.capacity)
		}
	}
	s.steps += len(s.lanes) / 2
	return cost
}

// Columns yields the paths that carry something.
func (s *Solver) Columns(yield func(*Column) bool) {
	for _, list := range [...][]Column{s.keys, s.extras} {
		for i := range list {
			if list[i].Flow > s.speck && !yield(&list[i]) {
				return
			}
		}
	}
}

// Routing returns the flows as a design.
func (s *Solver) Routing() *problem.Routing {
	s.invert()
	r := &problem.Routing{Shares: make([][]problem.Share, len(s.keys))}
	for _, c := range s.extras {
		if c.Flow > s.speck {
			r.Shares[c.Demand] = append(r.Shares[c.Demand], problem.Share{Bandwidth: c.Flow, Route: c.Route})
		}
	}
	for k, c := range s.keys {
		if c.Flow > s.speck || len(r.Shares[k]) == 0 {
			r.Shares[k] = append(r.Shares[k], problem.Share{Bandwidth: c.Flow, Route: c.Route})
		}
	}
	return r
}

// Save copies the state into another, in that one's memory.
func (s *Solver) Save(to *State) { s.steps += to.copy(&s.State) }

// Restore goes back to a saved state.
func (s *Solver) Restore(from *State) {
	s.steps += s.copy(from)
	s.stale = true
}

func (s *State) copy(from *State) (steps int) {
	s.lanes, s.dual = append(s.lanes[:0], from.lanes...), append(s.dual[:0], from.dual...)
	s.centre = append(s.centre[:0], from.centre...)
	s.keys, s.extras = append(s.keys[:0], from.keys...), append(s.extras[:0], from.extras...)
	s.held, s.pivots = append(s.held[:0], from.held...), from.pivots
	s.resize(len(from.held))
	for j, row := range from.inverse {
		s.inverse[j] = append(s.inverse[j][:0], row...)
	}
	return (len(s.lanes) + len(s.keys) + len(s.held)*len(s.held)/4) / 3
}

// resize sets the number of the inverse's rows, and keeps the memory of those that it had.
func (s *State) resize(rows int) {
	s.inverse = slices.Grow(s.inverse, max(0, rows-len(s.inverse)))[:rows]
}
