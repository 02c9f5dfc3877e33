package route

import "example.com/brownfield/internal/graph"

// Router sends every demand along a shortest path. Each goroutine needs its own.
type Router struct {
	net    *Network
	tree   *graph.Tree
	wanted []float64 // by node; zero between calls
}

// NewRouter returns a router for the network.
func NewRouter(net *Network) *Router {
	return &Router{net: net, tree: graph.NewTree(len(net.Graph)), wanted: make([]float64, len(net.Graph))}
}

// eachTree grows the tree of every node where demands start.
func (r *Router) eachTree(length []float64, visit func(demands []int)) {
	for source, demands := range r.net.BySource {
		if len(demands) > 0 {
			r.tree.Grow(r.net.Graph, length, source)
			visit(demands)
		}
	}
}

// Loads sets the link loads (Eq. 4.5) of the shortest paths, without listing the paths.
func (r *Router) Loads(length, load []float64) {
	clear(load)
	all := r.net.In.Demands
	r.eachTree(length, func(demands []int) {
		for _, k := range demands {
			r.wanted[all[k].To] += all[k].Bandwidth
		}
		r.tree.Spread(r.wanted, load)
	})
}

// Routes lists the same paths that Loads adds up.
func (r *Router) Routes(length []float64) Routing {
	all := r.net.In.Demands
	paths := make(Routing, len(all))
	var store []int32
	r.eachTree(length, func(demands []int) {
		store = make([]int32, 0, max(len(store), 2*len(demands)))
		for _, k := range demands {
			start := len(store)
			store = r.tree.Path(store, all[k].To)
			paths[k] = store[start:len(store):len(store)]
		}
	})
	return paths
}

// Distances returns the shortest distances from each node.
func (r *Router) Distances(length []float64) [][]float64 {
	dist := make([][]float64, len(r.net.Graph))
	for n := range dist {
		r.tree.Grow(r.net.Graph, length, n)
		dist[n] = append(dist[n], r.tree.Dist...)
	}
	return dist
}
