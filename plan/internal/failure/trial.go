package failure

import (
	"slices"

	"example.com/brownfield/internal/ecmp"
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// trial is one worker's space for a failure.
type trial struct {
	Cut
	state   *State
	router  *router
	routing *ecmp.Routing // in place of that, under IGP routing
	moves   int
	load    []float64 // by lane
	down    []bool    // by link
	hit     []int32
	path    []int32
}

func newTrial(s *State, moves int) *trial {
	links := len(s.Capacities)
	return &trial{
		Cut:    Cut{Loads: make([]float64, links), Gains: make([]float64, links)},
		state:  s,
		router: newRouter(s.lanes, s.Capacities),
		moves:  moves,
		load:   make([]float64, s.lanes.Count()),
		down:   make([]bool, links),
	}
}

func (t *trial) fail(n int) {
	s, f := t.state, &t.state.Failures[n]
	t.Outcome, t.Hit, t.Largest = Outcome{Failure: n, Fullest: -1}, 0, nil
	if f.Kind == network.FailNodes {
		t.Own = s.own[f.Node]
	}
	clear(t.Gains)
	clear(t.down)
	for _, link := range f.Links {
		t.down[link] = true
	}
	if s.routers != nil {
		t.followMetrics(n)
	} else {
		t.followPaths(f)
	}
	for i, capacity := range s.Capacities {
		if t.Loads[i] = s.lanes.Peak(t.load, int32(i)); t.down[i] || t.Loads[i] < s.noise() {
			t.Loads[i] = 0
		}
		if overloads(t.Loads[i], capacity) {
			t.Overloaded++
		}
		if !t.down[i] && capacity > 0 && (t.Fullest < 0 || t.Utilization < s.Utilization(i, t.Loads[i])-network.Tolerance) {
			t.Fullest, t.Utilization = i, s.Utilization(i, t.Loads[i])
		}
	}
}

// ends reports whether a failure is that of one of the stream's own nodes.
func (st *stream) ends(f *graph.Failure) bool {
	return f.Kind == network.FailNodes && (int(st.from) == f.Node || int(st.to) == f.Node)
}

func (t *trial) followPaths(f *graph.Failure) {
	s := t.state
	t.hit = t.hit[:0]
	for _, link := range f.Links {
		t.hit = append(t.hit, s.onLink[link]...)
	}
	if len(f.Links) > 1 {
		slices.Sort(t.hit)
		t.hit = slices.Compact(t.hit)
	}
	if t.Lost = s.Unserved; f.Kind == network.FailNodes {
		t.Lost = s.less(s.Unserved, s.unserved[f.Node])
	}
	copy(t.load, s.normal)
	if !s.Protected() {
		for _, n := range t.hit {
			carry(t.load, s.streams[n].route, -s.streams[n].bandwidth)
		}
		t.router.reset(s.Capacities, t.load, t.down)
	}
	for _, n := range t.hit {
		if st := &s.streams[n]; !st.ends(f) {
			t.record(st, t.move(st))
		}
	}
}

// move carries a stream on the lanes that it returns, or returns nil if it is lost.
func (t *trial) move(st *stream) []int32 {
	s := t.state
	if !s.Protected() {
		t.path = t.router.route(t.path[:0], st)
		if len(t.path) == 0 {
			return nil
		}
		t.router.carry(t.path, st.bandwidth)
		carry(t.load, t.path, st.bandwidth)
		return t.path
	}
	for _, lane := range st.backup {
		if t.down[s.lanes.link(lane)] {
			return nil
		}
	}
	if s.protection == network.Shared {
		carry(t.load, st.detour, st.bandwidth)
	}
	return st.backup
}

func (t *trial) record(st *stream, path []int32) {
	lanes := t.state.lanes
	if t.Hit++; path == nil {
		t.Lost += st.bandwidth
	} else {
		t.Moved += st.bandwidth
	}
	if t.moves == 0 {
		return
	}
	for _, lane := range path {
		t.Gains[lanes.link(lane)] += st.bandwidth
	}
	place := len(t.Largest)
	for place > 0 && t.Largest[place-1].Bandwidth < st.bandwidth {
		place--
	}
	if place < t.moves {
		t.Largest = slices.Insert(t.Largest, place, Move{Demand: st.demand, Bandwidth: st.bandwidth, Route: lanes.links(path)})
		t.Largest = t.Largest[:min(len(t.Largest), t.moves)]
	}
}
