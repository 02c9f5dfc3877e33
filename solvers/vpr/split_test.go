package vpr

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

func TestExactAndAutoProveTheSplitOptima(t *testing.T) {
	for _, c := range testkit.ModularReferences(t) {
		if c.Instance.Routing == network.Split {
			testkit.Proves(t, c.Instance, "exact", c.Optimum, 1e-6)
			testkit.Proves(t, c.Instance, "auto:work=400", c.Optimum, 1e-6)
		}
	}
}

// triangle has a demand of 10 from A to B. Each link carries 4 for 1 a unit, and
// more for 5, so the best split is 6 on the direct link and 4 around: 4 + 10 + 8.
func triangle() *network.Instance {
	in := &network.Instance{
		Problem: network.VPR,
		Routing: network.Split,
		Nodes:   []network.Node{{Name: "A"}, {Name: "B"}, {Name: "C"}},
		Demands: []network.Demand{{From: 0, To: 1, Bandwidth: 10}},
	}
	for v := range 3 {
		curve := network.Curve{Slopes: []float64{1, 5}, Breakpoints: []float64{4}}
		in.Links = append(in.Links, network.Link{From: v, To: (v + 1) % 3, Curve: curve})
	}
	return in
}

func TestSplitRoutingWithCurvesAndHopLimits(t *testing.T) {
	for _, spec := range []string{"exact", "auto", "search"} {
		in := triangle()
		testkit.Proves(t, in, spec, 22, network.Tolerance)
		in.MaxHops = []int{1}
		testkit.Proves(t, in, spec, 34, network.Tolerance)
	}
}

// Whole, the demand costs 24 on the concave link. The best split sends 3 over the convex one: 18 + 3.
func TestSplitRoutingBetweenAConcaveAndAConvexLink(t *testing.T) {
	in := triangle()
	in.Links = []network.Link{
		{To: 1, Curve: network.Curve{Slopes: []float64{4, 2}, Breakpoints: []float64{2}}},
		{To: 1, Curve: network.Curve{Slopes: []float64{1, 5}, Breakpoints: []float64{3}}},
	}
	for _, spec := range []string{"exact", "auto:work=1"} {
		testkit.Proves(t, in, spec, 21, network.Tolerance)
	}
}

// Every cut has room for the traffic, but the demands need 8 units of capacity
// in all, and K₂,₃ has 6: only a metric inequality shows it.
func TestExactProvesAnInfeasibilityThatNoCutShows(t *testing.T) {
	in := &network.Instance{
		Problem: network.VPR,
		Routing: network.Split,
		Nodes:   []network.Node{{Name: "A"}, {Name: "B"}, {Name: "X"}, {Name: "Y"}, {Name: "Z"}},
	}
	for _, ends := range [][2]int{{0, 1}, {2, 3}, {3, 4}, {4, 2}} {
		in.Demands = append(in.Demands, network.Demand{From: ends[0], To: ends[1], Bandwidth: 1})
	}
	for i := range 6 {
		in.Links = append(in.Links, network.Link{From: i % 2, To: 2 + i/2, Curve: network.Curve{Slopes: []float64{1}}, MaxCapacity: new(1.0)})
	}
	spec := testkit.Must(solvers.Parse(network.VPR, "exact"))(t)
	if _, err := spec.Run(t.Context(), in, solvers.Options{}); !errors.Is(err, network.ErrInfeasible) {
		t.Errorf("got %v, want a proof that there is no design", err)
	}
}

func TestAWorkBudgetRepeatsASplitDesignOnAnyNumberOfCores(t *testing.T) {
	in := testkit.Must(gen.New(network.VPR, gen.Options{Nodes: 12, Seed: 1, Modules: "random", Routing: "split"}))(t)
	spec := testkit.Must(solvers.Parse(network.VPR, "auto:work=40"))(t)
	one := testkit.Must(spec.Run(t.Context(), in, solvers.Options{Seed: 1, Workers: 1}))(t)
	two := testkit.Must(spec.Run(t.Context(), in, solvers.Options{Seed: 1, Workers: 2}))(t)
	two.Seconds = one.Seconds
	if diff := cmp.Diff(one, two); diff != "" {
		t.Error(diff)
	}
}
