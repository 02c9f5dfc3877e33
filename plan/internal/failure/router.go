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
	lanes      *lanes
	capacities []float64 // by link
	load       []float64 // by lane
	failed     int

	source     int     // of the search, or -1
	passedOver float64 // the most room on a lane that had too little
	queue      []int32 // the nodes reached
	expanded   int     // how many of them
	back       []arc   // by node: towards the source
	reached    []bool
}

func newRouter(l *lanes, capacities []float64) *router {
	return &router{
		lanes:      l,
		capacities: capacities,
		load:       make([]float64, l.count()),
		failed:     -1,
		source:     -1,
		back:       make([]arc, len(l.out)),
		reached:    make([]bool, len(l.out)),
	}
}

// reset starts from the given loads, with one link out of service.
func (r *router) reset(load []float64, failed int) {
	copy(r.load, load)
	r.failed, r.source = failed, -1
}

func (r *router) carry(path []int32, traffic float64) {
	for _, lane := range path {
		r.load[lane] += traffic
	}
}

func (r *router) room(lane int32) float64 {
	link := r.lanes.link(lane)
	if link == r.failed {
		return 0
	}
	return r.capacities[link]*(1+network.Tolerance) - r.load[lane]
}

// route appends to an empty path the lanes for a demand, or none if there is no
// path of at most so many links. A limit of zero is none.
func (r *router) route(path []int32, d network.Demand, bandwidth float64, limit int) []int32 {
	if r.source != d.From || bandwidth <= r.passedOver {
		r.restart(d.From)
	}
	path = r.search(path, d.To, bandwidth)
	if slices.ContainsFunc(path, func(lane int32) bool { return r.room(lane) < bandwidth }) {
		r.restart(d.From)
		path = r.search(path[:0], d.To, bandwidth)
	}
	if limit > 0 && len(path) > limit {
		return path[:0]
	}
	return path
}

func (r *router) restart(source int) {
	for _, node := range r.queue {
		r.reached[node] = false
	}
	r.source, r.passedOver = source, 0
	r.queue, r.expanded = append(r.queue[:0], int32(source)), 0
	r.reached[source] = true
}

func (r *router) search(path []int32, target int, bandwidth float64) []int32 {
	for ; !r.reached[target] && r.expanded < len(r.queue); r.expanded++ {
		node := r.queue[r.expanded]
		for _, a := range r.lanes.out[node] {
			if r.reached[a.to] {
				continue
			}
			if room := r.room(a.lane); room < bandwidth {
				r.passedOver = max(r.passedOver, room)
				continue
			}
			r.reached[a.to], r.back[a.to] = true, arc{to: node, lane: a.lane}
			r.queue = append(r.queue, a.to)
		}
	}
	for node := target; r.reached[target] && node != r.source; node = int(r.back[node].to) {
		path = append(path, r.back[node].lane)
	}
	slices.Reverse(path)
	return path
}
