package feasibility_test

import (
	"errors"
	"strings"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/feasibility"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

func TestACauseIsGivenForMostInfeasibleInstancesAndNoOthers(t *testing.T) {
	random, refuted, infeasible := rng.New(5), 0, 0
	for i := range 2000 {
		in := routetest.Any(random)
		if i%2 == 0 {
			in = routetest.Bridged(random)
		}
		sol, _ := routetest.Enumerated(t, in)
		err := feasibility.Explain(t.Context(), in, network.ErrNotFound)
		if sol == nil {
			infeasible++
		}
		if errors.Is(err, network.ErrInfeasible) {
			refuted++
			if sol != nil {
				t.Fatalf("case %d has a design, but: %v", i, err)
			}
		}
	}
	if refuted < infeasible*8/10 || refuted == 0 {
		t.Errorf("only %d of %d infeasible instances got a cause", refuted, infeasible)
	}
}

func TestAnInfeasibleInstanceGetsItsCause(t *testing.T) {
	ring := func(capacity float64) *network.Instance { // A, B, C, D, E
		in := &network.Instance{Problem: network.VPR, Demands: []network.Demand{{From: 0, To: 2, Bandwidth: 6}, {From: 1, To: 3, Bandwidth: 6}}}
		for n, name := range strings.Split("ABCDE", "") {
			in.Nodes = append(in.Nodes, network.Node{Name: name})
			in.Links = append(in.Links, network.Link{
				From: n, To: (n + 1) % 5, Curve: network.Curve{Slopes: []float64{1}},
				Equipment: &network.Equipment{Modules: []network.Module{}, Installed: capacity},
			})
		}
		return in
	}
	tooFar, noPair, narrow, whole, protected := ring(20), ring(20), ring(5), ring(5), ring(11)
	tooFar.MaxHops = []int{0, 1}
	noPair.MaxHops, noPair.Protection = []int{2, 0}, network.Shared
	narrow.Demands[0].Bandwidth, narrow.Demands[1].Bandwidth = 5, 5.5
	whole.Demands = whole.Demands[:1]
	protected.Protection = network.Dedicated
	for want, in := range map[string]*network.Instance{
		`"B" to "D" (demands[1]) has max_hops 1, but its shortest path has 2 links`: tooFar,
		`(demands[0]) has no route and backup that are disjoint`:                    noPair,
		`traffic of 10.5 must enter or leave nodes "A", "B", but the cut of links`:  narrow,
		`has no path whose links can grow to its bandwidth 6`:                       whole,
		`cannot grow to carry more than 11 with dedicated protection`:               protected,
	} {
		if err := feasibility.Explain(t.Context(), in, network.ErrNotFound); !errors.Is(err, network.ErrInfeasible) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}

	// Shortest paths overfill B–C, and no cut shows that every routing must: that proves nothing.
	if err := feasibility.Explain(t.Context(), ring(12-1e-3), network.ErrNotFound); !errors.Is(err, network.ErrNotFound) {
		t.Errorf("got %v, want no design found", err)
	}
}

func TestASplitDemandMayBeLargerThanEveryLink(t *testing.T) {
	link := network.Link{To: 1, Curve: network.Curve{Slopes: []float64{1}}, MaxCapacity: new(4.0)}
	in := &network.Instance{
		Problem: network.VPR, Routing: network.Split, Nodes: make([]network.Node, 2),
		Links: []network.Link{link, link}, Demands: []network.Demand{{To: 1, Bandwidth: 6}},
	}
	if err := feasibility.Explain(t.Context(), in, network.ErrNotFound); errors.Is(err, network.ErrInfeasible) {
		t.Errorf("two links of 4 carry 6, but: %v", err)
	}
}
