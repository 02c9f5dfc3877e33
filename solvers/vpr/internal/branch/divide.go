package branch

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/master"
	"example.com/brownfield/solvers/vpr/internal/mip"
)

// leastFraction is how far from a whole number a variable must be to count as fractional.
const leastFraction = 1e-6

// divide branches on the purchase, or if that is whole on a demand's paths. If
// all is whole it offers the design, and returns nil, as it does without a solution.
func (t *tree) divide(n *node, result master.Result, j *job) []*node {
	if !result.Solved || !t.undecided(n, j) {
		return nil
	}
	r := t.relaxation
	t.fixByReducedCost(n, result.Last, j.cutoff())
	if candidates := r.fractional(); len(candidates) > 0 {
		return t.dividePurchase(n, candidates, result.Objective, j)
	}
	flows := r.Flows()
	if k := mostDivided(r.program, flows); k >= 0 {
		return t.dividePaths(n, k, flows[k])
	}
	j.offer(flows)
	return nil
}

// candidate is a fractional variable, with what rounding it down and up would do.
type candidate struct {
	variable int
	value    float64
	gain     [2]float64 // of the objective: an estimate
	bound    [2]float64 // safe, or zero
}

// score is the product rule (Achterberg, 2007).
func (c *candidate) score() float64 {
	const least = 1e-6
	return max(c.gain[down], least) * max(c.gain[up], least)
}

func (c *candidate) distance(side int) float64 {
	if side == down {
		return c.value - math.Floor(c.value)
	}
	return math.Ceil(c.value) - c.value
}

func (c *candidate) limit(side int) limit {
	if side == down {
		return limit{c.variable, 0, math.Floor(c.value)}
	}
	return limit{c.variable, math.Ceil(c.value), math.Inf(1)}
}

// fractional lists the fractional variables, most promising first.
func (r *relaxation) fractional() []candidate {
	var candidates []candidate
	for j, x := range r.Values {
		if !r.program.Variables[j].Integer || math.Abs(x-math.Round(x)) < leastFraction {
			continue
		}
		c := candidate{variable: j, value: x}
		for side := range c.gain {
			c.gain[side] = r.history.rate(j, side) * c.distance(side)
		}
		candidates = append(candidates, c)
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score(), a.score()) })
	return candidates
}

// dividePurchase is reliability branching (Achterberg, Koch and Martin, 2005):
// it solves the children of the variables of which too little is known.
func (t *tree) dividePurchase(n *node, candidates []candidate, objective float64, j *job) []*node {
	const mostProbes = 8
	best := &candidates[0]
	for i := range candidates[:min(len(candidates), mostProbes)] {
		c := &candidates[i]
		if !t.relaxation.history.reliable(c.variable) && j.going() {
			t.probe(n, c, objective, j)
		}
		if max(c.bound[down], c.bound[up]) >= j.cutoff() {
			best = c
			break
		}
		if c.score() > best.score() {
			best = c
		}
	}
	var children []*node
	for side := range best.gain {
		child := n.child()
		child.limits = []limit{best.limit(side)}
		child.bound = max(n.bound, best.bound[side])
		if best.bound[side] == 0 {
			child.origin = origin{best.variable, side, best.distance(side), objective}
		}
		children = append(children, child)
	}
	if best.gain[down] < best.gain[up] {
		slices.Reverse(children)
	}
	if children[1].bound >= j.cutoff() {
		return children[:1]
	}
	return children
}

func (t *tree) probe(n *node, c *candidate, objective float64, j *job) {
	r := t.relaxation
	lower, upper := r.Bounds(c.variable)
	for side := range c.gain {
		r.narrow(c.limit(side))
		goal := t.goal(n, j)
		result := r.Solve(goal, j)
		reached := min(max(result.Objective, result.Bound), goal.Cutoff)
		c.bound[side] = result.Bound
		c.gain[side] = reached - objective
		r.history.learn(&origin{c.variable, side, c.distance(side), objective}, reached)
		r.SetBounds(c.variable, lower, upper)
	}
}

func (n *node) child() *node { return &node{parent: n, bound: n.bound, depth: n.depth + 1} }

// mostDivided returns the demand with the most traffic off its main paths, or -1
// if there is none or the program lets demands split.
func mostDivided(p *mip.Program, flows [][]mip.Flow) int {
	if !p.Whole() {
		return -1
	}
	best, most := -1, 0.0
	for k := range flows {
		if len(flows[k]) < 2 {
			continue
		}
		size := p.Demands[k].Size
		if off := size * size * (1 - flows[k][0].Share); off > most {
			best, most = k, off
		}
	}
	return best
}

// dividePaths finds the node at which a demand's two largest flows part. One
// child may not leave it by the larger one's arc, and the other by no other arc
// (Barnhart, Hane and Vance, 2000). Both only ban arcs, which pricing can do.
func (t *tree) dividePaths(n *node, k int, flows []mip.Flow) []*node {
	m := t.relaxation.program.Problem
	main, other := flows[0].Paths[0].Route, flows[1].Paths[0].Route
	backup := slices.Equal(main, other)
	if backup {
		main, other = flows[0].Paths[0].Backup, flows[1].Paths[0].Backup
	}
	at := 0
	for main[at] == other[at] {
		at++
	}
	var rest []int32
	for _, a := range m.Out[m.Head(main[at]^1)] {
		if a.Link != main[at] {
			rest = append(rest, a.Link)
		}
	}
	leave, stay := n.child(), n.child()
	leave.bans = []master.Ban{{Demand: k, Backup: backup, Arcs: main[at : at+1]}}
	stay.bans = []master.Ban{{Demand: k, Backup: backup, Arcs: rest}}
	return []*node{leave, stay}
}

// divideAnyhow is for a node that looks whole but whose bound falls short, as
// when a tiny demand takes a tiny share of a module. It divides the range of
// the variable that is furthest from whole, and returns nil if all are fixed.
func (t *tree) divideAnyhow(n *node) []*node {
	r := t.relaxation
	best, furthest := -1, -1.0
	for j, x := range r.Values {
		lower, upper := r.Bounds(j)
		if off := math.Abs(x - math.Round(x)); r.program.Variables[j].Integer && lower < upper && off > furthest {
			best, furthest = j, off
		}
	}
	if best < 0 {
		return nil
	}
	lower, upper := r.Bounds(best)
	last := min(max(math.Floor(r.Values[best]), lower), upper-1)
	low, high := n.child(), n.child()
	low.limits = []limit{{best, lower, last}}
	high.limits = []limit{{best, last + 1, upper}}
	return []*node{low, high}
}
