package paths

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// leastShare of all lengths together is the shortest that a link counts in [Shortest].
const leastShare = 1e-10

// Shortest routes every demand on its shortest admissible path, or pair of paths,
// by the links' lengths, or leaves it where a move costs more than it saves. It ignores
// the links' limits. It ends with a routing however late it is, unless some demand needs a long search for any admissible pair.
func Shortest(p *problem.Problem, lengths []float64, meter work.Meter, cores int) ([]problem.Paths, error) {
	byArc, byLane := arcLengths(lengths), make([]float64, p.Lanes.Count())
	for arc, length := range byArc {
		byLane[p.Lanes.Of(int32(arc))] = length
	}
	var all []problem.Paths
	if meter.Spend(p.Steps); p.Backups {
		meter.Spend(2 * p.Steps)
		all = shortestPairs(p, byArc, cores)
	} else {
		all = NewRouter(p.Network, meter).Routes(byLane)
	}
	if err := admit(p, byArc, meter, all); err != nil {
		return nil, err
	}
	return Stay(p, lengths, all, 1), nil
}

func arcLengths(lengths []float64) []float64 {
	least, byArc := leastShare*cmp.Or(floats.Sum(lengths), 1), make([]float64, 2*len(lengths))
	for arc := range int32(len(byArc)) {
		byArc[arc] = max(lengths[graph.Link(arc)], least)
	}
	return byArc
}

// Stay puts each demand back on its current route, if that has a backup and is dearer by no more than
// so many times its move cost. The lengths are prices for a unit. It changes the routing, and returns it.
func Stay(p *problem.Problem, lengths []float64, all []problem.Paths, times float64) []problem.Paths {
	if !p.Moving {
		return all
	}
	byArc, f := arcLengths(lengths), NewFinder(p)
	f.SetFloor(byArc)
	price := func(of problem.Paths) float64 { return total(byArc, of.Route) + (p.Copies-1)*total(byArc, of.Backup) }
	for k, now := range all {
		d := &p.Demands[k]
		if d.Current == nil || d.Pays(now.Route) == 0 {
			continue
		}
		stay := problem.Paths{Route: d.Current}
		if p.Backups {
			backup, _ := f.Avoiding(d.Backup(), d.Current, func(arc int32) float64 { return byArc[arc] }, 1, math.Inf(1))
			stay.Backup = slices.Clone(backup)
		}
		if (stay.Backup != nil || !p.Backups) && d.Bandwidth*(price(stay)-price(now)) <= times*d.MoveCost {
			all[k] = stay
		}
	}
	return all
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
