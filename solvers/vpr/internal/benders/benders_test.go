package benders_test

import (
	"testing"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/benders"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/presolve"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

// search starts from shortest paths, and stops at the target or after some millions of steps.
func search(t *testing.T, in *network.Instance, target, work float64) float64 {
	t.Helper()
	r := presolve.Normalize(in)
	p := problem.Compile(r.Instance)
	w := routetest.Started(p, work)
	w.Raise(target - r.Constant)
	benders.New(mip.New(p), w).Run(w)
	design, cost := w.Best.Routing()
	if checked := testkit.Must(network.Audit(r.Instance, p.Solution(design)))(t).Cost; checked != cost {
		t.Fatalf("the incumbent costs %g, not %g", checked, cost)
	}
	return r.Constant + cost
}

func TestFindsTheSplitReferenceOptimaInAnyUnits(t *testing.T) {
	const tolerance = 1e-6
	for _, c := range testkit.ModularReferences(t) {
		if c.Instance.Routing != network.Split || !benders.Suits(problem.Compile(presolve.Normalize(c.Instance).Instance)) {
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
