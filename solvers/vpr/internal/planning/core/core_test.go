package core

import (
	"context"
	"errors"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/planning"
	"example.com/brownfield/solvers/vpr/internal/planning/plantest"
)

func TestTheCoreHasTheOptimumOfTheWhole(t *testing.T) {
	random, ctx, smaller := rng.New(1), context.Background(), 0
	for i := range 1500 {
		in := plantest.Tiny(random)
		if i%2 == 0 {
			twin := in.Clone().Links[0]
			twin.Equipment.Installed = 0
			in.Links = append(in.Links, twin)
		}
		c := of(in)
		if c == nil {
			continue
		}
		smaller++
		whole, wholeErr := planning.Enumerate(ctx, in, solvers.Options{})
		sol, err := First(planning.Enumerate)(ctx, in, solvers.Options{})
		if err != nil || wholeErr != nil {
			if !errors.Is(err, network.ErrInfeasible) || !errors.Is(wholeErr, network.ErrInfeasible) {
				t.Fatalf("case %d: %v, and on the whole %v", i, err, wholeErr)
			}
			continue
		}
		want := testkit.Must(network.Audit(in, whole))(t).Cost
		got := testkit.Must(network.Audit(in, sol))(t).Cost
		inCore := testkit.Must(network.Audit(c.instance, c.restrict(sol)))(t).Cost
		if !testkit.Close(got, want, 1e-12) || !testkit.Close(inCore, want, 1e-12) {
			t.Fatalf("case %d: %g from the core and %g in it, want %g", i, got, inCore, want)
		}
	}
	if smaller < 300 {
		t.Errorf("only %d instances have a smaller core", smaller)
	}
}
