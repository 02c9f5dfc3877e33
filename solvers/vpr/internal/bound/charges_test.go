package bound

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/work"
)

func unlimited() work.Meter { return builtin.NewMeter(context.Background(), 0) }

// chargesOf returns the best bound of a series of passes, with clusters of a size or, for zero, oriented.
func chargesOf(in *network.Instance, size, passes int) float64 {
	c := NewCharges(problem.Compile(in), unlimited(), rng.New(1), make([]float64, len(in.Links)))
	if size == 0 {
		c.Orient()
	} else {
		c.Group(size)
	}
	best := math.Inf(-1)
	for range passes {
		best = max(best, c.Pass())
	}
	return best
}

func TestChargesNeverExceedTheEnumeratedOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := routetest.Awkward(t, network.Concave)
		optimum := routetest.Optimum(in)
		for _, unit := range routetest.Units {
			for size := range 4 {
				got := chargesOf(testkit.Rescaled(in, unit.Traffic, unit.Prices), size, 40) / (unit.Traffic * unit.Prices)
				if !(got <= optimum*(1+1e-12)+1e-12) {
					t.Fatalf("size %d in units %v: bound %.15g, optimum %.15g", size, unit, got, optimum)
				}
			}
		}
	})
}

func TestChargesComeCloseToTheReferenceOptima(t *testing.T) {
	for _, c := range testkit.References(t, network.VPR) {
		if c.Instance.Shape() != network.Concave {
			continue
		}
		for _, size := range []int{0, 1} {
			if got := chargesOf(c.Instance, size, 100); got > c.Optimum*(1+1e-7) || got < 0.9*c.Optimum {
				t.Errorf("%s, size %d: bound %g, optimum %g", c.Name, size, got, c.Optimum)
			}
		}
	}
}

// On a ring whose links cost 1 to open and then nothing, all but one must open.
// Half of each is enough for the plain bound.
func TestOnlyOrientedChargesSeeThatARingNeedsATree(t *testing.T) {
	const nodes = 12
	in := &network.Instance{Problem: network.VPR, Nodes: make([]network.Node, nodes)}
	for n := range nodes {
		in.Links = append(in.Links, network.Link{From: n, To: (n + 1) % nodes, Curve: network.Curve{Slopes: []float64{1, 0}, Breakpoints: []float64{1}}})
		for m := range n {
			in.Demands = append(in.Demands, network.Demand{From: m, To: n, Bandwidth: 1})
		}
	}
	plain, oriented := chargesOf(in, 1, 300), chargesOf(in, 0, 1000)
	if plain > nodes/2+1e-9 || plain < 0.9*nodes/2 || oriented > nodes-1+1e-9 || oriented < 0.75*(nodes-1) {
		t.Errorf("bounds %g and %g, want nearly %d and %d", plain, oriented, nodes/2, nodes-1)
	}
}
