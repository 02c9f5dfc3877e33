package tally

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"example.com/brownfield/internal/rng"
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

func TestARefutedProofDoesNotCount(t *testing.T) {
	c := Case{Reference: Run{Cost: 9, Bound: 7, Done: true}, Runs: []Run{{Cost: 10, Bound: 10, Done: true, Proven: true}}}
	if cost, bound, proven := c.Best(); cost != 9 || bound != 7 || proven {
		t.Errorf("got %g, %g, %t", cost, bound, proven)
	}
}

func TestATimelineAveragesFromWhenEveryRunHasADesign(t *testing.T) {
	run := func(cost, seconds float64) []Run { return []Run{{Cost: cost, Seconds: seconds, Done: true}} }
	best := Run{Cost: 100, Done: true}
	g := &Grid{Solvers: []string{"a"}, Repeats: 1, Cases: []Case{
		{Reference: best, Runs: run(100, 9.9)},
		{Reference: best, Runs: run(110, 0.099)},
		{Reference: best, Runs: []Run{{Cost: math.Inf(1), Seconds: 99, Done: true, Failed: true}}},
	}}
	timeline := Timeline{g, map[[2]int][]Step{{0, 0}: {{0.00099, 200}, {0.0099, 130}, {0.99, 100}}}}
	// Student's quantile for two instances is 12.71, and their standard errors are 10 and 5.
	seconds, gaps := timeline.Gaps(0)
	if got := fmt.Sprintf("%.3g %.3g", seconds, gaps); got != "[0.1 1 10] [{20 0 147} {5 0 68.5} {5 0 68.5}]" {
		t.Errorf("gaps: %s", got)
	}
	// Of nine pairs, the second run reaches two and the failed one none.
	seconds, shares := timeline.Reached(0, []float64{50, 20, 0})
	if got := fmt.Sprintf("%.3g %.3g", seconds, shares); got != "[0.01 0.1 1 10] [11.1 33.3 55.6 55.6]" {
		t.Errorf("targets: %s", got)
	}
}

// Pairs are counted here one by one, at each time that the timeline names.
func TestReachedTargetsAgreeWithCounting(t *testing.T) {
	r, targets := rng.New(1), []float64{0, 5.5, 20.5, 60.5}
	for range 100 {
		g := &Grid{Solvers: []string{"a", "b"}, Repeats: 2, Cases: make([]Case, 3)}
		timeline := Timeline{g, map[[2]int][]Step{}}
		for i := range 3 * 4 {
			var steps []Step
			for cost, at := 200.0, 1e-4; len(steps) == 0 || cost > 130 && r.Intn(5) > 0; {
				cost, at = max(100, cost-float64(1+r.Intn(80))), at*(1+9*r.Float())
				steps = append(steps, Step{at, cost})
			}
			c, last := &g.Cases[i/4], steps[len(steps)-1]
			c.Reference, c.Runs = Run{Cost: 100, Done: true}, append(c.Runs, Run{Cost: last.Cost, Seconds: last.Seconds, Done: true})
			timeline.Steps[[2]int{i / 4, i % 4}] = steps
		}
		seconds, shares := timeline.Reached(1, targets)
		for j, at := range seconds {
			count := 0.0
			for run, steps := range timeline.Steps {
				for _, target := range targets {
					if run[1] >= 2 && slices.ContainsFunc(steps, func(s Step) bool { return s.Seconds <= at && s.Cost <= 100+target }) {
						count++
					}
				}
			}
			if want := 100 * count / 24; math.Abs(shares[j]-want) > 1e-9 {
				t.Fatalf("%g%% after %g s, want %g%%", shares[j], at, want)
			}
		}
	}
}
