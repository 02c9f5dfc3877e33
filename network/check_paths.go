package network

import (
	"math"
)

// step is a link as seen from one of its ends: the other end, and the lane that traffic along it loads.
type step struct{ node, link, lane int }

// steps lists, for each node, the links by which traffic can leave it and those by which it can come.
func (in *Instance) steps() (out, into [][]step) {
	out, into = make([][]step, len(in.Nodes)), make([][]step, len(in.Nodes))
	join := func(from, to, link, lane int) {
		out[from], into[to] = append(out[from], step{to, link, lane}), append(into[to], step{from, link, lane})
	}
	for i := range in.Links {
		l, forward, backward := &in.Links[i], i, i
		if in.Direction == Duplex {
			forward, backward = 2*i, 2*i+1
		}
		if join(l.From, l.To, i, forward); in.Direction != Directed {
			join(l.To, l.From, i, backward)
		}
	}
	return out, into
}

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
