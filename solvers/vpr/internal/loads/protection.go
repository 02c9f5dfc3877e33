package loads

import (
	"math"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// protection is what a kind of protection makes of a demand's backup.
type protection interface {
	// carry adds the backup of a demand to the lanes, or with negative traffic takes it off.
	carry(k int, traffic float64)
	// cheapest is [State.Cheapest], with the query set.
	cheapest(k int, random *rng.Rand) (problem.Paths, bool)
	// backupFor gives a route the backup that adds least, if it has one.
	backupFor(k int, route []int32) (problem.Paths, bool)
	// adds returns what a choice of paths adds to the energy of the links.
	adds(k int, choice problem.Paths) float64
	// backing is [State.Backing], with the query set.
	backing(k int, route []int32) paths.Length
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

func (unprotected) backupFor(_ int, route []int32) (problem.Paths, bool) {
	return problem.Paths{Route: route}, true
}

func (u unprotected) adds(k int, choice problem.Paths) float64 {
	return u.sum(k, choice, u.query.working)
}

func (u unprotected) backing(int, []int32) paths.Length { return u.query.working }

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

func (p dedicated) backupFor(k int, route []int32) (problem.Paths, bool) {
	backup, _ := p.finder.Avoiding(p.problem.Demands[k].Backup(), route, p.query.working, p.query.bandwidth, math.Inf(1))
	return problem.Paths{Route: route, Backup: kept(backup, p.paths[k].Backup)}, backup != nil
}
