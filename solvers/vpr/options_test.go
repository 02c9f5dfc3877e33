package vpr

import (
	"cmp"
	"slices"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// effort solves under a budget, and returns the steps that it took.
func effort(t *testing.T, in *network.Instance, spec string) (sol *network.Solution, steps float64) {
	t.Helper()
	opt := solvers.Options{Seed: 1, Stats: func(task solvers.Task) { steps += task.Steps }}
	sol = testkit.Must(testkit.Must(solvers.Parse(network.VPR, spec))(t).Run(t.Context(), in, opt))(t)
	return sol, steps
}

func TestAnOptionThatChangesNothingGivesTheSameCostProofAndWork(t *testing.T) {
	const constant = 1e4
	options := map[string]func(in *network.Instance) (suits bool){
		"hops": func(in *network.Instance) bool {
			in.MaxHops = slices.Repeat([]int{len(in.Nodes) - 1}, len(in.Demands))
			return true
		},
		"utilization": func(in *network.Instance) bool {
			in.MaxUtilization = 0.5
			for k := range in.Demands {
				in.Demands[k].Bandwidth /= 2
			}
			return true
		},
		"constant": func(in *network.Instance) bool {
			in.Links[0].Equipment = cmp.Or(in.Links[0].Equipment, &network.Equipment{})
			in.Links[0].Equipment.InstalledCost = constant
			return true
		},
		"capacity": func(in *network.Instance) bool {
			in.Links[1].MaxCapacity = new(1e12)
			return true
		},
		"split": func(in *network.Instance) bool {
			suits := in.Features() == 0 && in.Shape() == network.Concave
			in.Routing = network.Split
			return suits
		},
		"mirrored duplex": func(in *network.Instance) bool {
			suits := in.Features() == 0 && in.Shape() == network.Concave
			in.Direction = network.Duplex
			for _, d := range in.Demands {
				in.Demands = append(in.Demands, network.Demand{From: d.To, To: d.From, Bandwidth: d.Bandwidth})
			}
			return suits
		},
	}
	for seed := range uint64(16) {
		kind := []gen.Options{{Cost: "concave"}, {Cost: "convex"}, {Cost: "mixed"}, {Modules: "random", Protect: "shared"}}[seed%4]
		kind.Nodes, kind.Seed = 6+int(seed), seed+1
		in := testkit.Must(gen.New(network.VPR, kind))(t)
		want, wantSteps := effort(t, in, "auto:work=3")
		for name, apply := range options {
			changed := in.Clone()
			if !apply(changed) {
				continue
			}
			got, steps := effort(t, changed, "auto:work=3")
			if got.Status != want.Status || steps != wantSteps || !testkit.Close(got.Cost-got.Constant, want.Cost, 1e-9) || !testkit.Close(got.LowerBound-got.Constant, want.LowerBound, 1e-9) {
				t.Errorf("%+v with %s: %s at %g, bound %g, in %g steps; without, %s at %g, bound %g, in %g",
					kind, name, got.Status, got.Cost, got.LowerBound, steps, want.Status, want.Cost, want.LowerBound, wantSteps)
			}
		}
	}
}

func TestTheStatisticsSayWhatEachTaskGave(t *testing.T) {
	in := testkit.Must(gen.New(network.VPR, gen.Options{Nodes: 8, Seed: 1, Modules: "random"}))(t)
	in.Links[0].Equipment.InstalledCost = 1000
	tasks := map[string]solvers.Task{}
	opt := solvers.Options{Stats: func(task solvers.Task) { tasks[task.Name] = task }}
	sol := testkit.Must(testkit.Must(solvers.Parse(network.VPR, "auto:work=100"))(t).Run(t.Context(), in, opt))(t)
	root, tree, search := tasks["root cuts"], tasks["branch and cut"], tasks["ruin and recreate"]
	if root.Counts["cut-set cuts"] == 0 || root.Bounds == 0 || root.Counts["nodes"]+tree.Counts["nodes"] == 0 || search.Designs == 0 || search.Steps == 0 ||
		search.Cost < sol.Cost*(1-1e-9) || root.Bound > sol.LowerBound*(1+1e-9) || root.Bound < 1000+0.8*(sol.Cost-1000) {
		t.Errorf("cost %g and bound %g, from %+v", sol.Cost, sol.LowerBound, tasks)
	}
}
