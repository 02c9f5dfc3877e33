// Package paths finds the cheapest path, or pair of paths, for one demand of the
// planning model: along the arcs' directions, and within its hop limit.
package paths

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

// Length gives an arc's length, which is not negative. +Inf bars the arc.
type Length func(arc int32) float64

// Finder holds the space for searches. Each goroutine needs its own.
type Finder struct {
	model   *model.Model
	guide   *guide
	deadEnd []bool // the node has one neighbour, so no path goes through it

	nodes  []nodeState
	round  uint32
	labels []label
	heap   []entry
	path   []int32
	steps  int

	barred []bool // by link, while a backup is sought
	pair   pairState
}

// label is a path from the source, as its last arc and the label before.
type label struct {
	dist            float64
	node, hops      int32
	parent, arcUsed int32
}

type nodeState struct {
	dist    float64 // of the shortest label
	hops    int32   // of that label
	settled int32   // the fewest hops of a label that was taken from the heap
	round   uint32  // the search in which these were set
}

type entry struct {
	key   float64
	label int32
}

const unsettled = math.MaxInt32

// NewFinder returns a finder whose searches are steered by a floor for each
// link: see [Finder.Shortest].
func NewFinder(m *model.Model, floor []float64) *Finder {
	f := &Finder{
		model:   m,
		guide:   newGuide(m, floor),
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
// It is A* (Hart, Nilsson and Raphael, 1968), and is exact if no arc is shorter
// than scale times its link's floor. Under a hop limit, a node is settled again
// when a longer path reaches it in fewer hops.
func (f *Finder) Shortest(d *model.Demand, length Length, scale, limit float64) ([]int32, float64) {
	ahead := f.guide.distances(d.To, &f.steps)
	var hopsAhead []int32
	if d.Hops > 0 {
		hopsAhead = f.guide.hops(d.To, &f.steps)
	}
	f.begin(d.From)
	for len(f.heap) > 0 {
		index := f.pop()
		here := f.labels[index]
		state := &f.nodes[here.node]
		if here.hops >= state.settled {
			continue
		}
		state.settled = here.hops
		if here.node == d.To {
			return f.trace(index), here.dist
		}
		arcs := f.model.Out[here.node]
		f.steps += stepsPerNode + len(arcs)
		for _, a := range arcs {
			hops := here.hops
			if hopsAhead != nil {
				hops++
				if int(hops)+int(hopsAhead[a.To]) > d.Hops {
					continue
				}
			}
			next := f.node(a.To)
			if hops >= next.settled || f.deadEnd[a.To] && a.To != d.To {
				continue
			}
			dist := here.dist + length(a.Link)
			key := dist + scale*ahead[a.To]
			if !(key < limit) || dist >= next.dist && hops >= next.hops {
				continue
			}
			if dist <= next.dist {
				next.dist, next.hops = dist, hops
			}
			f.push(key, label{dist: dist, node: a.To, hops: hops, parent: index, arcUsed: a.Link})
		}
	}
	return nil, math.Inf(1)
}

// Avoiding is [Finder.Shortest] for a path that shares with another only the
// links that the demand cannot avoid, which then cost no more than their floor.
func (f *Finder) Avoiding(d *model.Demand, other []int32, length Length, scale, limit float64) ([]int32, float64) {
	for _, arc := range other {
		f.barred[model.Link(arc)] = true
	}
	path, dist := f.Shortest(d, func(arc int32) float64 {
		switch link := model.Link(arc); {
		case !f.barred[link]:
			return length(arc)
		case d.CannotAvoid(link):
			return scale * f.guide.floor[link]
		}
		return math.Inf(1)
	}, scale, limit)
	for _, arc := range other {
		f.barred[model.Link(arc)] = false
	}
	return path, dist
}

// Work returns the steps done since the last call.
func (f *Finder) Work() int {
	steps := f.steps
	f.steps = 0
	return steps
}

// stepsPerNode is the work of the heap, in visits to a link.
const stepsPerNode = 6

func (f *Finder) begin(source int32) {
	f.round++
	if f.round == 0 {
		clear(f.nodes)
		f.round++
	}
	f.labels, f.heap = f.labels[:0], f.heap[:0]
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
	added := entry{key, int32(len(f.labels))}
	f.labels = append(f.labels, l)
	f.heap = append(f.heap, added)
	heap, i := f.heap, len(f.heap)-1
	for ; i > 0 && heap[(i-1)/2].key > key; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = added
}

func (f *Finder) pop() int32 {
	top, last := f.heap[0], f.heap[len(f.heap)-1]
	f.heap = f.heap[:len(f.heap)-1]
	heap, i := f.heap, 0
	if len(heap) == 0 {
		return top.label
	}
	for child := 1; child < len(heap); child = 2*i + 1 {
		if child+1 < len(heap) && heap[child+1].key < heap[child].key {
			child++
		}
		if heap[child].key >= last.key {
			break
		}
		heap[i], i = heap[child], child
	}
	heap[i] = last
	return top.label
}
