package failure

import "example.com/brownfield/network"

// Today returns the existing network of an instance, with its traffic and no backups. Traffic
// follows today's metrics or its current routes, room or no room. Other demands take the paths of the
// hint, which may be nil, while those have room. The rest are placed as if a failure had moved them.
func Today(in *network.Instance, hint *network.Solution, m *Memory) *State {
	owned := make([]float64, len(in.Links))
	for i := range owned {
		owned[i] = in.Links[i].Owned()
	}
	s := newState(in, owned)
	if in.Routing == network.IGP {
		s.followMetrics(m, in.Metrics(), func(link int) bool { return owned[link] > 0 })
	} else {
		s.follow(s.place(hint), network.Unprotected)
	}
	return s
}

// leaveOut counts traffic that is not carried even without a failure.
func (s *State) leaveOut(from, to int, traffic float64) {
	s.Unserved += traffic
	s.unserved[from] += traffic
	s.unserved[to] += traffic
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
	for k, current := range s.in.CurrentRoutes {
		if d := s.in.Demands[k]; len(current) > 0 {
			settle(stream{demand: k, bandwidth: d.Bandwidth}, s.lanes.along(d.From, current))
		}
	}
	for _, st := range s.streamsOf(hint) {
		switch {
		case len(s.in.CurrentRoute(st.demand)) > 0:
		case len(st.route) > 0 && r.fits(st.route, st.bandwidth):
			settle(st, st.route)
		case st.from != st.to:
			waiting = append(waiting, st)
		}
	}
	var path []int32
	for _, st := range waiting {
		if path = r.route(path[:0], &st); len(path) == 0 {
			s.leaveOut(int(st.from), int(st.to), st.bandwidth)
		}
		settle(st, path)
	}
	return sol
}
