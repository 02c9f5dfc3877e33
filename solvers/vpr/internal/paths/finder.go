// Package paths finds shortest, limited and disjoint paths: for one demand with a
// [Finder], at the prices of a linear program with a [Pricer], for all demands
// with a [Router] or a [Fan], and all short ones with a [Lister].
package paths

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// Length gives an arc's length, which is not negative. +Inf bars the arc.
type Length func(arc int32) float64

// Finder holds the space for searches. Each goroutine needs its own.
type Finder struct {
	problem *problem.Problem
	guide   *guide
	deadEnd []bool // the node has one neighbour, so no path goes through it

	nodes  []nodeState
	round  uint32
	labels []label
	spent  []spent    // by label, in a limited search
	heap   graph.Heap // of labels
	path   []int32
	steps  int

	barred []bool // by link, while a backup is sought
	hits   []int32
	pair   pairState
}

// label is a path from the source, as its last arc and the label before.
type label struct {
	dist            float64
	node            int32
	parent, arcUsed int32
}

type nodeState struct {
	dist     float64 // of the shortest label
	shortest int32   // that label, in a limited search
	settled  int32   // the last label that was taken from the heap
	round    uint32  // the search in which these were set
}

const unsettled = math.MaxInt32

// NewFinder returns a finder with a floor of zero.
func NewFinder(m *problem.Problem) *Finder {
	f := &Finder{
		problem: m,
		guide:   newGuide(m),
		deadEnd: make([]bool, len(m.Out)),
		nodes:   make([]nodeState, len(m.Out)),
		barred:  make([]bool, len(m.Links)),
	}
	for n := range f.deadEnd {
		arcs := slices.Concat(m.Out[n], m.In[n])
		f.deadEnd[n] = true
		for _, a := range arcs {
			f.deadEnd[n] = f.deadEnd[n] && a.To == arcs[0].To
		}
	}
	return f
}

// Shortest returns the demand's shortest path and its length, or nil if none is
// shorter than limit. The path is valid until the next search.
//
// It is A* (Hart, Nilsson and Raphael, 1968), and is exact if no arc is shorter than scale times its floor.
func (f *Finder) Shortest(d *problem.Demand, length Length, scale, limit float64) ([]int32, float64) {
	if d.Limited() {
		return f.limited(d, length, scale, limit)
	}
	ahead := f.distancesTo(d.To)
	f.begin(d.From)
	for f.heap.Len() > 0 {
		index, _ := f.heap.Pop()
		here := f.labels[index]
		if f.nodes[here.node].settled != unsettled {
			continue
		}
		f.nodes[here.node].settled = index
		if here.node == d.To {
			return f.trace(index), here.dist
		}
		arcs := f.problem.Out[here.node]
		f.steps += work.Node + work.Price*len(arcs)
		for _, a := range arcs {
			next := f.node(a.To)
			if next.settled != unsettled || f.deadEnd[a.To] && a.To != d.To {
				continue
			}
			dist := here.dist + length(a.Link)
			if key := dist + scale*ahead[a.To]; key < limit && dist < next.dist {
				next.dist = dist
				f.push(key, label{dist: dist, node: a.To, parent: index, arcUsed: a.Link})
			}
		}
	}
	return nil, math.Inf(1)
}

// Avoiding is [Finder.Shortest] for the other path of a protected demand: pass [problem.Demand.Backup]
// unless that is the route. The links that both must take cost no more than their floor.
func (f *Finder) Avoiding(d *problem.Demand, other []int32, length Length, scale, limit float64) ([]int32, float64) {
	f.hits = f.problem.Hits(f.hits[:0], d, other...)
	f.bar(true)
	path, dist := f.Shortest(d, func(arc int32) float64 {
		switch link := graph.Link(arc); {
		case f.barred[link]:
			return math.Inf(1)
		case d.CannotAvoid(link):
			return scale * f.guide.floor[arc]
		}
		return length(arc)
	}, scale, limit)
	f.bar(false)
	return path, dist
}

// bar marks the links that go down with the hits, or clears them.
func (f *Finder) bar(barred bool) {
	for _, failure := range f.hits {
		for _, link := range f.problem.Failures[failure].Links {
			f.barred[link] = barred
		}
	}
}

// Work returns the steps done since the last call.
func (f *Finder) Work() int {
	steps := f.steps
	f.steps = 0
	return steps
}

func (f *Finder) begin(source int32) {
	f.round++
	if f.round == 0 {
		clear(f.nodes)
		f.round++
	}
	f.labels = f.labels[:0]
	f.heap.Clear()
	f.node(source).dist = 0
	f.push(0, label{node: source, parent: -1})
}

// node returns a node's state in the current search.
func (f *Finder) node(n int32) *nodeState {
	state := &f.nodes[n]
	if state.round != f.round {
		*state = nodeState{dist: math.Inf(1), settled: unsettled, round: f.round}
	}
	return state
}

func (f *Finder) trace(index int32) []int32 {
	f.path = f.path[:0]
	for l := &f.labels[index]; l.parent >= 0; l = &f.labels[l.parent] {
		f.path = append(f.path, l.arcUsed)
	}
	slices.Reverse(f.path)
	return f.path
}

func (f *Finder) push(key float64, l label) {
	f.heap.Push(int32(len(f.labels)), key)
	f.labels = append(f.labels, l)
}
