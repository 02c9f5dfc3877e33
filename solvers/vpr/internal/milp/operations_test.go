package milp_test

import (
	"errors"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

var every = os.Getenv("BROWNFIELD_ALL_REFERENCES") != ""

// agrees checks that CBC proves an optimum, or that there is no design. An objective below 1 proves
// nothing, and now and then its preprocessing takes an infeasible model for a feasible one.
func agrees(t *testing.T, name any, in *network.Instance, optimum float64, exists bool) {
	t.Helper()
	sol, err := runMILP(t, in, 10*time.Minute)
	right := !exists && err != nil && (errors.Is(err, network.ErrInfeasible) || every && strings.Contains(err.Error(), "the checker rejects"))
	if exists && err == nil {
		right = testkit.Close(sol.Cost, optimum, tolerance) && (sol.Status == network.Optimal || optimum-sol.Constant < 1)
	}
	if !right {
		t.Errorf("%v: %+v, %v; want %.10g", name, sol, err, optimum)
	}
}

// With BROWNFIELD_ALL_REFERENCES set, this tries all 60 cases, and many more random ones.
func TestCBCSolvesTheOperationsModel(t *testing.T) {
	testkit.NeedProgram(t, "cbc")
	cases := uint64(60)
	if every {
		cases = 1000
	}
	for i, c := range testkit.OperationsReferences(t, false) {
		if every || i%20 == 0 || c.Name == "paths-dedicated-12" {
			agrees(t, c.Name, c.Instance, c.Optimum, c.Optimum > 0)
		}
	}
	ducted := triangle(5) // the backup could be free, but for the duct
	ducted.Links[0].Operations = &network.Operations{RiskGroups: []string{"duct"}}
	ducted.Links, ducted.Failures = append(ducted.Links, ducted.Links[0]), network.FailGroups
	for _, ducted.Protection = range []network.Protection{network.Dedicated, network.Shared} {
		agrees(t, "a duct", ducted, 200+6, true)
	}
	exact := testkit.Must(solvers.Parse(network.VPR, "exact"))(t)
	for seed := range cases {
		seed += 380 // on 385, CBC crashes without preprocessing
		r := rng.New(seed)
		in := routetest.Tiny(r)
		if seed%3 == 0 {
			in.Routing, in.Protection = network.Split, network.Unprotected
		}
		if in = routetest.Operated(r, in); in.Features() < network.FeatureGroupFailures {
			continue
		}
		if sol, err := exact.Run(t.Context(), in, solvers.Options{}); errors.Is(err, network.ErrInfeasible) {
			agrees(t, seed, in, 0, false)
		} else {
			agrees(t, seed, in, testkit.Must(sol, err)(t).Cost, true)
		}
	}
}

func TestIGPRoutingHasNoModel(t *testing.T) {
	in := triangle(15)
	in.Routing = network.IGP
	if err := formats.WriteLP(io.Discard, in); err == nil || !strings.Contains(err.Error(), "IGP routing") {
		t.Errorf("the writer says %v", err)
	}
	if _, err := runMILP(t, in, time.Minute); err == nil || !strings.Contains(err.Error(), "cannot handle IGP routing") {
		t.Errorf("the solver says %v", err)
	}
}
