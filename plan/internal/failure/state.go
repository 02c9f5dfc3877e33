package failure

import (
	"cmp"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

// State is a network in service: its capacities, and the paths of its traffic.
type State struct {
	Capacities []float64
	Loads      []float64         // by link, with those of protection
	Paths      *network.Solution // in today's state, a demand that finds no room has an empty route
	Traffic    float64           // the sum of the demands
	Unserved   float64           // of today's traffic, what finds no room though no link has failed
	Placed     bool              // today's routes are not the design's

	in         *network.Instance
	protection network.Protection
	lanes      *lanes
	streams    []stream  // site by site, the largest first
	onLink     [][]int32 // the streams whose route takes each link, in that order
	normal     *router   // while no link has failed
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
func Of(d *design.Checked) *State {
	routed := d.Routing()
	s := newState(routed.Instance, d.Capacities())
	s.Loads = routed.Audit.Loads
	s.follow(routed.Solution, routed.Instance.Protection)
	return s
}

// Today returns the network before a design's purchases, with the traffic of
// today, which is the instance's times a factor. No file says how today's traffic
// is routed. It takes the design's paths if those fit, and is otherwise placed
// on the empty network as if all of it had to move.
func Today(d *design.Checked, today *network.Instance, traffic float64) *State {
	routed := d.Routing()
	owned, loads, fit := make([]float64, len(today.Links)), make([]float64, len(today.Links)), true
	for i := range owned {
		owned[i], loads[i] = today.Links[i].Owned(), routed.Load(i)*traffic
		fit = fit && loads[i] <= owned[i]*(1+network.Tolerance)
	}
	s := newState(today, owned)
	s.Loads = loads
	if fit {
		s.follow(routed.Paths(traffic), today.Protection)
		return s
	}
	s.Placed = true
	s.follow(s.place(), network.Unprotected)
	for i := range loads {
		loads[i] = s.normal.load(i, owned[i])
	}
	return s
}

func newState(in *network.Instance, capacities []float64) *State {
	s := &State{Capacities: capacities, in: in, lanes: newLanes(in)}
	for _, d := range in.Demands {
		s.Traffic += d.Bandwidth
	}
	return s
}

// place routes the demands on the empty network.
func (s *State) place() *network.Solution {
	var waiting []stream
	for k, d := range s.in.Demands {
		if d.Bandwidth > 0 && d.From != d.To {
			waiting = append(waiting, s.newStream(k, d.Bandwidth))
		}
	}
	sortStreams(waiting)
	sol, r := &network.Solution{Routes: make([][]int, len(s.in.Demands))}, newRouter(s.lanes, s.Capacities)
	var path []int32
	for _, st := range waiting {
		path = r.route(path[:0], &st)
		if len(path) == 0 {
			s.Unserved += st.bandwidth
		}
		r.carry(path, st.bandwidth)
		sol.Routes[st.demand] = s.lanes.links(path)
	}
	return sol
}

func (s *State) newStream(k int, bandwidth float64) stream {
	d := s.in.Demands[k]
	return stream{demand: k, from: int32(d.From), to: int32(d.To), hopLimit: s.in.HopLimit(k), bandwidth: bandwidth}
}

func sortStreams(streams []stream) {
	slices.SortFunc(streams, func(a, b stream) int {
		return cmp.Or(int(a.from-b.from), cmp.Compare(b.bandwidth, a.bandwidth), a.demand-b.demand)
	})
}

// Flows returns the parts of demand k: one, unless it is split.
func (s *State) Flows(k int) []network.Flow {
	if len(s.Paths.Flows) > 0 {
		return s.Paths.Flows[k]
	}
	return []network.Flow{{Bandwidth: s.in.Demands[k].Bandwidth, Route: s.Paths.Routes[k]}}
}

// follow puts the traffic on its paths.
func (s *State) follow(paths *network.Solution, protection network.Protection) {
	s.Paths, s.protection = paths, protection
	onRoute := make([]int, len(s.in.Links)) // the last demand on each link, from 1
	for k, d := range s.in.Demands {
		for _, f := range s.Flows(k) {
			if f.Bandwidth == 0 || len(f.Route) == 0 {
				continue
			}
			st := s.newStream(k, f.Bandwidth)
			st.route = s.lanes.along(d.From, f.Route)
			if protection != network.Unprotected {
				for _, i := range f.Route {
					onRoute[i] = k + 1
				}
				st.backup = s.lanes.along(d.From, paths.Backups[k])
				st.detour = slices.DeleteFunc(slices.Clone(st.backup), func(lane int32) bool { return onRoute[s.lanes.link(lane)] == k+1 })
			}
			s.streams = append(s.streams, st)
		}
	}
	sortStreams(s.streams)
	s.onLink, s.normal = make([][]int32, len(s.in.Links)), newRouter(s.lanes, s.Capacities)
	for n, st := range s.streams {
		for _, lane := range st.route {
			link := s.lanes.link(lane)
			s.onLink[link] = append(s.onLink[link], int32(n))
		}
		s.normal.carry(st.route, st.bandwidth)
		if protection == network.Dedicated {
			s.normal.carry(st.detour, st.bandwidth)
		}
	}
}

// Protected reports whether demands have backups.
func (s *State) Protected() bool { return s.protection != network.Unprotected }
