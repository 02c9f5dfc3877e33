package experiments

import (
	"context"
	"os"
	"regexp"
	"strconv"
	"testing"
	"time"

	"example.com/brownfield/experiments/internal/runner"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
)

func renderNothing(context.Context, *runner.Plan, runner.Settings) error { return nil }

// record runs a comparison with its records on disk, and returns the time that took and the solvers' share of it.
func record(b *testing.B, c Comparison, s Settings) (total, solving float64) {
	e := testkit.Must(c.experiment(runner.Settings(s)))(b)
	p := testkit.Must(runner.NewPlan(runner.Settings(s), []*experiment{e}))(b)
	start := time.Now()
	if err := runner.Execute(b.Context(), p, runner.Settings(s), s.Out, renderNothing); err != nil {
		b.Fatal(err)
	}
	total = time.Since(start).Seconds()
	for _, c := range e.Grid.Cases {
		for _, run := range append([]tally.Run{c.Reference}, c.Runs...) {
			solving += run.Seconds
		}
	}
	return total, solving
}

// BenchmarkOverhead counts all but the solvers: generating, checking and recording.
func BenchmarkOverhead(b *testing.B) {
	c := Comparison{Problem: network.CA, Nodes: []int{5}, Patterns: 20_000, Solvers: []string{"lm", "lm:case=2", "lm:case=3"}}
	for b.Loop() {
		total, solving := record(b, c, Settings{Out: b.TempDir(), Workers: 1})
		b.ReportMetric((total-solving)*1e6/float64(4*c.Patterns), "µs/run")
	}
}

func BenchmarkTwoWorkers(b *testing.B) {
	c := Comparison{Problem: network.VPR, Generator: convex, Nodes: []int{8}, Patterns: 2000, Solvers: []string{"sp", "sp:case=5"}}
	for b.Loop() {
		one, _ := record(b, c, Settings{Out: b.TempDir(), Workers: 1})
		two, _ := record(b, c, Settings{Out: b.TempDir(), Workers: 2})
		b.ReportMetric(one/two, "speed-up")
	}
}

// BenchmarkMillionRecords writes them, reads them back and makes the tables and plots.
func BenchmarkMillionRecords(b *testing.B) {
	c := Comparison{Problem: network.CA, Nodes: []int{3, 4}, Patterns: 125_000, Solvers: []string{"lm", "lm:case=2", "lm:draw=interval", "exact"}}
	s := Settings{Out: b.TempDir()}
	record(b, c, s)
	for b.Loop() {
		if err := Compare(b.Context(), c, s); err != nil {
			b.Fatal(err)
		}
	}
	status, _ := os.ReadFile("/proc/self/status") // only Linux tells
	if m := regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status); m != nil {
		b.ReportMetric(testkit.Must(strconv.ParseFloat(string(m[1]), 64))(b)/1000, "peak-MB")
	}
}
