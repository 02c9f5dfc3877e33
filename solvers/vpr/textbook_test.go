package vpr

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

var textbookMethods = []string{"iterated", "anneal", "tabu", "ga", "ma", "ants"}

func TestTextbookMethodsComeCloseToTheReferenceOptima(t *testing.T) {
	for _, c := range testkit.References(t, network.VPR) {
		if len(c.Instance.Nodes) > 7 {
			continue
		}
		for _, name := range textbookMethods {
			if sol := testkit.Solve(t, c.Instance, name+":work=2"); sol.Cost > 1.03*c.Optimum {
				t.Errorf("%s on %s: cost %g, optimum %g", name, c.Name, sol.Cost, c.Optimum)
			}
		}
	}
}

func TestTextbookMethodsTakeAwkwardInstances(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := routetest.Awkward(t, network.Mixed)
		optimum := testkit.Solve(t, in, "exact").Cost
		for _, name := range textbookMethods {
			if sol := testkit.Solve(t, in, name+":work=0.03"); sol.Status == network.Optimal && !testkit.Close(sol.Cost, optimum, network.Tolerance) {
				t.Fatalf("%s calls %g optimal, but the optimum is %g", name, sol.Cost, optimum)
			}
		}
	})
}

// ring has five nodes and a chord, with modules, and a demand between neighbours and across.
func ring(direction network.Direction, protection network.Protection) *network.Instance {
	in := &network.Instance{Problem: network.VPR, Direction: direction, Protection: protection}
	for n, ends := range [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}, {0, 2}} {
		modules := []network.Module{{Capacity: 10, Cost: float64(5 + n)}, {Capacity: 40, Cost: float64(14 + 2*n)}}
		in.Links = append(in.Links, network.Link{
			From:      ends[0],
			To:        ends[1],
			Curve:     network.Curve{Slopes: []float64{0}},
			Equipment: &network.Equipment{Modules: modules},
		})
	}
	for n, name := range []string{"A", "B", "C", "D", "E"} {
		in.Nodes = append(in.Nodes, network.Node{Name: name})
		in.Demands = append(in.Demands, network.Demand{From: n, To: (n + 1 + n%2) % 5, Bandwidth: float64(2 + n)})
	}
	return in
}

func TestTextbookMethodsFindTheOptimumWithModules(t *testing.T) {
	for _, direction := range []network.Direction{network.Undirected, network.Duplex} {
		for _, protection := range []network.Protection{network.Unprotected, network.Dedicated, network.Shared} {
			in := ring(direction, protection)
			optimum := testkit.Solve(t, in, "enumerate").Cost
			for _, name := range textbookMethods {
				if cost := testkit.Solve(t, in, name+":work=1").Cost; !testkit.Close(cost, optimum, network.Tolerance) {
					t.Errorf("%s, %v, %v: cost %g, optimum %g", name, direction, protection, cost, optimum)
				}
			}
			if cost := testkit.Solve(t, in, "sp:case=2").Cost; cost < optimum || cost > 2*optimum {
				t.Errorf("sp, %v, %v: cost %g, optimum %g", direction, protection, cost, optimum)
			}
		}
	}
}

func TestHeuristicsRepeatThemselvesAndGainFromWork(t *testing.T) {
	in := testkit.Generate(t, network.VPR, "convex", 12, 1)
	for _, name := range append(slices.Clip(textbookMethods), "restarts") {
		first, second := testkit.Solve(t, in, name+":work=8"), testkit.Solve(t, in, name+":work=8")
		if diff := cmp.Diff(first.Routes, second.Routes); diff != "" {
			t.Errorf("%s differs from run to run:\n%s", name, diff)
		}
		if hasty := testkit.Solve(t, in, name+":work=0.001"); hasty.Cost <= first.Cost {
			t.Errorf("%s costs %g with hardly any work, and %g with more", name, hasty.Cost, first.Cost)
		}
	}
}
