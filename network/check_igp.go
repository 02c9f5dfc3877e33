package network

import (
	"container/heap"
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

// aim finds the distances to a target, and returns the other nodes.
func (p *shortestPaths) aim(target int) (others []int) {
	for n := range p.distance {
		if n != target {
			others = append(others, n)
		}
	}
	p.distance[target] = 0
	p.settle(others)
	return others
}

// settle is Dijkstra's algorithm for some nodes, given the distances of the rest.
func (p *shortestPaths) settle(nodes []int) {
	for _, n := range nodes {
		p.distance[n] = math.Inf(1)
	}
	offer := func(n int, s step, beyond float64) {
		if d := beyond + p.length[s.link]; d < p.distance[n] && !p.down[s.link] {
			p.distance[n] = d
			p.queue.add(n, d)
		}
	}
	for _, n := range nodes {
		for _, s := range p.out[n] {
			offer(n, s, p.distance[s.node])
		}
	}
	for len(p.queue) > 0 {
		if n, d := p.queue.take(); d == p.distance[n] {
			for _, s := range p.into[n] {
				offer(s.node, s, d)
			}
		}
	}
}

// starts reports whether a link starts a shortest path at one node, by way of another.
func (p *shortestPaths) starts(link, at, next int) bool {
	return !p.down[link] && p.distance[at] == p.distance[next]+p.length[link] && !math.IsInf(p.distance[at], 1)
}

// send adds to the lanes a multiple of the traffic that some nodes have for the target.
// Each node divides what it holds equally among the links that start a shortest path.
func (p *shortestPaths) send(nodes []int, traffic []float64, times float64, held, load []float64) {
	hand := func(n int, amount float64) {
		if held[n] == 0 && amount > 0 {
			p.queue.add(n, -p.distance[n])
		}
		held[n] += amount
	}
	for _, n := range nodes {
		hand(n, traffic[n])
	}
	for len(p.queue) > 0 {
		n, _ := p.queue.take()
		ways := 0.0
		for _, s := range p.out[n] {
			if p.starts(s.link, n, s.node) {
				ways++
			}
		}
		for _, s := range p.out[n] {
			if p.starts(s.link, n, s.node) {
				load[s.lane] += times * held[n] / ways
				hand(s.node, held[n]/ways)
			}
		}
		held[n] = 0
	}
}

// behind appends the nodes that have a shortest path over one of some links. Only their
// paths change when those fail, and no other node's traffic passes through them.
func (p *shortestPaths) behind(nodes []int, in *Instance, links []int, found []bool) []int {
	add := func(link, at, next int) {
		if !found[at] && p.starts(link, at, next) {
			found[at], nodes = true, append(nodes, at)
		}
	}
	for _, i := range links {
		if add(i, in.Links[i].From, in.Links[i].To); in.Direction != Directed {
			add(i, in.Links[i].To, in.Links[i].From)
		}
	}
	for next := 0; next < len(nodes); next++ {
		for _, s := range p.into[nodes[next]] {
			add(s.link, s.node, nodes[next])
		}
	}
	for _, n := range nodes {
		found[n] = false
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
	p, worst := newShortestPaths(in, length), make([]float64, len(w.load))
	const changesAtOnce = 1 << 24 // loads that are held in memory
	for first := true; first || len(failures) > 0; first = false {
		some := failures[:min(len(failures), 1+changesAtOnce/len(w.load))]
		failures = failures[len(some):]
		for _, change := range p.carry(in, some, w.load) {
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
func (p *shortestPaths) carry(in *Instance, failures [][]int, load []float64) (changes [][]float64) {
	clear(load)
	for range failures {
		changes = append(changes, make([]float64, len(load)))
	}
	n := len(in.Nodes)
	traffic, held, found := make([]float64, n), make([]float64, n), make([]bool, n)
	var moved []int
	for target, demands := range in.demandsByTarget() {
		if len(demands) == 0 {
			continue
		}
		clear(traffic)
		for _, k := range demands {
			traffic[in.Demands[k].From] += in.Demands[k].Bandwidth
		}
		p.send(p.aim(target), traffic, 1, held, load)
		normal := slices.Clone(p.distance)
		for f, links := range failures {
			moved = p.behind(moved[:0], in, links, found)
			p.send(moved, traffic, -1, held, changes[f])
			for _, i := range links {
				p.down[i] = true
			}
			p.settle(moved)
			p.send(moved, traffic, 1, held, changes[f])
			for _, i := range links {
				p.down[i] = false
			}
			for _, n := range moved {
				p.distance[n] = normal[n]
			}
		}
	}
	return changes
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

// nodeQueue is a heap that boxes no entry: it grows and shrinks here, and [heap.Fix] orders it.
type nodeQueue []queued

type queued struct {
	node int
	key  float64
}

func (q *nodeQueue) Len() int           { return len(*q) }
func (q *nodeQueue) Less(i, j int) bool { return (*q)[i].key < (*q)[j].key }
func (q *nodeQueue) Swap(i, j int)      { (*q)[i], (*q)[j] = (*q)[j], (*q)[i] }
func (q *nodeQueue) Push(any)           {}
func (q *nodeQueue) Pop() any           { return nil }

func (q *nodeQueue) add(node int, key float64) {
	*q = append(*q, queued{node, key})
	heap.Fix(q, len(*q)-1)
}

func (q *nodeQueue) take() (node int, key float64) {
	top, last := (*q)[0], len(*q)-1
	(*q)[0], *q = (*q)[last], (*q)[:last]
	if last > 1 {
		heap.Fix(q, 0)
	}
	return top.node, top.key
}
