package cuts

// boundary keeps the weight of a graph's arcs that leave and enter a set of
// nodes, while nodes move in and out one at a time.
type boundary struct {
	out, in float64
	nodes   []boundaryNode
}

type boundaryNode struct {
	arcsOut, arcsIn []weighted
	allOut, allIn   float64
	toSet, fromSet  float64
}

type weighted struct {
	node   int
	weight float64
}

func newBoundary(nodes int) boundary { return boundary{nodes: make([]boundaryNode, nodes)} }

// clear removes every arc.
func (b *boundary) clear() {
	for v, n := range b.nodes {
		b.nodes[v] = boundaryNode{arcsOut: n.arcsOut[:0], arcsIn: n.arcsIn[:0]}
	}
}

// join adds an arc.
func (b *boundary) join(from, to int, weight float64) {
	if from == to {
		return
	}
	tail, head := &b.nodes[from], &b.nodes[to]
	tail.arcsOut = append(tail.arcsOut, weighted{to, weight})
	tail.allOut += weight
	head.arcsIn = append(head.arcsIn, weighted{from, weight})
	head.allIn += weight
}

// empty makes the set empty.
func (b *boundary) empty() {
	b.out, b.in = 0, 0
	for v := range b.nodes {
		b.nodes[v].toSet, b.nodes[v].fromSet = 0, 0
	}
}

// after returns the weights that would leave and enter the set if a node changed sides.
func (b *boundary) after(v int, inside bool) (out, in float64) {
	n := &b.nodes[v]
	moreOut := n.allOut - n.toSet - n.fromSet
	moreIn := n.allIn - n.toSet - n.fromSet
	if inside {
		return b.out - moreOut, b.in - moreIn
	}
	return b.out + moreOut, b.in + moreIn
}

// move lets a node change sides, and returns the work done.
func (b *boundary) move(v int, inside bool) int {
	b.out, b.in = b.after(v, inside)
	sign := 1.0
	if inside {
		sign = -1
	}
	n := &b.nodes[v]
	for _, a := range n.arcsOut {
		b.nodes[a.node].fromSet += sign * a.weight
	}
	for _, a := range n.arcsIn {
		b.nodes[a.node].toSet += sign * a.weight
	}
	return len(n.arcsOut) + len(n.arcsIn)
}
