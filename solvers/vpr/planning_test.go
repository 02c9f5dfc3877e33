package vpr

import (
	"context"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

func TestAutoFindsTheModularOptima(t *testing.T) {
	for i, c := range testkit.ModularReferences(t) {
		if c.Instance.Routing == network.Split || testing.Short() && i%8 != 0 {
			continue
		}
		if sol := testkit.Solve(t, c.Instance, "auto:work=60"); !testkit.Close(sol.Cost, c.Optimum, 1e-6) || sol.LowerBound > c.Optimum*(1+1e-6) {
			t.Errorf("%s: cost %.10g and bound %.10g, want %.10g", c.Name, sol.Cost, sol.LowerBound, c.Optimum)
		}
	}
}

func TestAWorkBudgetRepeatsAPlanningDesignOnAnyNumberOfCores(t *testing.T) {
	for _, protect := range []string{"none", "dedicated", "shared"} {
		in := testkit.Must(gen.New(network.VPR, gen.Options{Nodes: 10, Seed: 1, Modules: "random", Direction: "duplex", Protect: protect}))(t)
		spec := testkit.Must(solvers.Parse(network.VPR, "auto:work=1"))(t)
		var first *network.Solution
		for _, workers := range []int{1, 2, 5} {
			sol := testkit.Must(spec.Run(context.Background(), in, solvers.Options{Seed: 7, Workers: workers}))(t)
			sol.Seconds = 0
			if first == nil {
				first = sol
			}
			if diff := cmp.Diff(first, sol); diff != "" {
				t.Errorf("%s, %d workers: %s", protect, workers, diff)
			}
		}
	}
}

func TestAStartIsNeverMadeWorse(t *testing.T) {
	in := testkit.Must(gen.New(network.VPR, gen.Options{Nodes: 10, Seed: 2, Modules: "random", Protect: "shared"}))(t)
	good, hasty := testkit.Solve(t, in, "search:work=20"), testkit.Solve(t, in, "search:work=0.001")
	spec := testkit.Must(solvers.Parse(network.VPR, "search:work=0.001"))(t)
	started := testkit.Must(spec.Run(context.Background(), in, solvers.Options{Start: good}))(t)
	if started.Cost > good.Cost || hasty.Cost <= good.Cost {
		t.Errorf("%g from a start of %g, and %g without one", started.Cost, good.Cost, hasty.Cost)
	}
}
