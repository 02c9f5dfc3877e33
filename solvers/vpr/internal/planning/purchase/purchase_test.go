package purchase_test

import (
	"math"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/planning/board"
	"example.com/brownfield/solvers/vpr/internal/planning/mip"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/purchase"
	"example.com/brownfield/solvers/vpr/internal/planning/start"
)

// search starts from shortest paths, and stops at the target or after some millions of steps.
func search(t *testing.T, in *network.Instance, target, work float64) float64 {
	t.Helper()
	m := model.New(in)
	b := board.New(m, nil)
	first, err := start.Shortest(t.Context(), m, m.UnitPrices(), 1)
	if err != nil {
		t.Fatal(err)
	}
	b.Offer(testkit.Must(m.Audit(first))(t), first)
	b.Raise(target)
	purchase.New(mip.New(m), rng.New(1)).Run(b, builtin.NewMeter(t.Context(), work), math.Inf(1))
	design, cost := b.Best()
	if checked := testkit.Must(m.Audit(design))(t); checked != cost {
		t.Fatalf("the board's design costs %g, not %g", checked, cost)
	}
	return cost
}

func TestFindsTheSplitReferenceOptimaInAnyUnits(t *testing.T) {
	const tolerance = 1e-6
	for _, c := range testkit.ModularReferences(t) {
		if c.Instance.Routing != network.Split {
			continue
		}
		for _, unit := range []float64{1, 1e-6, 1e9} {
			optimum := c.Optimum * unit
			cost := search(t, testkit.Rescaled(c.Instance, unit, 1), optimum*(1+tolerance), 50)
			if !testkit.Close(cost, optimum, 2*tolerance) {
				t.Errorf("%s in units of %g: cost %.10g, optimum %.10g", c.Name, unit, cost, optimum)
			}
		}
	}
}
