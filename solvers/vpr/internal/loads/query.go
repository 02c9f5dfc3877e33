package loads

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// Bias bends the choice of paths. The zero value bends nothing.
type Bias struct {
	// Factors multiply what each link adds to the cost. None is below 1.
	Factors []float64
	// While Capped, no lane of Link is raised above Ceiling.
	Capped  bool
	Link    int32
	Ceiling float64
	// Within, unless it is nil, marks the only links that paths may take.
	Within []bool
}

func (b *Bias) bars(link int32) bool { return b.Within != nil && !b.Within[link] }

// query is the demand for which paths are being priced.
type query struct {
	bandwidth float64
	bias      Bias
	floor     []float64 // by arc
	working   paths.Length
}

// SetBias applies to all later choices of paths.
func (s *State) SetBias(b Bias) { s.query.bias = b }

func (s *State) workingLength(arc int32) float64 { return s.Added(arc, s.query.bandwidth) }

// Added returns what more traffic on an arc adds to the energy, under the bias.
func (s *State) Added(arc int32, traffic float64) float64 {
	i, lane, bias := graph.Link(arc), s.problem.Lanes.Of(arc), &s.query.bias
	k, raised := &s.links[i], s.load[lane]+traffic
	if i == bias.Link && bias.Capped && raised > bias.Ceiling || bias.bars(i) {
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
		if s.problem.Lanes.Duplex() {
			other = s.load[lane^1]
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
// finds none. Where that is hard, it finds good ones, and with random numbers it tries harder.
func (s *State) Cheapest(k int, random *rng.Rand) (problem.Paths, bool) {
	s.query.bandwidth = s.bandwidth[k]
	d := &s.problem.Demands[k]
	if d.Current == nil {
		return s.protection.cheapest(k, random)
	}
	stay, possible := s.protection.backupFor(k, d.Current)
	staying := math.Inf(1)
	if possible {
		staying = s.protection.adds(k, stay)
	}
	if staying <= d.MoveCost {
		return stay, true
	}
	best, found := s.protection.cheapest(k, random)
	if staying < math.Inf(1) && (!found || staying <= s.protection.adds(k, best)+d.Pays(best.Route)) {
		return stay, true
	}
	return best, found
}

// Backing returns what the backup of a lifted demand adds on each arc, beside a route. It is valid until the next use of the state.
func (s *State) Backing(k int, route []int32) paths.Length {
	s.query.bandwidth = s.bandwidth[k]
	return s.protection.backing(k, route)
}

// sum returns what a choice of paths adds, given what its backup does on an arc.
func (s *State) sum(k int, choice problem.Paths, backup paths.Length) (added float64) {
	for _, arc := range choice.Route {
		added += s.workingLength(arc)
	}
	for _, arc := range choice.Backup {
		if !s.problem.Demands[k].CannotAvoid(graph.Link(arc)) {
			added += backup(arc)
		}
	}
	return added
}

// cheapestRoute returns the route that adds least by itself, or nil.
func (s *State) cheapestRoute(k int) []int32 {
	route, _ := s.finder.Shortest(&s.problem.Demands[k], s.query.working, s.query.bandwidth, math.Inf(1))
	if route == nil {
		return nil
	}
	return kept(route, s.paths[k].Route)
}

// Cheaper returns a route for a lifted, unprotected demand that adds less than its last one, or false.
func (s *State) Cheaper(k int) (problem.Paths, bool) {
	const noticeable = 1e-9 // of the cost: less is a rounding error
	q, d := &s.query, &s.problem.Demands[k]
	q.bandwidth = s.bandwidth[k]
	below := (s.sum(k, s.paths[k], nil) + d.Pays(s.paths[k].Route)) * (1 - noticeable)
	var stay []int32
	if today := s.sum(k, problem.Paths{Route: d.Current}, nil); d.Current != nil && today < below {
		stay, below = d.Current, today
	}
	route, _ := s.finder.Shortest(d, q.working, q.bandwidth, below-d.MoveCost)
	if route == nil {
		return problem.Paths{Route: stay}, stay != nil
	}
	return problem.Paths{Route: slices.Clone(route)}, true
}

// Detour returns the cheapest way for some traffic from the start of an arc to
// its end, under the bias. The path is valid until the next search.
func (s *State) Detour(arc int32, traffic float64) []int32 {
	s.query.bandwidth = traffic
	ends := problem.Demand{From: s.problem.Head(arc ^ 1), To: s.problem.Head(arc)}
	path, _ := s.finder.Shortest(&ends, s.query.working, traffic, math.Inf(1))
	return path
}

// kept returns a path that will not change: the old one if it is the same.
func kept(path, old []int32) []int32 {
	if slices.Equal(path, old) {
		return old
	}
	return slices.Clone(path)
}
