package failure

import (
	"slices"

	"example.com/brownfield/network"
)

// router finds paths of fewest links that have room, by breadth-first search.
//
// Between resets, loads only rise once the first path is asked for, and the
// demands of one source come together, largest first. So one search serves many
// of them: it goes on from where it stopped, and starts again only when a path
// that it found has filled up, or a lane that it passed over would do.
type router struct {
	lanes *lanes
	room  []float64 // by lane: its capacity, with the checker's tolerance, less its load
	cuts  fullCuts

	source     int32   // of the search, or -1
	passedOver float64 // the most room on a lane that had too little
	tooFull    []arc   // those lanes
	queue      []int32 // the nodes reached
	expanded   int     // how many of them
	back       []arc   // by node: towards the source; its lane is unreached if there is none
}

const unreached = -1

// newRouter starts from an empty network.
func newRouter(l *lanes, capacities []float64) *router {
	r := &router{lanes: l, room: make([]float64, l.Count()), source: -1, back: slices.Repeat([]arc{{lane: unreached}}, len(l.out))}
	r.cuts.inside = make([]uint64, len(l.out))
	for lane := range r.room {
		r.room[lane] = capacities[l.link(int32(lane))] * (1 + network.Tolerance)
	}
	return r
}

// reset starts from the given load on each lane, without the links that are down.
func (r *router) reset(capacities, load []float64, down []bool) {
	for lane := range r.room {
		link := r.lanes.link(int32(lane))
		if r.room[lane] = capacities[link]*(1+network.Tolerance) - load[lane]; down[link] {
			r.room[lane] = 0
		}
	}
	r.source = -1
	r.cuts.forget()
}

func (r *router) carry(path []int32, traffic float64) { carry(r.room, path, -traffic) }

func (r *router) fits(path []int32, traffic float64) bool {
	return !slices.ContainsFunc(path, func(lane int32) bool { return r.room[lane] < traffic })
}

// route appends to an empty path the lanes for a stream, or none if there is no path within its hop limit.
func (r *router) route(path []int32, st *stream) []int32 {
	if r.cuts.block(st, r.room) {
		return path
	}
	if r.source != st.from || st.bandwidth <= r.passedOver {
		r.restart(st.from)
	}
	path = r.search(path, st.to, st.bandwidth)
	if !r.fits(path, st.bandwidth) {
		r.restart(st.from)
		path = r.search(path[:0], st.to, st.bandwidth)
	}
	if len(path) == 0 {
		r.cuts.add(r)
	}
	if st.hopLimit > 0 && len(path) > st.hopLimit {
		return path[:0]
	}
	return path
}

func (r *router) restart(source int32) {
	for _, node := range r.queue {
		r.back[node].lane = unreached
	}
	r.source, r.passedOver, r.tooFull = source, 0, r.tooFull[:0]
	r.queue, r.expanded = append(r.queue[:0], source), 0
	r.back[source] = arc{to: source}
}

func (r *router) search(path []int32, target int32, bandwidth float64) []int32 {
	out, room, back, queue, expanded := r.lanes.out, r.room, r.back, r.queue, r.expanded
	for ; back[target].lane == unreached && expanded < len(queue); expanded++ {
		node := queue[expanded]
		for _, a := range out[node] {
			switch {
			case back[a.to].lane != unreached:
			case room[a.lane] >= bandwidth:
				back[a.to] = arc{to: node, lane: a.lane}
				queue = append(queue, a.to)
			default:
				r.passedOver = max(r.passedOver, room[a.lane])
				r.tooFull = append(r.tooFull, a)
			}
		}
	}
	r.queue, r.expanded = queue, expanded
	if back[target].lane == unreached {
		return path
	}
	for node := target; node != r.source; node = back[node].to {
		path = append(path, back[node].lane)
	}
	slices.Reverse(path)
	return path
}
