package paths

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

// leastShare of all lengths together is the shortest that a link counts. With
// no length of zero, two shortest paths never take a link in opposite directions.
const leastShare = 1e-10

// Fan finds the shortest paths, or pairs of paths, from one node to all others
// at once, whatever their hop limits. Each goroutine needs its own.
//
// Pairs come from Suurballe and Tarjan, "A quick method for finding shortest
// pairs of disjoint paths" (1984). Deviations: subtrees are split by plain
// traversal, and every arc of the tree has a very long twin, so that a pair
// shares the links that it must.
type Fan struct {
	model  *model.Model
	length []float64 // by arc
	twin   float64   // the reduced length of a twin
	tree   *graph.Tree
	source int32

	queue    *Finder // for its heap, and each node's extra length of a pair over two shortest paths
	children [][]int32
	subtree  []int32 // each node's unlabelled subtree, named by its root, or labelled
	entry    []int32 // the arc outside the tree by which a node's pair enters it: p(v)
	cause    []int32 // the node whose labelling found that arc: q(v)
	marked   []bool
	moved    []int32
}

const labelled = -1

// NewFan returns a fan for the links' lengths.
func NewFan(m *model.Model, lengths []float64) *Fan {
	nodes := len(m.Out)
	f := &Fan{
		model:    m,
		length:   make([]float64, 2*len(lengths)),
		tree:     graph.NewTree(nodes),
		queue:    &Finder{nodes: make([]nodeState, nodes)},
		children: make([][]int32, nodes),
		subtree:  make([]int32, nodes),
		entry:    make([]int32, nodes),
		cause:    make([]int32, nodes),
		marked:   make([]bool, nodes),
	}
	total := 0.0
	for _, length := range lengths {
		total += length
	}
	if total == 0 {
		total = 1
	}
	for arc := range f.length {
		f.length[arc] = max(lengths[model.Link(int32(arc))], leastShare*total)
	}
	f.twin = 4 * total // more than any pair's length
	return f
}

// From prepares the paths from a source.
func (f *Fan) From(source int32) {
	f.source = source
	f.tree.Grow(f.model.Out, f.length, int(source))
	if !f.model.Protected() {
		return
	}
	for n := range f.children {
		f.children[n], f.subtree[n] = f.children[n][:0], labelled
	}
	for _, n := range f.tree.Order {
		f.subtree[n] = source
		if parent := f.tree.Back[n].To; n != source {
			f.children[parent] = append(f.children[parent], n)
		}
	}
	for f.queue.begin(source); len(f.queue.heap) > 0; {
		if next := f.queue.labels[f.queue.pop()]; f.subtree[next.node] != labelled {
			f.label(next.node, next.dist)
		}
	}
}

// label takes a node out of its subtree, and relaxes the arcs between the parts that are left.
func (f *Fan) label(v int32, extra float64) {
	whole := f.subtree[v]
	f.subtree[v] = labelled
	inWhole := func(n int32) bool { // every new part is named by a child of v
		part := f.subtree[n]
		return part == whole || part != labelled && part != f.source && f.tree.Back[part].To == v
	}
	f.moved = f.moved[:0]
	for _, child := range f.children[v] {
		f.rename(child, child)
	}
	for _, a := range f.model.Out[v] {
		if inWhole(a.To) {
			f.relax(v, a.Link, a.To, v, extra)
		}
	}
	for _, n := range f.moved {
		for _, a := range f.model.Out[n] {
			if f.subtree[a.To] != f.subtree[n] && inWhole(a.To) {
				f.relax(n, a.Link, a.To, v, extra)
			}
		}
		for _, a := range f.model.In[n] {
			if f.subtree[a.To] == whole {
				f.relax(a.To, a.Link, n, v, extra)
			}
		}
	}
}

func (f *Fan) rename(n, part int32) {
	if f.subtree[n] == labelled {
		return
	}
	f.subtree[n] = part
	f.moved = append(f.moved, n)
	for _, child := range f.children[n] {
		f.rename(child, part)
	}
}

func (f *Fan) relax(from, arc, to, cause int32, extra float64) {
	if f.tree.Back[to].Link == arc {
		extra += f.twin
	} else {
		extra += math.Max(0, f.length[arc]+f.tree.Dist[from]-f.tree.Dist[to])
	}
	if state := f.queue.node(to); extra < state.dist {
		state.dist, f.entry[to], f.cause[to] = extra, arc, cause
		f.queue.push(extra, label{dist: extra, node: to})
	}
}

// To returns the paths to a node that the source reaches.
func (f *Fan) To(target int32) model.Paths {
	if !f.model.Protected() {
		f.moved = f.tree.Path(f.moved[:0], int(target))
		return model.Paths{Route: slices.Clone(f.moved)}
	}
	for n := target; n != f.source; n = f.cause[n] {
		f.marked[n] = true
	}
	return shorterFirst(f.back(target), f.back(target))
}

// back follows the tree to the source, except that it leaves a marked node, once, by its entry.
func (f *Fan) back(n int32) []int32 {
	f.moved = f.moved[:0]
	for n != f.source {
		arc := f.tree.Back[n].Link
		if f.marked[n] {
			arc, f.marked[n] = f.entry[n], false
		}
		f.moved = append(f.moved, arc)
		n = f.model.Head(arc ^ 1)
	}
	slices.Reverse(f.moved)
	return slices.Clone(f.moved)
}
