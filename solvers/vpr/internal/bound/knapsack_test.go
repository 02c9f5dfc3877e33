package bound

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/price"
)

func TestMain(m *testing.M) {
	testkit.Seed()
	m.Run()
}

func TestKnapsackMatchesEverySubset(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		coarse, shape := rapid.Bool().Draw(t, "coarse"), network.Shape(rapid.IntRange(1, 3).Draw(t, "shape"))
		source, base := testkit.Curve(t, shape, 4, coarse, 30), testkit.Number(t, coarse, 10)
		var weight, fee []float64
		for range 9 {
			weight = append(weight, 1+testkit.Number(t, coarse, 12))
			fee = append(fee, weight[len(weight)-1]*testkit.Number(t, coarse, 2))
		}
		value := func(taken func(i int) float64) float64 {
			load, income := base, 0.0
			for i := range weight {
				load, income = load+taken(i)*weight[i], income+taken(i)*fee[i]
			}
			return source.Cost(load) - income
		}
		want := math.Inf(1)
		for set := range 1 << len(weight) {
			want = min(want, value(func(i int) float64 { return float64(set >> i & 1) }))
		}
		l, taken := price.NewLink(source), make([]float64, len(weight))
		got := new(knapsack).solve(&l, base, weight, fee, taken)
		if chosen := value(func(i int) float64 { return taken[i] }); math.Abs(got-want) > 1e-9 || math.Abs(chosen-want) > 1e-9 {
			t.Fatalf("bound %g, choice %g, want %g", got, chosen, want)
		}
		if loose := (&knapsack{tolerance: 2}).solve(&l, base, weight, fee, taken); loose > want+1e-9 || loose < want-2-1e-9 {
			t.Fatalf("with a tolerance of 2 the bound is %g; the least is %g", loose, want)
		}
	})
}
