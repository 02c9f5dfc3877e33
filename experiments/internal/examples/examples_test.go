package examples

import (
	"testing"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	_ "example.com/brownfield/solvers/cd"
	_ "example.com/brownfield/solvers/vpr"
)

func TestTheLemmaFailsOnlyIfNoLinkSettles(t *testing.T) {
	if got := Lemma(); got.Claims[0].Verdict != report.NotReproduced || got.Facts["caught"] != "link 1 is caught at 4 and link 2 is caught at 2.5" {
		t.Error(got.Claims, got.Facts)
	}
	settling := tryLemma([]network.Curve{
		{Slopes: []float64{1.21, 1, 0.01}, Breakpoints: []float64{4, 20}},
		{Slopes: []float64{16, 1, 0.81}, Breakpoints: []float64{2, 4}},
	})
	if settling.Claims[0].Verdict != report.Reproduced {
		t.Error(settling.Claims, settling.Facts)
	}
}

func TestEveryOptimumOfTheTriangleIsNamed(t *testing.T) {
	if got := designNames(testkit.Must(solveTriangle(0, 0, leanDesigns()))(t).optima...); got != "(14, 32) or (16, 31)" {
		t.Error(got)
	}
}

// That holds for any optima, whatever solver found them.
func TestDearerMovesGiveFewerMovesAndDearerCapacity(t *testing.T) {
	for _, shape := range []string{"convex", "concave"} {
		designs := testkit.Must(reroute(t.Context(), shape, 1))(t)
		for i, d := range designs[1:] {
			if before := designs[i]; !d.proven || d.moved > before.moved || d.cost < before.cost*(1-network.Tolerance) {
				t.Errorf("%s: %+v follows %+v", shape, d, before)
			}
		}
		if free, frozen := designs[0], designs[len(movePrices)]; frozen.moved != 0 || free.moved == 0 || designs[len(movePrices)-1].moved == free.moved {
			t.Errorf("%s: the price has no effect in %+v", shape, designs)
		}
	}
}
