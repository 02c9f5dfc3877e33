package bound

import (
	"math"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// wholeFlow is one unit of flow. Parts of it are whole numbers, so that a full hinge is exactly full.
const wholeFlow = 1 << 14

// unitFlow sends one unit at least cost, for the node potentials that prove it.
// An arc costs its link's last slope, plus the drop of each hinge whose capacity
// the flow exceeds. The method is successive shortest paths (Ahuja, Magnanti and
// Orlin, Network Flows, 1993, §9.7 and §14.3). Arcs are numbered as in [graph.Directed].
type unitFlow struct {
	out   graph.Graph
	last  []float64 // by link
	first []int32   // by link: its first hinge
	drop  []float64 // by hinge

	// The caller sets these before each call of send.
	capacity  [][2]int32 // by hinge and direction
	excess    []int32    // by node
	potential []float64  // by node: no arc may gain more than its last slope

	arcs  []arcState
	dist  []float64 // +Inf between searches
	back  []graph.Arc
	seen  []int32
	level []int32 // nodes as near as the nearest, which need no heap
	heap  graph.Heap
	steps int // work done, for the caller to collect
}

// arcState is the flow along an arc, and what the next part of it costs for how long.
type arcState struct {
	cost       float64
	flow, room int32
}

func newUnitFlow(p *problem.Problem, first []int32, drop []float64) *unitFlow {
	nodes := len(p.Out)
	f := &unitFlow{
		out:       p.Out,
		last:      p.LastSlopes(),
		first:     first,
		drop:      drop,
		capacity:  make([][2]int32, len(drop)),
		excess:    make([]int32, nodes),
		potential: make([]float64, nodes),
		arcs:      make([]arcState, 2*len(p.Curves)),
		dist:      make([]float64, nodes),
		back:      make([]graph.Arc, nodes),
	}
	for n := range f.dist {
		f.dist[n] = math.Inf(1)
	}
	return f
}

// send moves the excess of the demands' sources to the nodes that lack it.
func (f *unitFlow) send(demands []transfer) {
	for link := range int32(len(f.last)) {
		f.arcs[2*link] = f.forward(2*link, 0)
		f.arcs[2*link+1] = f.forward(2*link+1, 0)
	}
	f.steps += len(f.arcs)
	for _, d := range demands {
		for f.excess[d.from] > 0 {
			f.augment(d.from, f.search(d.from))
		}
	}
}

// forward returns the state of an arc whose flow is not negative.
func (f *unitFlow) forward(arc, flow int32) arcState {
	link := arc >> 1
	state := arcState{cost: f.last[link], flow: flow, room: wholeFlow}
	for h := f.first[link]; h < f.first[link+1]; h++ {
		if room := f.capacity[h][arc&1] - flow; room > 0 {
			state.room = min(state.room, room)
		} else {
			state.cost += f.drop[h]
		}
	}
	return state
}

// state returns that of an arc with any flow. A negative one is the twin's, which the arc can take back.
func (f *unitFlow) state(arc, flow int32) arcState {
	if flow >= 0 {
		return f.forward(arc, flow)
	}
	link := arc >> 1
	state := arcState{cost: -f.last[link], flow: flow, room: -flow}
	for h := f.first[link]; h < f.first[link+1]; h++ {
		if over := -flow - f.capacity[h][arc&1^1]; over > 0 {
			state.room = min(state.room, over)
			state.cost -= f.drop[h]
		}
	}
	return state
}

func (f *unitFlow) augment(source, sink int32) {
	amount := min(f.excess[source], -f.excess[sink])
	for n := sink; n != source; n = f.back[n].To {
		amount = min(amount, f.arcs[f.back[n].Link].room)
	}
	for n := sink; n != source; n = f.back[n].To {
		arc := f.back[n].Link
		flow := f.arcs[arc].flow + amount
		f.arcs[arc], f.arcs[arc^1] = f.state(arc, flow), f.state(arc^1, -flow)
		f.steps += 4
	}
	f.excess[source] -= amount
	f.excess[sink] += amount
}

// search is Dijkstra's algorithm on reduced costs, up to the nearest node that
// lacks flow, which it returns. It moves only the potentials of nearer nodes.
func (f *unitFlow) search(source int32) int32 {
	dist, potential, arcs := f.dist, f.potential, f.arcs
	seen, level := append(f.seen[:0], source), f.level[:0]
	f.heap.Clear()
	dist[source] = 0
	at := source
	for f.excess[at] >= 0 {
		here, height := dist[at], potential[at]
		for _, a := range f.out[at] {
			reduced := arcs[a.Link].cost + height - potential[a.To]
			old := dist[a.To]
			if old <= here || old <= here+reduced {
				continue
			}
			if old > math.MaxFloat64 {
				seen = append(seen, a.To)
			}
			f.back[a.To] = graph.Arc{To: at, Link: a.Link}
			if reduced <= 0 {
				dist[a.To], level = here, append(level, a.To)
			} else {
				dist[a.To] = here + reduced
				f.heap.Push(a.To, here+reduced)
			}
		}
		f.steps += len(f.out[at])
		if len(level) > 0 {
			at, level = level[len(level)-1], level[:len(level)-1]
		} else {
			at = f.pop()
		}
	}
	reach := dist[at]
	for _, n := range seen {
		if dist[n] < reach {
			potential[n] += dist[n] - reach
		}
		dist[n] = math.Inf(1)
	}
	f.seen, f.level = seen, level
	f.steps += work.Node * len(seen)
	return at
}

// pop returns the nearest node, and skips entries that a shorter way has overtaken.
func (f *unitFlow) pop() int32 {
	for {
		if node, dist := f.heap.Pop(); dist == f.dist[node] {
			return node
		}
	}
}
