// Package ecmp routes as OSPF and IS-IS do: on all shortest paths by the links' metrics, with the
// traffic for a target divided equally at each node. When links fail or get other metrics, it repairs
// only the trees that used them, and only in part. The checker shares none of it.
package ecmp

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// Routing is the traffic of an instance under some metrics. One goroutine may use it at a time.
type Routing struct {
	Lanes graph.Lanes
	Load  []float64 // by lane, with no failure. After changes it may be off by rounding, so that zero is not quite zero
	Steps int       // counts the work done, in looks at an arc

	out, into graph.Graph
	tail      []int32   // by arc: the node that it leaves, or -1 if it cannot be taken
	head      []int32   // by arc
	length    []float64 // by link
	before    []float64 // by link: its length as the trees know it
	trees     []tree

	repair
	trial
}

// tree is the shortest paths to one target.
type tree struct {
	target   int32
	supply   []float64 // by node: the traffic that starts there
	distance []float64 // by node; +Inf where no path leads
	flow     []float64 // by arc
}

// New routes an instance's demands. One that has no path is left out.
func New(in *network.Instance, metrics []int) *Routing {
	r := &Routing{Lanes: graph.NewLanes(in), out: graph.Directed(in), tail: slices.Repeat([]int32{-1}, 2*len(in.Links))}
	r.into, r.Load, r.isDirty = r.out.Reversed(), make([]float64, r.Lanes.Count()), make([]bool, len(in.Nodes))
	for n, arcs := range r.out {
		for _, a := range arcs {
			r.tail[a.Link] = int32(n)
		}
	}
	for i, metric := range metrics {
		r.length, r.head = append(r.length, float64(metric)), append(r.head, int32(in.Links[i].To), int32(in.Links[i].From))
	}
	r.before = slices.Clone(r.length)
	supply := make([][]float64, len(in.Nodes))
	for _, d := range in.Demands {
		if d.Bandwidth > 0 && d.From != d.To {
			if supply[d.To] == nil {
				supply[d.To] = make([]float64, len(in.Nodes))
			}
			supply[d.To][d.From] += d.Bandwidth
		}
	}
	for target := range supply {
		if supply[target] != nil {
			r.trees = append(r.trees, r.grow(int32(target), supply[target]))
		}
	}
	return r
}

// grow is the repair of a tree in which no path is known yet.
func (r *Routing) grow(target int32, supply []float64) tree {
	t := tree{target, supply, slices.Repeat([]float64{math.Inf(1)}, len(supply)), make([]float64, len(r.tail))}
	r.dirty = r.dirty[:0]
	r.lower(&t, target, 0)
	r.spread(&t)
	r.pour(&t)
	r.book(0, r.Load)
	r.distances, r.flows = r.distances[:0], r.flows[:0]
	return t
}

// Clone returns a copy for another goroutine. No trial may be under way.
func (r *Routing) Clone() *Routing {
	c := &Routing{Lanes: r.Lanes, Load: slices.Clone(r.Load), out: r.out, into: r.into, tail: r.tail, head: r.head}
	c.length, c.before, c.isDirty = slices.Clone(r.length), slices.Clone(r.length), make([]bool, len(r.out))
	for _, t := range r.trees {
		c.trees = append(c.trees, tree{t.target, t.supply, slices.Clone(t.distance), slices.Clone(t.flow)})
	}
	return c
}

// Metric returns a link's metric.
func (r *Routing) Metric(link int32) int { return int(r.length[link]) }

// Targets returns the number of nodes that traffic goes to.
func (r *Routing) Targets() int { return len(r.trees) }

// Fail sets the lanes' loads to those after some links have failed, and returns the traffic that this leaves without a path.
func (r *Routing) Fail(links []int32, load []float64) (lost float64) {
	copy(load, r.Load)
	r.without(links, func() {
		for i := range r.trees {
			at := r.mark()
			lost += r.mend(&r.trees[i], links)
			r.book(at.flows, load)
			r.rewind(at)
		}
	})
	for lane, normal := range r.Load {
		if load[lane] < normal*rounding {
			load[lane] = 0
		}
	}
	return lost
}

// without takes some links down for a while.
func (r *Routing) without(links []int32, do func()) {
	for _, link := range links {
		r.length[link] = math.Inf(1)
	}
	do()
	for _, link := range links {
		r.length[link] = r.before[link]
	}
}

// Tie returns the metric at which a link would start a path to the i-th target that is just as
// short as the best other one from there, in a direction in which traffic passes. It may be out of range.
func (r *Routing) Tie(link int32, i int) (metric float64) {
	t, metric := &r.trees[i], math.Inf(1)
	for _, arc := range [2]int32{2 * link, 2*link + 1} {
		if r.tail[arc] < 0 {
			continue
		}
		other, beyond, passing := math.Inf(1), 0.0, 0.0
		for _, a := range r.out[r.tail[arc]] {
			if passing += t.flow[a.Link]; a.Link == arc {
				beyond = t.distance[a.To]
			} else {
				other = min(other, t.distance[a.To]+r.length[graph.Link(a.Link)])
			}
		}
		if passing > 0 && other > beyond && beyond < t.distance[r.tail[arc]] {
			metric = other - beyond
		}
	}
	return metric
}
