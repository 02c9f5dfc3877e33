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
	return s.protection.cheapest(k, random)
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
	q, last := &s.query, 0.0
	q.bandwidth = s.bandwidth[k]
	for _, arc := range s.paths[k].Route {
		last += s.workingLength(arc)
	}
	route, _ := s.finder.Shortest(&s.problem.Demands[k], q.working, q.bandwidth, last*(1-noticeable))
	return problem.Paths{Route: slices.Clone(route)}, route != nil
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
