package loads

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// spareFloor is the share of a link's floor that a backup pays where it needs no
// more room. It keeps such backups short.
const spareFloor = 0.1

// shared is shared protection: a lane holds room for the most that one failure moves onto it.
type shared struct {
	*State
	moved    []float64 // for each lane, the traffic that each failure moves onto it
	held     []float64 // for each lane, the most of those
	hits     []int32   // the failures that hit the route in hand
	backup   paths.Length
	critical critical
}

func newShared(s *State) *shared {
	p := &shared{State: s, moved: make([]float64, len(s.load)*len(s.problem.Failures)), held: make([]float64, len(s.load))}
	p.backup = p.backupLength
	if demands := len(s.bandwidth); demands > 0 {
		p.critical = newCritical(len(s.load), len(s.problem.Failures), s.bandwidth[demands/10])
	}
	return p
}

func (p *shared) clear() {
	clear(p.moved)
	clear(p.held)
	clear(p.critical.lanes)
	clear(p.critical.above)
}

func (p *shared) row(lane int32) []float64 {
	failures := len(p.problem.Failures)
	return p.moved[int(lane)*failures:][:failures]
}

func (p *shared) take(k int, route []int32) {
	p.hits = p.problem.Hits(p.hits[:0], &p.problem.Demands[k], route...)
}

// worst returns the most that one of some failures moves onto a lane.
func (p *shared) worst(lane int32, failures []int32) (most float64) {
	row := p.row(lane)
	for _, f := range failures {
		if row[f] > most {
			most = row[f]
		}
	}
	return most
}

func (p *shared) carry(k int, traffic float64) {
	p.take(k, p.paths[k].Route)
	for _, arc := range p.paths[k].Backup {
		if !p.problem.Demands[k].CannotAvoid(graph.Link(arc)) {
			p.shift(k, arc, p.move(p.problem.Lanes.Of(arc), traffic))
		}
	}
}

// move changes what the hits move onto a lane, and returns the change in what it holds.
func (p *shared) move(lane int32, traffic float64) float64 {
	row, before := p.row(lane), p.held[lane]
	most, wasWorst, above := before, false, p.critical.above[lane]
	for _, f := range p.hits {
		old, now := row[f], row[f]+traffic
		if row[f] = now; old <= above && now <= above {
			continue
		}
		if old <= above || now <= above {
			p.critical.flip(int(f), lane)
		}
		wasWorst, most = wasWorst || old == before, max(most, now)
	}
	p.steps += len(p.hits) / 2
	if traffic < 0 && wasWorst {
		most = greatest(row, before)
		p.steps += len(row) / 16
	}
	if most != before {
		p.held[lane] = most
		p.steps += p.critical.follow(lane, row, most)
	}
	return most - before
}

// felt leaves out, for a backup, the failures that do not move it.
func (p *shared) felt(k int, lane int32) float64 {
	route := p.paths[k].Route
	if slices.ContainsFunc(route, func(arc int32) bool { return p.problem.Lanes.Of(arc) == lane }) {
		return p.load[lane]
	}
	p.take(k, route)
	return p.load[lane] - p.held[lane] + p.worst(lane, p.hits)
}

// growth returns what it adds if some failures move the demand onto an arc too.
func (p *shared) growth(arc int32, failures []int32) float64 {
	lane := p.problem.Lanes.Of(arc)
	if more := p.worst(lane, failures) + p.query.bandwidth - p.held[lane]; more > 0 {
		return p.Added(arc, more)
	}
	return 0
}

func (p *shared) backupLength(arc int32) float64 {
	if p.query.bias.bars(graph.Link(arc)) {
		return math.Inf(1)
	}
	length := spareFloor * p.query.bandwidth * p.query.floor[arc]
	if p.roomy(arc) {
		return length
	}
	p.steps += len(p.hits) / 2
	return length + p.growth(arc, p.hits)
}

// roomy reports whether an arc is sure to hold enough for a backup of the route in hand.
func (p *shared) roomy(arc int32) bool {
	lane := p.problem.Lanes.Of(arc)
	return p.critical.below(lane, p.held[lane]-p.query.bandwidth)
}

// needed is backupLength without the floor.
func (p *shared) needed(arc int32) float64 {
	if p.roomy(arc) {
		return 0
	}
	p.steps += len(p.hits) / 2
	return p.growth(arc, p.hits)
}

// cheapest chooses the route first, and then the backup. The cheapest route need
// not have the cheapest backup, so one other choice may compete.
func (p *shared) cheapest(k int, random *rng.Rand) (problem.Paths, bool) {
	route := p.cheapestRoute(k)
	if route == nil {
		return problem.Paths{}, false
	}
	best, found := p.backupFor(k, route)
	if !found { // the route cut its own backup off
		if best, found = p.finder.Pair(&p.problem.Demands[k], p.query.working, p.query.bandwidth); found {
			best, found = p.backupFor(k, best.Route)
		}
	}
	if !found || random == nil {
		return best, found
	}
	var other problem.Paths
	d := &p.problem.Demands[k]
	switch choice, last := random.Intn(3), p.paths[k]; {
	case choice == 0:
		other, found = p.routeFor(k, last.Backup)
	case choice == 1 && !slices.Equal(last.Route, best.Route):
		other, found = p.backupFor(k, last.Route)
	case p.problem.Allows(d, best.Backup):
		other, found = p.backupFor(k, best.Backup)
	default:
		return best, true
	}
	if found && p.adds(k, other)+d.Pays(other.Route) < p.adds(k, best)+d.Pays(best.Route) {
		return other, true
	}
	return best, true
}

func (p *shared) backupFor(k int, route []int32) (problem.Paths, bool) {
	p.take(k, route)
	p.critical.focus(p.hits)
	backup, _ := p.finder.Avoiding(p.problem.Demands[k].Backup(), route, p.backup, spareFloor*p.query.bandwidth, math.Inf(1))
	return problem.Paths{Route: route, Backup: kept(backup, p.paths[k].Backup)}, backup != nil
}

// routeFor also charges each link for the room that its failures would need,
// which overstates that where two of them need the same room.
func (p *shared) routeFor(k int, backup []int32) (problem.Paths, bool) {
	route, _ := p.finder.Avoiding(&p.problem.Demands[k], backup, func(arc int32) float64 {
		length, failures := p.workingLength(arc), p.problem.FailuresOf[graph.Link(arc)]
		p.steps += len(backup) / 2
		for _, spare := range backup {
			length += p.growth(spare, failures)
		}
		return length
	}, p.query.bandwidth, math.Inf(1))
	return problem.Paths{Route: kept(route, p.paths[k].Route), Backup: backup}, route != nil
}

func (p *shared) adds(k int, choice problem.Paths) float64 {
	p.take(k, choice.Route)
	p.critical.focus(p.hits)
	return p.sum(k, choice, p.backup)
}

func (p *shared) backing(k int, route []int32) paths.Length {
	p.take(k, route)
	p.critical.focus(p.hits)
	return p.needed
}

// greatest returns the greatest of numbers from zero to a ceiling. It is several
// times as fast as slices.Max, which looks out for NaN.
func greatest(row []float64, ceiling float64) (most float64) {
	for _, moved := range row {
		if moved > most {
			if moved == ceiling {
				return moved
			}
			most = moved
		}
	}
	return most
}
