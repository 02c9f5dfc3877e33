package vpr

import (
	"math"
	"slices"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

// costWith has the checker price a design in which one demand has other paths. It is +Inf if that is refused.
func costWith(in *network.Instance, sol *network.Solution, k int, route, backup []int) float64 {
	other := &network.Solution{Routes: slices.Clone(sol.Routes), Backups: slices.Clone(sol.Backups)}
	if other.Routes[k] = route; other.Backups != nil {
		other.Backups[k] = backup
	}
	if design, err := network.Audit(in, other); err == nil {
		return design.Cost
	}
	return math.Inf(1)
}

// freeGain returns what some demand would prefer and could have at no higher cost, or nothing.
func freeGain(in *network.Instance, sol *network.Solution) (k int, gain string) {
	for k, d := range in.Demands {
		all, route, today := routetest.AllPaths(in, k), sol.Routes[k], in.CurrentRoute(k)
		shorter := func(a, b []int) bool { return routetest.Above(routetest.Length(in, b), routetest.Length(in, a)) }
		free := func(route, backup []int) bool { return costWith(in, sol, k, route, backup) <= sol.Cost }
		takes := func(route []int) bool {
			if sol.Backups == nil || d.Bandwidth == 0 {
				return free(route, nil)
			}
			return slices.ContainsFunc(all, func(backup []int) bool { return free(route, backup) })
		}
		switch {
		case len(today) > 0 && slices.Equal(route, today):
		case len(today) > 0 && takes(today):
			return k, "its current route"
		case d.Bandwidth == 0:
		case sol.Backups == nil && slices.ContainsFunc(all, func(path []int) bool { return !shorter(all[0], path) && shorter(path, route) && takes(path) }):
			return k, "one of its shortest paths"
		case shorter(all[0], route) && shorter(all[0], all[1]) && takes(all[0]):
			return k, "its shortest path"
		case sol.Backups != nil && shorter(sol.Backups[k], route) && free(sol.Backups[k], route):
			return k, "its backup as its route"
		}
	}
	return 0, ""
}

// roomy makes ties common: capacity is bought in large modules, and its use is free.
func roomy(in *network.Instance) {
	for i := range in.Links {
		l := &in.Links[i]
		l.Curve, l.Equipment = network.Curve{Slopes: []float64{0}}, &network.Equipment{Modules: []network.Module{{Capacity: 10, Cost: 1}}, Installed: float64(i % 3 * 10)}
	}
}

func TestNoDemandCouldHaveAShorterOrItsCurrentRouteForFree(t *testing.T) {
	gains := map[string]int{}
	for seed := range *operatedCases {
		in := operated(seed)
		if seed%2 == 0 {
			roomy(in)
		}
		if seed%5 == 0 {
			in.MaxLengths, in.Links[0].Operations = nil, nil
		}
		for _, spec := range []string{"exact", "auto:work=0.1", "search:work=0.001"} {
			if sol, _ := attempt(t, in, spec); sol != nil {
				if k, gain := freeGain(in, sol); gain != "" {
					t.Fatalf("seed %d, %s: demand %d could have %s", seed, spec, k, gain)
				}
			}
		}
		start, _ := attempt(t, in, "enumerate")
		if start == nil {
			continue
		}
		_, gain := freeGain(in, start)
		gains[gain]++
		sol := shortened(t, in, start)
		if k, gain := freeGain(in, sol); gain != "" || !testkit.Close(sol.Cost, start.Cost, 1e-12) {
			t.Fatalf("seed %d: cost %g from %g, and demand %d could have %q", seed, sol.Cost, start.Cost, k, gain)
		}
	}
	if len(gains) < 5 {
		t.Errorf("too few kinds of gain were there to be had: %v", gains)
	}
}

func shortened(t *testing.T, in *network.Instance, start *network.Solution) *network.Solution {
	t.Helper()
	return testkit.Must(testkit.Must(solvers.Parse(network.VPR, "search:work=1e-6"))(t).Run(t.Context(), in, solvers.Options{Start: start}))(t)
}

func TestShorteningAnyDesignNeverRaisesItsCost(t *testing.T) {
	for seed := range *operatedCases / 10 {
		kind := gen.Options{Nodes: 7, Seed: seed, Modules: "random", Direction: "duplex", Protect: []string{"none", "dedicated", "shared"}[seed%3]}
		in := routetest.Operated(rng.New(seed), testkit.Must(gen.New(network.VPR, kind))(t))
		if start, _ := attempt(t, in, "anneal:work=0.1"); start != nil {
			if sol := shortened(t, in, start); sol.Cost > start.Cost {
				t.Fatalf("seed %d: cost %g from %g", seed, sol.Cost, start.Cost)
			}
		}
	}
}

// parallel has links of 10 between two nodes, each a km longer than the last, and can buy more for 1.
func parallel(links int, demands ...float64) *network.Instance {
	in := &network.Instance{Problem: network.VPR, Nodes: []network.Node{{Name: "A"}, {Name: "B"}}}
	for i := range links {
		in.Links = append(in.Links, network.Link{
			To: 1, Curve: network.Curve{Slopes: []float64{0}}, Operations: &network.Operations{Length: new(float64(1 + i))},
			Equipment: &network.Equipment{Installed: 10, Modules: []network.Module{{Capacity: 10, Cost: 1}}},
		})
	}
	for _, bandwidth := range demands {
		in.Demands = append(in.Demands, network.Demand{To: 1, Bandwidth: bandwidth})
	}
	return in
}

func TestWorkedShortenings(t *testing.T) {
	check := func(name string, got, want [][]int) {
		t.Helper()
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
	check("the shortest link is full", shortened(t, parallel(3, 10, 10), &network.Solution{Routes: [][]int{{0}, {2}}}).Routes, [][]int{{0}, {1}})

	in := parallel(3, 10, 10)
	in.CurrentRoutes = [][]int{{2}, {1}}
	in.Links[0].Equipment.Installed = 0
	check("two have changed places", shortened(t, in, &network.Solution{Routes: [][]int{{1}, {2}}}).Routes, in.CurrentRoutes)

	in = parallel(4, 10)
	in.Protection = network.Shared
	check("a backup", shortened(t, in, &network.Solution{Routes: [][]int{{0}}, Backups: [][]int{{3}}}).Backups, [][]int{{1}})

	check("a link is full only by the checker's tolerance", shortened(t, parallel(2, 10+8e-9, 5), &network.Solution{Routes: [][]int{{0}, {1}}}).Routes, [][]int{{0}, {1}})

	in = parallel(4, 20)
	in.Routing = network.Split
	var routes [][]int
	start := &network.Solution{Flows: [][]network.Flow{{{Bandwidth: 10, Route: []int{0}}, {Bandwidth: 6, Route: []int{2}}, {Bandwidth: 4, Route: []int{3}}}}}
	for _, flow := range shortened(t, in, start).Flows[0] {
		routes = append(routes, flow.Route)
	}
	check("the flows of a split demand", routes, [][]int{{0}, {1}})
}
