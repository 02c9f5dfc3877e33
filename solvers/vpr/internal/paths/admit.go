package paths

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// admit replaces the paths that are not admissible.
func admit(p *problem.Problem, length []float64, meter work.Meter, all []problem.Paths) (err error) {
	pricer := NewPricer(p)
	pricer.Reprice(&Prices{Route: length, Backup: length, Failure: make([][]Toll, len(p.Failures))}, untiring{meter})
	var wrong []int
	for k := range all {
		if !pricer.finder.Admits(&p.Demands[k], all[k]) {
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

// admissible returns some paths for a demand, or says why there are none.
func (f *Pricer) admissible(d *problem.Demand) (problem.Paths, error) {
	name := f.problem.Describe
	if fewest := f.finder.hopsTo(d.To)[d.From]; d.Hops > 0 && fewest > float64(d.Hops) {
		return problem.Paths{}, fmt.Errorf("%w: %s has max_hops %d, but its shortest path has %g links", network.ErrInfeasible, name(d), d.Hops, fewest)
	}
	if !f.problem.Backups {
		route, _ := f.finder.Shortest(d, f.routeLength, 1, math.Inf(1))
		if route == nil {
			return problem.Paths{}, fmt.Errorf("%w: %s has no path%s", network.ErrInfeasible, name(d), f.problem.Limits(d))
		}
		return problem.Paths{Route: slices.Clone(route)}, nil
	}
	switch pair, decided := f.anyPair(d); {
	case pair.Route != nil:
		return pair, nil
	case decided:
		limits, culprits := f.problem.Limits(d), f.culprits(*d)
		if len(culprits) == 0 {
			return pair, fmt.Errorf("%w: %s has no route and backup that are disjoint%s", network.ErrInfeasible, name(d), limits)
		}
		return pair, fmt.Errorf("%w: %s has no route and backup%s that survive each failure: any such disjoint paths go down together with %s",
			network.ErrInfeasible, name(d), limits, strings.Join(culprits, " or "))
	}
	return problem.Paths{}, fmt.Errorf("%w in the time: %s may have no route and backup%s that no one failure hits together", network.ErrNotFound, name(d), f.problem.Limits(d))
}

func (f *Pricer) routeLength(arc int32) float64 { return f.prices.Route[arc] }

// anyPair looks for a route and a backup by ever dearer means. If it finds none, it reports whether that is a proof.
func (f *Pricer) anyPair(d *problem.Demand) (pair problem.Paths, decided bool) {
	const firstEffort, patience = 1000, 100_000 // partial routes; so many are tried even when time is up
	if pair, found := f.finder.Pair(d, f.routeLength, 1); found {
		return pair, true
	}
	var bans []Surcharge
	for f.Effort = firstEffort; f.Effort <= patience || !f.meter.Interrupted(); f.Effort *= 2 {
		switch answer := f.Find(d, bans, math.Inf(1)); {
		case answer.Paths.Route != nil:
			return ordered(d, slices.Clone(answer.Paths.Route), slices.Clone(answer.Paths.Backup)), true
		case math.IsInf(answer.Least, 1):
			return pair, true
		case f.Effort == firstEffort:
			if bans = f.hopeless(d); !f.passable(d, bans) {
				return pair, true
			}
		}
	}
	return pair, false
}

// hopeless bans the route from each link whose failures together leave no backup. The search
// goes forward, and would otherwise try every way to a trap that lies near the target.
func (f *Pricer) hopeless(d *problem.Demand) (bans []Surcharge) {
	for arc := int32(0); int(arc) < len(f.routePrice); arc += 2 {
		if backup, _ := f.finder.Avoiding(d.Backup(), []int32{arc}, f.routeLength, 1, math.Inf(1)); backup == nil {
			bans = append(bans, Surcharge{Arc: arc, Route: math.Inf(1)}, Surcharge{Arc: arc + 1, Route: math.Inf(1)})
		}
	}
	return bans
}

func (f *Pricer) passable(d *problem.Demand, bans []Surcharge) bool {
	f.addSurcharges(d, bans)
	route, _ := f.finder.Shortest(d, func(arc int32) float64 { return f.routePrice[arc] }, 1, math.Inf(1))
	return route != nil
}

// culprits names some groups and nodes that are enough to leave a demand no pair of paths. It starts
// by ignoring them all, and heeds one that hits both paths of a pair, until there is no pair left.
func (f *Pricer) culprits(d problem.Demand) (names []string) {
	p, own := f.problem, d
	heed := func(failure int32) {
		kind := map[network.FailureKinds]string{network.FailGroups: "risk group", network.FailNodes: "node"}[p.Failures[failure].Kind]
		names = append(names, fmt.Sprintf("%s %q", kind, p.Failures[failure].Name))
	}
	d.Severing = nil
	for failure := len(p.Links); failure < len(p.Failures); failure++ {
		d.Severing = append(d.Severing, int32(failure))
	}
	pair, decided := f.anyPair(&d)
	for ; pair.Route != nil; pair, decided = f.anyPair(&d) {
		route, backup := p.Hits(nil, &own, pair.Route...), p.Hits(nil, &own, pair.Backup...)
		both := route[slices.IndexFunc(route, func(failure int32) bool { return slices.Contains(backup, failure) })]
		heed(both)
		d.Severing = slices.DeleteFunc(d.Severing, func(failure int32) bool { return failure == both })
	}
	if !decided {
		names = append(names, "another group or node")
	}
	return names
}
