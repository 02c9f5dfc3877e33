package tree

import (
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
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
func Dive(p *problem.Problem, worker *team.Worker, lengths *bound.Lengths, shrink, branchShare float64) {
	start, unit := worker.Used(), lengths.GapPerDemand(worker.Best.Cutoff())
	sub := bound.ListShortPaths(p, worker, lengths.Best, diveDetour*unit, divePaths)
	if sub == nil {
		return
	}
	t, factor := newPathTree(p, worker, lengths.Best), 1.0
	for round, gap := 0, diveFirstGap*unit; gap > diveLastGap*unit && worker.Going(1); round++ {
		lastFactor, reached := t.prices.Ascend(sub, factor, diveIterations)
		if reached {
			return
		}
		factor = min(1, lastFactor*stepRevival)
		value, _ := t.round(sub)
		if round < diveWarmRounds {
			continue
		}
		if t.prices.Exact(sub) || t.prices.Narrow(sub, min(gap, worker.Best.Cutoff()-value)) == 0 {
			return
		}
		gap *= shrink
	}
	t.workLimit = worker.Used() + branchShare*(worker.Used()-start)
	t.explore(sub, false, true)
}
