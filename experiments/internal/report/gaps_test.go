package report

import (
	"strings"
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
	want := "`best` has the least mean excess over all sizes, 0%, and is not significantly better than `near`. Significantly better than the control (`control`): `near`, `best`. Significantly worse: `poor`."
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

func TestTheSettingIsChosenByTheTuningAlone(t *testing.T) {
	costing := func(cost float64) func(float64) float64 { return func(float64) float64 { return cost } }
	solvers := []string{"a1", "a2", "b"}
	runs := Runs{
		"tuning":   sample(solvers, costing(120), costing(110), costing(100)),
		"compared": sample(solvers, costing(101), costing(130), costing(105)),
	}
	body := Tuned{
		Gaps:   Gaps{Experiment: "compared", Control: "b", Tested: true},
		Tuning: Tuning{Experiment: "tuning", Methods: []Contender{{Name: "a", Settings: solvers[:2]}, {Name: "b", Settings: solvers[2:]}}},
	}
	if facts := body.build(Section{}, runs).Facts; facts["a"] != "30%" || facts["a against b"] != "wins on 0 patterns and loses on 20" {
		t.Error(facts)
	}
}

func TestVeryGoodPerformanceIsRefutedOnlyBeyondDoubt(t *testing.T) {
	for want, cost := range map[Verdict]func(float64) float64{
		Reproduced:    func(p float64) float64 { return 100 + p/2 },
		Partly:        func(p float64) float64 { return 101 + p },
		NotReproduced: func(p float64) float64 { return 110 + p },
	} {
		body := Gaps{Experiment: "x", Solvers: []string{"a"}, VeryGood: "a"}
		if got := body.build(Section{}, Runs{"x": sample(body.Solvers, cost)}).Claims[0]; got.Verdict != want {
			t.Errorf("got %+v, want %s", got, want)
		}
	}
}

func TestTheFindingOnTheCLibraryFollowsItsCounts(t *testing.T) {
	for want, counts := range map[string][2]int{"against the C library's starts: they lie further from": {1, 5}, "evidence for": {4, 2}, "undecided": {3, 3}} {
		if got := (CRandFit{}).finding(counts[0], counts[1], 6); !strings.Contains(got, want) {
			t.Errorf("%v: %s", counts, got)
		}
	}
}

func TestPrintedTimesAreScaledToOurs(t *testing.T) {
	theirs := printedTable{{"size", "average", "maximum", "variance"}, {"1", "10", "20", "100"}, {"2", "30", "40", "400"}}
	scaled, factor := scaledToOurs(theirs, times{sizes: []float64{1, 2}, averages: []float64{2, 2}})
	if factor != 10 || scaled.averages[1] != 3 || scaled.maxima[1] != 4 || scaled.variances[1] != 4 {
		t.Errorf("%+v, by %g", scaled, factor)
	}
}
