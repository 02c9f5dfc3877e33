package branch

import (
	"container/heap"
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/master"
)

// limit is a range for one of the program's variables.
type limit struct {
	variable     int
	lower, upper float64
}

// node is a part of the search: its parent's, narrowed by some limits and bans.
type node struct {
	parent *node
	limits []limit
	bans   []master.Ban
	bound  float64
	depth  int
	origin origin
	// waiting says that nothing more can be done for it until its bound is the least.
	waiting bool
}

// The random tries in a search for cuts: at the root, and below it.
const rootTries, nodeTries = 50, 4

// tree is a best-first branch-and-bound search.
type tree struct {
	relaxation *relaxation
	open       queue
	// floor is the least bound of the nodes that could neither be closed nor divided.
	floor float64
	nodes int
}

func newTree(r *relaxation) *tree {
	return &tree{relaxation: r, open: queue{{}}, floor: math.Inf(1)}
}

func (t *tree) exhausted() bool { return len(t.open) == 0 }

// bound returns the least cost of a design that has not been ruled out.
func (t *tree) bound() float64 {
	if t.exhausted() {
		return t.floor
	}
	return min(t.floor, t.open[0].bound)
}

// plunge takes the node of least bound, and follows its children while they stay near.
func (t *tree) plunge(j *job) {
	const (
		// reach is the share of the gap by which a child may lie above the tree's
		// bound and still be next. Staying near saves pivots, and finds designs.
		reach = 0.25
		// With this many open nodes each plunge finishes its subtree, which bounds the memory.
		crowded = 100_000
	)
	first := heap.Pop(&t.open).(*node)
	for stack := []*node{first}; len(stack) > 0; {
		n := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		cutoff := j.cutoff()
		least := n.bound
		if !t.exhausted() {
			least = min(least, t.open[0].bound)
		}
		far := n.bound-least > reach*(cutoff-least) && len(t.open) < crowded
		switch {
		case n.bound >= cutoff:
		case far || !j.going():
			heap.Push(&t.open, n)
		default:
			children := t.process(n, j)
			for len(children) > 1 && len(t.open) < crowded {
				heap.Push(&t.open, children[0])
				children = children[1:]
			}
			stack = append(stack, children...)
		}
	}
	if !t.exhausted() && t.open[0].bound >= j.cutoff() {
		t.open = nil
	}
}

// enter restricts the relaxation to a node, or for nil to the root.
func (r *relaxation) enter(n *node) {
	for j, v := range r.program.Variables {
		r.SetBounds(j, 0, v.Upper)
	}
	var bans []master.Ban
	for ; n != nil; n = n.parent {
		bans = append(bans, n.bans...)
		for _, l := range n.limits {
			r.narrow(l)
		}
	}
	r.SetBans(bans)
}

func (r *relaxation) narrow(l limit) {
	lower, upper := r.Bounds(l.variable)
	r.SetBounds(l.variable, max(lower, l.lower), min(upper, l.upper))
}

// process solves a node, and returns what is left of it, the most promising last.
func (t *tree) process(n *node, j *job) []*node {
	const cutEvery = 5 // nodes
	t.relaxation.enter(n)
	n.waiting = false
	t.nodes++
	j.Count("nodes", 1)
	result := t.solve(n, j, false)
	t.relaxation.history.learn(&n.origin, min(max(result.Objective, result.Bound), j.cutoff()))
	if t.nodes%cutEvery == 0 && t.undecided(n, j) && result.Solved && t.addCuts(j) > 0 {
		result = t.solve(n, j, false)
	}
	if children := t.divide(n, result, j); children != nil {
		return children
	}
	if t.undecided(n, j) {
		if children := t.divide(n, t.solve(n, j, true), j); children != nil {
			return children
		}
	}
	if t.undecided(n, j) && !t.relaxation.program.Relaxed() {
		if children := t.divideAnyhow(n); children != nil {
			return children
		}
		if children := t.startAfresh(n, j); children != nil {
			return children
		}
	}
	switch {
	case n.bound >= j.cutoff():
	case n.waiting || !j.going():
		heap.Push(&t.open, n)
	default:
		t.floor = min(t.floor, n.bound)
	}
	return nil
}

// startAfresh is the last resort for a node whose purchase is fixed. Cuts leave
// room for the checker's tolerance, and a solution can use it to lie a hair
// below the optimum, or to send a speck of traffic where there is no capacity.
// A new relaxation has no cuts.
func (t *tree) startAfresh(n *node, j *job) []*node {
	bare := newTree(newRelaxation(t.relaxation.program, rng.New(0)))
	bare.relaxation.ReserveSpare()
	bare.relaxation.enter(n)
	return bare.divide(n, bare.solve(n, j, true), j)
}

// undecided reports whether work on a node should go on.
func (t *tree) undecided(n *node, j *job) bool {
	return n.bound < j.cutoff() && !n.waiting && j.going()
}

func (t *tree) solve(n *node, j *job, exact bool) master.Result {
	goal := t.goal(n, j)
	if exact {
		goal = master.Goal{Cutoff: goal.Cutoff, Exact: true}
	}
	for r := t.relaxation; ; {
		result := r.Solve(goal, j)
		n.bound = max(n.bound, result.Bound)
		if !r.CutsOnly || !result.Solved || len(r.fractional()) > 0 {
			return result
		}
		if r.CutNetwork(rootTries, j) > 0 {
			continue
		}
		// Only the traffic can rule this purchase out. That slows every node down, so it waits until no node has a lower bound.
		if n.waiting = !t.exhausted() && n.bound > t.open[0].bound; n.waiting {
			result.Solved = false
			return result
		}
		r.CutsOnly = false
		r.ReserveSpare()
	}
}

func (t *tree) goal(n *node, j *job) master.Goal {
	// Pricing may stop this close to the optimum, as shares of the gap and of the bound.
	const ofGap, ofBound = 0.02, 1e-3
	cutoff := j.cutoff()
	return master.Goal{Cutoff: cutoff, Gap: min(ofGap*(cutoff-n.bound), ofBound*n.bound)}
}

func (t *tree) addCuts(j *job) int {
	return t.relaxation.CutNetwork(nodeTries, j) + t.relaxation.CutLinks(j)
}

// fixByReducedCost narrows the integer variables to the values that keep a
// Lagrangian bound below the cutoff.
func (t *tree) fixByReducedCost(n *node, bound, cutoff float64) {
	const doubt = 1e-9 // covers the rounding of the quotient
	r := t.relaxation
	n.limits = slices.Clip(n.limits)
	for j, v := range r.program.Variables {
		lower, upper := r.Bounds(j)
		steps := math.Floor((cutoff - bound) / math.Abs(r.Reduced[j]) * (1 + doubt))
		if !v.Integer || !(steps < upper-lower) {
			continue
		}
		if r.Reduced[j] > 0 {
			upper = lower + steps
		} else {
			lower = upper - steps
		}
		if r.Values[j] >= lower && r.Values[j] <= upper {
			r.SetBounds(j, lower, upper)
			n.limits = append(n.limits, limit{j, lower, upper})
		}
	}
}

// queue is a heap of nodes: the least bound first, and then the deepest.
type queue []*node

func (q queue) Len() int      { return len(q) }
func (q queue) Swap(a, b int) { q[a], q[b] = q[b], q[a] }
func (q *queue) Push(n any)   { *q = append(*q, n.(*node)) }

func (q queue) Less(a, b int) bool {
	if q[a].bound != q[b].bound {
		return q[a].bound < q[b].bound
	}
	return q[a].depth > q[b].depth
}

func (q *queue) Pop() any {
	last := len(*q) - 1
	n := (*q)[last]
	(*q)[last] = nil
	*q = (*q)[:last]
	return n
}
