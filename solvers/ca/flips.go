package ca

import (
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

// flipState is a choice of one of two lines per link, priced by Eq. 3.19 with
// the lines' intercepts: A + S²/K. That is never below the real cost, equals it
// at an optimum, and changes in O(1) when one link flips.
type flipState struct {
	in                  *network.Instance
	budget, roots, cost float64
	toFixed, toRoots    []float64 // what flipping each link adds to A and S
	slopes              []float64

	best     []float64
	bestCost float64
	unsaved  bool // the current choice is the best, and not yet copied
}

func newFlipState(in *network.Instance, r *rng.Rand) *flipState {
	n := len(in.Links)
	s := &flipState{in: in, budget: delayBudget(in), toFixed: make([]float64, n), toRoots: make([]float64, n), slopes: make([]float64, n)}
	for i := range in.Links {
		l := &in.Links[i]
		d := bothSlopes(l)
		s.slopes[i] = d[0]
		s.roots += math.Sqrt(l.Flow * d[0])
		s.toFixed[i] = (d[0] - d[1]) * (l.Existing() - l.Flow)
		s.toRoots[i] = math.Sqrt(l.Flow*d[1]) - math.Sqrt(l.Flow*d[0])
	}
	for i := range n {
		if r.Intn(2) == 1 {
			s.flip(i)
		}
	}
	s.cost, s.bestCost, s.unsaved = 0, 0, true // costs count from the start
	return s
}

// change returns what flipping a link would add to the cost.
func (s *flipState) change(i int) float64 {
	return s.toFixed[i] + s.toRoots[i]*(2*s.roots+s.toRoots[i])/s.budget
}

func (s *flipState) flip(i int) {
	change := s.change(i)
	if s.unsaved && change > 0 {
		s.best, s.unsaved = append(s.best[:0], s.slopes...), false
	}
	d := bothSlopes(&s.in.Links[i])
	if s.slopes[i] == d[0] {
		d[0] = d[1]
	}
	s.slopes[i], s.cost, s.roots = d[0], s.cost+change, s.roots+s.toRoots[i]
	s.toFixed[i], s.toRoots[i] = -s.toFixed[i], -s.toRoots[i]
	if s.cost < s.bestCost {
		s.bestCost, s.unsaved = s.cost, true
	}
}

// design returns the best choice that was visited.
func (s *flipState) design() *network.Solution {
	if s.unsaved {
		s.best = slices.Clone(s.slopes)
	}
	sol := &network.Solution{Capacities: make([]float64, len(s.best))}
	sol.Cost = squareRootDesign(s.in, s.best, sol.Capacities)
	return sol
}
