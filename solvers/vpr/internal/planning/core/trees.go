package core

import (
	"slices"

	"example.com/brownfield/network"
)

// twins returns, for each link, the link that takes its traffic: an earlier one if it is a spare twin.
func twins(in *network.Instance) (keeper []int) {
	keeper = make([]int, len(in.Links))
	first := map[[2]int]int{}
	for i := range in.Links {
		l := &in.Links[i]
		keeper[i] = i
		if in.Protection != network.Unprotected || !poolable(l) {
			continue
		}
		ends := [2]int{l.From, l.To}
		if in.Direction != network.Directed {
			slices.Sort(ends[:])
		}
		j, found := first[ends]
		if !found {
			first[ends] = i
			continue
		}
		other := &in.Links[j]
		sameTerms := l.Slopes[0] == other.Slopes[0] && l.Equipment.SetupCost == other.Equipment.SetupCost
		if sameTerms && l.Equipment.Installed == 0 && slices.Equal(l.Equipment.Modules, other.Equipment.Modules) {
			keeper[i] = j
		}
	}
	return keeper
}

// poolable reports whether two loads together never cost more on the link than each on a copy of it.
func poolable(l *network.Link) bool {
	return l.Modular() && !l.Equipment.OneModule && l.MaxCapacity == nil && len(l.Breakpoints) == 0
}

// trees are what hangs from the core.
type trees struct {
	parent   []int // by node; none in the core
	height   []int // by node: a parent is higher than its children
	up, down []step
}

// step is a link, and 1 if it is taken from its To to its From.
type step struct{ link, backward int }

// prune takes off one leaf after another.
func prune(in *network.Instance, keeper []int) *trees {
	count := len(in.Nodes)
	t := &trees{
		parent: slices.Repeat([]int{none}, count),
		height: slices.Repeat([]int{count}, count),
		up:     make([]step, count),
		down:   make([]step, count),
	}
	linksAt, degree := make([][]int, count), make([]int, count)
	for i, l := range in.Links {
		if keeper[i] == i && l.From != l.To {
			for _, n := range []int{l.From, l.To} {
				linksAt[n] = append(linksAt[n], i)
				degree[n]++
			}
		}
	}
	pruned := 0
	for first := range count {
		for n := first; t.parent[n] == none && degree[n] <= 2 && t.hang(in, n, linksAt[n]); n = t.parent[n] {
			t.height[n] = pruned
			pruned++
			degree[t.parent[n]] -= degree[n]
		}
	}
	return t
}

// hang gives a node its parent if it is a leaf. With directed links, a leaf may have one each way.
func (t *trees) hang(in *network.Instance, n int, links []int) bool {
	parent, out, into := none, 0, 0
	for _, i := range links {
		other, backward := in.Links[i].To, 0
		if other == n {
			other, backward = in.Links[i].From, 1
		}
		if t.parent[other] != none {
			continue
		}
		if parent != none && other != parent {
			return false
		}
		parent = other
		if in.Direction != network.Directed || backward == 0 {
			t.up[n] = step{i, backward}
			out++
		}
		if in.Direction != network.Directed || backward == 1 {
			t.down[n] = step{i, 1 - backward}
			into++
		}
	}
	if parent == none || out > 1 || into > 1 {
		return false
	}
	t.parent[n] = parent
	return true
}

// way is the part of a demand's path that lies in the trees.
type way struct {
	up, down []step // before from, and after to
	from, to int    // in the core, or the same node
}

func (t *trees) way(d network.Demand) way {
	w := way{from: d.From, to: d.To}
	for w.from != w.to && (t.parent[w.from] != none || t.parent[w.to] != none) {
		if t.height[w.from] < t.height[w.to] {
			w.up = append(w.up, t.up[w.from])
			w.from = t.parent[w.from]
		} else {
			w.down = append(w.down, t.down[w.to])
			w.to = t.parent[w.to]
		}
	}
	slices.Reverse(w.down)
	return w
}
