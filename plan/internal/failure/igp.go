package failure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.com/brownfield/internal/ecmp"
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/route"
)

// Memory keeps what routers do after each failure, which takes seconds on a large network. The states
// that share one must differ only in capacities, metrics and a factor on all traffic. Its zero value is empty.
type Memory struct{ byMetrics sync.Map }

// routers is the network under IGP routing, with the traffic of the first state that had its metrics.
type routers struct {
	*ecmp.Routing
	traffic  float64
	crossing func() map[int]float64 // by the failure of a group: the traffic that takes any of its links
	after    []rerouted             // by failure
}

type rerouted struct {
	known  sync.Once
	load   []float64 // by lane
	cutOff float64
}

// followMetrics puts the traffic on its shortest paths over the links that are in service.
func (s *State) followMetrics(m *Memory, metrics []int, inService func(link int) bool) {
	in := *s.in
	in.Links, s.Metrics = slices.Clone(in.Links), slices.Clone(metrics)
	for i := range in.Links {
		if !inService(i) { // as a loop it keeps its number, and is on no path
			in.Links[i].To, s.Metrics[i] = in.Links[i].From, 0
		}
	}
	build, _ := m.byMetrics.LoadOrStore(fmt.Sprint(s.Metrics), sync.OnceValue(func() *routers {
		crossing := sync.OnceValue(func() map[int]float64 { return s.crossGroups(&in, metrics) })
		return &routers{ecmp.New(&in, metrics), s.Traffic, crossing, make([]rerouted, len(s.Failures))}
	}))
	s.routers = build.(func() *routers)()
	s.scale, s.normal = s.Traffic/cmp.Or(s.routers.traffic, 1), make([]float64, s.lanes.Count())
	s.working = floats.ScaleTo(s.normal, s.scale, s.routers.Load)
	if !slices.Contains(s.Metrics, 0) {
		return
	}
	graph.EachShortest(&in, make([]float64, len(in.Links)), func(k int, t *graph.Tree) {
		if d := in.Demands[k]; math.IsInf(t.Dist[d.To], 1) {
			s.leaveOut(d.From, d.To, d.Bandwidth)
		}
	})
}

// crossGroups follows the paths, since one may take several links of a group, and so loads do not tell.
func (s *State) crossGroups(in *network.Instance, metrics []int) map[int]float64 {
	crossing, paths, share := map[int]float64{}, route.NewRouters(in, metrics), make([]float64, len(in.Nodes))
	for target, demands := range graph.ByTarget(in) {
		for n, f := range s.Failures {
			if f.Kind != network.FailGroups || len(demands) == 0 {
				continue
			}
			clear(share)
			paths.Sweep(target, func(node, next, link int, part float64) {
				if _, down := slices.BinarySearch(f.Links, int32(link)); !down {
					part *= share[next]
				}
				share[node] += part
			})
			for _, k := range demands {
				crossing[n] += share[in.Demands[k].From] * in.Demands[k].Bandwidth
			}
		}
	}
	return crossing
}

// crossing returns the traffic that normally takes any link of a failure.
func (s *State) crossing(n int) (traffic float64) {
	f := &s.Failures[n]
	if f.Kind == network.FailGroups {
		return s.scale * s.routers.crossing()[n]
	}
	for _, link := range f.Links {
		forward, backward := s.lanes.OfLink(link)
		if traffic += s.normal[forward]; backward != forward {
			traffic += s.normal[backward]
		}
	}
	if f.Kind == network.FailNodes { // what passes through it takes two of its links, and its own traffic one
		return (traffic + s.own[f.Node] - s.unserved[f.Node]) / 2
	}
	return traffic
}

func (t *trial) followMetrics(n int) {
	s, after := t.state, &t.state.routers.after[n]
	after.known.Do(func() {
		if t.routing == nil {
			t.routing = s.routers.Clone()
		}
		after.load = make([]float64, len(t.load))
		after.cutOff = t.routing.Fail(s.Failures[n].Links, after.load)
	})
	floats.ScaleTo(t.load, s.scale, after.load)
	cutOff := s.scale * after.cutOff
	t.Lost, t.Moved = s.less(s.Unserved+cutOff, t.Own), s.less(s.crossing(n), cutOff)
	for lane, load := range t.load {
		t.Gains[s.lanes.link(int32(lane))] += s.less(load, s.normal[lane])
	}
}
