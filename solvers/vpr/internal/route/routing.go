package route

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// Routing is a path for each demand, as link indices. It is empty for a demand
// that needs none. Routings share their paths, so a path is replaced, never changed.
type Routing [][]int32

// Choice is a demand with the paths that a search may give it.
type Choice struct {
	Demand int
	Paths  [][]int32
}

// Shift adds an amount to the load of each link of a path.
func Shift(load []float64, path []int32, amount float64) {
	for _, e := range path {
		load[e] += amount
	}
}

// LoadsOf returns the link loads of a routing (Eq. 4.5).
func (n *Network) LoadsOf(paths Routing) []float64 {
	load := make([]float64, len(n.In.Links))
	for k, path := range paths {
		Shift(load, path, n.In.Demands[k].Bandwidth)
	}
	return load
}

// Cost returns the cost of link loads.
func (n *Network) Cost(load []float64) float64 { return price.Total(n.In.Links, load) }

// UnitLengths returns a length of one for each link.
func (n *Network) UnitLengths() []float64 { return slices.Repeat([]float64{1}, len(n.In.Links)) }

// Solution writes a routing down. Demands of zero, which solvers ignore, get a
// path of fewest links if they have one.
func (n *Network) Solution(paths Routing) *network.Solution {
	sol := &network.Solution{Routes: make([][]int, len(paths))}
	var tree *graph.Tree
	for k, path := range paths {
		if d := n.In.Demands[k]; len(path) == 0 && d.From != d.To {
			if tree == nil || int(tree.Order[0]) != d.From {
				tree = graph.NewTree(len(n.Graph))
				tree.Grow(n.Graph, n.UnitLengths(), d.From)
			}
			if !math.IsInf(tree.Dist[d.To], 1) {
				path = tree.Path(nil, d.To)
			}
		}
		sol.Routes[k] = make([]int, len(path))
		for i, e := range path {
			sol.Routes[k][i] = int(e)
		}
	}
	return sol
}

// NextChoice advances to the next combination of one option for each demand, like
// an odometer. It reports false after the last.
func NextChoice[T any](options [][]T, choice []int) bool {
	for k := range choice {
		choice[k]++
		if choice[k] < len(options[k]) {
			return true
		}
		choice[k] = 0
	}
	return false
}
