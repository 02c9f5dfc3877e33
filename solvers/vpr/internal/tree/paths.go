// Package tree holds the searches by branch and bound that prove a plain
// problem optimal: over paths for convex and mixed costs, and over
// lines for concave ones. Their bounds and heuristics are in other packages.
package tree

import (
	"math"

	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/local"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// rounds says how hard a node of the search over paths works on its bound.
type rounds struct {
	iterations int     // of the ascent, in a round
	gapLeft    float64 // a round that leaves more of the gap has stalled
}

var (
	rootRounds  = rounds{iterations: 40, gapLeft: 0.98} // what the root gains, every node gains
	innerRounds = rounds{iterations: 50, gapLeft: 0.8}
)

const (
	pathsLeft      = 0.8  // a round that leaves fewer of the paths is worth another, whatever the bound did
	shortfallShare = 0.25 // of the gap: while new paths take more from the bound, it has not stalled
	stepRevival    = 1.5  // a round starts with longer steps than the last ended with, since it has fewer paths
)

// outcome is how work on a node ends.
type outcome int

const (
	closed    outcome = iota // nothing better is left in it
	divided                  // there is a branch to take
	abandoned                // the budget is spent, or a demand has too many paths
)

// pathTree is branch and bound for convex and mixed costs. It branches on whether
// a demand uses a link. At each node the bound of path prices removes more paths.
type pathTree struct {
	problem *problem.Problem
	worker  *team.Worker
	prices  *bound.PathPrices
	current []problem.Paths

	workLimit float64 // the work at which to give up
}

// SearchPaths reports whether it searched the whole of a problem. Without branch it stops after the root.
func SearchPaths(p *problem.Problem, worker *team.Worker, root *bound.Subproblem, lengths []float64, branch bool) bool {
	return newPathTree(p, worker, lengths).explore(root, true, branch)
}

func newPathTree(p *problem.Problem, worker *team.Worker, lengths []float64) *pathTree {
	return &pathTree{
		problem:   p,
		worker:    worker,
		prices:    bound.NewPathPrices(p, worker, lengths),
		current:   make([]problem.Paths, len(p.Demands)),
		workLimit: math.Inf(1),
	}
}

func (t *pathTree) explore(sub *bound.Subproblem, root, branch bool) bool {
	t.worker.Count("nodes", 1)
	b, end := t.tighten(sub, root)
	if end != divided || !branch || t.worker.Used() > t.workLimit {
		return end == closed
	}
	return t.explore(sub.Child(b, b.Likely), false, true) && t.explore(sub.Child(b, !b.Likely), false, true)
}

// tighten raises the bound and removes paths while that pays.
func (t *pathTree) tighten(sub *bound.Subproblem, root bool) (bound.Branch, outcome) {
	best, effort := t.worker.Best, innerRounds
	lastGap := 0.0 // below the root, the first round has stalled unless it removes many paths
	if root {
		effort, lastGap = rootRounds, math.Inf(1)
	}
	for factor := 1.0; t.worker.Going(1); {
		lastFactor, reached := t.prices.Ascend(sub, factor, effort.iterations)
		if reached {
			return bound.Branch{}, closed
		}
		value, listed := t.round(sub)
		if root {
			t.worker.Raise(min(value, best.Cutoff()))
		}
		gap := best.Cutoff() - value
		if gap <= 0 || t.prices.Exact(sub) { // and then the round has offered its routing
			return bound.Branch{}, closed
		}
		left := t.prices.Narrow(sub, gap)
		if left == 0 {
			return bound.Branch{}, closed
		}
		stalled := gap > effort.gapLeft*lastGap && left > pathsLeft && listed-value < shortfallShare*gap
		b, found := t.prices.Doubtful()
		ready := found && t.prices.Listed(b)
		if stalled && !ready {
			switch t.prices.ListAnyway(b, found, gap) {
			case 0:
				return b, closed
			case -1:
				return b, abandoned
			}
		}
		t.prices.Relist(sub)
		if stalled && ready {
			return b, divided
		}
		lastGap, factor = gap, min(1, lastFactor*stepRevival)
	}
	return bound.Branch{}, abandoned
}

// round descends from the cheapest paths at the best fees, and returns what [bound.PathPrices.Settle] does.
func (t *pathTree) round(sub *bound.Subproblem) (value, listed float64) {
	value, listed = t.prices.Settle(sub)
	choices, steps := t.prices.Cheapest(sub, t.current)
	local.DescendAmong(t.problem, t.worker, t.current, choices, steps)
	return value, listed
}
