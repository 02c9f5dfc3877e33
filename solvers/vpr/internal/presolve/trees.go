package presolve

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// twins returns, for each link, the link that takes its traffic: an earlier one if it is a
// spare twin. Of two parallel links that sell the same modules without limit, one
// is: its load and its modules can move to the other, unless it matters to a demand which it takes.
func twins(in *network.Instance) (keeper []int) {
	keeper = make([]int, len(in.Links))
	first := map[[2]int]int{}
	distinct := in.Protection != network.Unprotected || in.Features()&(network.FeatureLengthLimits|network.FeatureMoveCosts) != 0
	for i := range in.Links {
		l := &in.Links[i]
		keeper[i] = i
		if distinct || !poolable(l) {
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

// trees are what hangs from the core of a network. A node with one neighbour and
// one link to it is a leaf: its traffic must take that link, and may as well start at the neighbour.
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
	degree := make([]int, count)
	for i := range in.Links {
		if l := &in.Links[i]; keeper[i] == i && l.From != l.To {
			degree[l.From]++
			degree[l.To]++
		}
	}
	if slices.Min(degree) > 2 {
		return t
	}
	linksAt, pruned := graph.New(count, in.Links, func(i int) bool { return keeper[i] == i }), 0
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
func (t *trees) hang(in *network.Instance, n int, arcs []graph.Arc) bool {
	parent, out, into := none, 0, 0
	for _, a := range arcs {
		i, other, backward := int(a.Link), int(a.To), 0
		if in.Links[i].To == n {
			backward = 1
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

// find sets the way of a demand, in the memory of the last.
func (w *way) find(t *trees, d network.Demand) {
	*w = way{w.up[:0], w.down[:0], d.From, d.To}
	for t != nil && w.from != w.to && (t.parent[w.from] != none || t.parent[w.to] != none) {
		if t.height[w.from] < t.height[w.to] {
			w.up = append(w.up, t.up[w.from])
			w.from = t.parent[w.from]
		} else {
			w.down = append(w.down, t.down[w.to])
			w.to = t.parent[w.to]
		}
	}
	slices.Reverse(w.down)
}

// moveDemands gives a copy of the instance the demands with their ends in the
// core. It returns what the links that are not kept then cost, and whether that
// is known and all is within its limits.
func (t *trees) moveDemands(in, small *network.Instance, kept []bool) (cost float64, fits bool) {
	small.Demands, small.MaxHops, small.MaxLengths = slices.Clone(in.Demands), slices.Clone(in.MaxHops), slices.Clone(in.MaxLengths)
	lanes := graph.NewLanes(in)
	load, w := make([]float64, lanes.Count()), way{}
	for k, d := range in.Demands {
		if d.Bandwidth == 0 {
			continue
		}
		w.find(t, d)
		for _, steps := range [...][]step{w.up, w.down} {
			for _, s := range steps {
				load[lanes.Of(int32(2*s.link+s.backward))] += d.Bandwidth
				if km := small.LengthLimit(k); !math.IsInf(km, 1) { // the tolerance stays that of the whole route
					small.MaxLengths[k] = max(0, km-*in.Links[s.link].Operations.Length/(1+network.Tolerance))
				}
			}
		}
		small.Demands[k].From, small.Demands[k].To = w.from, w.to
		if in.HopLimit(k) > 0 {
			small.MaxHops[k] -= len(w.up) + len(w.down)
			if small.MaxHops[k] < 0 || small.MaxHops[k] == 0 && w.from != w.to {
				return 0, false
			}
		}
	}
	grouped := in.Features()&network.FeatureGroupFailures != 0
	for i := range in.Links {
		if kept[i] {
			continue
		}
		if grouped && len(in.Links[i].RiskGroups()) > 0 { // its demands cannot avoid its groups, which the core would not know
			return 0, false
		}
		peak := lanes.Peak(load, int32(i))
		tariff := price.NewTariff(&in.Links[i], peak)
		cost += tariff.Cost(peak)
		if tariff.Coarse || math.IsInf(cost, 1) {
			return 0, false
		}
	}
	return cost, true
}
