package vpr

import (
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers/vpr/internal/routetest"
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

func TestBoundsAndCostsEncloseTheEnumeratedOptimum(t *testing.T) {
	for _, shape := range []network.Shape{network.Concave, network.Convex, network.Mixed} {
		t.Run(shape.String(), rapid.MakeCheck(func(t *rapid.T) {
			in := routetest.Awkward(t, shape)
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

// The optimum was proven by a tree over the complete list of paths, which is too long for this budget.
func TestDivingAndPricingProveTwentyConvexNodes(t *testing.T) {
	in := testkit.Must(formats.ReadFile("testdata/vpr-convex-N20.json.gz", formats.Options{}))(t).Instance
	if sol := testkit.Solve(t, in, "auto:work=200"); sol.Status != network.Optimal || !testkit.Close(sol.Cost, 1838.4791591, 1e-7) {
		t.Errorf("%s at %.10g with a gap of %g", sol.Status, sol.Cost, sol.Gap())
	}
}
