package vpr

import (
	"context"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

func TestKnapsackMatchesEverySubset(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		coarse, shape := rapid.Bool().Draw(t, "coarse"), network.Shape(rapid.IntRange(1, 3).Draw(t, "shape"))
		source, base := testkit.Curve(t, shape, 4, coarse, 30), testkit.Number(t, coarse, 10)
		var weight, price []float64
		for range 9 {
			weight = append(weight, 1+testkit.Number(t, coarse, 12))
			price = append(price, weight[len(weight)-1]*testkit.Number(t, coarse, 2))
		}
		value := func(taken func(i int) float64) float64 {
			load, income := base, 0.0
			for i := range weight {
				load, income = load+taken(i)*weight[i], income+taken(i)*price[i]
			}
			return source.Cost(load) - income
		}
		want := math.Inf(1)
		for set := range 1 << len(weight) {
			want = min(want, value(func(i int) float64 { return float64(set >> i & 1) }))
		}
		l, taken := newLink(source), make([]float64, len(weight))
		got := new(knapsack).solve(&l, base, weight, price, taken)
		if chosen := value(func(i int) float64 { return taken[i] }); math.Abs(got-want) > 1e-9 || math.Abs(chosen-want) > 1e-9 {
			t.Fatalf("bound %g, choice %g, want %g", got, chosen, want)
		}
		if loose := (&knapsack{tolerance: 2}).solve(&l, base, weight, price, taken); loose > want+1e-9 || loose < want-2-1e-9 {
			t.Fatalf("with a tolerance of 2 the bound is %g; the least is %g", loose, want)
		}
	})
}

func TestACurveIsTheLeastOfItsConvexParts(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		source := testkit.Curve(t, network.Mixed, 6, rapid.Bool().Draw(t, "coarse"), 10)
		l := newLink(source)
		for load := 0.0; load < 70; load += 0.5 {
			least := math.Inf(1)
			for _, part := range l.parts {
				least = min(least, part.cost(load))
			}
			if math.Abs(least-source.Cost(load)) > 1e-9 {
				t.Fatalf("%v costs %g at %g, but its parts %g", source, source.Cost(load), load, least)
			}
		}
	})
}

func TestFlipsKeepTheDistancesRight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		w := firstWorker(context.Background(), awkward(t, network.Concave), solvers.Options{}, 0)
		f, fresh := w.newLineFlipper(), w.newLineFlipper()
		f.reset(make([]uint8, len(w.links)))
		for i := 0; i < 30 && len(f.movable) > 0; i++ {
			e := f.movable[w.random.Intn(len(f.movable))]
			f.try(w.random.Between(-10, 30), flip{e, uint8(w.random.Intn(len(w.links[e].parts)))})
			if fresh.reset(f.lines); math.Abs(f.cost-fresh.cost) > 1e-8 {
				t.Fatalf("cost %g after %d flips, want %g", f.cost, i+1, fresh.cost)
			}
		}
	})
}

func TestLengtheningAFreeLinkKeepsTheDistancesRight(t *testing.T) {
	in := &network.Instance{Problem: network.VPR, Nodes: make([]network.Node, 4), Demands: []network.Demand{{From: 2, To: 0, Bandwidth: 5}}}
	for e, slope := range []float64{1, 0.5, 1, 0} {
		in.Links = append(in.Links, network.Link{From: e, To: (e + 1) % 4, Curve: network.Curve{Slopes: []float64{slope}}})
	}
	in.Links = append(in.Links, network.Link{From: 3, To: 1, Curve: network.Curve{Slopes: []float64{0.5, 0}, Breakpoints: []float64{10}}})
	f := firstWorker(context.Background(), in, solvers.Options{}, 0).newLineFlipper()
	f.reset([]uint8{0, 0, 0, 0, 1})
	if f.try(math.Inf(1), flip{4, 0}); f.cost != 5 {
		t.Errorf("cost %g, want 5", f.cost)
	}
}

// Heuristics usually hand the trees the optimum, and then even a tree that cuts
// off too much ends with the right answer. Here each has only a cost to beat.
func TestTheTreesFindTheOptimumThemselves(t *testing.T) {
	for _, c := range testkit.References(t, network.VPR) {
		w := firstWorker(context.Background(), c.Instance, solvers.Options{}, 0)
		w.best.cost, w.best.bound, w.meter = c.Optimum*1.00001, 0, builtin.NewMeter(context.Background(), 0)
		if w.concave {
			w.searchLines(true)
		} else if s, root := w.newPathSearch(); s != nil {
			s.nextPause = math.Inf(1)
			s.explore(root, 0, true)
		}
		if !testkit.Close(w.best.cost, c.Optimum, 1e-7) {
			t.Errorf("%s: cost %.10g, want %.10g", c.Name, w.best.cost, c.Optimum)
		}
	}
}

func TestCostGrain(t *testing.T) {
	in := &network.Instance{
		Links:   []network.Link{{Curve: network.Curve{Slopes: []float64{0.3, 1.2}, Breakpoints: []float64{10}}}},
		Demands: []network.Demand{{Bandwidth: 4}, {Bandwidth: 0}},
	}
	round := costGrain(in)
	in.Demands = slices.Concat(in.Demands, []network.Demand{{Bandwidth: 2.0000001}})
	if !testkit.Close(round, 0.6, 1e-12) || costGrain(in) != 0 {
		t.Errorf("grains %g and %g, want 0.6 and 0", round, costGrain(in))
	}
}
