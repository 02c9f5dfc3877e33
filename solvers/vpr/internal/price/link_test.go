package price

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
)

func TestMain(m *testing.M) {
	testkit.Seed()
	m.Run()
}

func TestACurveIsTheLeastOfItsConvexParts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		source := testkit.Curve(t, network.Mixed, 6, rapid.Bool().Draw(t, "coarse"), 10)
		l := NewLink(source)
		for load := 0.0; load < 70; load += 0.5 {
			least := math.Inf(1)
			for _, part := range l.Parts {
				least = min(least, part.Cost(load))
			}
			if math.Abs(least-source.Cost(load)) > 1e-9 {
				t.Fatalf("%v costs %g at %g, but its parts %g", source, source.Cost(load), load, least)
			}
		}
	})
}

func TestCostGrain(t *testing.T) {
	in := &network.Instance{
		Links:   []network.Link{{Curve: network.Curve{Slopes: []float64{0.3, 1.2}, Breakpoints: []float64{10}}}},
		Demands: []network.Demand{{Bandwidth: 4}, {Bandwidth: 0}},
	}
	round := Grain(in)
	in.Demands = slices.Concat(in.Demands, []network.Demand{{Bandwidth: 2.0000001}})
	if !testkit.Close(round, 0.6, 1e-12) || Grain(in) != 0 {
		t.Errorf("grains %g and %g, want 0.6 and 0", round, Grain(in))
	}
}

// Shortest paths are found at these prices, and break on one that rounding has made negative.
func TestMarginalCostsOnAFreePieceAreNeverNegative(t *testing.T) {
	l := NewLink(network.Curve{Slopes: []float64{0.7, 0}, Breakpoints: []float64{0.3}})
	for i := 1.0; i < 100; i++ {
		if least, most := l.MarginalRange(i/7, 20, 1/i); least < 0 || most < least {
			t.Fatalf("at a load of %g, the range is %g to %g", i/7, least, most)
		}
	}
}

func TestSplitLoadsHaveNoGrain(t *testing.T) {
	in := &network.Instance{Routing: network.Split, Links: []network.Link{{Curve: network.Curve{Slopes: []float64{2}}}}, Demands: []network.Demand{{Bandwidth: 3}}}
	if got := Grain(in); got != 0 {
		t.Errorf("grain %g, want none", got)
	}
}
