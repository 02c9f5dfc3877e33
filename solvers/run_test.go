package solvers_test

import (
	"context"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/internal/version"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// modularLink needs 25 units and has 4, so one large and one small module are cheapest: 7 + 5 + the constant 100.
func modularLink() *network.Instance {
	return &network.Instance{
		Problem: network.VPR,
		Nodes:   []network.Node{{Name: "A"}, {Name: "B"}},
		Demands: []network.Demand{{From: 0, To: 1, Bandwidth: 25}},
		Links: []network.Link{{From: 0, To: 1, Curve: network.Curve{Slopes: []float64{0}}, Equipment: &network.Equipment{
			Modules:       []network.Module{{Capacity: 10, Cost: 5}, {Capacity: 20, Cost: 7}},
			Installed:     4,
			InstalledCost: 100,
		}}},
	}
}

func init() {
	routesAlone := solvers.Func(func(context.Context, *network.Instance, solvers.Options) (*network.Solution, error) {
		return &network.Solution{Routes: [][]int{{0}}}, nil
	})
	for _, d := range []solvers.Definition{
		{Name: "undeclared"},
		{Name: "declared", Features: network.FeatureModules},
		{Name: "own", Revision: version.BuiltinPrefix + "1"},
	} {
		d.Problem, d.Solver = network.VPR, routesAlone
		solvers.Register(d)
	}
}

func TestRunCompletesRoutesAlone(t *testing.T) {
	in := modularLink()
	want := &network.Solution{
		Solver: "undeclared", Status: network.Feasible, Cost: 112, LowerBound: 100, Constant: 100,
		Capacities: []float64{34}, Modules: [][]int{{1, 1}}, Routes: [][]int{{0}},
	}
	for _, in.Routing = range []network.Routing{network.SinglePath, network.Split} {
		got := testkit.Solve(t, in, "undeclared")
		got.Seconds = 0
		if difference := cmp.Diff(want, got); difference != "" {
			t.Errorf("%v routing: %s", in.Routing, difference)
		}
		want.Routes, want.Flows = nil, [][]network.Flow{{{Bandwidth: 25, Route: []int{0}}}}
	}
}

func TestNoSolverIgnoresAFeature(t *testing.T) {
	in := modularLink()
	in.Protection = network.Shared
	for name, want := range map[string]string{
		"own":        "solver own cannot handle modules, installed costs, shared protection,",
		"declared":   "solver declared cannot handle installed costs, shared protection,",
		"undeclared": "0 backups for 1 demands",
	} {
		_, err := testkit.Must(solvers.Parse(network.VPR, name))(t).Run(t.Context(), in, solvers.Options{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}
