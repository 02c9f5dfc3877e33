package vpr

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/solvers"
)

// BenchmarkSmallInstances reports the slowest proof among 2000 instances of 9 nodes.
func BenchmarkSmallInstances(b *testing.B) {
	for _, cost := range []string{"convex", "concave"} {
		b.Run(cost, func(b *testing.B) {
			slowest := 0.0
			for b.Loop() {
				for seed := range 2000 {
					slowest = max(slowest, testkit.Solve(b, testkit.Generate(b, network.VPR, cost, 9, seed), "exact").Seconds)
				}
			}
			b.ReportMetric(1e3*slowest, "slowest-ms")
		})
	}
}

func searchFor(b *testing.B, in *network.Instance, limit time.Duration) *network.Solution {
	spec := testkit.Must(solvers.Parse(network.VPR, "search"))(b)
	return testkit.Must(spec.Run(b.Context(), in, solvers.Options{Seed: 1, TimeLimit: limit}))(b)
}

// BenchmarkSearchReferences reports the worst excess over a reference optimum after one second.
func BenchmarkSearchReferences(b *testing.B) {
	worst := 0.0
	for b.Loop() {
		for _, c := range testkit.References(b, network.VPR) {
			worst = max(worst, searchFor(b, c.Instance, time.Second).Cost/c.Optimum-1)
		}
	}
	b.ReportMetric(100*worst, "worst-excess-%")
}

// BenchmarkSearchLarge runs for 10 s. The baselines are the costs that 5 to 8 s of plain local search reach.
func BenchmarkSearchLarge(b *testing.B) {
	for _, c := range []struct {
		name     string
		baseline float64
	}{
		{"convex-N20", 1840.21}, {"convex-N30", 4048.60}, {"convex-N50", 11138.14}, {"convex-N100", 35081.70},
		{"concave-N20", 1088.47}, {"concave-N30", 1778.91}, {"concave-N50", 3264.17}, {"concave-N100", 8121.67},
	} {
		b.Run(c.name, func(b *testing.B) {
			in := testkit.Must(formats.ReadFile("testdata/vpr-"+c.name+".json.gz", formats.Options{}))(b).Instance
			for b.Loop() {
				sol := searchFor(b, in, 10*time.Second)
				b.ReportMetric(sol.Cost, "cost")
				b.ReportMetric(100*sol.Gap(), "gap-%")
				b.ReportMetric(sol.Cost/c.baseline, "cost/baseline")
				b.ReportMetric(sol.Cost/testkit.Solve(b, in, "sp:case=5").Cost, "cost/sp")
			}
		})
	}
}

// BenchmarkConvexProofs gives auto 10 s on each of 20 instances of 30 nodes, with sorted slopes, which are the hard ones.
func BenchmarkConvexProofs(b *testing.B) {
	spec := testkit.Must(solvers.Parse(network.VPR, "auto"))(b)
	for b.Loop() {
		proven, seconds := 0.0, []float64{}
		for seed := range uint64(20) {
			in := testkit.Must(gen.New(network.VPR, gen.Options{Nodes: 30, Cost: "convex", Slopes: "sorted", Seed: 1000 + seed}))(b)
			sol := testkit.Must(spec.Run(b.Context(), in, solvers.Options{Seed: 1}))(b)
			if sol.Status == network.Optimal {
				proven++
			}
			seconds = append(seconds, sol.Seconds)
		}
		slices.Sort(seconds)
		b.ReportMetric(proven, "proven")
		b.ReportMetric(seconds[len(seconds)/2], "median-s")
	}
}

// BenchmarkOperationsReferences reports the slowest proof of the 60 cases with paths, and how many optima auto misses in one second.
func BenchmarkOperationsReferences(b *testing.B) {
	auto := testkit.Must(solvers.Parse(network.VPR, "auto"))(b)
	exact := testkit.Must(solvers.Parse(network.VPR, "exact"))(b)
	for b.Loop() {
		slowest, missed := time.Duration(0), 0.0
		for _, c := range testkit.OperationsReferences(b, false) {
			began := time.Now()
			_, _ = exact.Run(b.Context(), c.Instance, solvers.Options{Seed: 1}) // a test checks its answers
			slowest = max(slowest, time.Since(began))
			sol, err := auto.Run(b.Context(), c.Instance, solvers.Options{Seed: 1, TimeLimit: time.Second})
			if c.Optimum > 0 && (err != nil || !testkit.Close(sol.Cost, c.Optimum, 1e-6)) {
				missed++
			}
		}
		b.ReportMetric(1e3*slowest.Seconds(), "slowest-ms")
		b.ReportMetric(missed, "missed")
	}
}

// BenchmarkNodeFailures gives auto 10 s on real networks under shared protection. BROWNFIELD_NETWORKS names their folder.
func BenchmarkNodeFailures(b *testing.B) {
	folder := os.Getenv("BROWNFIELD_NETWORKS")
	if folder == "" {
		b.Skip("BROWNFIELD_NETWORKS is not set")
	}
	for _, c := range []struct {
		file    string
		options formats.Options
	}{
		{"sndlib/germany50.txt", formats.Options{Protect: "shared", Fail: "nodes", MaxStretch: "1.5"}},
		{"zoo/Cogentco.graphml", formats.Options{Protect: "shared", Fail: "nodes", Modules: "1000=10,4000=25", Demands: "gravity:1", Direction: "duplex"}},
	} {
		b.Run(filepath.Base(c.file), func(b *testing.B) {
			in := testkit.Must(formats.ReadFile(filepath.Join(folder, c.file), c.options))(b).Instance
			for b.Loop() {
				began, first := time.Now(), time.Duration(0)
				opt := solvers.Options{Seed: 1, TimeLimit: 10 * time.Second, Progress: func(_, _ float64) { first = cmp.Or(first, time.Since(began)) }}
				sol := testkit.Must(testkit.Must(solvers.Parse(network.VPR, "auto"))(b).Run(b.Context(), in, opt))(b)
				b.ReportMetric(first.Seconds(), "first-design-s")
				b.ReportMetric(time.Since(began).Seconds(), "total-s")
				b.ReportMetric(100*sol.Gap(), "gap-%")
			}
		})
	}
}
