package route

import (
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// Routers knows where each node sends the traffic for a target under IGP routing.
type Routers struct {
	out, into graph.Graph
	metrics   []float64     // by arc
	trees     []*graph.Tree // by target, once asked for
}

// NewRouters takes a metric for each link.
func NewRouters(in *network.Instance, metrics []int) *Routers {
	r := &Routers{out: graph.Directed(in), trees: make([]*graph.Tree, len(in.Nodes))}
	r.into = r.out.Reversed()
	for _, metric := range metrics {
		r.metrics = append(r.metrics, float64(metric), float64(metric))
	}
	return r
}

func (r *Routers) tree(target int) *graph.Tree {
	if r.trees[target] == nil {
		r.trees[target] = graph.NewTree(len(r.out))
		r.trees[target].Grow(r.into, r.metrics, target)
	}
	return r.trees[target]
}

// next appends the arcs among which a node divides the traffic for a target that it can reach.
func (r *Routers) next(arcs []graph.Arc, node, target int) []graph.Arc {
	dist := r.tree(target).Dist
	for _, a := range r.out[node] {
		if dist[node] == dist[a.To]+r.metrics[a.Link] {
			arcs = append(arcs, a)
		}
	}
	return arcs
}

// usualWays is as many arcs as need no allocation.
const usualWays = 8

// Sweep visits each link on a shortest path to a target, with the share of its node's
// traffic that it takes. All links from the next node have been visited before.
func (r *Routers) Sweep(target int, visit func(node, next, link int, share float64)) {
	for _, node := range r.tree(target).Order[1:] {
		arcs := r.next(make([]graph.Arc, 0, usualWays), int(node), target)
		for _, a := range arcs {
			visit(int(node), int(a.To), int(graph.Link(a.Link)), 1/float64(len(arcs)))
		}
	}
}

// paths appends a demand's paths that go on from a beginning, up to so many in all.
func (r *Routers) paths(all []Path, begun Path, node, target, most int) []Path {
	if node == target {
		return append(all, Path{begun.Share, slices.Clone(begun.Links)})
	}
	arcs := r.next(make([]graph.Arc, 0, usualWays), node, target)
	for _, a := range arcs {
		if len(all) < most {
			all = r.paths(all, Path{begun.Share / float64(len(arcs)), append(begun.Links, int(graph.Link(a.Link)))}, int(a.To), target, most)
		}
	}
	return all
}
