// Package tree holds the searches by branch and bound that prove a routing with
// continuous costs optimal: over paths for convex and mixed costs, and over
// lines for concave ones. Their bounds and heuristics are in other packages.
package tree

import (
	"math"

	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/local"
	"example.com/brownfield/solvers/vpr/internal/progress"
	"example.com/brownfield/solvers/vpr/internal/route"
)

// rounds says how hard a node of the search over paths works on its bound.
type rounds struct {
	iterations int     // of the ascent, in a round
	gapLeft    float64 // a round that leaves more of the gap has stalled
}

var (
	rootRounds  = rounds{iterations: 40, gapLeft: 0.98} // what the root gains, every node gains
	innerRounds = rounds{iterations: 30, gapLeft: 0.8}
)

const (
	pathsLeft   = 0.8 // a round that leaves fewer of the paths is worth another, whatever the bound did
	stepRevival = 1.5 // a round starts with longer steps than the last ended with, since it has fewer paths
	firstPause  = 4   // times the work before the tree: small instances end without annealing again
	pauseShare  = 0.1 // of the work so far goes into annealing, each time that this work has doubled
)

// Paths is branch and bound for convex and mixed costs. It lists the paths that
// the link-length bound leaves possible, and branches on whether a demand uses a
// link. At each node the bound of path prices removes more paths.
type Paths struct {
	problem *route.Problem
	budget  progress.Budget
	list    *bound.PathList
	root    bound.Subproblem
	prices  *bound.PathPrices
	current route.Routing

	improve   func(work float64)
	nextPause float64 // the work at which to call it again
}

// NewPaths returns nil if there are too many paths to list. The tree pauses now
// and then for improve to look for a better design with so much work.
func NewPaths(p *route.Problem, budget progress.Budget, lengths *bound.Lengths, improve func(work float64)) *Paths {
	list, root := bound.ListPaths(p, budget.Meter, lengths, budget.Best.Cutoff())
	if list == nil {
		return nil
	}
	return &Paths{
		problem:   p,
		budget:    budget,
		list:      list,
		root:      root,
		prices:    bound.NewPathPrices(p, budget, list),
		current:   make(route.Routing, len(p.In.Demands)),
		improve:   improve,
		nextPause: firstPause * budget.Used(),
	}
}

// Search reports whether it searched the whole problem. Without branch it stops after the root.
func (t *Paths) Search(branch bool) bool { return t.explore(t.root, true, branch) }

func (t *Paths) explore(sub bound.Subproblem, root, branch bool) bool {
	pair, used := t.tighten(&sub, root)
	if pair < 0 || !branch || t.budget.Done() {
		return pair < 0
	}
	if t.budget.Used() > t.nextPause {
		t.improve(pauseShare * t.budget.Used())
		t.nextPause = 2 * t.budget.Used()
	}
	return t.explore(t.list.Child(sub, pair, used), false, true) && t.explore(t.list.Child(sub, pair, !used), false, true)
}

// tighten raises the bound and removes paths while that pays. It returns the
// pair to branch on and whether to try it first, or −1 if nothing better is left.
func (t *Paths) tighten(sub *bound.Subproblem, root bool) (pair int32, used bool) {
	best, effort := t.budget.Best, innerRounds
	lastGap := 0.0 // below the root, the first round has stalled unless it removes many paths
	if root {
		effort, lastGap = rootRounds, math.Inf(1)
	}
	for factor := 1.0; ; {
		value, lastFactor := t.prices.Ascend(*sub, factor, effort.iterations)
		if root {
			best.Raise(min(value, best.Cutoff()))
		}
		if value >= best.Cutoff() {
			return -1, false
		}
		value = t.prices.Settle()
		choices, steps := t.prices.Cheapest(*sub, t.current)
		local.DescendAmong(t.problem, t.budget, t.current, choices, steps)
		if t.prices.Exact() { // and the descent has offered its routing
			return -1, false
		}
		gap := best.Cutoff() - value
		left := t.prices.RemovePaths(sub, gap)
		if left == 0 {
			return -1, false
		}
		stalled := (lastGap == 0 || gap > effort.gapLeft*lastGap) && left > pathsLeft
		pair, used = t.prices.Doubtful()
		if pair >= 0 && (stalled || !t.budget.Going(0)) {
			return pair, used
		}
		lastGap, factor = gap, min(1, lastFactor*stepRevival)
	}
}
