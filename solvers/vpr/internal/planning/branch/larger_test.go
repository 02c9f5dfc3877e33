package branch_test

import (
	"math"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/planning/board"
	"example.com/brownfield/solvers/vpr/internal/planning/branch"
	"example.com/brownfield/solvers/vpr/internal/planning/mip"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/ruin"
	"example.com/brownfield/solvers/vpr/internal/planning/start"
)

// Networks that can be enumerated have few partitions. On larger ones the local
// search, which shares no code with the bound and nearly always finds the
// optimum, stands in for enumeration. The two do not share a board.
func TestNoBoundIsAboveTheLocalSearchOnLargerNetworks(t *testing.T) {
	const searchWork, proofWork = 2, 10 // millions of steps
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
		m := model.New(testkit.Must(gen.New(network.VPR, options))(t))
		searched, proven := board.New(m, nil), board.New(m, nil)
		first := testkit.Must(start.Shortest(t.Context(), m, m.UnitPrices(), 1))(t)
		searched.Offer(testkit.Must(m.Audit(first))(t), first)
		ruin.New(m, searched, builtin.NewMeter(t.Context(), searchWork), 1, first).Run()
		meter := builtin.NewMeter(t.Context(), proofWork)
		branch.New(mip.New(m), r).Prove(proven, meter, math.Inf(1))
		share := proven.Bound() / searched.Cost()
		t.Logf("%+v: the bound is %.4f of the cost after %.1f million steps", options, share, meter.Used()/1e6)
		if share > 1+2*network.Tolerance {
			t.Errorf("%+v: bound %.12g, but a design costs %.12g", options, proven.Bound(), searched.Cost())
		}
	}
}
