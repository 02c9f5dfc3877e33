package layout

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/paths"
)

// sharedFloor is the share of a link's floor that a shared backup pays where it
// needs no more room. It keeps such backups short.
const sharedFloor = 0.1

// Bias bends the choice of paths. The zero value bends nothing.
type Bias struct {
	// Factors multiply what each link adds to the cost. None is below 1.
	Factors []float64
	// While Capped, no lane of Link is raised above Ceiling.
	Capped  bool
	Link    int32
	Ceiling float64
}

// query is the demand for which paths are being priced.
type query struct {
	bandwidth float64
	route     []int32 // that a shared backup is for
	bias      Bias
	floor     []float64

	working, backup paths.Length
}

func (q *query) init(l *Layout) {
	q.working, q.backup = l.workingLength, l.workingLength
	if l.spare != nil {
		q.backup = l.backupLength
	}
}

// SetBias applies to all later choices of paths.
func (l *Layout) SetBias(b Bias) { l.query.bias = b }

func (l *Layout) workingLength(arc int32) float64 { return l.Added(arc, l.query.bandwidth) }

func (l *Layout) backupLength(arc int32) float64 {
	q, lane := &l.query, l.model.Lane(arc)
	length := sharedFloor * q.bandwidth * q.floor[model.Link(arc)]
	l.steps += len(q.route) / 2
	if more := l.spare.worst(lane, q.route) + q.bandwidth - l.spare.held[lane]; more > 0 {
		length += l.Added(arc, more)
	}
	return length
}

// Added returns what more traffic on an arc adds to the energy, under the bias.
func (l *Layout) Added(arc int32, traffic float64) float64 {
	i, lane, bias := model.Link(arc), l.model.Lane(arc), &l.query.bias
	k, raised := &l.links[i], l.load[lane]+traffic
	if i == bias.Link && bias.Capped && raised > bias.Ceiling {
		return math.Inf(1)
	}
	added := k.toll * traffic
	if raised > k.peak {
		added += k.slope * (raised - k.peak)
		if k.curved {
			added += k.tariff.Usage.Cost(raised) - k.usage
		}
	}
	if raised > k.room {
		other := 0.0
		if l.duplex {
			other = l.load[lane^1]
		}
		if more := k.purchaseAt(raised, other) - k.purchase; more > 0 {
			added += more
		}
	}
	if bias.Factors != nil {
		added *= bias.Factors[i]
	}
	return added
}

// Cheapest returns the paths that add least for a lifted demand, or false if it
// finds none. Under shared protection the route is chosen first, and then the backup.
func (l *Layout) Cheapest(k int) (model.Paths, bool) {
	d, q := &l.model.Demands[k], &l.query
	q.bandwidth = l.bandwidth[k]
	if l.model.Protected() && l.spare == nil {
		return l.finder.Pair(d, q.working, q.bandwidth)
	}
	route, _ := l.finder.Shortest(d, q.working, q.bandwidth, math.Inf(1))
	if route == nil {
		return model.Paths{}, false
	}
	route = kept(route, l.paths[k].Route)
	if l.spare == nil {
		return model.Paths{Route: route}, true
	}
	if p, found := l.CheapestBackup(k, route); found {
		return p, true
	}
	pair, found := l.finder.Pair(d, q.working, q.bandwidth) // the route cut its own backup off
	if found {
		return l.CheapestBackup(k, pair.Route)
	}
	return pair, false
}

// CheapestBackup is [Layout.Cheapest] for a protected demand whose route is given.
func (l *Layout) CheapestBackup(k int, route []int32) (model.Paths, bool) {
	q := &l.query
	q.bandwidth, q.route = l.bandwidth[k], route
	scale := q.bandwidth
	if l.spare != nil {
		scale *= sharedFloor
	}
	backup, _ := l.finder.Avoiding(&l.model.Demands[k], route, q.backup, scale, math.Inf(1))
	return model.Paths{Route: route, Backup: kept(backup, l.paths[k].Backup)}, backup != nil
}

// CheapestRoute is [Layout.Cheapest] under shared protection for a demand that
// keeps its backup. Each link of the route is also charged for the room that its
// failure would need, which overstates that where two of them need the same room.
func (l *Layout) CheapestRoute(k int, backup []int32) (model.Paths, bool) {
	d, q := &l.model.Demands[k], &l.query
	q.bandwidth = l.bandwidth[k]
	route, _ := l.finder.Avoiding(d, backup, func(arc int32) float64 {
		length := l.workingLength(arc)
		l.steps += len(backup) / 2
		for _, spare := range backup {
			lane := l.model.Lane(spare)
			if more := l.spare.row(lane)[model.Link(arc)] + q.bandwidth - l.spare.held[lane]; more > 0 {
				length += l.Added(spare, more)
			}
		}
		return length
	}, q.bandwidth, math.Inf(1))
	return model.Paths{Route: kept(route, l.paths[k].Route), Backup: backup}, route != nil
}

// Adds returns what paths would add to the energy for a lifted demand, under the bias.
func (l *Layout) Adds(k int, p model.Paths) (added float64) {
	q := &l.query
	q.bandwidth, q.route = l.bandwidth[k], p.Route
	for _, arc := range p.Route {
		added += q.working(arc)
	}
	for _, arc := range p.Backup {
		if !l.model.Demands[k].CannotAvoid(model.Link(arc)) {
			added += q.backup(arc)
		}
	}
	return added
}

// Cheaper returns a route for a lifted, unprotected demand that adds less than its last one, or false.
func (l *Layout) Cheaper(k int) (model.Paths, bool) {
	const noticeable = 1e-9 // of the cost: less is a rounding error
	q, last := &l.query, 0.0
	q.bandwidth = l.bandwidth[k]
	for _, arc := range l.paths[k].Route {
		last += l.workingLength(arc)
	}
	route, _ := l.finder.Shortest(&l.model.Demands[k], q.working, q.bandwidth, last*(1-noticeable))
	return model.Paths{Route: slices.Clone(route)}, route != nil
}

// Detour returns the cheapest way for some traffic from the start of an arc to
// its end, under the bias. The path is valid until the next search.
func (l *Layout) Detour(arc int32, traffic float64) []int32 {
	l.query.bandwidth = traffic
	ends := model.Demand{From: l.model.Head(arc ^ 1), To: l.model.Head(arc)}
	path, _ := l.finder.Shortest(&ends, l.query.working, traffic, math.Inf(1))
	return path
}

// kept returns a path that will not change: the old one if it is the same.
func kept(path, old []int32) []int32 {
	if slices.Equal(path, old) {
		return old
	}
	return slices.Clone(path)
}
