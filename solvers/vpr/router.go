package vpr

import (
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// routing is a path for each demand, as link indices. It is empty for a demand that needs none.
type routing [][]int32

// router sends every demand along a shortest path. Each goroutine needs its own.
type router struct {
	in       *network.Instance
	graph    graph.Graph
	bySource [][]int
	tree     *graph.Tree
	wanted   []float64
	steps    int // the work of one call
}

func newRouter(in *network.Instance) *router {
	r := &router{
		in: in, graph: graph.New(len(in.Nodes), in.Links, nil), bySource: graph.BySource(in),
		tree: graph.NewTree(len(in.Nodes)), wanted: make([]float64, len(in.Nodes)), steps: len(in.Demands) + 1,
	}
	for _, demands := range r.bySource {
		if len(demands) > 0 {
			r.steps += r.treeSteps()
		}
	}
	return r
}

func (r *router) treeSteps() int { return 2*len(r.in.Links) + 16*len(r.in.Nodes) }

// eachTree grows the tree of every node where demands start.
func (r *router) eachTree(length []float64, visit func(demands []int)) {
	for source, demands := range r.bySource {
		if len(demands) > 0 {
			r.tree.Grow(r.graph, length, source)
			visit(demands)
		}
	}
}

// loads sets the link loads (Eq. 4.5) of the shortest paths, without listing the paths.
func (r *router) loads(length, load []float64) {
	clear(load)
	r.eachTree(length, func(demands []int) {
		for _, k := range demands {
			r.wanted[r.in.Demands[k].To] += r.in.Demands[k].Bandwidth
		}
		r.tree.Spread(r.wanted, load)
	})
}

// routes lists the same paths that loads adds up.
func (r *router) routes(length []float64) routing {
	paths := make(routing, len(r.in.Demands))
	var store []int32
	r.eachTree(length, func(demands []int) {
		store = make([]int32, 0, max(len(store), 2*len(demands)))
		for _, k := range demands {
			start := len(store)
			store = r.tree.Path(store, r.in.Demands[k].To)
			paths[k] = store[start:len(store):len(store)]
		}
	})
	return paths
}

// distances returns the shortest distances from each node.
func (r *router) distances(length []float64) [][]float64 {
	dist := make([][]float64, len(r.graph))
	for n := range dist {
		r.tree.Grow(r.graph, length, n)
		dist[n] = append(dist[n], r.tree.Dist...)
	}
	return dist
}

func loadsOf(in *network.Instance, paths routing) []float64 {
	load := make([]float64, len(in.Links))
	for k, path := range paths {
		shift(load, path, in.Demands[k].Bandwidth)
	}
	return load
}

func shift(load []float64, path []int32, amount float64) {
	for _, e := range path {
		load[e] += amount
	}
}

func costOf(in *network.Instance, load []float64) (cost float64) {
	for i, y := range load {
		cost += in.Links[i].Cost(y)
	}
	return cost
}

// solution also gives the demands of zero, which solvers ignore, a path if they have one.
func (r *router) solution(paths routing) *network.Solution {
	sol := &network.Solution{Routes: make([][]int, len(paths))}
	var hops []float64
	for k, path := range paths {
		if d := r.in.Demands[k]; len(path) == 0 && d.From != d.To {
			if hops == nil || int(r.tree.Order[0]) != d.From {
				hops = filled(len(r.in.Links), 1)
				r.tree.Grow(r.graph, hops, d.From)
			}
			if r.tree.Dist[d.To] < float64(len(r.graph)) {
				path = r.tree.Path(nil, d.To)
			}
		}
		sol.Routes[k] = make([]int, len(path))
		for i, e := range path {
			sol.Routes[k][i] = int(e)
		}
	}
	return sol
}

func filled(n int, v float64) []float64 {
	list := make([]float64, n)
	for i := range list {
		list[i] = v
	}
	return list
}
