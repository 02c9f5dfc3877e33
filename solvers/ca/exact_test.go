package ca

import (
	"fmt"
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/ca/internal/catest"
)

func TestMain(m *testing.M) {
	testkit.Seed()
	m.Run()
}

func TestExactProvesTheReferenceOptima(t *testing.T) {
	for _, c := range testkit.References(t, network.CA) {
		testkit.Proves(t, c.Instance, "exact", c.Optimum, 1e-7)
		testkit.Proves(t, c.Instance, "auto", c.Optimum, 1e-7)
		if len(c.Instance.Links) <= 6 {
			testkit.Proves(t, c.Instance, "enumerate", c.Optimum, 1e-7)
		}
	}
}

func awkward(t *rapid.T, shape network.Shape, pieces int) *network.Instance {
	coarse := rapid.Bool().Draw(t, "coarse")
	in := &network.Instance{Problem: network.CA, MaxDelay: 0.02, PacketRate: 25 + testkit.Number(t, coarse, 1000)}
	for range rapid.IntRange(1, 6).Draw(t, "links") {
		l := network.Link{Flow: testkit.Number(t, coarse, 80), Curve: testkit.Curve(t, shape, pieces, coarse, 120)}
		for k := 0; k < len(l.Slopes) && l.Slopes[len(l.Slopes)-1] == 0; k++ {
			l.Slopes[k] += 0.5
		}
		if len(in.Links) > 0 && rapid.IntRange(0, 3).Draw(t, "twin") == 3 {
			l = in.Links[0]
		}
		in.Links = append(in.Links, l)
	}
	return in
}

func TestExactMatchesEnumeration(t *testing.T) {
	for _, shape := range []network.Shape{network.Concave, network.Convex, network.Mixed} {
		t.Run(shape.String(), rapid.MakeCheck(func(t *rapid.T) { testkit.MatchesEnumeration(t, awkward(t, shape, 3)) }))
	}
}

func TestRegularNetworksMatchEveryChoiceOfLines(t *testing.T) {
	catest.EachRegular([]int{18}, func(_ string, in *network.Instance) {
		testkit.Proves(t, in, "exact", catest.EveryChoice(in), network.Tolerance)
	})
}

func TestRegularNetworksAreProvenWithinAWorkBudget(t *testing.T) {
	catest.EachRegular([]int{100, 1000, 5000}, func(name string, in *network.Instance) {
		if sol := testkit.Solve(t, in, "auto:work=200"); sol.Status != network.Optimal {
			t.Errorf("%s: not proven after %.2f s, gap %g", name, sol.Seconds, sol.Gap())
		}
	})
}

func TestIdenticalMixedLinksAreProvenWithinAWorkBudget(t *testing.T) {
	in := catest.Regular(2000, 1, 0, 0)
	want := testkit.Solve(t, in, "exact").Cost
	for i := range in.Links {
		l := &in.Links[i]
		l.Slopes, l.Breakpoints = append(l.Slopes, 9), append(l.Breakpoints, 1e6) // out of reach
	}
	testkit.Proves(t, in, "auto:work=20", want, network.Tolerance)
}

func TestAStoppedSearchClaimsNoProof(t *testing.T) {
	mixed := catest.Regular(12, 1, 1, 0)
	mixed.Links[0].Slopes = []float64{0.9, 1}
	for _, in := range []*network.Instance{catest.Regular(12, 1, 1, 0), mixed} {
		optimum, sol := testkit.Solve(t, in, "exact").Cost, testkit.Solve(t, in, "auto:work=0.000001")
		if sol.Status != network.Feasible || sol.LowerBound > optimum || sol.LowerBound < 0.99*optimum {
			t.Errorf("%s with bound %g; the optimum is %g", sol.Status, sol.LowerBound, optimum)
		}
	}
}

// BenchmarkMillionLinks takes each solver's fastest run, since a garbage collection can take longer than the proof.
func BenchmarkMillionLinks(b *testing.B) {
	for _, nodes := range []int{142, 448, 1415} {
		in := testkit.Generate(b, network.CA, "concave", nodes, 1)
		b.Run(fmt.Sprintf("links=%d", len(in.Links)), func(b *testing.B) {
			exact, heuristic := math.Inf(1), math.Inf(1)
			for b.Loop() {
				for range 5 {
					exact = min(exact, testkit.Solve(b, in, "exact").Seconds)
					heuristic = min(heuristic, testkit.Solve(b, in, "lm").Seconds)
				}
			}
			b.ReportMetric(exact/heuristic, "exact/lm")
			b.ReportMetric(exact*1e9/float64(len(in.Links)), "exact-ns/link")
		})
	}
}

func BenchmarkRegular(b *testing.B) {
	for _, n := range []int{100, 1000, 10_000, 100_000} {
		b.Run(fmt.Sprintf("links=%d", n), func(b *testing.B) {
			slowest := 0.0
			for b.Loop() {
				catest.EachRegular([]int{n}, func(_ string, in *network.Instance) { slowest = max(slowest, testkit.Solve(b, in, "exact").Seconds) })
			}
			b.ReportMetric(slowest*1e3, "slowest-ms")
		})
	}
}
