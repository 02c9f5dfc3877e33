package report

import (
	"testing"

	"example.com/brownfield/experiments/internal/tally"
)

// sample has 20 patterns with a proven optimum of 100, on which each solver has the cost that its function gives.
func sample(solvers []string, costs ...func(pattern float64) float64) *tally.Grid {
	g := &tally.Grid{Solvers: solvers, Repeats: 1}
	for pattern := range 20 {
		c := tally.Case{Size: 3, Reference: tally.Run{Cost: 100, Bound: 100, Done: true, Proven: true}}
		for _, cost := range costs {
			c.Runs = append(c.Runs, tally.Run{Cost: cost(float64(pattern)), Done: true})
		}
		g.Cases = append(g.Cases, c)
	}
	return g
}

func TestRankingNamesOnlyWhatTheTestsShow(t *testing.T) {
	solvers := []string{"control", "near", "best", "poor"}
	g := sample(solvers,
		func(p float64) float64 { return 101 + p },
		func(p float64) float64 { return 100 + max(0, p-17)/10 }, // misses twice
		func(float64) float64 { return 100 },
		func(p float64) float64 { return 150 + p },
	)
	want := "`best` has the least mean excess over all sizes, 0%, and is not significantly better than `near`. Better than control: `near`, `best`. Worse: `poor`."
	if got := (Gaps{Solvers: solvers, Control: "control"}).ranking(g); got != want {
		t.Errorf("got %s", got)
	}
}

func TestAWiderToleranceMakesMoreTies(t *testing.T) {
	g := sample([]string{"a", "b"}, func(p float64) float64 { return 100 + p }, func(float64) float64 { return 105 })
	for tolerance, want := range map[float64]string{1e-9: "5 / 1 / 14", 0.02: "3 / 5 / 12"} {
		if got := counts(duelWithin(g, "a", "b", tolerance)); got != want {
			t.Errorf("within %g: %s, want %s", tolerance, got, want)
		}
	}
}
