package portfolio

import (
	"iter"
	"math"
	"slices"
	"sync"

	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/local"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/tree"
)

// This file has the tasks for plain problems, but for the bound of charges.

// The effort before a tree, which must stay well below that of proving a small instance.
const (
	roughIterations = 10  // of the link-length bound, for a first descent
	leastIterations = 20  // of the same afterwards, with one more for each demand,
	mostIterations  = 200 // up to where it has converged
	firstPasses     = 24  // of balancing, which then is within about 0.1% of its limit
)

const (
	fewDemands       = 70                     // so few are proven sooner than a heuristic ends
	mostFirstSweeps  = 100                    // of annealing: a better design leaves far fewer paths to list
	countlessDemands = 10 * local.ManyDemands // the pooled demands then carry too little to be worth annealing
	crowdedLinks     = 8                      // demands for each link, from which single ones hardly matter

	quickShrink, slowShrink = 0.7, 0.9 // of a dive's gap in a round: before a tree, and the least that a search draws
	quickBranching          = 0.5      // of a dive's work goes into its branching: before a tree,
	slowBranching           = 2        // and in a search

	maxTreeDemands = 3000      // with more, the gap never leaves few enough paths
	maxTreePairs   = 2_500_000 // demands × links; with more, potentials converge sooner than pricing
	fewPaths       = 30_000    // are quicker to list than to find by pricing
	manyPaths      = 300_000   // the same on crowded links, where pricing is slow
	rootPaths      = 24        // that pricing starts from, for each demand,
	rootDetour     = 20        // and their most cost beyond the shortest, in gaps per demand

	passRoutings = 8    // a round makes one pass of balancing for so many routings,
	leastPasses  = 4    // but enough for one bound,
	mostPasses   = 1000 // and no more than gain anything
)

func (j *job) crowded() bool { return len(j.Demands) >= crowdedLinks*len(j.Links) }

// pooled reports whether annealing has a pool of paths for every demand, and is worth its time.
func (j *job) pooled() bool {
	return len(j.Demands) > fewDemands && len(j.Demands) <= local.ManyDemands
}

// divable reports whether dives suit a convex or mixed problem. Their work grows with the square of a link's demands.
func (j *job) divable() bool {
	return j.pooled() && len(j.Out) <= problem.MaxTableNodes && !j.crowded()
}

func (j *job) pathTreeFits() bool {
	return len(j.Demands) <= maxTreeDemands && len(j.Out) <= problem.MaxTableNodes && len(j.Demands)*len(j.Links) <= maxTreePairs
}

// descend gives a good design and a quick bound, and leaves the lengths that the other tasks start from.
func (j *job) descend(w *team.Worker) {
	p, router := j.Problem, paths.NewRouter(j.Network, w)
	lengths := bound.NewLengths(p, w, p.PerLink(func(l *price.Link) float64 { return min((l.Least+l.Most)/2, l.Last) }))
	switch {
	case p.Concave && p.Large():
		local.DescendLines(p, w, p.LinesOf(p.LoadsOf(w.Best.Paths())))
	case p.Concave:
		lengths.Ascend(w, 1)
		local.DescendLines(p, w, make(problem.Lines, len(p.Links)))
	case len(p.Demands) > local.ManyDemands || p.Large():
		lengths.Best = p.PerLink(func(l *price.Link) float64 { return min(l.Slope, l.Last) })
		local.Balance(p, w, w.Random, lengths, firstPasses)
	default:
		lengths.Ascend(w, roughIterations)
		local.Descend(p, w, router.Routes(lengths.Best))
		lengths.Ascend(w, min(leastIterations+len(p.Demands), mostIterations))
		if w.Going(p.Steps) {
			local.Descend(p, w, router.Routes(lengths.Best))
		}
	}
	j.lengths = lengths.Best
}

func (j *job) branchOnLines(w *team.Worker) {
	if tree.SearchLines(j.Problem, w, j.goal != Search) {
		w.Raise(math.Inf(1))
	}
}

func (j *job) dive(w *team.Worker) {
	tree.Dive(j.Problem, w, bound.NewLengths(j.Problem, w, j.lengths), quickShrink, quickBranching)
}

func (j *job) annealBriefly(w *team.Worker) {
	local.NewAnnealer(j.Problem, w, w.Random, j.lengths).Anneal(min(len(j.Demands), mostFirstSweeps), j.lengths)
}

// branchOnPaths makes do with the bound of potentials where the problem is too large for a tree.
func (j *job) branchOnPaths(w *team.Worker) {
	lengths := bound.NewLengths(j.Problem, w, j.lengths)
	switch root := j.root(w, lengths); {
	case root == nil:
		lengths.Ascend(w, mostIterations)
		bound.AscendPotentials(j.Problem, w, lengths.Best)
	case tree.SearchPaths(j.Problem, w, root, lengths.Best, j.goal != Search):
		w.Raise(math.Inf(1))
	}
}

// root returns the whole problem for the tree, or nil if it is too large.
func (j *job) root(w *team.Worker, lengths *bound.Lengths) *bound.Subproblem {
	if !j.pathTreeFits() {
		return nil
	}
	p, cutoff, most := j.Problem, w.Best.Cutoff(), fewPaths
	if j.crowded() {
		most = manyPaths
	}
	if root := bound.ListPaths(p, w, lengths, cutoff, most); root != nil {
		return root
	}
	root := bound.ListShortPaths(p, w, lengths.Best, rootDetour*lengths.GapPerDemand(cutoff), rootPaths)
	if root != nil {
		root.Unlist(p)
	}
	return root
}

// The rounds of a search. Their lengths count routings of all demands.
const (
	firstRound   = 200 // short, so that a better design soon helps the tree
	longestRound = 2e4 // longer rounds gain less than fresh ones
	lastRounds   = 5   // with less than so many rounds left, one long round is better
	lastShare    = 0.8 // of what is left goes into it, since the speed is only an estimate
	roundSteps   = 100 // the least work of a round, so that a budget always ends
)

// rounds yields the work of ever longer rounds. The last is stretched to end just before the work does.
func (j *job) rounds(w *team.Worker) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		routing := float64(j.Steps)
		for steps := firstRound * routing; w.Going(roundSteps); steps = 2 * min(steps, longestRound*routing) {
			if left := w.Left(); left < lastRounds*steps {
				steps = max(lastShare*left, routing)
			}
			if !yield(steps) {
				return
			}
		}
	}
}

// flipLines anneals, or where there is no room for all distances descends from random lines.
func (j *job) flipLines(w *team.Worker) {
	if len(j.Out) <= problem.MaxTableNodes {
		flipper := local.NewFlipper(j.Problem, w)
		for steps := range j.rounds(w) {
			flipper.Anneal(w.Random, steps)
		}
	}
	for w.Going(roundSteps) {
		lines := make(problem.Lines, len(j.Links))
		for e := range lines {
			lines[e] = uint8(w.Random.Intn(len(j.Curves[e].Parts)))
		}
		local.DescendLines(j.Problem, w, lines)
	}
}

// improvePaths is the search for convex and mixed costs. Where dives suit, the first
// rounds are dives, and annealing has its turn only once it would get more work than one.
func (j *job) improvePaths(w *team.Worker) {
	p, lengths, shrink := j.Problem, bound.NewLengths(j.Problem, w, j.lengths), quickShrink
	annealer := sync.OnceValue(func() *local.Annealer { return local.NewAnnealer(p, w, w.Random, lengths.Best) })
	anneal := func(steps float64) { annealer().Anneal(1+int(steps/float64(annealer().SweepSteps)), lengths.Best) }
	for steps := range j.rounds(w) {
		if j.divable() {
			before := w.Used()
			tree.Dive(p, w, lengths, shrink, slowBranching)
			shrink = w.Random.Between(quickShrink, slowShrink)
			if steps < w.Used()-before || !w.Going(0) {
				continue
			}
			steps = min(steps, lastShare*w.Left())
		}
		if len(p.Demands) <= local.ManyDemands && !p.Large() {
			anneal(steps)
			continue
		}
		local.Balance(p, w, w.Random, lengths, leastPasses+int(min(steps/float64(passRoutings*p.Steps), mostPasses)))
		if len(p.Demands) > countlessDemands {
			local.Descend(p, w, slices.Clone(w.Best.Paths()))
		} else {
			anneal(steps / 2)
		}
	}
}
