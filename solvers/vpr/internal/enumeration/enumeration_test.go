package enumeration

import (
	"slices"
	"testing"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

func TestUnderDedicatedProtectionTheRouteHasFewerLinks(t *testing.T) {
	price := network.Curve{Slopes: []float64{1}}
	in := &network.Instance{
		Problem:    network.VPR,
		Protection: network.Dedicated,
		Nodes:      []network.Node{{Name: "A"}, {Name: "B"}, {Name: "C"}},
		Links:      []network.Link{{From: 0, To: 1, Curve: price}, {From: 1, To: 2, Curve: price}, {From: 0, To: 2, Curve: price}},
		Demands:    []network.Demand{{From: 0, To: 2, Bandwidth: 1}},
	}
	sol, err := Solve(t.Context(), in, solvers.Options{})
	if err != nil || !slices.Equal(sol.Routes[0], []int{2}) || !slices.Equal(sol.Backups[0], []int{0, 1}) {
		t.Errorf("got %+v, %v", sol, err)
	}
}
