package tree

import (
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/progress"
	"example.com/brownfield/solvers/vpr/internal/route"
)

// A dive measures costs in its unit: the gap of the link-length bound, per demand.
const (
	divePaths      = 24  // for each demand: good designs seldom use a longer detour
	diveDetour     = 10  // units that a listed path may cost more than the shortest
	diveFirstGap   = 6   // units; hardly any path of a good design is removed at first
	diveLastGap    = 0.1 // units; what is left then is small enough to branch on
	diveIterations = 40  // of the ascent, in a round
	diveWarmRounds = 2   // before the fees are good enough to remove paths by
)

// Dive is a heuristic for convex and mixed costs, after the core problems of Caprara,
// Fischetti and Toth (A heuristic method for the set covering problem, 1999). It
// finds the path prices of a list of short paths, and removes paths as if the gap
// were ever smaller, by the factor shrink in each round. Then it branches on the
// rest, for a share of the work that it has done. It proves nothing.
func Dive(p *route.Problem, budget progress.Budget, lengths *bound.Lengths, shrink, branchShare float64) {
	start, unit := budget.Used(), lengths.GapPerDemand(budget.Best.Cutoff())
	sub := bound.ListShortPaths(p, budget.Meter, lengths.Best, diveDetour*unit, divePaths)
	if sub == nil {
		return
	}
	t, factor := newPathTree(p, budget, lengths.Best), 1.0
	for round, gap := 0, diveFirstGap*unit; gap > diveLastGap*unit && budget.Going(1); round++ {
		lastFactor, reached := t.prices.Ascend(sub, factor, diveIterations)
		if reached {
			return
		}
		factor = min(1, lastFactor*stepRevival)
		value, _ := t.round(sub)
		if round < diveWarmRounds {
			continue
		}
		if t.prices.Exact(sub) || t.prices.Narrow(sub, min(gap, budget.Best.Cutoff()-value)) == 0 {
			return
		}
		gap *= shrink
	}
	t.workLimit = budget.Used() + branchShare*(budget.Used()-start)
	t.explore(sub, false, true)
}
