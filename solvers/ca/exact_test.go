package ca

import (
	"fmt"
	"math"
	"math/bits"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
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

// regular builds a network in which every link changes its best line at nearly
// the same level, the optimal one. That makes the choice a subset sum.
func regular(n, types int, spread, noise float64) *network.Instance {
	r, in, roots := rng.New(uint64(n)), &network.Instance{Problem: network.CA, MaxDelay: 0.02}, 0.0
	for i := range n {
		flow := (40 + 7*float64(i%types)) * (1 + spread*r.Float())
		existing := (flow + 3*math.Sqrt(flow)) * (1 + noise*r.Float())
		in.Links = append(in.Links, network.Link{Flow: flow, Curve: network.Curve{Slopes: []float64{1, 0.25}, Breakpoints: []float64{existing}}})
		roots += 0.7137 * math.Sqrt(flow)
	}
	in.PacketRate = roots / 2.25 / in.MaxDelay
	return in
}

func eachRegular(sizes []int, visit func(name string, in *network.Instance)) {
	for _, n := range sizes {
		for _, types := range []int{1, 3} {
			for _, spread := range []float64{0, 1e-6, 1e-3, 1e-2, 1} {
				for _, noise := range []float64{0, 1e-7, 1e-4, 0.1} {
					visit(fmt.Sprintf("n=%d,types=%d,spread=%g,noise=%g", n, types, spread, noise), regular(n, types, spread, noise))
				}
			}
		}
	}
}

// everyChoice returns the optimum of a concave instance, by a Gray code over its links' two lines.
func everyChoice(in *network.Instance) float64 {
	s := newFlipState(in, rng.New(1))
	for code := uint(1); code < 1<<len(in.Links); code++ {
		s.flip(bits.TrailingZeros(code))
	}
	return s.design().Cost
}

func TestRegularNetworksMatchEveryChoiceOfLines(t *testing.T) {
	eachRegular([]int{18}, func(_ string, in *network.Instance) {
		testkit.Proves(t, in, "exact", everyChoice(in), network.Tolerance)
	})
}

// The core gets no good choice to start from here, so a wrong bound or a lost state shows.
func TestEachPartOfTheCoreAlone(t *testing.T) {
	eachRegular([]int{8, 9, 10, 11, 12, 13}, func(name string, in *network.Instance) {
		p := newLines(in)
		level := p.bestLevel()
		excess := everyChoice(in) + level*level*p.budget
		for i := range in.Links {
			own := p.of(i)
			excess -= min(own[0].at(level), own[len(own)-1].at(level))
		}
		if bound := newCore(p, level, 1e3, 0).boundByCount(); bound > excess+1e-9 {
			t.Errorf("%s: the count bounds the excess %g by %g", name, excess, bound)
		}
		c := newCore(p, level, 1e3, 0)
		if c.bundle(); !c.sweep(1<<20, builtin.NewMeter(t.Context(), 0)) || math.Abs(c.gap-excess) > 1e-9 {
			t.Errorf("%s: the sweep ends at %g, want %g", name, c.gap, excess)
		}
	})
}

func TestRegularNetworksAreProvenWithinAWorkBudget(t *testing.T) {
	eachRegular([]int{100, 1000, 5000}, func(name string, in *network.Instance) {
		if sol := testkit.Solve(t, in, "auto:work=200"); sol.Status != network.Optimal {
			t.Errorf("%s: not proven after %.2f s, gap %g", name, sol.Seconds, sol.Gap())
		}
	})
}

func TestIdenticalMixedLinksAreProvenWithinAWorkBudget(t *testing.T) {
	in := regular(2000, 1, 0, 0)
	want := testkit.Solve(t, in, "exact").Cost
	for i := range in.Links {
		l := &in.Links[i]
		l.Slopes, l.Breakpoints = append(l.Slopes, 9), append(l.Breakpoints, 1e6) // out of reach
	}
	testkit.Proves(t, in, "auto:work=20", want, network.Tolerance)
}

func TestAStoppedSearchClaimsNoProof(t *testing.T) {
	mixed := regular(12, 1, 1, 0)
	mixed.Links[0].Slopes = []float64{0.9, 1}
	for _, in := range []*network.Instance{regular(12, 1, 1, 0), mixed} {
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
				eachRegular([]int{n}, func(_ string, in *network.Instance) { slowest = max(slowest, testkit.Solve(b, in, "exact").Seconds) })
			}
			b.ReportMetric(slowest*1e3, "slowest-ms")
		})
	}
}
