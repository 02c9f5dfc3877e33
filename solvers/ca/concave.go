package ca

import (
	"math"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
)

// A concave curve is the least of its pieces' lines. A choice of one line per
// link costs A + S²/K, where A sums the lines' costs at the flows and S sums
// √(f·d). For any level t that equals
//
//	(A + 2tS − t²K) + (S − tK)²/K,
//
// whose first part separates by link and so gives a lower bound. lines finds
// the best t in linear time; the few links left in doubt go to the core search.

// line is one piece of one link: its shares of A and of S.
type line struct{ fixed, root float64 }

func (l line) at(level float64) float64 { return l.fixed + 2*level*l.root }

type lines struct {
	in     *network.Instance
	budget float64
	all    []line
	first  []int32 // link i has all[first[i]:first[i+1]], steepest first
	choice []uint8 // by link: an index into its lines
}

// newLines returns nil unless every link is concave.
func newLines(in *network.Instance) *lines {
	n := len(in.Links)
	p := &lines{in: in, budget: delayBudget(in), all: make([]line, 0, 2*n), first: make([]int32, n+1), choice: make([]uint8, n)}
	for i := range in.Links {
		l := &in.Links[i]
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

func (p *lines) of(link int) []line { return p.all[p.first[link]:p.first[link+1]] }

func (p *lines) solve(meter *builtin.Meter) *network.Solution {
	level := p.bestLevel()
	bound, total := -level*level*p.budget, line{}
	for i, k := range p.choice {
		own := p.of(i)
		least := own[0].at(level)
		for _, l := range own[1:] {
			least = min(least, l.at(level))
		}
		bound += least
		total.fixed += own[k].fixed
		total.root += own[k].root
	}
	sol := &network.Solution{Status: network.Optimal, Capacities: make([]float64, len(p.choice))}
	if gap := total.fixed + total.root*total.root/p.budget - bound; gap > slack*bound {
		if !newCore(p, level, gap, slack*bound).solve(meter) {
			sol.Status, sol.LowerBound = network.Feasible, bound
		}
		total.root = 0
		for i, k := range p.choice {
			total.root += p.of(i)[k].root
		}
	}
	for i, k := range p.choice {
		l := &p.in.Links[i]
		sol.Capacities[i] = capacityAt(total.root/p.budget, l.Flow, price(l.Slopes[len(l.Slopes)-len(p.of(i))+int(k)]))
	}
	return sol
}

// bestLevel maximises the bound by cutting planes, and leaves in choice lines
// that are best at that level and bring S nearest to tK. Only links that choose
// differently at the two ends of the bracket are visited again.
func (p *lines) bestLevel() float64 {
	low, high := p.choice, make([]uint8, len(p.choice)) // the choices at the bracket's ends
	var lowSum, highSum line
	open := make([]int32, 0, len(low))
	for i := range low {
		own := p.of(i)
		high[i] = uint8(len(own) - 1)
		lowSum = line{lowSum.fixed + own[0].fixed, lowSum.root + own[0].root}
		highSum = line{highSum.fixed + own[high[i]].fixed, highSum.root + own[high[i]].root}
		if len(own) > 1 {
			open = append(open, int32(i))
		}
	}
	level, middle := 0.0, make([]uint8, len(low))
	for range 200 {
		if level = lowSum.root / p.budget; len(open) == 0 || lowSum.root <= highSum.root {
			break
		}
		crossing := (highSum.fixed - lowSum.fixed) / (2 * (lowSum.root - highSum.root))
		level = min(max(crossing, highSum.root/p.budget), level)
		sum := p.respond(level, open, low, high, middle, lowSum)
		if model := min(lowSum.at(level), highSum.at(level)); model-sum.at(level) <= 1e-14*model {
			break
		}
		side := high
		if sum.root > level*p.budget {
			side, lowSum = low, sum
		} else {
			highSum = sum
		}
		kept := 0
		for _, i := range open {
			if side[i], open[kept] = middle[i], i; low[i] != high[i] {
				kept++
			}
		}
		open = open[:kept]
	}
	p.settleTies(level, open, high, lowSum.root-level*p.budget)
	return level
}

// respond sets each open link's best line at a level, and returns the sum of all links' lines.
func (p *lines) respond(level float64, open []int32, low, high, best []uint8, sum line) line {
	var change line
	for _, i := range open {
		own := p.all[p.first[i]:]
		chosen, least := low[i], own[low[i]].at(level)
		for k := low[i] + 1; k <= high[i]; k++ {
			value := own[k].at(level)
			if value < least {
				chosen = k
			}
			least = min(least, value)
		}
		best[i] = chosen
		change.fixed += own[chosen].fixed - own[low[i]].fixed
		change.root += own[chosen].root - own[low[i]].root
	}
	return line{sum.fixed + change.fixed, sum.root + change.root}
}

// settleTies moves open links to their high choice where that lowers the cost. excess is S − tK.
func (p *lines) settleTies(level float64, open []int32, high []uint8, excess float64) {
	for _, i := range open {
		from, to := p.of(int(i))[p.choice[i]], p.of(int(i))[high[i]]
		step := to.root - from.root
		if to.at(level)-from.at(level)+step*(2*excess+step)/p.budget < 0 {
			p.choice[i], excess = high[i], excess+step
		}
	}
}
