package portfolio

import (
	"math"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/team"
)

var above = routetest.Above

func tinyCases(full int) int {
	if testing.Short() {
		return full / 10
	}
	return full
}

func TestTheSearchFindsTheOptimumAndTheQuickBoundStaysBelowIt(t *testing.T) {
	random := rng.New(1)
	for i := range tinyCases(500) {
		in, unit := routetest.Any(random), [][2]float64{{1, 1}, {1e-6, 1e6}, {1e9, 1}}[i%3]
		_, optimum := routetest.Enumerated(t, in)
		optimum *= unit[0] * unit[1]
		j := &job{Problem: problem.Compile(testkit.Rescaled(in, unit[0], unit[1]))}
		searcher, bounder := routetest.Started(j.Problem, 1), team.Solo(t.Context(), j.Problem, 0)
		if searcher == nil || len(j.Demands) == 0 {
			continue
		}
		j.convergeLengths(bounder)
		j.ruinAndRecreate(searcher)
		design, cost := searcher.Best.Routing()
		if above(bounder.Best.Bound(), optimum) || above(optimum, cost) || above(cost, optimum) {
			t.Fatalf("case %d: bound %g, optimum %g, cost %g", i, bounder.Best.Bound(), optimum, cost)
		}
		if design != nil && !testkit.Close(j.Price(design), cost, 1e-9) {
			t.Fatalf("case %d: the checker does not confirm the cost %g", i, cost)
		}
	}
}

// With modules so small that they are continuous, each demand takes its cheapest paths, and the bound is the optimum.
func TestTheQuickBoundIsTightWhereCapacityIsContinuous(t *testing.T) {
	random := rng.New(4)
	for i := range tinyCases(100) {
		in := routetest.Bridged(random)
		in.Direction, in.Protection = network.Undirected, []network.Protection{network.Unprotected, network.Dedicated}[i%2]
		for i := range in.Links {
			in.Links[i].MaxCapacity, in.Links[i].Equipment.Modules = nil, []network.Module{{Capacity: 1, Cost: random.Between(1, 5)}}
		}
		if i%4 == 0 {
			in = routetest.Operated(random, in)
			in.MaxLengths = nil
		}
		_, optimum := routetest.Enumerated(t, in)
		p := problem.Compile(in)
		w := routetest.Started(p, 0)
		bound.ConvergeLengths(p, w)
		if got := w.Best.Bound(); got < 0.999*optimum || above(got, optimum) {
			t.Fatalf("case %d: bound %g, optimum %g", i, got, optimum)
		}
	}
}

func TestSharedProtectionCostsBetweenNoneAndDedicated(t *testing.T) {
	random, strictly := rng.New(2), 0
	for i := range tinyCases(200) {
		in := routetest.Tiny(random)
		var costs []float64
		for _, in.Protection = range []network.Protection{network.Unprotected, network.Shared, network.Dedicated} {
			_, cost := routetest.Enumerated(t, in)
			costs = append(costs, cost)
		}
		if above(costs[0], costs[1]) || above(costs[1], costs[2]) {
			t.Fatalf("case %d: none, shared and dedicated cost %v", i, costs)
		}
		if above(costs[2], costs[1]) && above(costs[1], costs[0]) {
			strictly++
		}
	}
	if strictly == 0 && !testing.Short() {
		t.Error("no case tells the three apart")
	}
}

func TestTheConcaveRelaxationBoundsTheOptimumAndItsDesignsAreTrulyPriced(t *testing.T) {
	random, tried, tight := rng.New(3), 0, 0
	for i := range tinyCases(600) {
		in := routetest.Any(random)
		for e := range in.Links {
			l := &in.Links[e]
			l.Curve = network.Curve{Slopes: []float64{random.Between(1, 4), random.Between(0.2, 1)}, Breakpoints: []float64{random.Between(1, 12)}}
			l.Equipment = &network.Equipment{SetupCost: float64(i % 4 / 3 * random.Intn(5))}
		}
		_, optimum := routetest.Enumerated(t, in)
		j := &job{Problem: problem.Compile(in)}
		j.relaxed = &job{Problem: j.ConcaveRelaxation()}
		w := routetest.Started(j.Problem, 2)
		if w == nil || len(j.Demands) == 0 || j.relaxed.Problem == nil || math.IsInf(w.Best.Cost(), 1) {
			continue
		}
		_, least := routetest.Enumerated(t, j.relaxed.Instance)
		if j.Lanes.Duplex() {
			least += bound.Imbalance(j.relaxed.Problem, w)
		}
		if above(least, optimum) {
			t.Fatalf("case %d: the relaxation costs %g, and the optimum %g", i, least, optimum)
		}
		j.flipRelaxed(w)
		j.chargeRelaxed(w)
		design, cost := w.Best.Routing()
		if above(w.Best.Bound(), optimum) || !testkit.Close(j.Price(design), cost, 1e-9) {
			t.Fatalf("case %d: bound %g, optimum %g, cost %g, checked %g", i, w.Best.Bound(), optimum, cost, j.Price(design))
		}
		if !j.Backups {
			tried++
			if w.Best.Bound() > 0.75*optimum {
				tight++
			}
		}
	}
	if 3*tight <= 2*tried {
		t.Errorf("only %d of %d bounds are within a quarter of the optimum", tight, tried)
	}
}

// Beyond its breakpoint a link's cost is linear. Half of it is in the relaxation, and half in the imbalance.
func TestTheConcaveRelaxationIsExactForTrafficOneWay(t *testing.T) {
	curve := network.Curve{Slopes: []float64{3, 1}, Breakpoints: []float64{1}}
	j := &job{Problem: problem.Compile(&network.Instance{
		Problem: network.VPR, Direction: network.Duplex, Nodes: make([]network.Node, 3),
		Links:   []network.Link{{From: 0, To: 1, Curve: curve}, {From: 2, To: 1, Curve: curve}},
		Demands: []network.Demand{{From: 0, To: 2, Bandwidth: 10}, {From: 0, To: 1, Bandwidth: 5}, {From: 1, To: 0, Bandwidth: 4}},
	})}
	j.relaxed = &job{Problem: j.ConcaveRelaxation()}
	w := routetest.Started(j.Problem, 1)
	j.chargeRelaxed(w)
	if got, want := w.Best.Bound(), 17.0+12; !testkit.Close(got, want, 1e-3) {
		t.Errorf("bound %g, want %g", got, want)
	}
}
