package ecmp

import (
	"math"

	"example.com/brownfield/internal/graph"
)

const (
	// rounding is the relative difference within which two sums of the same traffic count as equal.
	rounding = 1e-13
	// nodeSteps is the work of taking a node through a heap.
	nodeSteps = 16
)

// repair is the space in which a tree is mended, and the record by which that is taken back.
type repair struct {
	heap             graph.Heap
	dirty, suspects  []int32 // the nodes whose next hops or traffic may have changed, and those that may be farther now
	isDirty          []bool
	rerouted         int // the first so many of dirty have another distance or other next hops
	distances, flows []overwritten
}

type overwritten struct {
	place *float64
	was   float64
	arc   int32
}

type position struct{ distances, flows int }

func (r *repair) mark() position { return position{len(r.distances), len(r.flows)} }

func (r *repair) rewind(to position) {
	r.distances, r.flows = restore(r.distances, to.distances), restore(r.flows, to.flows)
}

func restore(record []overwritten, to int) []overwritten {
	for i := len(record) - 1; i >= to; i-- {
		*record[i].place = record[i].was
	}
	return record[:to]
}

// book adds the flows' changes since a place in the record to some loads. No flow changes twice in one repair.
func (r *Routing) book(since int, load []float64) {
	for _, f := range r.flows[since:] {
		load[r.Lanes.Of(f.arc)] += *f.place - f.was
	}
}

func (r *repair) soil(n int32) {
	if !r.isDirty[n] {
		r.isDirty[n], r.dirty = true, append(r.dirty, n)
	}
}

// starts reports whether an arc starts a shortest path from a node that has one.
func (r *Routing) starts(t *tree, n int32, a graph.Arc) bool {
	return t.distance[n] == t.distance[a.To]+r.length[graph.Link(a.Link)]
}

// mend brings a tree up to date with the lengths of some links, as Ramalingam and
// Reps (1996) do for distances. It returns the traffic that has lost its last path.
func (r *Routing) mend(t *tree, links []int32) (lost float64) {
	r.dirty, r.suspects = r.dirty[:0], r.suspects[:0]
	for _, link := range links {
		for _, arc := range [2]int32{2 * link, 2*link + 1} {
			if n := r.tail[arc]; n >= 0 && n != t.target && !math.IsInf(t.distance[n], 1) {
				r.suspect(t, n, arc)
			}
		}
	}
	if r.rerouted = 0; len(r.suspects) == 0 {
		return 0
	}
	r.cutLoose(t)
	for _, n := range r.dirty {
		r.Steps += len(r.out[n])
		for _, a := range r.out[n] {
			r.lower(t, n, t.distance[a.To]+r.length[graph.Link(a.Link)])
		}
	}
	r.spread(t)
	return r.pour(t)
}

// suspect notes the node at which a changed arc starts, unless that is on no shortest path before or after.
func (r *Routing) suspect(t *tree, n, arc int32) {
	r.Steps += 2
	if t.distance[r.head[arc]]+min(r.length[graph.Link(arc)], r.before[graph.Link(arc)]) <= t.distance[n] {
		r.suspects = append(r.suspects, n)
	}
}

// cutLoose forgets the distance of every node that has lost all its shortest paths.
func (r *Routing) cutLoose(t *tree) {
	for i := 0; i < len(r.suspects); i++ {
		n := r.suspects[i]
		r.soil(n)
		was, held := t.distance[n], math.IsInf(t.distance[n], 1)
		for _, a := range r.out[n] {
			held = held || t.distance[a.To]+r.length[graph.Link(a.Link)] <= was
		}
		if r.Steps += 2 * len(r.out[n]); held {
			continue
		}
		r.distances, t.distance[n] = append(r.distances, overwritten{place: &t.distance[n], was: was}), math.Inf(1)
		for _, a := range r.into[n] {
			if t.distance[a.To] >= was+min(r.length[graph.Link(a.Link)], r.before[graph.Link(a.Link)]) {
				r.suspects = append(r.suspects, a.To)
			}
		}
	}
}

func (r *Routing) lower(t *tree, n int32, distance float64) {
	if distance < t.distance[n] {
		r.distances, t.distance[n] = append(r.distances, overwritten{place: &t.distance[n], was: t.distance[n]}), distance
		r.heap.Push(n, distance)
	}
}

// spread is Dijkstra's algorithm from the nodes that have been lowered.
func (r *Routing) spread(t *tree) {
	for r.heap.Len() > 0 {
		n, distance := r.heap.Pop()
		if r.Steps += nodeSteps; distance > t.distance[n] {
			continue
		}
		r.Steps += len(r.into[n])
		for _, a := range r.into[n] {
			if d := distance + r.length[graph.Link(a.Link)]; d <= t.distance[a.To] && d <= math.MaxFloat64 {
				r.soil(a.To)
				r.lower(t, a.To, d)
			}
		}
	}
}

// pour divides the traffic afresh at the dirty nodes, the farthest first, and further on for as long as that changes anything.
func (r *Routing) pour(t *tree) (lost float64) {
	r.rerouted = len(r.dirty)
	for _, n := range r.dirty {
		r.isDirty[n] = false
	}
	for _, n := range r.dirty[:r.rerouted] {
		cutOff, busy, unused := math.IsInf(t.distance[n], 1), t.supply[n] > 0, false
		if cutOff {
			lost += t.supply[n]
		}
		for _, a := range r.out[n] {
			switch used, starts := t.flow[a.Link] != 0, !cutOff && r.starts(t, n, a); {
			case used && !starts:
				r.setFlow(t, a, 0)
				busy, unused = true, true
			default:
				busy, unused = busy || used, unused || starts && !used
			}
		}
		if r.Steps += 2 * len(r.out[n]); busy && unused { // most keep their next hops, and are only nearer or farther
			r.await(t, n)
		}
	}
	for r.heap.Len() > 0 {
		n, _ := r.heap.Pop()
		traffic, ways := t.supply[n], 0.0
		for _, a := range r.into[n] {
			traffic += t.flow[a.Link]
		}
		for _, a := range r.out[n] {
			if r.starts(t, n, a) {
				ways++
			}
		}
		share := traffic / ways
		for _, a := range r.out[n] {
			if r.starts(t, n, a) && math.Abs(share-t.flow[a.Link]) > rounding*share {
				r.setFlow(t, a, share)
			}
		}
		r.Steps += nodeSteps + 4*len(r.out[n])
	}
	for _, n := range r.dirty {
		r.isDirty[n] = false
	}
	return lost
}

func (r *Routing) setFlow(t *tree, a graph.Arc, flow float64) {
	r.flows, t.flow[a.Link] = append(r.flows, overwritten{&t.flow[a.Link], t.flow[a.Link], a.Link}), flow
	r.await(t, a.To)
}

func (r *Routing) await(t *tree, n int32) {
	if !r.isDirty[n] && n != t.target && !math.IsInf(t.distance[n], 1) {
		r.soil(n)
		r.heap.Push(n, -t.distance[n])
	}
}
