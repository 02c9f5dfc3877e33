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
	Unserved   float64           // of today's traffic, what finds no room though no link has failed: every failure loses it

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

// Today returns the existing network of an instance, with its traffic and no
// backups. Demands take the paths of the hint, which may be nil, while those have
// room. The rest are placed as if a failure had moved them.
func Today(in *network.Instance, hint *network.Solution) *State {
	owned := make([]float64, len(in.Links))
	for i := range owned {
		owned[i] = in.Links[i].Owned()
	}
	s := newState(in, owned)
	s.follow(s.place(hint), network.Unprotected)
	s.Loads = make([]float64, len(owned))
	for i, peak := range s.Peaks() {
		s.Loads[i] = peak.Normal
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

// place routes the demands on the empty network. What finds no room gets an empty route.
func (s *State) place(hint *network.Solution) *network.Solution {
	if hint == nil {
		hint = &network.Solution{Routes: make([][]int, len(s.in.Demands))}
	}
	var waiting []stream
	sol, r := &network.Solution{Flows: make([][]network.Flow, len(s.in.Demands))}, newRouter(s.lanes, s.Capacities)
	settle := func(st stream, path []int32) {
		r.carry(path, st.bandwidth)
		sol.Flows[st.demand] = append(sol.Flows[st.demand], network.Flow{Bandwidth: st.bandwidth, Route: s.lanes.links(path)})
	}
	for _, st := range s.streamsOf(hint) {
		if len(st.route) > 0 && r.fits(st.route, st.bandwidth) {
			settle(st, st.route)
		} else if st.from != st.to {
			waiting = append(waiting, st)
		}
	}
	var path []int32
	for _, st := range waiting {
		if path = r.route(path[:0], &st); len(path) == 0 {
			s.Unserved += st.bandwidth
		}
		settle(st, path)
	}
	return sol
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

// Flows returns the parts of demand k: at most one, unless it is split.
func (s *State) Flows(k int) []network.Flow { return s.flows(s.Paths, k) }

func (s *State) flows(paths *network.Solution, k int) []network.Flow {
	if len(paths.Flows) > 0 {
		return paths.Flows[k]
	}
	return []network.Flow{{Bandwidth: s.in.Demands[k].Bandwidth, Route: paths.Routes[k]}}
}

// follow puts the traffic on its paths.
func (s *State) follow(paths *network.Solution, protection network.Protection) {
	s.Paths, s.protection, s.streams = paths, protection, s.streamsOf(paths)
	s.onLink, s.normal = make([][]int32, len(s.in.Links)), newRouter(s.lanes, s.Capacities)
	onRoute := make([]int, len(s.in.Links)) // the last stream on each link, from 1
	for n := range s.streams {
		st := &s.streams[n]
		for _, lane := range st.route {
			link := s.lanes.link(lane)
			s.onLink[link], onRoute[link] = append(s.onLink[link], int32(n)), n+1
		}
		s.normal.carry(st.route, st.bandwidth)
		if protection != network.Unprotected {
			st.backup = s.lanes.along(int(st.from), paths.Backups[st.demand])
			st.detour = slices.DeleteFunc(slices.Clone(st.backup), func(lane int32) bool { return onRoute[s.lanes.link(lane)] == n+1 })
		}
		if protection == network.Dedicated {
			s.normal.carry(st.detour, st.bandwidth)
		}
	}
}

// Protected reports whether demands have backups.
func (s *State) Protected() bool { return s.protection != network.Unprotected }
