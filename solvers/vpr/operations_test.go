package vpr

import (
	"errors"
	"flag"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

var operatedCases = flag.Uint64("operated", 300, "random `number` of instances of the operations model")

// operated draws a tiny instance in which any feature may meet any other. Some have
// concave curves and mirrored demands, or twins, so that every reduction gets its turn.
func operated(seed uint64) *network.Instance {
	r := rng.New(seed)
	in := []func(*rng.Rand) *network.Instance{routetest.Bridged, routetest.Tiny, routetest.Tiny}[seed%3](r)
	switch seed % 7 {
	case 0:
		in.Protection, in.MaxHops, in.Demands = network.Unprotected, nil, in.Demands[:2]
		for i := range in.Links {
			l := &in.Links[i]
			l.Curve, l.Equipment, l.MaxCapacity = network.Curve{Slopes: []float64{r.Between(2, 5), 1}, Breakpoints: []float64{3}}, nil, nil
		}
		for _, d := range in.Demands {
			if in.Direction != network.Directed {
				d.From, d.To = d.To, d.From
			}
			in.Demands = append(in.Demands, d)
		}
	case 1:
		in.Links = append(in.Links, in.Links[0])
	}
	return routetest.Operated(r, in)
}

// attempt returns a solver's design, or nil if it says that it has none. It reports whether that is proven.
func attempt(t *testing.T, in *network.Instance, spec string) (sol *network.Solution, proven bool) {
	t.Helper()
	sol, err := testkit.Must(solvers.Parse(network.VPR, spec))(t).Run(t.Context(), in, solvers.Options{Seed: 1})
	if errors.Is(err, network.ErrInfeasible) || errors.Is(err, network.ErrNotFound) {
		return nil, errors.Is(err, network.ErrInfeasible)
	}
	return testkit.Must(sol, err)(t), sol.Status == network.Optimal
}

func TestOperationsReferencesAreProvenAndFound(t *testing.T) {
	for i, c := range testkit.OperationsReferences(t, false) {
		if testing.Short() && i%6 != 0 {
			continue
		}
		for _, spec := range []string{"exact", "auto:work=60"} {
			sol, proven := attempt(t, c.Instance, spec)
			if (sol == nil) != (c.Optimum == 0) || sol != nil && !testkit.Close(sol.Cost, c.Optimum, 1e-6) || !proven && spec == "exact" {
				t.Errorf("%s, %s: %+v, want %.10g", c.Name, spec, sol, c.Optimum)
			}
		}
	}
}

func TestEverySolverAgreesWithEnumerationOnTheOperationsModel(t *testing.T) {
	heuristics := []string{"sp", "restarts:work=0.01", "anneal:work=0.05", "tabu:work=0.05", "ga:work=0.05", "ma:work=0.05", "ants:work=0.05"}
	feasible := uint64(0)
	for seed := range *operatedCases {
		in := operated(seed)
		if err := in.Validate(); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		_, optimum := routetest.Enumerated(t, in)
		for _, spec := range []string{"exact", "search:work=0.2", heuristics[seed/7%7]} {
			cost, bound := math.Inf(1), 0.0
			sol, proven := attempt(t, in, spec)
			if sol != nil {
				cost, bound = sol.Cost, sol.LowerBound
			} else if proven {
				bound = cost
			}
			if routetest.Above(bound, optimum) || routetest.Above(optimum, cost) || !proven && spec == "exact" {
				t.Fatalf("seed %d, %s: bound %g, optimum %g, cost %g, proven %t", seed, spec, bound, optimum, cost, proven)
			}
		}
		if !math.IsInf(optimum, 1) {
			feasible++
		}
	}
	if feasible < *operatedCases/2 || feasible == *operatedCases {
		t.Errorf("%d instances have a design: too few of one kind", feasible)
	}
}

func TestMoreFailuresTighterLimitsAndDearerMovesNeverLowerTheOptimum(t *testing.T) {
	loosen := []func(*network.Instance){
		func(in *network.Instance) { in.Failures &^= network.FailNodes },
		func(in *network.Instance) { in.Failures &^= network.FailGroups },
		func(in *network.Instance) { in.MaxLengths = nil },
		func(in *network.Instance) { in.MoveCosts = nil },
	}
	optimum := func(in *network.Instance) float64 {
		if sol, _ := attempt(t, in, "exact"); sol != nil {
			return sol.Cost
		}
		return math.Inf(1)
	}
	mattered := make([]bool, len(loosen))
	for seed := range *operatedCases / 2 {
		in := operated(seed)
		last := optimum(in)
		for step, change := range loosen {
			change(in)
			cost := optimum(in)
			if routetest.Above(cost, last) {
				t.Fatalf("seed %d: step %d raises the optimum from %g to %g", seed, step, last, cost)
			}
			mattered[step], last = mattered[step] || routetest.Above(last, cost), cost
		}
	}
	if slices.Contains(mattered, false) {
		t.Errorf("not every step mattered in some case: %v", mattered)
	}
}

// So many small demands travel in bundles, and the purchase is chosen on a sample.
func TestTheSearchPricesACrowdAsTheCheckerDoes(t *testing.T) {
	for seed := range uint64(8) {
		in := testkit.Must(gen.New(network.VPR, gen.Options{Nodes: 5, Seed: seed, Modules: "random", Protect: []string{"none", "shared"}[seed%2]}))(t)
		for k := range in.Demands {
			in.Demands[k].Bandwidth /= 200
		}
		in.Demands = slices.Repeat(in.Demands, 60)
		in = routetest.Operated(rng.New(seed), in)
		for k := range in.MoveCosts {
			in.MoveCosts[k] *= float64(k%3/2) / 100
		}
		if in.Failures &^= network.FailGroups; in.Protection == network.Shared { // so that every demand has a pair
			in.MaxLengths = nil
		}
		claimed := 0.0
		opt := solvers.Options{Progress: func(cost, _ float64) { claimed = cost }}
		sol := testkit.Must(testkit.Must(solvers.Parse(network.VPR, "search:work=10"))(t).Run(t.Context(), in, opt))(t)
		if !testkit.Close(sol.Cost, claimed, 1e-9) {
			t.Errorf("seed %d: the search reports %g, and the checker finds %g", seed, claimed, sol.Cost)
		}
	}
}

func TestNoReductionOrRoundingLosesAWorkedOptimum(t *testing.T) {
	in := parallel(4, 10) // the duct of the spur cannot be avoided, so both paths may lie in it
	in.Nodes = append(in.Nodes, network.Node{Name: "C"})
	in.Links[2].From, in.Links[2].To, in.Demands[0].To = 1, 2, 2
	in.Protection, in.Failures = network.Dedicated, network.FailGroups
	in.Links[3].MaxCapacity = new(1.0)
	for _, l := range in.Links[:3] {
		l.Operations.RiskGroups = []string{"duct"}
	}
	testkit.Proves(t, in, "exact", 0, 0)

	in = parallel(2, 5, 5) // twins, of which only the second is short enough
	in.Links[0].Equipment.Installed, in.Links[1].Equipment.Installed = 0, 0
	in.Links[0].Operations.Length, in.MaxLengths = new(3.0), []float64{2, 2}
	testkit.Proves(t, in, "exact", 1, 0)

	in = parallel(2, 1, 1) // concave costs, but only one demand may take the cheap link
	in.Links[0].Curve, in.Links[1].Curve = network.Curve{Slopes: []float64{5}}, network.Curve{Slopes: []float64{1}}
	in.Links[0].Equipment, in.Links[1].Equipment, in.MaxLengths = nil, nil, []float64{2, 1}
	testkit.Proves(t, in, "exact", 6, 0)

	in = parallel(2, 10, 10) // a move saves less than a module costs
	in.CurrentRoutes, in.MoveCosts = [][]int{{0}, {0}}, []float64{0.75, 0.5}
	in.Links[1].Equipment.Modules = []network.Module{{Capacity: 10, Cost: 1000}}
	testkit.Proves(t, in, "exact", 0.5, 0)
}

func TestEveryFlowOfASplitDemandKeepsToItsLength(t *testing.T) {
	for _, spec := range []string{"exact", "auto:work=1", "search:work=1"} {
		in := triangle()
		for i := range in.Links {
			in.Links[i].Operations = &network.Operations{Length: new(1.0)}
		}
		in.MaxLengths = []float64{2}
		testkit.Proves(t, in, spec, 22, network.Tolerance)
		in.MaxLengths = []float64{1.9} // the mean of that design is 1.4
		testkit.Proves(t, in, spec, 34, network.Tolerance)
		in.Demands, in.MaxLengths = slices.Repeat([]network.Demand{{To: 1, Bandwidth: 5}}, 2), []float64{1.9, 2}
		testkit.Proves(t, in, spec, 22, network.Tolerance)
	}
}

// Any two of the three links into the target share a duct, though no duct holds all. There are far too many routes to try.
func TestADemandWithoutAPairIsNamedWithItsGroups(t *testing.T) {
	in := grids(1, 9, []float64{1, 2})
	target := len(in.Nodes)
	in.Nodes = append(in.Nodes, network.Node{Name: "island"})
	for i := range 3 {
		groups := []string{"duct " + strconv.Itoa(i), "duct " + strconv.Itoa((i+1)%3)}
		in.Links = append(in.Links, network.Link{From: target - 1 - i, To: target, Curve: in.Links[0].Curve, Operations: &network.Operations{RiskGroups: groups}})
	}
	in.Links[5].Operations = &network.Operations{RiskGroups: []string{"innocent"}}
	in.Links[40].Operations = in.Links[5].Operations
	in.Demands, in.Failures = []network.Demand{{From: 0, To: target, Bandwidth: 1}}, network.FailGroups
	for _, in.Protection = range []network.Protection{network.Dedicated, network.Shared} {
		for _, spec := range []string{"exact", "auto", "sp", "anneal"} {
			_, err := testkit.Must(solvers.Parse(network.VPR, spec))(t).Run(t.Context(), in, solvers.Options{})
			if !errors.Is(err, network.ErrInfeasible) || strings.Contains(err.Error(), "innocent") ||
				slices.ContainsFunc([]string{"island", "duct 0", "duct 1", "duct 2"}, func(name string) bool { return !strings.Contains(err.Error(), name) }) {
				t.Errorf("%s: %v", spec, err)
			}
		}
	}
}
