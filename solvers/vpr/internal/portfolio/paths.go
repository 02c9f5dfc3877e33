package portfolio

import (
	"slices"

	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/local"
	"example.com/brownfield/solvers/vpr/internal/route"
	"example.com/brownfield/solvers/vpr/internal/tree"
)

const (
	fewDemands       = 70                     // so few are proven sooner than a heuristic ends
	mostFirstSweeps  = 100                    // of annealing: a better design leaves far fewer paths to list
	countlessDemands = 10 * local.ManyDemands // the pooled demands then carry too little to be worth annealing

	quickShrink, slowShrink = 0.7, 0.9 // of a dive's gap in a round: the prover's, and the least that a searcher draws
	quickBranching          = 0.5      // of a dive's work goes into its tree: the prover's,
	slowBranching           = 2        // and a searcher's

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

// crowded reports whether a link has so many demands that single ones hardly matter.
func crowded(p *route.Problem) bool { return len(p.Demands) >= crowdedLinks*len(p.Links) }

// divable reports whether dives suit a convex or mixed problem. Their work grows with the square of a link's demands.
func divable(p *route.Problem) bool {
	count := len(p.Demands)
	return count > fewDemands && count <= local.ManyDemands && len(p.Graph) <= route.MaxTableNodes && !crowded(p)
}

// searchPaths is searchTree for convex and mixed costs.
func (s *strategy) searchPaths(branch bool) bool {
	p, count := s.problem, len(s.problem.Demands)
	pause := func(work float64) { s.anneal(0, work) }
	switch {
	case divable(p):
		pause = nil
		if !s.helped || count*len(p.Links) <= maxTreePairs {
			tree.Dive(p, s.budget, s.lengths, quickShrink, quickBranching)
		}
	case count > fewDemands && count <= local.ManyDemands:
		s.pooled().Anneal(min(count, mostFirstSweeps), s.lengths.Best)
	}
	if root := s.root(); root != nil {
		return tree.SearchPaths(p, s.budget, root, s.lengths.Best, branch, pause)
	}
	s.lengths.Ascend(s.budget, mostIterations)
	bound.AscendPotentials(p, s.budget, s.lengths.Best)
	return false
}

// root returns the whole problem for the tree, or nil if it is too large.
func (s *strategy) root() *bound.Subproblem {
	p, meter, cutoff := s.problem, s.budget.Meter, s.budget.Best.Cutoff()
	if len(p.Demands) > maxTreeDemands || len(p.Graph) > route.MaxTableNodes || len(p.Demands)*len(p.Links) > maxTreePairs {
		return nil
	}
	most := fewPaths
	if crowded(p) {
		most = manyPaths
	}
	if root := bound.ListPaths(p, meter, s.lengths, cutoff, most); root != nil {
		return root
	}
	root := bound.ListShortPaths(p, meter, s.lengths.Best, rootDetour*s.lengths.GapPerDemand(cutoff), rootPaths)
	if root != nil {
		root.Unlist(p)
	}
	return root
}

func (s *strategy) pooled() *local.Annealer {
	if s.annealer == nil {
		s.annealer = local.NewAnnealer(s.problem, s.budget, s.random, s.lengths.Best)
	}
	return s.annealer
}

// anneal makes the given sweeps, and as many more as take that much work.
func (s *strategy) anneal(sweeps int, work float64) {
	annealer := s.pooled()
	annealer.Anneal(sweeps+int(work/float64(annealer.SweepSteps)), s.lengths.Best)
}

// improvePaths is one round of local search. Where dives suit, the first rounds
// are dives, and annealing has its turn only once it would get more work than one.
func (s *strategy) improvePaths(work float64) {
	p := s.problem
	if divable(p) {
		before, shrink := s.budget.Used(), quickShrink
		if s.dives > 0 {
			shrink = s.random.Between(quickShrink, slowShrink)
		}
		s.dives++
		tree.Dive(p, s.budget, s.lengths, shrink, slowBranching)
		if work < s.budget.Used()-before || !s.budget.Going(0) {
			return
		}
		work = min(work, lastShare*s.budget.Left())
	}
	if len(p.Demands) <= local.ManyDemands && !p.Large() {
		s.anneal(1, work)
		return
	}
	passes := leastPasses + int(min(work/float64(passRoutings*p.Steps), mostPasses))
	local.Balance(p, s.budget, s.random, s.lengths, passes)
	if len(p.Demands) > countlessDemands {
		local.Descend(p, s.budget, slices.Clone(s.budget.Best.Routing()))
	} else {
		s.anneal(1, work/2)
	}
}
