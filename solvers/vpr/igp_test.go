package vpr_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

func TestWithGivenMetricsThePurchaseIsProvenOptimal(t *testing.T) {
	for _, c := range testkit.OperationsReferences(t, true) {
		for _, spec := range []string{"auto", "exact", "search"} {
			testkit.Proves(t, c.Instance, spec, c.Optimum, 1e-9)
		}
	}
}

func costWith(in *network.Instance, metrics []int) float64 {
	cost, _, err := network.Check(in, &network.Solution{Metrics: metrics})
	if err != nil {
		return math.Inf(1)
	}
	return cost
}

// cheapestMetrics tries every choice from 1 to most. That is not all there are, so it is no less than the optimum.
func cheapestMetrics(in *network.Instance, metrics []int, most int) float64 {
	if len(metrics) == len(in.Links) {
		return costWith(in, metrics)
	}
	least := math.Inf(1)
	for metric := 1; metric <= most; metric++ {
		least = min(least, cheapestMetrics(in, append(metrics, metric), most))
	}
	return least
}

// tinyIGP has five links among four nodes, of which one may be a bridge, and some that cannot grow.
func tinyIGP(t *testing.T, seed int) *network.Instance {
	r := rng.New(uint64(seed))
	o := gen.Options{Nodes: 4, Seed: uint64(seed), Routing: "igp", Metric: "hops", Direction: []string{"undirected", "duplex"}[seed%2], Modules: []string{"", "random", "random"}[seed%3], MaxUtilization: 0.8}
	in := testkit.Must(gen.New(network.VPR, o))(t)
	for len(in.Links) < 5 {
		extra := in.Clone().Links[0]
		extra.From, extra.To = r.Intn(2), 1+r.Intn(3)
		in.Links = append(in.Links, extra)
	}
	in.Links = in.Links[:5]
	for i := range in.Links {
		l := &in.Links[i]
		if l.Operations.Metric = 1 + r.Intn(3); r.Intn(3) == 0 {
			l.Operations.RiskGroups = []string{"duct"}
		}
		if r.Intn(6) == 0 {
			l.MaxCapacity = new(r.Between(20, 60))
		}
		if l.Modular() {
			l.Equipment.InstalledCost = 3
		}
	}
	in.Protection, in.Failures = []network.Protection{network.Unprotected, network.Reroute}[r.Intn(2)], network.FailureKinds(r.Intn(4))
	in.MaxMetricChanges = []int{1, 2, 5}[r.Intn(3)]
	return in
}

func TestTuningKeepsItsPromises(t *testing.T) {
	spec, saving, bounded := testkit.Must(solvers.Parse(network.VPR, "auto:work=2"))(t), 0, 0
	for seed := range 60 {
		in := tinyIGP(t, seed)
		today, enumerated := in.Metrics(), cheapestMetrics(in, nil, 3)
		sol, err := spec.Run(context.Background(), in, solvers.Options{Seed: 1})
		if (errors.Is(err, network.ErrInfeasible) || errors.Is(err, network.ErrNotFound)) && math.IsInf(enumerated, 1) {
			continue
		} else if err != nil {
			t.Fatalf("seed %d: %v, but some metrics cost %v", seed, err, enumerated)
		}
		if slack := 1 + network.Tolerance; sol.LowerBound > enumerated*slack || sol.Cost > 1.01*enumerated || sol.Cost > costWith(in, today) {
			t.Errorf("seed %d: bound %v and cost %v, but some metrics cost %v", seed, sol.LowerBound, sol.Cost, enumerated)
		}
		for i := range today {
			back := slices.Clone(sol.Metrics)
			if back[i] = today[i]; sol.Metrics[i] != today[i] && costWith(in, back) <= sol.Cost {
				t.Errorf("seed %d: from %v to %v, the change on link %d saves nothing", seed, today, sol.Metrics, i)
			}
		}
		if sol.Cost < costWith(in, today) {
			saving++
		}
		if sol.Gap() < 0.2 {
			bounded++
		}
	}
	if saving < 20 || bounded < 20 {
		t.Errorf("%d designs save anything, and %d have a useful bound", saving, bounded)
	}
}

// rerouted has modules of 1 at 1 on links between the given nodes, and a demand of 12 from node 0 to node 1.
func rerouted(changes int, ends ...[2]int) *network.Instance {
	in := &network.Instance{Problem: network.VPR, Routing: network.IGP, Protection: network.Reroute, MaxMetricChanges: changes}
	in.Nodes, in.Demands = []network.Node{{Name: "A"}, {Name: "B"}, {Name: "C"}, {Name: "D"}}, []network.Demand{{From: 0, To: 1, Bandwidth: 12}}
	for _, e := range ends {
		in.Links = append(in.Links, network.Link{From: e[0], To: e[1], Curve: network.Curve{Slopes: []float64{0}}, Equipment: &network.Equipment{Modules: []network.Module{{Capacity: 1, Cost: 1}}}})
	}
	return in
}

func TestTheBoundUnderReroutingKnowsOfFailures(t *testing.T) {
	testkit.Proves(t, rerouted(1, [2]int{0, 2}, [2]int{2, 1}, [2]int{1, 3}, [2]int{3, 0}), "auto:work=20", 48, 1e-9) // either way round takes it all
	in := rerouted(1, [2]int{0, 1}, [2]int{0, 1}, [2]int{0, 1})
	in.Links[2].Operations = &network.Operations{Metric: 2}
	testkit.Proves(t, in, "auto:work=20", 18, 1e-9) // any two links share it, where today's metrics and 1+1 both take 24
	in.Links[1].Operations = &network.Operations{Metric: 3}
	if sol := testkit.Solve(t, in, "auto:work=5"); sol.Cost != 24 || !testkit.Close(sol.LowerBound, 18, 1e-9) {
		t.Errorf("one change cannot make three links tie, but the cost is %v and the bound %v", sol.Cost, sol.LowerBound)
	}
}

func TestTuningTakesBackAChangeThatSavesNothing(t *testing.T) {
	in := rerouted(2, [2]int{0, 1}, [2]int{0, 1}, [2]int{0, 1}, [2]int{1, 2})
	in.Links[2].Operations = &network.Operations{Metric: 2}
	sol, err := testkit.Must(solvers.Parse(network.VPR, "auto:work=1"))(t).Run(context.Background(), in, solvers.Options{Start: &network.Solution{Metrics: []int{1, 1, 1, 9}}})
	if err != nil || !slices.Equal(sol.Metrics, []int{1, 1, 1, 1}) {
		t.Errorf("got %+v, %v", sol, err)
	}
}

func TestGivenMetricsThatDoNotFitAreAProofOfThat(t *testing.T) {
	in := rerouted(0, [2]int{0, 1}, [2]int{0, 1})
	in.Links[1].MaxCapacity = new(11.0)
	if _, err := testkit.Must(solvers.Parse(network.VPR, "auto"))(t).Run(context.Background(), in, solvers.Options{}); !errors.Is(err, network.ErrInfeasible) {
		t.Errorf("got %v", err)
	}
}

func TestTuningRepeatsUnderABudgetAndStartsFromGivenMetrics(t *testing.T) {
	in := testkit.Must(gen.New(network.VPR, gen.Options{Nodes: 9, Routing: "igp", Protect: "reroute", Modules: "random", TuneMetrics: 99}))(t)
	run := func(spec string, opt solvers.Options) *network.Solution {
		return testkit.Must(testkit.Must(solvers.Parse(network.VPR, spec))(t).Run(context.Background(), in, opt))(t)
	}
	one, two := run("auto:work=10", solvers.Options{Workers: 1}), run("auto:work=10", solvers.Options{Workers: 2})
	if !slices.Equal(one.Metrics, two.Metrics) || one.Cost >= costWith(in, in.Metrics()) {
		t.Errorf("one core gives %v for %v, and two %v for %v", one.Metrics, one.Cost, two.Metrics, two.Cost)
	}
	if again := run("auto:work=0.001", solvers.Options{Start: one}); again.Cost > one.Cost {
		t.Errorf("from %v it ends at %v", one.Cost, again.Cost)
	}
}

func TestDividedDemandsCostFractionsOfRoundPrices(t *testing.T) {
	in := rerouted(3, [2]int{0, 1}, [2]int{0, 1}, [2]int{0, 1})
	in.Protection = network.Unprotected
	for i := range in.Links {
		in.Links[i].Equipment, in.Links[i].Slopes[0] = nil, float64(min(i, 1))
	}
	testkit.Proves(t, in, "auto:work=1", 0, 0) // today costs 8, and single paths cost multiples of 12
}

func TestTuningSeesATinyDemandBesideAHugeOne(t *testing.T) {
	in := rerouted(3, [2]int{0, 1}, [2]int{2, 3}, [2]int{2, 3}, [2]int{2, 3})
	in.Protection, in.Demands = network.Unprotected, []network.Demand{{From: 0, To: 1, Bandwidth: 1e9}, {From: 2, To: 3, Bandwidth: 1e-6}}
	in.Links[0].Equipment, in.Links[1].MaxCapacity = nil, new(0.0)
	heard := math.Inf(1)
	sol, err := testkit.Must(solvers.Parse(network.VPR, "auto:work=1"))(t).Run(context.Background(), in, solvers.Options{Progress: func(cost, _ float64) { heard = cost }})
	if err != nil || sol.Cost != heard {
		t.Errorf("got %+v, %v, after hearing of %v", sol, err, heard)
	}
}
