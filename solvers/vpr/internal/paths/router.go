package paths

import (
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// lookSteps is the work between a router's looks at the clock: a few milliseconds.
// Smaller networks are therefore always routed whole.
const lookSteps = 1_000_000

// Router sends every demand along a shortest path, by lengths and with loads
// that go by lane. Each goroutine needs its own.
type Router struct {
	net    *problem.Network
	meter  work.Meter
	tree   *graph.Tree
	wanted []float64 // by node; zero between calls

	// Moving is what the demands of the last [Router.Loads] pay for leaving their current routes.
	Moving float64
}

// NewRouter returns a router that stops when the meter's time is up. Its work is for the caller to count.
func NewRouter(net *problem.Network, meter work.Meter) *Router {
	return &Router{net: net, meter: meter, tree: net.NewTree(), wanted: make([]float64, len(net.Out))}
}

// eachTree grows the tree of every node where demands start, or of all nodes.
// It reports false if it was stopped.
func (r *Router) eachTree(length []float64, all, stoppable bool, visit func(demands []int)) bool {
	steps := 0
	for source, demands := range r.net.BySource {
		if len(demands) == 0 && !all {
			continue
		}
		if steps >= lookSteps {
			if stoppable && r.meter.Interrupted() {
				return false
			}
			steps = 0
		}
		r.tree.Grow(r.net.Out, length, source)
		visit(demands)
		steps += r.net.TreeSteps
	}
	return true
}

// spread adds the demands of the last tree to the loads.
func (r *Router) spread(demands []int, load []float64) {
	all := r.net.Demands
	for _, k := range demands {
		r.wanted[all[k].To] += all[k].Bandwidth
	}
	r.tree.Spread(r.wanted, load)
}

// Loads sets the loads (Eq. 4.5) of the shortest paths, without listing
// the paths. It reports false if it was stopped, and the loads are then those of some sources.
// A demand stays on its current route if a move costs more than it saves.
func (r *Router) Loads(length, load []float64) bool {
	clear(load)
	r.Moving = 0
	return r.eachTree(length, false, true, func(demands []int) {
		if r.net.Moving {
			demands = r.movers(demands, length, load)
		}
		r.spread(demands, load)
	})
}

// movers adds the demands that stay to the loads, and returns the others.
func (r *Router) movers(demands []int, length, load []float64) (moving []int) {
	for _, k := range demands {
		d, today := &r.net.Demands[k], 0.0
		for _, arc := range d.Current {
			today += length[r.net.Lanes.Of(arc)]
		}
		if d.Current != nil && d.Bandwidth*(today-r.tree.Dist[d.To]) <= d.MoveCost {
			r.net.Shift(load, d.Current, d.Bandwidth)
		} else {
			moving, r.Moving = append(moving, k), r.Moving+d.MoveCost
		}
	}
	return moving
}

// Trace is [Router.Loads], and lists the paths too. If it is stopped, the
// remaining demands go by way of a few hubs, and it reports that not all paths are shortest.
func (r *Router) Trace(length, load []float64) (paths []problem.Paths, shortest bool) {
	all := r.net.Demands
	paths = make([]problem.Paths, len(all))
	clear(load)
	var store []int32
	twoWay := r.net.Instance.Direction != network.Directed // or hubs are of no use
	shortest = r.eachTree(length, false, twoWay, func(demands []int) {
		r.spread(demands, load)
		store = make([]int32, 0, max(len(store), 2*len(demands)))
		for _, k := range demands {
			start := len(store)
			store = r.tree.Path(store, int(all[k].To))
			paths[k].Route = store[start:len(store):len(store)]
		}
	})
	if !shortest {
		finishByHubs(r.net, paths, length, load)
	}
	return paths, shortest
}

// Routes is [Router.Trace] for a caller that needs only some routing.
func (r *Router) Routes(length []float64) []problem.Paths {
	paths, _ := r.Trace(length, make([]float64, len(length)))
	return paths
}

// Distances returns the shortest distances from each node, or nil if it was stopped.
func (r *Router) Distances(length []float64) [][]float64 {
	nodes := len(r.net.Out)
	dist, cells := make([][]float64, 0, nodes), make([]float64, 0, nodes*nodes)
	keep := func([]int) {
		cells = append(cells, r.tree.Dist...)
		dist = append(dist, cells[len(cells)-nodes:])
	}
	if !r.eachTree(length, true, true, keep) {
		return nil
	}
	return dist
}
