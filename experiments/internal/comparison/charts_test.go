package comparison

import (
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/brownfield/experiments/internal/tally"
)

func TestAProfileCountsEveryInstanceButTheFailures(t *testing.T) {
	g := &tally.Grid{Solvers: []string{"a", "b"}, Repeats: 1}
	for _, costs := range [][2]float64{{0, 0}, {2, 4}, {3, 1}, {5, math.Inf(1)}} {
		g.Cases = append(g.Cases, tally.Case{Runs: []tally.Run{{Cost: costs[0], Done: true}, {Cost: costs[1], Done: true}}})
	}
	series := Page{Grid: g}.profile("", "cost", tally.Cost).Series
	for i, want := range [][2][]float64{
		{{1, 1, 1, 3, 3, 3}, {0, 0, 75, 75, 100, 100}},
		{{1, 1, 1, 2, 2, 3}, {0, 0, 50, 50, 75, 75}},
	} {
		if s := series[i]; !slices.Equal(s.X, want[0]) || !slices.Equal(s.Y, want[1]) {
			t.Errorf("%s: %v and %v, want %v", s.Name, s.X, s.Y, want)
		}
	}
}

func TestPlotsThatWouldShowNothingAreLeftOut(t *testing.T) {
	for _, c := range []struct {
		size    int
		seconds float64
		want    string
	}{
		{4, 0.1, "targets-time profile-cost profile-time quality-size quality-time"},
		{3, 0.1, "targets-time profile-cost profile-time quality-time"},
		{4, 1, "targets-time profile-cost quality-size"},
	} {
		runs := []tally.Run{{Cost: 1, Seconds: c.seconds, Done: true}}
		g := &tally.Grid{Solvers: []string{"a"}, Repeats: 1, Cases: []tally.Case{{Size: 3, Runs: runs}, {Size: c.size, Runs: runs}}}
		var drawn []string
		for _, chart := range (Page{Grid: g, Timeline: tally.Timeline{Grid: g}, TimeLimit: time.Second}).charts(summarise(g)) {
			if len(chart.Series) > 0 {
				drawn = append(drawn, chart.name)
			}
		}
		if got := strings.Join(drawn, " "); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}
