// Package routetest draws the instances that the property tests of routing with continuous costs share.
package routetest

import (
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
