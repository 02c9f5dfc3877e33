package graph

import (
	"math"
	"slices"

	"example.com/brownfield/network"
)

// EachShortest visits every demand that needs a route, with the tree of shortest paths
// from its source by the links' lengths. The tree's paths are of arcs, as in [Directed].
func EachShortest(in *network.Instance, lengths []float64, visit func(demand int, t *Tree)) {
	g, t := Directed(in), NewTree(len(in.Nodes))
	t.shift = 1
	for source, demands := range BySource(in) {
		if len(demands) > 0 {
			t.Grow(g, lengths, source)
		}
		for _, k := range demands {
			visit(k, t)
		}
	}
}

// LimitStretch limits each route to a multiple of its shortest path, unless its limit is lower already.
func LimitStretch(in *network.Instance, stretch float64) {
	if len(in.MaxLengths) == 0 {
		in.MaxLengths = slices.Repeat([]float64{math.Inf(1)}, len(in.Demands))
	}
	EachShortest(in, in.Lengths(), func(k int, t *Tree) {
		in.MaxLengths[k] = min(in.MaxLengths[k], stretch*t.Dist[in.Demands[k].To])
	})
}

// Lengths returns what makes a path short: each link's km if all have one, and otherwise 1.
func Lengths(in *network.Instance) (lengths []float64, inKm bool) {
	if km := in.Lengths(); km != nil {
		return km, true
	}
	return slices.Repeat([]float64{1}, len(in.Links)), false
}

// Length adds up the lengths of a path's links.
func Length(lengths []float64, links []int) (sum float64) {
	for _, i := range links {
		sum += lengths[i]
	}
	return sum
}
