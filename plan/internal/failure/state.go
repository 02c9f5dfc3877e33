package failure

import (
	"cmp"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

// State is a network in service: its capacities, and the paths of its traffic.
type State struct {
	Capacities []float64
	Paths      *network.Solution // in today's state, a demand that finds no room has an empty route
	Metrics    []int             // in place of those, under IGP routing; zero for a link that has no capacity, and so is not in service
	Traffic    float64           // the sum of the demands
	Unserved   float64           // of today's traffic, what finds no room or no path though no link has failed: every failure loses it
	Failures   []graph.Failure   // see [List]

	in              *network.Instance
	protection      network.Protection
	lanes           *lanes
	working, normal []float64 // by lane, while no link has failed: of the routes, and with the backups of 1+1
	own, unserved   []float64 // by node: the traffic from and to it, and the part of that which finds no room

	streams []stream  // site by site, the largest first
	onLink  [][]int32 // the streams whose route takes each link, in that order
	routers *routers  // in place of those, under IGP routing
	scale   float64   // this traffic over theirs
}

// stream is a demand, or one part of a split demand. Its paths are lanes.
type stream struct {
	demand        int
	from, to      int32
	hopLimit      int
	bandwidth     float64
	route, backup []int32
	detour        []int32 // the backup without the links of the route
}

// Of returns the network that a design with a routing builds.
func Of(d *design.Checked, m *Memory) *State {
	routed := d.Routing()
	s := newState(routed.Instance, d.Capacities())
	if s.in.Routing == network.IGP {
		s.followMetrics(m, routed.Solution.Metrics, func(link int) bool { return d.Capacity(link) > 0 || d.Load(link) > 0 })
	} else {
		s.follow(routed.Solution, s.in.Protection)
	}
	return s
}

func newState(in *network.Instance, capacities []float64) *State {
	s := &State{Capacities: capacities, Failures: List(in), in: in, lanes: newLanes(in)}
	s.own, s.unserved = make([]float64, len(in.Nodes)), make([]float64, len(in.Nodes))
	for _, d := range in.Demands {
		if s.Traffic += d.Bandwidth; d.From != d.To {
			s.own[d.From] += d.Bandwidth
			s.own[d.To] += d.Bandwidth
		}
	}
	return s
}

// noise is the most that rounding leaves of traffic that is added and taken away again.
func (s *State) noise() float64 { return 1e-12 * s.Traffic }

// less takes some traffic from a sum that holds it.
func (s *State) less(sum, part float64) float64 {
	if sum-part < s.noise() {
		return 0
	}
	return sum - part
}

// Utilization returns the share of a link's capacity that a load takes, or zero if it has none.
func (s *State) Utilization(link int, load float64) float64 {
	switch capacity := s.Capacities[link]; {
	case capacity == 0:
		return 0
	case overloads(load, capacity):
		return load / capacity
	default:
		return min(1, load/capacity)
	}
}

// streamsOf lists the traffic on its routes, site by site and the largest first.
func (s *State) streamsOf(paths *network.Solution) (streams []stream) {
	for k, d := range s.in.Demands {
		for _, f := range s.flows(paths, k) {
			if f.Bandwidth > 0 {
				streams = append(streams, stream{
					demand: k, from: int32(d.From), to: int32(d.To), hopLimit: s.in.HopLimit(k),
					bandwidth: f.Bandwidth, route: s.lanes.along(d.From, f.Route),
				})
			}
		}
	}
	slices.SortFunc(streams, func(a, b stream) int {
		return cmp.Or(int(a.from-b.from), cmp.Compare(b.bandwidth, a.bandwidth), a.demand-b.demand)
	})
	return streams
}

// flows returns the parts of demand k: at most one, unless it is split.
func (s *State) flows(paths *network.Solution, k int) []network.Flow {
	if len(paths.Flows) > 0 {
		return paths.Flows[k]
	}
	return []network.Flow{{Bandwidth: s.in.Demands[k].Bandwidth, Route: paths.Routes[k]}}
}

// follow puts the traffic on its paths.
func (s *State) follow(paths *network.Solution, protection network.Protection) {
	s.Paths, s.protection, s.streams = paths, protection, s.streamsOf(paths)
	s.onLink, s.working = make([][]int32, len(s.in.Links)), make([]float64, s.lanes.Count())
	onRoute := make([]int, len(s.in.Links)) // the last stream on each link, from 1
	for n := range s.streams {
		st := &s.streams[n]
		for _, lane := range st.route {
			link := s.lanes.link(lane)
			s.onLink[link], onRoute[link] = append(s.onLink[link], int32(n)), n+1
		}
		carry(s.working, st.route, st.bandwidth)
		if protection != network.Unprotected {
			st.backup = s.lanes.along(int(st.from), paths.Backups[st.demand])
			st.detour = slices.DeleteFunc(slices.Clone(st.backup), func(lane int32) bool { return onRoute[s.lanes.link(lane)] == n+1 })
		}
	}
	if s.normal = slices.Clone(s.working); protection == network.Dedicated {
		for _, st := range s.streams {
			carry(s.normal, st.detour, st.bandwidth)
		}
	}
}

// Protected reports whether demands have backups.
func (s *State) Protected() bool { return s.protection != network.Unprotected }
