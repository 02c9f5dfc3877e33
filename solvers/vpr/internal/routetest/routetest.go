// Package routetest holds what the property tests of routing share: awkward
// instances, and oracles that use none of the solvers' code.
package routetest

import (
	"math"
	"strconv"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
)

// Awkward draws a connected network with parallel links, self-loops, zeros and ties.
func Awkward(t *rapid.T, shape network.Shape) *network.Instance {
	coarse, nodes := rapid.Bool().Draw(t, "coarse"), rapid.IntRange(2, 5).Draw(t, "nodes")
	in, node := &network.Instance{Problem: network.VPR}, rapid.IntRange(0, nodes-1)
	for n := range nodes {
		in.Nodes = append(in.Nodes, network.Node{Name: strconv.Itoa(n)})
	}
	for e := range nodes + 1 + rapid.IntRange(0, 2).Draw(t, "extra") {
		l := network.Link{From: e % nodes, To: (e + 1) % nodes, Curve: testkit.Curve(t, shape, 4, coarse, 20)}
		if e >= nodes {
			l.From, l.To = node.Draw(t, "from"), node.Draw(t, "to")
		}
		in.Links = append(in.Links, l)
	}
	for k := range 7 - rapid.IntRange(0, 7).Draw(t, "fewer") {
		in.Demands = append(in.Demands, network.Demand{From: k % nodes, To: node.Draw(t, "to"), Bandwidth: testkit.Number(t, coarse, 20)})
	}
	return in
}

// Units are the factors by which tests rescale an instance.
var Units = []struct{ Traffic, Prices float64 }{{1, 1}, {1e-6, 1}, {1e9, 1}, {1, 1e-6}, {1e-6, 1e9}}

// Optimum returns the least cost of any combination of loop-free paths.
func Optimum(in *network.Instance) float64 {
	return cheapest(in, make([]float64, len(in.Links)), 0, math.Inf(1))
}

// cheapest routes the demands from k on, in every way that might cost less than best.
func cheapest(in *network.Instance, load []float64, k int, best float64) float64 {
	cost := 0.0
	for e, y := range load {
		cost += in.Links[e].Cost(y)
	}
	if k == len(in.Demands) || cost >= best {
		return min(cost, best)
	}
	d, visited := in.Demands[k], make([]bool, len(in.Nodes))
	var walk func(at int)
	walk = func(at int) {
		if at == d.To || d.Bandwidth == 0 {
			best = cheapest(in, load, k+1, best)
			return
		}
		visited[at] = true
		for e, l := range in.Links {
			if next := l.From + l.To - at; (l.From == at || l.To == at) && !visited[next] {
				before := load[e]
				load[e] += d.Bandwidth
				walk(next)
				load[e] = before
			}
		}
		visited[at] = false
	}
	walk(d.From)
	return best
}
