package network

import "slices"

// Unavoidable returns, for each demand, the links that lie on every one of its
// paths, whatever their length. No backup protects it against their failure.
// A demand of zero has none.
func (in *Instance) Unavoidable() [][]int {
	links := make([][]int, len(in.Demands))
	d := newDominators(in)
	groups := in.demandsBySource()
	if in.Direction != Directed { // one root serves a whole component
		bySource := groups
		groups = make([][]int, len(in.Nodes))
		for source, root := range in.Components() {
			groups[root] = append(groups[root], bySource[source]...)
		}
	}
	for root, demands := range groups {
		if len(demands) == 0 {
			continue
		}
		d.visitFrom(root)
		d.findGates()
		for _, k := range demands {
			links[k] = d.gatesBetween(in.Demands[k].From, in.Demands[k].To)
		}
	}
	return links
}

// demandsBySource lists, for each node, the demands that leave it with some traffic.
func (in *Instance) demandsBySource() [][]int {
	return in.demandsAt(func(d Demand) int { return d.From })
}

func (in *Instance) demandsByTarget() [][]int {
	return in.demandsAt(func(d Demand) int { return d.To })
}

func (in *Instance) demandsAt(end func(Demand) int) [][]int {
	lists := make([][]int, len(in.Nodes))
	for k, d := range in.Demands {
		if d.Bandwidth > 0 && d.From != d.To {
			lists[end(d)] = append(lists[end(d)], k)
		}
	}
	return lists
}

// dominators finds the links that every path from a root to a node uses. Node u
// dominates v if all those paths visit u. A link into v is v's gate if all other
// links into v come from nodes that v dominates.
type dominators struct {
	out, into [][]step

	order  []int // the reached nodes in postorder, so the root is last
	rank   []int // a node's place in order, from 1; zero if it is not reached
	parent []int // the immediate dominator
	gate   []int // a link, or -1
	head   []int // the nearest dominator that has a gate, the node included, or else the root
}

func newDominators(in *Instance) *dominators {
	n := len(in.Nodes)
	d := &dominators{rank: make([]int, n), parent: make([]int, n), gate: make([]int, n), head: make([]int, n)}
	d.out, d.into = in.steps()
	return d
}

func (d *dominators) reached(node int) bool { return d.rank[node] > 0 }

// visitFrom ranks the nodes by a depth-first search.
func (d *dominators) visitFrom(root int) {
	for _, v := range d.order {
		d.rank[v] = 0
	}
	d.order = d.order[:0]
	const open = -1
	type frame struct{ node, next int }
	d.rank[root] = open
	for stack := []frame{{node: root}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if top.next == len(d.out[top.node]) {
			d.order = append(d.order, top.node)
			d.rank[top.node] = len(d.order)
			stack = stack[:len(stack)-1]
			continue
		}
		v := d.out[top.node][top.next].node
		top.next++
		if d.rank[v] == 0 {
			d.rank[v] = open
			stack = append(stack, frame{node: v})
		}
	}
}

// findParents is the iteration of Cooper, Harvey and Kennedy, "A Simple, Fast
// Dominance Algorithm" (2001).
func (d *dominators) findParents(root int, others []int) {
	const unknown = -1
	for _, v := range others {
		d.parent[v] = unknown
	}
	d.parent[root] = root
	for changed := true; changed; {
		changed = false
		for _, v := range slices.Backward(others) {
			parent := unknown
			for _, from := range d.into[v] {
				switch {
				case !d.reached(from.node) || d.parent[from.node] == unknown:
				case parent == unknown:
					parent = from.node
				default:
					parent = d.common(parent, from.node)
				}
			}
			changed = changed || parent != d.parent[v]
			d.parent[v] = parent
		}
	}
}

// common returns the nearest node that dominates both.
func (d *dominators) common(u, v int) int {
	for u != v {
		if d.rank[u] < d.rank[v] {
			u = d.parent[u]
		} else {
			v = d.parent[v]
		}
	}
	return u
}

func (d *dominators) findGates() {
	root, others := d.order[len(d.order)-1], d.order[:len(d.order)-1]
	d.findParents(root, others)
	d.head[root] = root
	for _, v := range slices.Backward(others) {
		entries := 0
		for _, from := range d.into[v] {
			if d.reached(from.node) && d.common(from.node, v) != v {
				entries++
				d.gate[v] = from.link
			}
		}
		d.head[v] = v
		if entries > 1 {
			d.gate[v], d.head[v] = -1, d.head[d.parent[v]]
		}
	}
}

// gatesBetween lists the gates that lie before just one of two nodes. With
// directed links, the first node must be the root.
func (d *dominators) gatesBetween(u, v int) (links []int) {
	if !d.reached(u) || !d.reached(v) {
		return nil
	}
	for u, v = d.head[u], d.head[v]; u != v; u = d.head[d.parent[u]] {
		if d.rank[u] > d.rank[v] {
			u, v = v, u
		}
		links = append(links, d.gate[u])
	}
	return links
}
