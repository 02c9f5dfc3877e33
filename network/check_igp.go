package network

import (
	"errors"
	"fmt"
	"slices"
)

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
