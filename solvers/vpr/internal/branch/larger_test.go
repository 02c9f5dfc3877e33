package branch_test

import (
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/branch"
	"example.com/brownfield/solvers/vpr/internal/lns"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// Networks that can be enumerated have few partitions. On larger ones the local
// search, which shares no code with the bound and nearly always finds the
// optimum, stands in for enumeration. The two do not share an incumbent.
func TestNoBoundIsAboveTheLocalSearchOnLargerNetworks(t *testing.T) {
	const searchWork, proofWork = 12, 10 // millions of steps
	count := *instances / 25
	if testing.Short() {
		count /= 4
	}
	for seed := range count {
		r := rng.New(seed)
		pick := func(choices ...string) string { return choices[r.Intn(len(choices))] }
		options := gen.Options{
			Nodes:     6 + r.Intn(4),
			Seed:      seed + 1,
			Modules:   pick("random", "random", "10=4", "15=4,60=10", ""),
			Direction: pick("undirected", "duplex", "directed"),
			Protect:   pick("none", "none", "dedicated", "shared"),
			SetupCost: float64(3 * r.Intn(2)),
			MaxHops:   4 * r.Intn(2),
		}
		if options.Modules == "" {
			options.Cost = pick("concave", "convex", "mixed")
		}
		m := problem.Compile(testkit.Must(gen.New(network.VPR, options))(t))
		searcher, prover := routetest.Started(m, searchWork), team.Solo(t.Context(), m, proofWork)
		lns.New(m, searcher, lns.Defaults()).Run()
		branch.New(mip.New(m), r).Prove(prover)
		if bound, cost := prover.Best.Bound(), searcher.Best.Cost(); bound > cost*(1+2*network.Tolerance) {
			t.Errorf("%+v: bound %.12g, but a design costs %.12g", options, bound, cost)
		}
	}
}
