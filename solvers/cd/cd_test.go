package cd

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/cd/internal/bound"
	"example.com/brownfield/solvers/cd/internal/hierarchy"
	"example.com/brownfield/solvers/internal/builtin"
)

func run(ctx context.Context, spec string, in *network.Instance) (*network.Solution, error) {
	solver, err := solvers.Parse(network.CD, spec)
	if err != nil {
		return nil, err
	}
	return solver.Run(ctx, in, solvers.Options{Seed: 1})
}

func generated(t testing.TB, nodes int, cost string, seed uint64) *network.Instance {
	return testkit.Must(gen.New(network.CD, gen.Options{Nodes: nodes, Cost: cost, Seed: seed}))(t)
}

// mostTried is the most circuits that bruteForce gives a link.
const mostTried = 6

// tiny draws four links with any overflows and shapes, in any order. Each has a limit of at most mostTried.
func tiny(t *rapid.T) *network.Instance {
	const links = 4
	in := &network.Instance{Problem: network.CD, Links: make([]network.Link, links)}
	order := rapid.Permutation([]int{0, 1, 2, 3}).Draw(t, "order")
	slope := rapid.SampledFrom([]float64{1, 0.3, 0, 0.7, 1.9, 40})
	for k, i := range order {
		c := &network.Circuits{Traffic: rapid.SampledFrom([]float64{1.3, 0.6, 0, 0.02, 2.4}).Draw(t, "traffic")}
		for _, next := range order[k+1:] {
			if rapid.Bool().Draw(t, "overflows") {
				c.Overflow = append(c.Overflow, next)
			}
		}
		if c.Final() {
			c.MaxBlocking = rapid.SampledFrom([]float64{0.1, 0.02, 0.5}).Draw(t, "blocking")
		}
		in.Links[i] = network.Link{
			Circuits:    c,
			MaxCapacity: new(mostTried - rapid.SampledFrom([]float64{0, 0, 0, 0, 1, 2.5, 4, 6}).Draw(t, "below")),
			Curve: network.Curve{
				Slopes:      rapid.SliceOfN(slope, 2, 2).Draw(t, "slopes"),
				Breakpoints: []float64{float64(rapid.IntRange(0, 12).Draw(t, "halves")) / 2},
			},
		}
	}
	return in
}

// bruteForce has the checker price every design, final links included. It returns +Inf if none is feasible.
func bruteForce(in *network.Instance, sol *network.Solution, best float64) float64 {
	i := len(sol.Capacities)
	if i == len(in.Links) {
		if cost, _, err := network.Check(in, sol); err == nil {
			return min(best, cost)
		}
		return best
	}
	for x := 0.0; x <= *in.Links[i].MaxCapacity; x++ {
		best = bruteForce(in, &network.Solution{Capacities: append(sol.Capacities, x)}, best)
	}
	return best
}

func near(a, b float64) bool { return math.Abs(a-b) <= network.Tolerance*b }

func TestProofsAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		in := tiny(r)
		if err := in.Validate(); err != nil {
			r.Fatal(err)
		}
		want := bruteForce(in, &network.Solution{}, math.Inf(1))
		for _, spec := range []string{"enumerate", "auto"} {
			switch sol, err := run(t.Context(), spec, in); {
			case math.IsInf(want, 1) && errors.Is(err, network.ErrInfeasible):
			case err != nil || sol.Status != network.Optimal || !near(sol.Cost, want):
				r.Fatalf("%s: %+v, %v; want %g", spec, sol, err, want)
			}
		}
		if sol, err := run(t.Context(), "smooth", in); err == nil && sol.Status == network.Optimal || err != nil && !errors.Is(err, network.ErrNotFound) {
			r.Fatalf("smooth: %+v, %v", sol, err)
		}
		floor := 0.0
		for _, part := range hierarchy.Split(in) {
			const tooHigh = 1000 // so that nothing but the relaxation holds the bound down
			floor += bound.New(part, tooHigh, builtin.NewMeter(t.Context(), 0)).Value
		}
		if floor > want {
			r.Fatalf("the bound %g is above the optimum %g", floor, want)
		}
	})
}

// unpruned tries all circuits on the high-usage links up to a number, with no bound.
func unpruned(d *hierarchy.Design, links []int, most float64) float64 {
	if len(links) == 0 {
		return d.Cost()
	}
	best := math.Inf(1)
	for x := 0.0; x <= most; x++ {
		d.Set(links[0], x)
		d.Keep()
		best = min(best, unpruned(d, links[1:], most))
	}
	return best
}

func TestPruningLosesNothingWithoutLimits(t *testing.T) {
	for seed, cost := range []string{"convex", "concave", "mixed"} {
		in := generated(t, 4, cost, uint64(seed))
		for _, l := range in.Links {
			l.Circuits.Traffic /= 4
			l.Breakpoints[0] /= 4
		}
		part := hierarchy.Split(in)[0]
		start := hierarchy.NewDesign(part, make([]float64, len(part)), builtin.NewMeter(t.Context(), 0))
		want := unpruned(start, part.HighUsage(), 20)
		if sol := testkit.Must(run(t.Context(), "enumerate", in))(t); !near(sol.Cost, want) || sol.Status != network.Optimal {
			t.Errorf("%s: %+v, want %g", cost, sol, want)
		}
	}
}

func triangle(scale float64) *network.Instance {
	link := func(existing float64, c network.Circuits) network.Link {
		c.Traffic *= scale
		return network.Link{Circuits: &c, Curve: network.Curve{Slopes: []float64{0.5, 1}, Breakpoints: []float64{existing * scale}}}
	}
	return &network.Instance{Problem: network.CD, Links: []network.Link{
		link(8, network.Circuits{Traffic: 10, Overflow: []int{1, 2}}),
		link(10, network.Circuits{Traffic: 8, MaxBlocking: 0.01}),
		link(10, network.Circuits{Traffic: 5, MaxBlocking: 0.01}),
	}}
}

func TestATriangleOfTenThousandErlangs(t *testing.T) {
	if testing.Short() {
		t.Skip("prices ten thousand designs")
	}
	in := triangle(1000)
	part := hierarchy.Split(in)[0]
	want := unpruned(hierarchy.NewDesign(part, make([]float64, 3), builtin.NewMeter(t.Context(), 0)), []int{0}, 10_500)
	for spec, excess := range map[string]float64{"enumerate": network.Tolerance, "auto": network.Tolerance, "smooth:width=0.001": 1e-3} {
		if sol := testkit.Must(run(t.Context(), spec, in))(t); sol.Cost < want || sol.Cost > want*(1+excess) {
			t.Errorf("%s: %+v, want %g", spec, sol, want)
		}
	}
}

func TestExtremePricesAreProvenToo(t *testing.T) {
	for _, slopes := range [][]float64{{0, 0}, {0, 1e15}, {1e-30, 1e-30}, {1e40, 0}} {
		for link := range 3 {
			in := triangle(1)
			in.Links[link].Slopes = slopes
			part := hierarchy.Split(in)[0]
			want := unpruned(hierarchy.NewDesign(part, make([]float64, 3), builtin.NewMeter(t.Context(), 0)), []int{0}, 200)
			if sol := testkit.Must(run(t.Context(), "auto", in))(t); !near(sol.Cost, want) || sol.Status != network.Optimal {
				t.Errorf("%v on link %d: %+v, want %g", slopes, link, sol, want)
			}
		}
	}
}

func TestPartsAreProvenOneByOne(t *testing.T) {
	const copies = 30
	in := &network.Instance{Problem: network.CD}
	for n := range copies {
		one := triangle(1)
		one.Links[0].Circuits.Overflow = []int{3*n + 1, 3*n + 2}
		in.Links = append(in.Links, one.Links...)
	}
	want := copies * testkit.Must(run(t.Context(), "enumerate", triangle(1)))(t).Cost
	if sol := testkit.Must(run(t.Context(), "enumerate", in))(t); !near(sol.Cost, want) || sol.Status != network.Optimal {
		t.Errorf("%+v, want %g", sol, want)
	}
}

func TestSmoothIsNearTheOptimum(t *testing.T) {
	const patterns = 10
	excess := 0.0
	for seed := range uint64(patterns) {
		in := generated(t, 4, "convex", seed)
		excess += testkit.Must(run(t.Context(), "smooth", in))(t).Cost/testkit.Must(run(t.Context(), "enumerate", in))(t).Cost - 1
	}
	if mean := excess / patterns; mean < 0 || mean > 0.02 {
		t.Errorf("the mean excess is %g", mean)
	}
}

func TestALargerNetworkGetsABoundButNoProof(t *testing.T) {
	in := generated(t, 9, "convex", 1)
	const spec = "auto:work=100"
	sol, rounded := testkit.Must(run(t.Context(), spec, in))(t), testkit.Must(run(t.Context(), "smooth", in))(t)
	if sol.Status != network.Feasible || sol.Cost >= rounded.Cost || sol.Gap() > 0.1 {
		t.Errorf("%+v, and smooth costs %g", sol, rounded.Cost)
	}
	if again := testkit.Must(run(t.Context(), spec, in))(t); !slices.Equal(again.Capacities, sol.Capacities) {
		t.Error("a budget of work gave two designs")
	}
	if _, err := run(t.Context(), "enumerate", in); err == nil || !strings.Contains(err.Error(), "too large to enumerate") {
		t.Errorf("enumerate: %v", err)
	}
}

func TestAStoppedSolverHasADesignAndClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in := generated(t, 5, "convex", 1)
	for _, spec := range []string{"auto", "enumerate", "smooth"} {
		if sol := testkit.Must(run(ctx, spec, in))(t); sol.Status != network.Feasible {
			t.Errorf("%s: %+v", spec, sol)
		}
	}
	in = generated(t, 4, "convex", 1)
	optimum := testkit.Must(run(t.Context(), "enumerate", in))(t).Cost
	for work := 0.01; work < 10; work *= 1.5 {
		sol := testkit.Must(run(t.Context(), fmt.Sprint("auto:work=", work), in))(t)
		if sol.LowerBound > optimum*(1+network.Tolerance) {
			t.Errorf("with work=%g: %+v, but the optimum is %g", work, sol, optimum)
		}
	}
}

func BenchmarkFiftyNodes(b *testing.B) {
	in := generated(b, 50, "convex", 1)
	for _, spec := range []string{"smooth", "auto:work=1e6"} {
		b.Run(spec, func(b *testing.B) {
			var sol *network.Solution
			for b.Loop() {
				sol = testkit.Must(run(b.Context(), spec, in))(b)
			}
			b.ReportMetric(sol.Cost, "cost")
			b.ReportMetric(sol.LowerBound, "bound")
		})
	}
}
