package paths

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// leastShare of all lengths together is the shortest that a link counts in [Shortest].
const leastShare = 1e-10

// Shortest routes every demand on its shortest admissible path, or pair of paths,
// by the links' lengths. It ignores the links' limits. It ends with a routing
// however late it is, unless some demand needs a long search for any admissible pair.
func Shortest(p *problem.Problem, lengths []float64, meter work.Meter, cores int) ([]problem.Paths, error) {
	least := leastShare * cmp.Or(floats.Sum(lengths), 1)
	byArc, byLane := make([]float64, 2*len(lengths)), make([]float64, p.Lanes.Count())
	for arc := range int32(len(byArc)) {
		byArc[arc] = max(lengths[graph.Link(arc)], least)
		byLane[p.Lanes.Of(arc)] = byArc[arc]
	}
	meter.Spend(p.Steps)
	if !p.Backups {
		all := NewRouter(p.Network, meter).Routes(byLane)
		return all, admit(p, byArc, meter, all)
	}
	meter.Spend(2 * p.Steps)
	all := shortestPairs(p, byArc, cores)
	return all, admit(p, byArc, meter, all)
}

func shortestPairs(p *problem.Problem, length []float64, cores int) []problem.Paths {
	const fewDemands = 1000 // below which a goroutine does not pay
	all, shares := make([]problem.Paths, len(p.Demands)), max(1, min(cores, len(p.Demands)/fewDemands))
	route := func(share int) {
		fan := NewFan(p, length)
		for source := share; source < len(p.BySource); source += shares {
			if len(p.BySource[source]) > 0 {
				fan.From(int32(source))
			}
			for _, k := range p.BySource[source] {
				all[k] = fan.To(p.Demands[k].To)
			}
		}
	}
	var group sync.WaitGroup
	for share := 1; share < shares; share++ {
		group.Go(func() { route(share) })
	}
	route(0)
	group.Wait()
	return all
}

// admit replaces the paths that are not admissible.
func admit(p *problem.Problem, length []float64, meter work.Meter, all []problem.Paths) (err error) {
	pricer := NewPricer(p)
	pricer.Reprice(&Prices{Route: length, Backup: length, Failure: make([][]Toll, len(p.Failures))}, untiring{meter})
	var wrong []int
	for k := range all {
		if d := &p.Demands[k]; !withinHops(d, all[k].Route) || p.Backups && !pricer.finder.admits(d, all[k]) {
			wrong = append(wrong, k)
		}
	}
	// A finder needs a tree for each target, and may not have room for them all.
	slices.SortStableFunc(wrong, func(a, b int) int { return cmp.Compare(p.Demands[a].To, p.Demands[b].To) })
	for _, k := range wrong {
		if all[k], err = pricer.admissible(&p.Demands[k]); err != nil {
			return err
		}
	}
	return nil
}

// untiring counts steps, but never stops for them.
type untiring struct{ work.Meter }

func (u untiring) Spend(steps int) bool {
	u.Meter.Spend(steps)
	return true
}

// admissible returns some paths for a demand, by ever dearer means.
func (f *Pricer) admissible(d *problem.Demand) (problem.Paths, error) {
	const firstEffort, patience = 1000, 100_000 // partial routes; so many are tried even when time is up
	if fewest := f.finder.hopsTo(d.To)[d.From]; d.Hops > 0 && fewest > float64(d.Hops) {
		return problem.Paths{}, fmt.Errorf("%w: %s has max_hops %d, but its shortest path has %g links", network.ErrInfeasible, f.problem.Describe(d), d.Hops, fewest)
	}
	length := func(arc int32) float64 { return f.prices.Route[arc] }
	if !f.problem.Backups {
		route, _ := f.finder.Shortest(d, length, 1, math.Inf(1))
		return problem.Paths{Route: slices.Clone(route)}, nil
	}
	if pair, found := f.finder.Pair(d, length, 1); found {
		return pair, nil
	}
	for f.Effort = firstEffort; f.Effort <= patience || !f.meter.Interrupted(); f.Effort *= 2 {
		switch answer := f.Find(d, nil, math.Inf(1)); {
		case answer.Paths.Route != nil:
			return shorterFirst(slices.Clone(answer.Paths.Route), slices.Clone(answer.Paths.Backup)), nil
		case math.IsInf(answer.Least, 1):
			return answer.Paths, fmt.Errorf("%w: %s has no route and backup that are disjoint and both within max_hops %d", network.ErrInfeasible, f.problem.Describe(d), d.Hops)
		}
	}
	return problem.Paths{}, fmt.Errorf("%w in the time: %s may have no route and backup within max_hops %d", network.ErrNotFound, f.problem.Describe(d), d.Hops)
}
