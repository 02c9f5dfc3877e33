package tally

import (
	"math"
	"testing"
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
