// Package pieces proves the optimum of capacity assignment with convex and
// mixed costs, by branch and bound. A node limits each link to a range of
// pieces. Its relaxation is exact unless a link jumps over a concave bend, and
// that bend is then branched on; so a convex instance needs one node, of O(n).
package pieces

import (
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/ca/internal/squareroot"
	"example.com/brownfield/solvers/internal/builtin"
)

const (
	// stepsPerLink is a node's work on one link, over all its bisections, in the meter's steps.
	stepsPerLink = 200
	// leastGuess keeps the first level positive where no link has flow or a price.
	leastGuess = 1e-100
)

// search is one tree, with its best design.
type search struct {
	links  []*network.Link // those with flow
	budget float64
	slack  float64
	meter  *builtin.Meter
	twin   []int // the first link that is identical to each

	cost       float64
	capacities []float64
}

// Solve returns a design that is proven to within the relative slack, or else
// the best that it found, with a bound.
func Solve(in *network.Instance, slack float64, meter *builtin.Meter) *network.Solution {
	s := &search{budget: squareroot.Budget(in), slack: slack, meter: meter, cost: math.Inf(1)}
	var pieces []allowed
	for i := range in.Links {
		if l := &in.Links[i]; l.Flow > 0 {
			s.links = append(s.links, l)
			pieces = append(pieces, allowed{uint8(l.Piece(l.Flow)), uint8(len(l.Breakpoints))})
		}
	}
	guess := max(squareroot.Level(in, squareroot.SlopesAtFlows(in)), leastGuess)
	sol := &network.Solution{Status: network.Optimal, Capacities: make([]float64, len(in.Links))}
	if bound := s.explore(pieces, guess); !s.rulesOut(bound) {
		sol.Status, sol.LowerBound = network.Feasible, bound
	}
	for i := range in.Links {
		if in.Links[i].Flow > 0 {
			sol.Capacities[i], s.capacities = s.capacities[0], s.capacities[1:]
		}
	}
	return sol
}

// rulesOut reports whether a bound leaves no room to improve on the best design.
func (s *search) rulesOut(bound float64) bool { return bound >= s.cost*(1-s.slack) }

// explore returns a bound on whatever it had to leave unexplored, or +Inf.
func (s *search) explore(pieces []allowed, guess float64) float64 {
	x := s.relax(pieces, guess)
	if x == nil || s.rulesOut(x.bound) {
		return math.Inf(1)
	}
	link, bend := s.round(x, pieces)
	if link < 0 || s.rulesOut(x.bound) {
		return math.Inf(1)
	}
	if !s.meter.Spend(stepsPerLink * len(s.links)) {
		return x.bound
	}
	// A piece whose reduced cost exceeds the gap is in no better design.
	for i, l := range s.links {
		limit := x.high[i].value(l, x.level) + s.cost - x.bound
		for pieces[i].from < x.low[i].piece && respondOnPiece(l, pieces[i].from, x.level).value(l, x.level) > limit {
			pieces[i].from++
		}
		for pieces[i].to > x.high[i].piece && respondOnPiece(l, pieces[i].to, x.level).value(l, x.level) > limit {
			pieces[i].to--
		}
	}
	// Of identical links, earlier ones may be assumed to get at least as much.
	up := slices.Clone(pieces)
	for i, twin := range s.twins() {
		if twin == s.twin[link] && i <= link {
			up[i].from = max(up[i].from, bend+1)
		}
		if twin == s.twin[link] && i >= link {
			pieces[i].to = min(pieces[i].to, bend)
		}
	}
	level, bound := x.level, x.bound
	return max(bound, min(s.explore(up, level), s.explore(pieces, level)))
}

// relax solves a node's relaxation and keeps its feasible side if that is the best design so far.
func (s *search) relax(pieces []allowed, guess float64) *relaxation {
	if slices.ContainsFunc(pieces, func(p allowed) bool { return p.from > p.to }) {
		return nil
	}
	x := relax(s.links, pieces, s.budget, guess)
	if x == nil {
		return nil
	}
	cost, capacities := 0.0, make([]float64, len(s.links))
	for i, l := range s.links {
		capacities[i] = x.high[i].capacity
		cost += l.Cost(capacities[i])
	}
	if cost < s.cost {
		s.cost, s.capacities = cost, capacities
	}
	return x
}

// round lets links jump, in order, until the delay limit is met, and solves the
// convex problems with and without the last jump. It returns that link and the
// piece before its bend, or −1 if no link jumps.
func (s *search) round(x *relaxation, pieces []allowed) (link int, bend uint8) {
	link = -1
	delay, convex := 0.0, make([]allowed, len(pieces))
	for i, l := range s.links {
		delay += x.low[i].delay(l)
	}
	for i, l := range s.links {
		convex[i] = convexAround(l, x.low[i].piece, pieces[i])
		if x.high[i].piece > convex[i].to && (link < 0 || delay > s.budget) {
			link, bend = i, convex[i].to
			convex[i] = convexAround(l, x.high[i].piece, pieces[i])
			delay += x.high[i].delay(l) - x.low[i].delay(l)
		}
	}
	if link >= 0 {
		s.relax(convex, x.level)
		convex[link] = convexAround(s.links[link], x.low[link].piece, pieces[link])
		s.relax(convex, x.level)
	}
	return link, bend
}

// convexAround returns the longest allowed run of pieces around one in which no slope falls.
func convexAround(l *network.Link, piece uint8, within allowed) allowed {
	run := allowed{piece, piece}
	for run.from > within.from && l.Slopes[run.from-1] <= l.Slopes[run.from] {
		run.from--
	}
	for run.to < within.to && l.Slopes[run.to+1] >= l.Slopes[run.to] {
		run.to++
	}
	return run
}

func (s *search) twins() []int {
	if s.twin == nil {
		first := map[string]int{}
		for i, l := range s.links {
			key := fmt.Sprint(l.Flow, l.Curve)
			if _, seen := first[key]; !seen {
				first[key] = i
			}
			s.twin = append(s.twin, first[key])
		}
	}
	return s.twin
}
