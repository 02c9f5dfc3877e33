package gen

import (
	"cmp"

	"example.com/brownfield/network"
)

// addMissingLinks makes a design exist. It joins a demand's ends directly until
// the demand has a path within its hop limit, and under protection a second one
// that shares no link with the first.
func addMissingLinks(in *network.Instance) {
	wanted := 1
	if in.Protection != network.Unprotected {
		wanted = 2
	}
	f := newPathFinder(in)
	for k, d := range in.Demands {
		f.round++
		found := 0
		for found < wanted && f.takePath(d.From, d.To, cmp.Or(in.HopLimit(k), len(in.Nodes))) {
			found++
		}
		for range wanted - found {
			in.Links = append(in.Links, network.Link{From: d.From, To: d.To})
			f.addLink(d.From, d.To)
		}
	}
}

// pathFinder takes link-disjoint paths greedily, each with the fewest links.
type pathFinder struct {
	neighbours [][]step
	takenIn    []int // for each link, the last round in which a path took it
	round      int

	visits   []visit // by node
	searches int
	queue    []int
}

type step struct{ node, link int }

// visit is how a search reached a node.
type visit struct {
	search, hops int
	back         step
}

func newPathFinder(in *network.Instance) *pathFinder {
	f := &pathFinder{neighbours: make([][]step, len(in.Nodes)), visits: make([]visit, len(in.Nodes))}
	for _, l := range in.Links {
		f.addLink(l.From, l.To)
	}
	return f
}

// takeNode keeps this round's further paths away from a node.
func (f *pathFinder) takeNode(n int) {
	for _, s := range f.neighbours[n] {
		f.takenIn[s.link] = f.round
	}
}

func (f *pathFinder) addLink(a, b int) {
	link := len(f.takenIn)
	f.takenIn = append(f.takenIn, 0)
	f.neighbours[a] = append(f.neighbours[a], step{b, link})
	f.neighbours[b] = append(f.neighbours[b], step{a, link})
}

// takePath searches breadth first among the links that this round has not taken.
func (f *pathFinder) takePath(from, to, maxHops int) bool {
	f.searches++
	f.visits[from] = visit{search: f.searches}
	f.queue = append(f.queue[:0], from)
	for head := 0; head < len(f.queue) && f.visits[f.queue[head]].hops < maxHops; head++ {
		at := f.queue[head]
		for _, next := range f.neighbours[at] {
			if f.visits[next.node].search == f.searches || f.takenIn[next.link] == f.round {
				continue
			}
			f.visits[next.node] = visit{search: f.searches, hops: f.visits[at].hops + 1, back: step{at, next.link}}
			f.queue = append(f.queue, next.node)
			if next.node == to {
				for node := to; node != from; node = f.visits[node].back.node {
					f.takenIn[f.visits[node].back.link] = f.round
				}
				return true
			}
		}
	}
	return false
}
