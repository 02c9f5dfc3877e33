package comparison

import (
	"strings"
	"testing"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/results"
)

func TestOnlyMoreProcessorThanWallTimeMeansSeveralCores(t *testing.T) {
	g := &tally.Grid{Solvers: []string{"brief", "overruns", "parallel"}, Repeats: 1, Cases: []tally.Case{{}}}
	for _, times := range [][2]float64{{0.01, 0.002}, {2, 2}, {3, 1}} {
		r := &results.Record{Cost: new(1.0), Seconds: min(1, times[1]), CPUSeconds: times[0], WallSeconds: times[1]}
		g.Cases[0].Runs = append(g.Cases[0].Runs, tally.Of(r))
	}
	if got := (Page{Grid: g}).unfairness(); len(got) != 1 || !strings.Contains(got[0], "parallel kept several cores busy, up to 3.0") {
		t.Errorf("got %q", got)
	}
}
