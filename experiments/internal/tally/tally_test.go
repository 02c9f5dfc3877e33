package tally

import (
	"math"
	"testing"

	"example.com/brownfield/results"
)

func TestSummariesSeparateProvenFromBestKnownAndCountFailures(t *testing.T) {
	run := func(cost float64) Run { return Run{Cost: cost, Done: true, Failed: math.IsInf(cost, 1)} }
	proven := Run{Cost: 10, Bound: 10, Done: true, Proven: true}
	g := &Grid{Solvers: []string{"a", "b"}, Repeats: 1, Cases: []Case{
		{Reference: proven, Runs: []Run{run(10 + 1e-9), run(10)}},
		{Reference: proven, Runs: []Run{run(13), run(math.Inf(1))}},
		{Reference: Run{Cost: 12, Bound: 8, Done: true}, Runs: []Run{run(10), run(11)}},
	}}
	a, b := g.Summarise("a"), g.Summarise("b")
	if a.Proven != 2 || a.Optimal.Value != 50 || math.Round(a.BestKnown.Value) != 67 || math.Abs(a.Ratio.Value-1.1) > 1e-12 || a.Worst != 1.3 || math.Abs(a.Gap-(300.0/13+20)/3) > 1e-9 {
		t.Errorf("a: %+v", a)
	}
	if b.Failed != 1 || b.Optimal.Value != 50 || !math.IsInf(b.Ratio.Value, 1) || !math.IsInf(b.Worst, 1) || math.Abs(b.RatioIfValid-1.05) > 1e-12 {
		t.Errorf("b: %+v", b)
	}
	if d := g.Duel("a", "b"); d != (Duel{Better: 2, Same: 1, P: 0.5, Winner: -1}) {
		t.Errorf("duel: %+v", d)
	}
}

func TestSizesAreSortedAndRepeatsAveraged(t *testing.T) {
	g := &Grid{Solvers: []string{"a", "b"}, Repeats: 2}
	for _, size := range []int{6, 3, 6} {
		c := Case{Size: size}
		for _, cost := range []float64{1, 1, 1, 3} {
			c.Runs = append(c.Runs, Of(&results.Record{Status: "feasible", Cost: &cost}))
		}
		g.Cases = append(g.Cases, c)
	}
	parts := g.BySize()
	if b := parts[1].Summarise("b"); len(parts) != 2 || parts[0].Size() != 3 || b.Runs != 4 || b.BestKnown.Value != 50 || b.Ratio.Value != 2 {
		t.Errorf("%d sizes, and b: %+v", len(parts), b)
	}
	if d := g.Duel("b", "a"); d != (Duel{Worse: 3, P: 0.25, Winner: 1}) {
		t.Errorf("duel: %+v", d)
	}
}

func TestAQuickFailureTakesTheTimeLimit(t *testing.T) {
	if run := Of(&results.Record{Status: results.Failed, Seconds: 0.1, TimeLimit: 10}); run.Seconds != 10 {
		t.Errorf("got %+v", run)
	}
}
