package vpr

import (
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
)

func TestMain(m *testing.M) {
	testkit.Seed()
	m.Run()
}

func TestExactProvesTheReferenceOptima(t *testing.T) {
	for _, c := range testkit.References(t, network.VPR) {
		testkit.Proves(t, c.Instance, "exact", c.Optimum, 1e-7)
		if len(c.Instance.Nodes) == 4 {
			testkit.Proves(t, c.Instance, "enumerate", c.Optimum, 1e-7)
		}
	}
}

// awkward draws a connected network with parallel links, self-loops, zeros and ties.
func awkward(t *rapid.T, shape network.Shape) *network.Instance {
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

func TestBoundsAndCostsEncloseTheEnumeratedOptimum(t *testing.T) {
	for _, shape := range []network.Shape{network.Concave, network.Convex, network.Mixed} {
		t.Run(shape.String(), rapid.MakeCheck(func(t *rapid.T) {
			in := awkward(t, shape)
			optimum := testkit.MatchesEnumeration(t, in)
			for _, spec := range []string{"search:work=0.1", "auto:work=0.004", "sp:case=2"} {
				sol := testkit.Solve(t, in, spec)
				if sol.LowerBound > optimum*(1+network.Tolerance) || sol.Cost < optimum*(1-network.Tolerance) {
					t.Fatalf("%s: bound %g and cost %g do not enclose %g", spec, sol.LowerBound, sol.Cost, optimum)
				}
			}
		}))
	}
}
