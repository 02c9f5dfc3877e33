package vpr

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/enumeration"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// floydLoads routes by Floyd and Warshall's algorithm, for networks without parallel links or ties.
func floydLoads(in *network.Instance, length []float64) []float64 {
	n := len(in.Nodes)
	dist, via := make([][]float64, n), make([][][]int32, n)
	for a := range n {
		dist[a], via[a] = slices.Repeat([]float64{math.Inf(1)}, n), make([][]int32, n)
	}
	for e, l := range in.Links {
		dist[l.From][l.To], dist[l.To][l.From], via[l.From][l.To], via[l.To][l.From] = length[e], length[e], []int32{int32(e)}, []int32{int32(e)}
	}
	for m := range n {
		for a := range n {
			for b := range n {
				if d := dist[a][m] + dist[m][b]; d < dist[a][b] {
					dist[a][b], via[a][b] = d, slices.Concat(via[a][m], via[m][b])
				}
			}
		}
	}
	load := make([]float64, len(length))
	for _, d := range in.Demands {
		for _, e := range via[d.From][d.To] {
			load[e] += d.Bandwidth
		}
	}
	return load
}

func TestVPRSPFollowsThePseudocode(t *testing.T) {
	for seed := range 100 {
		in := testkit.Generate(t, network.VPR, []string{"convex", "concave"}[seed%2], 8, seed)
		d, length := newDescent(t.Context(), in, rng.New(1), -1), make([]float64, len(in.Links))
		drawSlopes(in.Links, d.random, length)
		d.run(slices.Clone(length))
		want := math.Inf(1)
		for load := floydLoads(in, length); price.Total(in.Links, load) < want; load = floydLoads(in, length) {
			want = price.Total(in.Links, load)
			for e, l := range in.Links {
				length[e] = l.Slopes[0]
				if load[e] > l.Existing() {
					length[e] = l.Slopes[1]
				}
			}
		}
		if got := d.bestCost; !testkit.Close(got, want, 1e-12) {
			t.Fatalf("seed %d: cost %g, want %g", seed, got, want)
		}
	}
}

func TestThetaWeighsTheSlopesOnABreakpoint(t *testing.T) {
	l := &network.Link{Curve: network.Curve{Slopes: []float64{1, 3}, Breakpoints: []float64{4}}}
	fixed, random := &descent{theta: 0.25}, &descent{theta: -1, random: rng.New(1)}
	a, b := random.slope(l, 4), random.slope(l, 4)
	if fixed.slope(l, 4) != 1.5 || fixed.slope(l, 3.9) != 1 || fixed.slope(l, 4.1) != 3 || a == b || min(a, b) < 1 || max(a, b) > 3 {
		t.Errorf("fixed %g, random %g and %g", fixed.slope(l, 4), a, b)
	}
}

// With concave costs, an optimum is the shortest paths at some choice of slopes.
func TestEveryStartFindsConcaveOptima(t *testing.T) {
	for seed := range 30 {
		in := testkit.Generate(t, network.VPR, "concave", 6, seed)
		testkit.Proves(t, in, "exact", testkit.Solve(t, in, "starts").Cost, network.Tolerance)
	}
}

// So few random starts would miss some.
func TestEveryStartIsTriedIfTheCapAllows(t *testing.T) {
	for seed := range 5000 {
		in := testkit.Generate(t, network.VPR, "convex", 3+seed%2, seed)
		tight, loose := testkit.Solve(t, in, fmt.Sprint("starts:cap=", 1<<len(in.Links))), testkit.Solve(t, in, "starts:cap=200")
		if tight.Cost != loose.Cost {
			t.Fatalf("seed %d: %g with just enough starts, and %g with more", seed, tight.Cost, loose.Cost)
		}
	}
}

func TestSearchComesCloseOnEveryReferenceCase(t *testing.T) {
	for _, c := range testkit.References(t, network.VPR) {
		if sol := testkit.Solve(t, c.Instance, "search:work=30"); sol.Cost > 1.001*c.Optimum || sol.LowerBound > c.Optimum*(1+1e-7) || sol.LowerBound < 0.9*c.Optimum {
			t.Errorf("%s: cost %g, bound %g, optimum %g", c.Name, sol.Cost, sol.LowerBound, c.Optimum)
		}
	}
}

func TestManyDemandsAreBalanced(t *testing.T) {
	in := testkit.Generate(t, network.VPR, "convex", 14, 1)
	whole := testkit.Solve(t, in, "exact").Cost
	for k := range in.Demands {
		in.Demands[k].Bandwidth /= 100
	}
	in.Demands = slices.Repeat(in.Demands, 100)
	if sol := testkit.Solve(t, in, "search:work=60"); sol.Gap() > 0.002 || sol.Cost > whole {
		t.Errorf("cost %g with gap %g; unsplit, the optimum is %g", sol.Cost, sol.Gap(), whole)
	}
}

func TestAWorkBudgetGivesOneAnswerOnAnyNumberOfCores(t *testing.T) {
	for _, cost := range []string{"convex", "concave"} {
		in, spec := testkit.Generate(t, network.VPR, cost, 40, 1), testkit.Must(solvers.Parse(network.VPR, "auto:work=20"))(t)
		var first *network.Solution
		for _, workers := range []int{1, 2, 2, 5} {
			sol := testkit.Must(spec.Run(context.Background(), in, solvers.Options{Seed: 3, Workers: workers}))(t)
			sol.Seconds = 0
			if first == nil {
				first = sol
			}
			if diff := cmp.Diff(first, sol); diff != "" || sol.Status != network.Feasible {
				t.Fatalf("%s on %d workers is %s:\n%s", cost, workers, sol.Status, diff)
			}
		}
	}
}

func TestACancelledRunReturnsItsBestDesign(t *testing.T) {
	for _, name := range []string{"auto", "exact", "search"} {
		ctx, cancel := context.WithCancel(context.Background())
		in, heard, proven := testkit.Generate(t, network.VPR, "convex", 40, 1), 0.0, 0.0
		sol := testkit.Must(testkit.Must(solvers.Parse(network.VPR, name))(t).Run(ctx, in, solvers.Options{Progress: func(cost, bound float64) {
			heard, proven = cost, bound
			if bound > 0.9*cost {
				cancel()
			}
		}}))(t)
		cancel()
		if sol.Status != network.Feasible || sol.Gap() > 0.1 || !testkit.Close(sol.Cost, heard, 1e-12) || sol.LowerBound != proven {
			t.Errorf("%s: %s at %g, gap %g; the last report was %g", name, sol.Status, sol.Cost, sol.Gap(), heard)
		}
	}
}

func TestLinksThatCannotGrow(t *testing.T) {
	line := func(slope float64) network.Curve { return network.Curve{Slopes: []float64{slope}} }
	in := &network.Instance{
		Problem: network.VPR, Nodes: []network.Node{{Name: "A"}, {Name: "B"}},
		Links:   []network.Link{{To: 1, Curve: line(1), MaxCapacity: new(7.0)}, {To: 1, Curve: line(10)}},
		Demands: []network.Demand{{To: 1, Bandwidth: 5}, {To: 1, Bandwidth: 4}, {To: 1, Bandwidth: 3.0000001}},
	}
	testkit.Proves(t, in, "exact", 5+70.000001, 1e-12)
	in.Links[1].MaxCapacity = new(4.0)
	_, err := testkit.Must(solvers.Parse(network.VPR, "auto"))(t).Run(context.Background(), in, solvers.Options{})
	if !errors.Is(err, network.ErrInfeasible) || !strings.HasPrefix(err.Error(), "no design fits") {
		t.Errorf("got %v", err)
	}
}

func TestEnumerationRefusesAtOnce(t *testing.T) {
	for _, nodes := range []int{9, 60} {
		_, err := enumeration.Solve(context.Background(), testkit.Generate(t, network.VPR, "convex", nodes, 1), solvers.Options{})
		if err == nil || !strings.Contains(err.Error(), "use exact") {
			t.Errorf("%d nodes: got %v", nodes, err)
		}
	}
}
