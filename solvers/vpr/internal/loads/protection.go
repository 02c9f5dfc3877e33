package loads

import (
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// protection is what a kind of protection makes of a demand's backup.
type protection interface {
	// carry adds the backup of a demand to the lanes, or with negative traffic takes it off.
	carry(k int, traffic float64)
	// cheapest is [State.Cheapest], with the query set.
	cheapest(k int, random *rng.Rand) (problem.Paths, bool)
	// felt returns the largest load of a lane that one of its users is a part of.
	felt(k int, lane int32) float64
	// clear forgets all that was carried.
	clear()
}

func protectionOf(s *State) protection {
	switch {
	case s.problem.Spare:
		return newShared(s)
	case s.problem.Backups:
		return dedicated{unprotected{s}}
	}
	return unprotected{s}
}

// unprotected demands have no backup.
type unprotected struct{ *State }

func (unprotected) carry(int, float64) {}
func (unprotected) clear()             {}

func (u unprotected) felt(_ int, lane int32) float64 { return u.load[lane] }

func (u unprotected) cheapest(k int, _ *rng.Rand) (problem.Paths, bool) {
	route := u.cheapestRoute(k)
	return problem.Paths{Route: route}, route != nil
}

// dedicated is 1+1 protection: the backup is a second route.
type dedicated struct{ unprotected }

func (p dedicated) carry(k int, traffic float64) {
	for _, arc := range p.paths[k].Backup {
		if !p.problem.Demands[k].CannotAvoid(graph.Link(arc)) {
			p.shift(k, arc, traffic)
		}
	}
}

func (p dedicated) cheapest(k int, _ *rng.Rand) (problem.Paths, bool) {
	return p.finder.Pair(&p.problem.Demands[k], p.query.working, p.query.bandwidth)
}
