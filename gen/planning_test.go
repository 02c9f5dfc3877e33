package gen_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
)

// paths lists the simple paths of demand k that keep to its hop limit and the links' directions.
func paths(in *network.Instance, k int) (all [][]int) {
	var extend func(nodes, links []int)
	extend = func(nodes, links []int) {
		at := nodes[len(nodes)-1]
		if at == in.Demands[k].To {
			all = append(all, slices.Clone(links))
			return
		}
		for i, l := range in.Links {
			usable := l.From == at || l.To == at && in.Direction != network.Directed
			if next := l.From + l.To - at; usable && !slices.Contains(nodes, next) && (in.HopLimit(k) == 0 || len(links) < in.HopLimit(k)) {
				extend(append(nodes, next), append(links, i))
			}
		}
	}
	extend([]int{in.Demands[k].From}, nil)
	return all
}

func disjointPair(paths [][]int) (route, backup []int) {
	for _, route := range paths {
		for _, backup := range paths {
			if !slices.ContainsFunc(route, func(i int) bool { return slices.Contains(backup, i) }) {
				return route, backup
			}
		}
	}
	return nil, nil
}

func TestEveryProtectedInstanceHasADesignThatCostsSomething(t *testing.T) {
	for seed := range 120 {
		o := gen.Options{
			Nodes:     2 + seed%5,
			Seed:      uint64(seed),
			Modules:   []string{"random", "10=4, 40=10"}[seed/60],
			Direction: []string{"undirected", "duplex", "directed"}[seed%3],
			Protect:   "shared",
			MaxHops:   seed % 4,
		}
		in := testkit.Must(gen.New(network.VPR, o))(t)
		sol := &network.Solution{}
		for k := range in.Demands {
			route, backup := disjointPair(paths(in, k))
			sol.Routes, sol.Backups = append(sol.Routes, route), append(sol.Backups, backup)
		}
		if cost, _, err := network.Check(in, sol); err != nil || cost == 0 {
			t.Fatalf("%+v: cost %g, %v", o, cost, err)
		}
	}
}

func TestEachOptionAddsItsFeatureAndKeepsTheTraffic(t *testing.T) {
	plain := testkit.Must(gen.New(network.VPR, gen.Options{Nodes: 6}))(t)
	for o, want := range map[gen.Options]network.Features{
		{Direction: "undirected", Protect: "none", Routing: "single"}: 0,

		{Modules: "random"}:     network.FeatureModules,
		{SetupCost: 3}:          network.FeatureSetupCosts,
		{Direction: "duplex"}:   network.FeatureDuplex,
		{Direction: "directed"}: network.FeatureDirected,
		{Protect: "dedicated"}:  network.FeatureDedicated,
		{Routing: "split"}:      network.FeatureSplit,
		{MaxUtilization: 0.8}:   network.FeatureUtilization,
		{MaxHops: 2}:            network.FeatureHopLimits,
		{MaxStretch: 2}:         network.FeatureLengthLimits,
		{MoveCost: 2}:           network.FeatureMoveCosts,
		{Routing: "igp", Protect: "reroute", Fail: "nodes"}: network.FeatureIGP | network.FeatureReroute | network.FeatureNodeFailures,
	} {
		o.Nodes = 6
		in := testkit.Must(gen.New(network.VPR, o))(t)
		same := slices.EqualFunc(in.Demands, plain.Demands, func(a, b network.Demand) bool { return a.Bandwidth == b.Bandwidth })
		if in.Features() != want || !same {
			t.Errorf("%+v has %q, and the same traffic: %t", o, in.Features(), same)
		}
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	for want, err := range map[string]error{
		`modules has "10"`:                              gen.Options{Nodes: 3, Modules: "10"}.Validate(network.VPR),
		"cannot be combined":                            gen.Options{Nodes: 3, Routing: "split", Protect: "shared"}.Validate(network.VPR),
		"max-utilization is 80":                         gen.Options{Nodes: 3, MaxUtilization: 80}.Validate(network.VPR),
		"max-stretch is 0.5, want a finite number of 1": gen.Options{Nodes: 3, MaxStretch: 0.5}.Validate(network.VPR),
		"max-length is +Inf":                            gen.Options{Nodes: 3, MaxLength: math.Inf(1)}.Validate(network.VPR),
		"tune-metrics is -1, want":                      gen.Options{Nodes: 3, Routing: "igp", TuneMetrics: -1}.Validate(network.VPR),
		"tune-metrics is all, which needs igp":          gen.Options{Nodes: 3, TuneMetrics: math.MaxInt32}.Validate(network.VPR),
		"metric is km, which needs igp":                 gen.Options{Nodes: 3, Metric: "km"}.Validate(network.VPR),
		"protect is reroute, which needs igp":           gen.Options{Nodes: 3, Protect: "reroute"}.Validate(network.VPR),
		"protect is shared, which cannot":               gen.Options{Nodes: 3, Routing: "igp", Protect: "shared"}.Validate(network.VPR),
		"max-hops is 2, which cannot":                   gen.Options{Nodes: 3, Routing: "igp", MaxHops: 2}.Validate(network.VPR),
		"move-cost is 2, which needs":                   gen.Options{Nodes: 3, Routing: "split", MoveCost: 2}.Validate(network.VPR),
		"fail is nodes, which is for vpr":               gen.Options{Nodes: 3, Fail: "nodes"}.Validate(network.CA),
		"for vpr only":                                  gen.Options{Nodes: 3, Modules: "random"}.Validate(network.CA),
		"the limit is 2.20 GB":                          gen.Options{Nodes: 4000, Pieces: 64}.Validate(network.CA),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The checker is asked about every pair of paths of one demand at a time.
func TestEveryInstanceOfTheOperationsModelHasADesign(t *testing.T) {
	for seed := range 90 {
		o := gen.Options{
			Nodes: 2 + seed%5, Seed: uint64(seed), Direction: []string{"undirected", "duplex", "directed"}[seed%3], Protect: "dedicated",
			Fail: "groups,nodes", MaxHops: seed % 4, MaxStretch: 1.1, MaxLength: float64(seed % 2 * 900), MoveCost: 1,
		}
		in := testkit.Must(gen.New(network.VPR, o))(t)
		for k := range in.Demands {
			one, all := *in, paths(in, k)
			one.Demands, one.MaxLengths, one.MaxHops, one.CurrentRoutes = in.Demands[k:k+1], in.MaxLengths[k:k+1], nil, nil
			if !slices.ContainsFunc(all, func(route []int) bool {
				return slices.ContainsFunc(all, func(backup []int) bool {
					_, _, err := network.Check(&one, &network.Solution{Routes: [][]int{route}, Backups: [][]int{backup}})
					return err == nil
				})
			}) {
				t.Fatalf("%+v: demand %d has no pair of paths", o, k)
			}
		}
	}
}

func TestTodaysMetricsAreTheLengthsOrHops(t *testing.T) {
	draw := func(o gen.Options) *network.Instance { o.Nodes = 6; return testkit.Must(gen.New(network.VPR, o))(t) }
	km, metrics := draw(gen.Options{MaxStretch: 2}).Lengths(), draw(gen.Options{Routing: "igp"}).Metrics()
	if !slices.EqualFunc(km, metrics, func(km float64, metric int) bool { return km == float64(metric) }) {
		t.Errorf("the metrics are %v, and the lengths %v", metrics, km)
	}
	if hops := draw(gen.Options{Routing: "igp", Metric: "hops"}).Metrics(); slices.Max(hops) != 1 {
		t.Errorf("the metrics are %v, want hops", hops)
	}
}
