package network

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// shortestPaths holds every node's distance to one target, over the links that are not down.
type shortestPaths struct {
	out, into [][]step
	length    []float64
	down      []bool
	distance  []float64
	queue     nodeQueue
}

func newShortestPaths(in *Instance, length []float64) *shortestPaths {
	p := &shortestPaths{length: length, down: make([]bool, len(in.Links)), distance: make([]float64, len(in.Nodes))}
	p.out, p.into = in.steps()
	return p
}

// aim finds the distances to a target, and returns the other nodes that have a path, the nearest first.
func (p *shortestPaths) aim(target int) []int {
	var others []int
	for n := range p.distance {
		if n != target {
			others = append(others, n)
		}
	}
	p.distance[target] = 0
	return p.settle(others, nil)
}

// settle is Dijkstra's algorithm for some nodes, given the distances of the rest. It appends those that it reaches to order.
func (p *shortestPaths) settle(nodes, order []int) []int {
	for _, n := range nodes {
		p.distance[n] = math.Inf(1)
	}
	for _, n := range nodes {
		nearest := math.Inf(1)
		for _, s := range p.out[n] {
			if !p.down[s.link] {
				nearest = min(nearest, p.distance[s.node]+p.length[s.link])
			}
		}
		if !math.IsInf(nearest, 1) {
			p.queue.add(n, nearest)
		}
	}
	for len(p.queue) > 0 {
		if n, d := p.queue.take(); math.IsInf(p.distance[n], 1) {
			p.distance[n], order = d, append(order, n)
			for _, s := range p.into[n] {
				if math.IsInf(p.distance[s.node], 1) && !p.down[s.link] {
					p.queue.add(s.node, d+p.length[s.link])
				}
			}
		}
	}
	return order
}

// starts reports whether a link starts a shortest path at one node, by way of another.
func (p *shortestPaths) starts(link, at, next int) bool {
	return !p.down[link] && p.distance[at] == p.distance[next]+p.length[link] && !math.IsInf(p.distance[at], 1)
}

// routers forwards the traffic for one target after another.
type routers struct {
	*shortestPaths
	in      *Instance
	traffic []float64 // by node: what starts there
	passing []float64 // what starts there or comes through, with no failure
	held    []float64 // what it has yet to forward
	inside  []bool    // it is forwarded from in a known order; any other node waits
	waiting nodeQueue
}

// forward divides an amount, which may be negative, equally among the links that start a shortest path at a node.
func (r *routers) forward(n int, amount float64, load []float64) {
	ways := 0.0
	for _, s := range r.out[n] {
		if r.starts(s.link, n, s.node) {
			ways++
		}
	}
	for _, s := range r.out[n] {
		if amount != 0 && r.starts(s.link, n, s.node) {
			if !r.inside[s.node] && r.held[s.node] == 0 {
				r.waiting.add(s.node, -r.distance[s.node])
			}
			load[s.lane] += amount / ways
			r.held[s.node] += amount / ways
		}
	}
}

// drain forwards what some nodes hold, the farthest first, and then whatever that brings to others.
func (r *routers) drain(order []int, load []float64) {
	for _, n := range slices.Backward(order) {
		r.forward(n, r.held[n], load)
	}
	for len(r.waiting) > 0 {
		n, _ := r.waiting.take()
		r.forward(n, r.held[n], load)
		r.held[n] = 0
	}
}

// behind appends the nodes that have a shortest path over one of some links, and puts them inside.
// Only their paths change when those fail, and no other node's traffic passes through them.
func (r *routers) behind(nodes, links []int) []int {
	add := func(link, at, next int) {
		if !r.inside[at] && r.starts(link, at, next) {
			r.inside[at], nodes = true, append(nodes, at)
		}
	}
	for _, i := range links {
		l := &r.in.Links[i]
		if add(i, l.From, l.To); r.in.Direction != Directed {
			add(i, l.To, l.From)
		}
	}
	for next := 0; next < len(nodes); next++ {
		for _, s := range r.into[nodes[next]] {
			add(s.link, s.node, nodes[next])
		}
	}
	return nodes
}

// carryByMetrics loads the lanes as routers would, and under rerouting with the most of any failure.
func (w *walker) carryByMetrics(s *Solution) error {
	in := w.in
	length, err := checkMetrics(in, s)
	if err != nil {
		return err
	}
	var failures [][]int
	if in.Protection == Reroute {
		failures = newOutages(in).links
	}
	n, worst := len(in.Nodes), make([]float64, len(w.load))
	r := &routers{newShortestPaths(in, length), in, make([]float64, n), make([]float64, n), make([]float64, n), make([]bool, n), nil}
	const changesAtOnce = 1 << 24 // loads that are held in memory
	for first := true; first || len(failures) > 0; first = false {
		some := failures[:min(len(failures), 1+changesAtOnce/len(w.load))]
		failures = failures[len(some):]
		for _, change := range r.carry(some, w.load) {
			for lane := range worst {
				worst[lane] = max(worst[lane], change[lane])
			}
		}
	}
	for lane := range worst {
		w.load[lane] += worst[lane]
	}
	return nil
}

// carry sets the lanes' normal loads, and returns what each failure adds to them.
func (r *routers) carry(failures [][]int, load []float64) (changes [][]float64) {
	clear(load)
	for range failures {
		changes = append(changes, make([]float64, len(load)))
	}
	var moved, order []int
	for target, demands := range r.in.demandsByTarget() {
		if len(demands) == 0 {
			continue
		}
		clear(r.traffic)
		for _, k := range demands {
			r.traffic[r.in.Demands[k].From] += r.in.Demands[k].Bandwidth
		}
		copy(r.held, r.traffic)
		order = r.aim(target)
		for _, n := range order {
			r.inside[n] = true
		}
		r.drain(order, load)
		copy(r.passing, r.held)
		clear(r.held)
		clear(r.inside)
		normal := slices.Clone(r.distance)
		for f, links := range failures {
			moved = r.behind(moved[:0], links)
			order = r.reroute(moved, links, order[:0], changes[f])
			for _, n := range moved {
				r.distance[n], r.held[n], r.inside[n] = normal[n], 0, false
			}
		}
	}
	return changes
}

// reroute takes the traffic of the nodes behind some links off its paths, and sends it again without those links.
func (r *routers) reroute(moved, links, order []int, change []float64) []int {
	for _, n := range moved {
		r.forward(n, -r.passing[n], change)
	}
	for _, i := range links {
		r.down[i] = true
	}
	for _, n := range moved {
		r.held[n] = r.traffic[n]
	}
	order = r.settle(moved, order)
	r.drain(order, change)
	for _, i := range links {
		r.down[i] = false
	}
	return order
}

func checkMetrics(in *Instance, s *Solution) ([]float64, error) {
	switch {
	case len(s.Routes)+len(s.Flows)+len(s.Backups) > 0:
		return nil, errors.New("paths are given, but under IGP routing a solution has metrics in their place")
	case len(s.Metrics) != len(in.Links):
		return nil, fmt.Errorf("%d metrics for %d links", len(s.Metrics), len(in.Links))
	}
	length, changes := make([]float64, len(in.Links)), 0
	for i, today := range in.Metrics() {
		if length[i] = float64(s.Metrics[i]); s.Metrics[i] < 1 || s.Metrics[i] > MaxMetric {
			return nil, fmt.Errorf("%s: its metric %d is not from 1 to %d", in.describeLink(i), s.Metrics[i], MaxMetric)
		}
		if s.Metrics[i] != today {
			changes++
		}
	}
	if changes > in.MaxMetricChanges {
		return nil, fmt.Errorf("%d of the metrics differ from today's, but max_metric_changes is %d", changes, in.MaxMetricChanges)
	}
	return length, nil
}

// nodeQueue is a list in falling order of keys. Few nodes wait at once, so that is quicker than a heap.
type nodeQueue []queued

type queued struct {
	node int
	key  float64
}

func (q *nodeQueue) add(node int, key float64) {
	low, high := 0, len(*q)
	for low < high {
		if middle := (low + high) / 2; (*q)[middle].key > key {
			low = middle + 1
		} else {
			high = middle
		}
	}
	*q = append(*q, queued{})
	copy((*q)[low+1:], (*q)[low:])
	(*q)[low] = queued{node, key}
}

// take removes the node of least key.
func (q *nodeQueue) take() (node int, key float64) {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last.node, last.key
}
