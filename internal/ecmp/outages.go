package ecmp

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
)

// Outages keeps what each of some failures adds to the loads of a routing, through its changes of metrics.
type Outages struct {
	// Spare is, by lane, the most that a failure adds.
	Spare []float64

	routing  *Routing
	failures []graph.Failure
	of       [][]int32 // by link: the failures that take it
	effects  [][]shift // by tree and failure
	added    []float64 // by failure and lane: their sums over the trees

	nextSpare, nextAdded []float64
	fresh                []shift // the effects that the present trial has worked out again
	freshFor             []span

	met, due []int // by node and by failure: the last look that met it
	looks    int
	nodes    []int32
	pending  []int32 // failures
}

type shift struct {
	lane   int32
	amount float64
}

type span struct{ effect, from, to int }

// NewOutages tries every failure on a routing. It asks before each target whether to go on, and if not returns nil.
func NewOutages(r *Routing, failures []graph.Failure, going func() bool) *Outages {
	lanes := r.Lanes.Count()
	o := &Outages{
		routing: r, failures: failures, of: make([][]int32, len(r.length)), effects: make([][]shift, len(r.trees)*len(failures)),
		Spare: make([]float64, lanes), nextSpare: make([]float64, lanes), nextAdded: make([]float64, len(failures)*lanes),
		met: make([]int, len(r.out)), due: make([]int, len(failures)),
	}
	for f, failure := range failures {
		for _, link := range failure.Links {
			o.of[link] = append(o.of[link], int32(f))
		}
	}
	for i := range r.trees {
		if !going() {
			return nil
		}
		for f := range failures {
			o.rework(i, f)
		}
		o.store()
	}
	o.added = slices.Clone(o.nextAdded)
	o.Spare = slices.Clone(o.peaks())
	return o
}

// Try returns what Spare becomes with the routing's trial. Unless Keep follows, nothing changes.
func (o *Outages) Try() []float64 {
	r := o.routing
	copy(o.nextAdded, o.added)
	o.fresh, o.freshFor = o.fresh[:0], o.freshFor[:0]
	for i, start := 0, 0; i < len(r.trees); i, start = i+1, r.seedsEnd[i] {
		for _, f := range o.touched(&r.trees[i], r.seeds[start:r.seedsEnd[i]]) {
			o.rework(i, int(f))
		}
	}
	return o.peaks()
}

// Keep makes the last Try final.
func (o *Outages) Keep() {
	o.store()
	o.added, o.nextAdded, o.Spare, o.nextSpare = o.nextAdded, o.added, o.nextSpare, o.Spare
}

func (o *Outages) store() {
	for _, s := range o.freshFor {
		o.effects[s.effect] = append(o.effects[s.effect][:0], o.fresh[s.from:s.to]...)
	}
	o.fresh, o.freshFor = o.fresh[:0], o.freshFor[:0]
}

func (o *Outages) peaks() []float64 {
	clear(o.nextSpare)
	for added := range slices.Chunk(o.nextAdded, len(o.nextSpare)) {
		for lane, amount := range added {
			if amount > o.nextSpare[lane] {
				o.nextSpare[lane] = amount
			}
		}
	}
	o.routing.Steps += len(o.nextAdded) / 2
	return o.nextSpare
}

// rework replaces the effect of a failure on one tree.
func (o *Outages) rework(i, f int) {
	r, effect, from := o.routing, i*len(o.failures)+f, len(o.fresh)
	added, at := o.nextAdded[f*len(o.Spare):], r.mark()
	for _, s := range o.effects[effect] {
		added[s.lane] -= s.amount
	}
	r.without(o.failures[f].Links, func() { r.mend(&r.trees[i], o.failures[f].Links) })
	for _, flow := range r.flows[at.flows:] {
		s := shift{r.Lanes.Of(flow.arc), *flow.place - flow.was}
		o.fresh, added[s.lane] = append(o.fresh, s), added[s.lane]+s.amount
	}
	r.rewind(at)
	o.freshFor = append(o.freshFor, span{effect, from, len(o.fresh)})
	r.Steps += nodeSteps + 4*(len(o.fresh)-from)
}

// touched lists the failures whose effect on a tree may have changed. A failure moves only the traffic of the
// nodes behind it. That moves as before, unless one of them is at a changed link, or at or beside a node whose
// paths have changed. So the failures are those on the paths from such nodes, old and new.
func (o *Outages) touched(t *tree, rerouted []int32) []int32 {
	r := o.routing
	o.looks, o.nodes, o.pending = o.looks+1, o.nodes[:0], o.pending[:0]
	for _, n := range rerouted {
		o.meet(n)
	}
	for i := 0; i < len(o.nodes); i++ {
		for _, a := range r.into[o.nodes[i]] {
			if r.starts(t, a.To, graph.Arc{To: o.nodes[i], Link: a.Link}) {
				o.meet(a.To)
			}
		}
	}
	for _, n := range o.nodes { // as they are now: the loop does not see those that it adds
		for _, a := range r.out[n] {
			o.meet(a.To)
			o.fail(a)
		}
		for _, a := range r.into[n] {
			o.meet(a.To)
		}
	}
	for _, link := range r.changed {
		o.meet(r.head[2*link])
		o.meet(r.head[2*link+1])
	}
	for i := 0; i < len(o.nodes); i++ {
		for _, a := range r.out[o.nodes[i]] {
			if r.starts(t, o.nodes[i], a) && !math.IsInf(t.distance[a.To], 1) {
				o.meet(a.To)
				o.fail(a)
			}
		}
		r.Steps += 3 * len(r.out[o.nodes[i]])
	}
	return o.pending
}

func (o *Outages) meet(n int32) {
	if o.met[n] != o.looks {
		o.met[n], o.nodes = o.looks, append(o.nodes, n)
	}
}

func (o *Outages) fail(a graph.Arc) {
	for _, f := range o.of[graph.Link(a.Link)] {
		if o.due[f] != o.looks {
			o.due[f], o.pending = o.looks, append(o.pending, f)
		}
	}
}
