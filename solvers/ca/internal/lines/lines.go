// Package lines proves the optimum of capacity assignment with concave costs.
//
// A concave curve is the least of its pieces' lines, d·C + r. By Eq. 3.19, a
// choice of one line per link costs A + S²/K, with A = Σ(d·f + r) and
// S = Σ√(f·d). For any level t that equals
//
//	(A + 2tS − t²K) + (S − tK)²/K.
//
// The first part separates by link and the second is never negative, so
//
//	bound(t) = Σ over links of min over lines (d·f + r + 2t·√(f·d)) − t²K
//
// is a lower bound: the Lagrangian dual of the delay limit, with the multiplier
// t² (Everett, Operations Research 11, 1963). The package finds the best t in
// linear time, and then searches the few links that the bound leaves in doubt.
package lines

import (
	"math"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/ca/internal/squareroot"
	"example.com/brownfield/solvers/internal/builtin"
)

// line is one piece of one link, or a sum of such: its shares of A and of S.
type line struct{ fixed, root float64 }

func (l line) at(level float64) float64 { return l.fixed + 2*level*l.root }

func (l line) plus(m line) line { return line{l.fixed + m.fixed, l.root + m.root} }

// Problem is a concave instance as lines, with the best choice of them so far.
type Problem struct {
	in     *network.Instance
	budget float64
	all    []line
	first  []int32 // link i has all[first[i]:first[i+1]], steepest first
	choice []uint8 // by link: an index into its lines
}

// New returns nil unless every link is concave, and none with a flow has a max_capacity.
func New(in *network.Instance) *Problem {
	n := len(in.Links)
	p := &Problem{
		in:     in,
		budget: squareroot.Budget(in),
		all:    make([]line, 0, 2*n),
		first:  make([]int32, n+1),
		choice: make([]uint8, n),
	}
	for i := range in.Links {
		l := &in.Links[i]
		if l.MaxCapacity != nil && l.Flow > 0 {
			return nil
		}
		start, intercept := l.Piece(0), 0.0
		for k := start; k < len(l.Slopes); k++ {
			if k > start {
				if l.Slopes[k] > l.Slopes[k-1] {
					return nil
				}
				intercept += (l.Slopes[k-1] - l.Slopes[k]) * l.Breakpoints[k-1]
			}
			p.all = append(p.all, line{intercept + l.Slopes[k]*l.Flow, math.Sqrt(l.Flow * l.Slopes[k])})
		}
		p.first[i+1] = int32(len(p.all))
	}
	return p
}

func (p *Problem) of(link int) []line { return p.all[p.first[link]:p.first[link+1]] }

// Solve returns a design that is proven to within the relative slack, or else
// the best that it found, with a bound.
func (p *Problem) Solve(slack float64, meter *builtin.Meter) *network.Solution {
	level := p.bestLevel()
	bound, total := -level*level*p.budget, line{}
	for i, k := range p.choice {
		own := p.of(i)
		least := own[0].at(level)
		for _, l := range own[1:] {
			least = min(least, l.at(level))
		}
		bound += least
		total = total.plus(own[k])
	}
	sol := &network.Solution{Status: network.Optimal, Capacities: make([]float64, len(p.choice))}
	if gap := total.fixed + total.root*total.root/p.budget - bound; gap > slack*bound {
		if !newCore(p, level, gap, slack*bound).solve(meter) {
			sol.Status, sol.LowerBound = network.Feasible, bound
		}
		total = line{}
		for i, k := range p.choice {
			total = total.plus(p.of(i)[k])
		}
	}
	for i, k := range p.choice {
		l := &p.in.Links[i]
		slope := l.Slopes[len(l.Slopes)-len(p.of(i))+int(k)]
		sol.Capacities[i] = squareroot.Capacity(total.root/p.budget, l.Flow, squareroot.Price(slope))
	}
	return sol
}
