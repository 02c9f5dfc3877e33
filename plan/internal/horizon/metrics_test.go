package horizon_test

import (
	"slices"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

func TestEachChangedMetricSavesOverTheWholePlan(t *testing.T) {
	solve := func(in *network.Instance) *plan.Plan {
		return testkit.Must(plan.Solve(t.Context(), &formats.Input{Instance: in, Growth: 1.3}, plan.Options{Years: 3, Solver: "auto:work=0.2"}))(t)
	}
	changes := 0
	for seed := range 40 {
		in := testkit.Must(gen.New(network.VPR, gen.Options{Nodes: 4 + seed%5, Seed: uint64(seed), Routing: "igp", Metric: "hops", Modules: "random", TuneMetrics: 3}))(t)
		for i := range in.Links {
			in.Links[i].Curve = network.Curve{Slopes: []float64{0}}
			in.Links[i].Equipment = &network.Equipment{Installed: float64(20 * (i % 3)), Modules: []network.Module{{Capacity: 40, Cost: 10}, {Capacity: 160, Cost: 25}}}
		}
		tuned := solve(in)
		for link, today := range in.Metrics() {
			metrics, given := slices.Clone(tuned.Years[0].Solution.Metrics), in.Clone()
			if metrics[link] == today {
				continue
			}
			metrics[link], given.MaxMetricChanges = today, 0
			for i, metric := range metrics {
				given.Links[i].Operations = &network.Operations{Metric: metric}
			}
			if changes++; solve(given).Cost <= tuned.Cost {
				t.Errorf("seed %d: the change on link %d saves nothing", seed, link)
			}
		}
	}
	if changes < 20 {
		t.Errorf("only %d metrics change", changes)
	}
}
