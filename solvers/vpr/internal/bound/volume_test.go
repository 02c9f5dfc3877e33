package bound

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/presolve"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/team"
)

func volumeOf(t *testing.T, in *network.Instance, steps int) (*Volume, float64) {
	p := problem.Compile(in)
	v, w := NewVolume(p), team.Solo(t.Context(), p, 0)
	for range steps {
		v.step(cmp.Or(max(0, 1.1*v.value), p.Traffic), w)
	}
	return v, v.value
}

func TestTheVolumeBoundNeverExceedsTheEnumeratedOptimum(t *testing.T) {
	random, share, count := rng.New(1), 0.0, 0.0
	for i := range 600 {
		in, unit := routetest.Any(random), [][2]float64{{1, 1}, {1e-6, 1e6}, {1e9, 1e-9}}[i%3]
		_, optimum := routetest.Enumerated(t, in)
		if math.IsInf(optimum, 1) || optimum == 0 {
			continue
		}
		p := problem.Compile(testkit.Rescaled(in, unit[0], unit[1]))
		w := team.Solo(t.Context(), p, 0.5)
		NewVolume(p).Ascend(w, true)
		if routetest.Above(w.Best.Bound(), optimum) {
			t.Fatalf("case %d: bound %.12g, optimum %.12g", i, w.Best.Bound(), optimum)
		}
		if !p.Moving { // which it leaves out
			share, count = share+w.Best.Bound()/optimum, count+1
		}
	}
	if share < 0.65*count {
		t.Errorf("the bound has %.3f of the optimum on average", share/count)
	}
}

func TestTheVolumeBoundHoldsForSplitDemandsAndIsTheStrongOneForConcaveCosts(t *testing.T) {
	var shares []float64
	for _, c := range slices.Concat(testkit.ModularReferences(t), testkit.References(t, network.VPR)) {
		if len(c.Instance.Nodes) > 9 {
			continue
		}
		r := presolve.Normalize(c.Instance)
		_, got := volumeOf(t, r.Instance, 500)
		if got += r.Constant; got > c.Optimum*(1+1e-6) {
			t.Errorf("%s: bound %g, optimum %g", c.Name, got, c.Optimum)
		}
		if c.Instance.Features() == 0 && c.Instance.Shape() == network.Concave {
			shares = append(shares, got/c.Optimum)
		}
	}
	if slices.Sort(shares); shares[len(shares)/4] < 0.99 {
		t.Errorf("with concave costs, the bound has these shares of the optima: %.3f", shares)
	}
}

// A demand of 3 each way has a link with a module of 100 for 50, and 1 a unit, and a
// dearer one. With continuous capacity the bound would be at most 9.
func TestAPartOfALinkPaysItsWholeCharge(t *testing.T) {
	for direction, want := range map[network.Direction]float64{network.Undirected: 56, network.Duplex: 53} {
		in := &network.Instance{
			Problem: network.VPR, Routing: network.Split, Direction: direction, Nodes: make([]network.Node, 2),
			Links: []network.Link{
				{To: 1, Curve: network.Curve{Slopes: []float64{1}}, Equipment: &network.Equipment{Modules: []network.Module{{Capacity: 100, Cost: 50}}}},
				{To: 1, Curve: network.Curve{Slopes: []float64{0}}, Equipment: &network.Equipment{Modules: []network.Module{{Capacity: 2, Cost: 90}}}},
			},
			Demands: []network.Demand{{To: 1, Bandwidth: 3}, {From: 1, Bandwidth: 3}},
		}
		if v, got := volumeOf(t, in, 1000); got > want*(1+1e-9) || got < 0.995*want || v.Bought[0] < 45 || v.Bought[1] > 5 {
			t.Errorf("%v: bound %g, want %g, with the first link bought: %v", direction, got, want, v.Bought)
		}
	}
}

// Three parallel links cost 1, 2 and 4 a unit. Two copies of a demand need the first two.
func TestTheVolumeBoundCountsBothPathsOfOnePlusOne(t *testing.T) {
	in := &network.Instance{Problem: network.VPR, Protection: network.Dedicated, Nodes: make([]network.Node, 2), Demands: []network.Demand{{To: 1, Bandwidth: 5}}}
	for _, slope := range []float64{1, 2, 4} {
		in.Links = append(in.Links, network.Link{To: 1, Curve: network.Curve{Slopes: []float64{slope}}})
	}
	if _, got := volumeOf(t, in, 300); !testkit.Close(got, 15, 1e-3) {
		t.Errorf("bound %g, want 15", got)
	}
}
