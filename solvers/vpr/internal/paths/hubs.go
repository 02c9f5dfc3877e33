package paths

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// hubsEach is the number of hubs in a component. They take a few milliseconds
// at 5000 nodes, and more of them shorten the paths but little.
const hubsEach = 16

// hub is a shortest-path tree that any two nodes of its component can be joined in.
type hub struct {
	tree  *graph.Tree
	depth []int32
}

// finishByHubs is the quickest way to a design: it routes each demand that has no
// path yet within the tree of the hub that is least out of its way, and adds it to the loads.
func finishByHubs(n *problem.Network, paths []problem.Paths, length, load []float64) {
	component := n.Instance.Components()
	sources := make([][]int, len(n.Out)) // by component: those that are left
	for source, demands := range n.BySource {
		if len(demands) > 0 && paths[demands[0]].Route == nil {
			sources[component[source]] = append(sources[component[source]], source)
		}
	}
	var hubs []hub
	var path []int32
	for _, left := range sources {
		count := min(hubsEach, len(left))
		for i := range count {
			if i == len(hubs) {
				hubs = append(hubs, hub{n.NewTree(), make([]int32, len(n.Out))})
			}
			hubs[i].grow(n.Out, length, left[i*len(left)/count])
		}
		for _, source := range left {
			for _, k := range n.BySource[source] {
				d := n.Demands[k]
				path = nearest(hubs[:count], d.From, d.To).join(path[:0], d.From, d.To)
				paths[k].Route = slices.Clone(path)
				n.Shift(load, path, d.Bandwidth)
			}
		}
	}
}

func (h *hub) grow(g graph.Graph, length []float64, root int) {
	h.tree.Grow(g, length, root)
	h.depth[root] = 0
	for _, node := range h.tree.Order[1:] {
		h.depth[node] = h.depth[h.tree.Back[node].To] + 1
	}
}

func nearest(hubs []hub, from, to int32) *hub {
	best, least := 0, math.Inf(1)
	for i := range hubs {
		if way := hubs[i].tree.Dist[from] + hubs[i].tree.Dist[to]; way < least {
			best, least = i, way
		}
	}
	return &hubs[best]
}

// join appends the tree's path between two nodes: up to where their ways to the hub meet, and down again.
func (h *hub) join(path []int32, from, to int32) []int32 {
	back, meeting := h.tree.Back, to
	for from != meeting {
		if h.depth[from] >= h.depth[meeting] {
			path = append(path, back[from].Link^1)
			from = back[from].To
		} else {
			meeting = back[meeting].To
		}
	}
	up := len(path)
	for ; to != meeting; to = back[to].To {
		path = append(path, back[to].Link)
	}
	slices.Reverse(path[up:])
	return path
}
