// Package graph is the shortest-path kernel. It allocates nothing per search
// and breaks ties the same way every time, which seeded results depend on.
package graph

import (
	"math"
	"slices"

	"example.com/brownfield/network"
)

// Arc is one direction of a link.
type Arc struct{ To, Link int32 }

// Graph lists the arcs that leave each node. Self-loops are left out.
type Graph [][]Arc

// New returns the graph of the links that keep accepts, or of all if it is nil.
func New(nodes int, links []network.Link, keep func(link int) bool) Graph {
	g := make(Graph, nodes)
	for i := range links {
		if a, b := links[i].From, links[i].To; a != b && (keep == nil || keep(i)) {
			g[a] = append(g[a], Arc{int32(b), int32(i)})
			g[b] = append(g[b], Arc{int32(a), int32(i)})
		}
	}
	return g
}

// Tree holds the shortest paths from one node.
type Tree struct {
	Dist  []float64 // +Inf where unreachable
	Back  []Arc     // the arc from each node towards the source
	Order []int32   // the reached nodes, nearest first

	heap  Heap
	shift uint8 // from an arc's number to its index in lengths and loads
}

// NewTree returns space for searches in a graph of that many nodes.
func NewTree(nodes int) *Tree {
	return &Tree{Dist: make([]float64, nodes), Back: make([]Arc, nodes), Order: make([]int32, 0, nodes), heap: NewHeap(nodes)}
}

// Grow runs Dijkstra's algorithm with a binary heap, in O(E log N).
// Lengths must not be negative.
func (t *Tree) Grow(g Graph, length []float64, source int) {
	t.GrowTo(g, length, source, -1)
}

// GrowTo is Grow, but stops once the path to target is known.
func (t *Tree) GrowTo(g Graph, length []float64, source, target int) {
	dist := t.Dist
	for n := range dist {
		dist[n] = math.Inf(1)
	}
	dist[source] = 0
	t.Order = t.Order[:0]
	t.heap.Clear()
	t.heap.Push(int32(source), 0)
	for shift := t.shift & 1; t.heap.Len() > 0; {
		n, here := t.heap.Pop()
		t.Order = append(t.Order, n)
		if int(n) == target {
			return
		}
		for _, a := range g[n] {
			if d := here + length[a.Link>>shift]; d < dist[a.To] {
				if dist[a.To] > math.MaxFloat64 {
					t.heap.Push(a.To, d)
				} else {
					t.heap.Lower(a.To, d)
				}
				dist[a.To], t.Back[a.To] = d, Arc{n, a.Link}
			}
		}
	}
}

// Path appends the links from the source to a reached node.
func (t *Tree) Path(path []int32, node int) []int32 {
	start := len(path)
	for n := int32(node); n != t.Order[0]; n = t.Back[n].To {
		path = append(path, t.Back[n].Link)
	}
	slices.Reverse(path[start:])
	return path
}

// Spread adds to load the traffic that the tree carries when it delivers
// wanted[n] to every node n. It leaves wanted zeroed.
func (t *Tree) Spread(wanted, load []float64) {
	for i := len(t.Order) - 1; i > 0; i-- {
		n := t.Order[i]
		load[t.Back[n].Link>>(t.shift&1)] += wanted[n]
		wanted[t.Back[n].To] += wanted[n]
		wanted[n] = 0
	}
	wanted[t.Order[0]] = 0
}

// BySource lists, for each node, the demands that start there and need a route.
func BySource(in *network.Instance) [][]int {
	return byEnd(in, func(d network.Demand) int { return d.From })
}

// ByTarget is [BySource] for the demands that end there.
func ByTarget(in *network.Instance) [][]int {
	return byEnd(in, func(d network.Demand) int { return d.To })
}

func byEnd(in *network.Instance, end func(network.Demand) int) [][]int {
	lists := make([][]int, len(in.Nodes))
	for k, d := range in.Demands {
		if d.Bandwidth > 0 && d.From != d.To {
			lists[end(d)] = append(lists[end(d)], k)
		}
	}
	return lists
}
