package paths

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// Fan finds the shortest pairs of paths from one node to all others in one
// search, whatever their hop limits. Each goroutine needs its own.
//
// The method is that of Suurballe and Tarjan, "A quick method for finding shortest
// pairs of disjoint paths" (1984). Deviations: subtrees are split by plain
// traversal, and every arc of the tree has a very long twin, so that a pair
// shares the links that it must.
type Fan struct {
	problem *problem.Problem
	length  []float64 // by arc
	twin    float64   // the reduced length of a twin
	tree    *graph.Tree
	source  int32

	heap     graph.Heap
	extra    []float64 // by node: the length of its pair beyond two shortest paths
	children [][]int32
	subtree  []int32 // each node's unlabelled subtree, named by its root, or labelled
	entry    []int32 // the arc outside the tree by which a node's pair enters it: p(v)
	cause    []int32 // the node whose labelling found that arc: q(v)
	marked   []bool
	moved    []int32
}

const labelled = -1

// NewFan returns a fan for the arcs' lengths. None may be zero, or two shortest
// paths could take a link in opposite directions.
func NewFan(m *problem.Problem, length []float64) *Fan {
	nodes := len(m.Out)
	return &Fan{
		problem:  m,
		length:   length,
		tree:     graph.NewTree(nodes),
		twin:     2 * floats.Sum(length), // more than any pair has
		extra:    make([]float64, nodes),
		children: make([][]int32, nodes),
		subtree:  make([]int32, nodes),
		entry:    make([]int32, nodes),
		cause:    make([]int32, nodes),
		marked:   make([]bool, nodes),
	}
}

// From prepares the paths from a source.
func (f *Fan) From(source int32) {
	f.source = source
	f.tree.Grow(f.problem.Out, f.length, int(source))
	for n := range f.children {
		f.children[n], f.subtree[n], f.extra[n] = f.children[n][:0], labelled, math.Inf(1)
	}
	for _, n := range f.tree.Order {
		f.subtree[n] = source
		if parent := f.tree.Back[n].To; n != source {
			f.children[parent] = append(f.children[parent], n)
		}
	}
	for f.heap.Push(source, 0); f.heap.Len() > 0; {
		if node, extra := f.heap.Pop(); f.subtree[node] != labelled {
			f.label(node, extra)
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
	for _, a := range f.problem.Out[v] {
		if inWhole(a.To) {
			f.relax(v, a.Link, a.To, v, extra)
		}
	}
	for _, n := range f.moved {
		for _, a := range f.problem.Out[n] {
			if f.subtree[a.To] != f.subtree[n] && inWhole(a.To) {
				f.relax(n, a.Link, a.To, v, extra)
			}
		}
		for _, a := range f.problem.In[n] {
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
	if extra < f.extra[to] {
		f.extra[to], f.entry[to], f.cause[to] = extra, arc, cause
		f.heap.Push(to, extra)
	}
}

// To returns the paths to a node that the source reaches.
func (f *Fan) To(target int32) problem.Paths {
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
		n = f.problem.Head(arc ^ 1)
	}
	slices.Reverse(f.moved)
	return slices.Clone(f.moved)
}
