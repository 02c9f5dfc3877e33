package vpr

import (
	"context"
	"strconv"
	"testing"
	"time"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// grids returns square grids that no link joins, each with ten random demands for a node.
func grids(count, side int, slopes []float64) *network.Instance {
	in, random, size := &network.Instance{Problem: network.VPR}, rng.New(1), side*side
	link := func(from, to int) {
		curve := network.Curve{Slopes: slopes, Breakpoints: []float64{random.Between(100, 2000)}}
		in.Links = append(in.Links, network.Link{From: from, To: to, Curve: curve})
	}
	for n := range count * size {
		in.Nodes = append(in.Nodes, network.Node{Name: strconv.Itoa(n)})
		if n%side > 0 {
			link(n-1, n)
		}
		if n%size >= side {
			link(n-side, n)
		}
		for range 10 {
			in.Demands = append(in.Demands, network.Demand{From: n, To: n - n%size + random.Intn(size), Bandwidth: random.Between(1, 10)})
		}
	}
	return in
}

var slopesByShape = map[string][]float64{"convex": {0.25, 1}, "concave": {1, 0.25}}

func TestALargeNetworkGetsAFairDesignWithNoTimeAtAll(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for shape, slopes := range slopesByShape {
		in, fewest := grids(2, 24, slopes), 0
		for _, d := range in.Demands {
			rows, columns := d.From/24-d.To/24, d.From%24-d.To%24
			fewest += max(rows, -rows) + max(columns, -columns)
		}
		for _, name := range []string{"auto", "search", "exact", "sp", "restarts"} {
			spec := testkit.Must(solvers.Parse(network.VPR, name))(t)
			sol, hops := testkit.Must(spec.Run(ended, in, solvers.Options{}))(t), 0
			for _, route := range sol.Routes {
				hops += len(route)
			}
			// With all shortest paths, it did not stop. A bound from some of them would be wrong.
			if hops <= fewest || hops > fewest*3/2 || sol.LowerBound > 0 {
				t.Errorf("%s, %s: %d hops, of at least %d, and a bound of %g", shape, name, hops, fewest, sol.LowerBound)
			}
		}
	}
}

// BenchmarkTimeLimit reports the share of 4 s that is taken on 5041 nodes, 9940 links and 50,410 demands.
func BenchmarkTimeLimit(b *testing.B) {
	const limit = 4 * time.Second
	for shape, slopes := range slopesByShape {
		in := grids(1, 71, slopes)
		for _, name := range []string{"auto", "exact", "sp"} {
			b.Run(shape+"/"+name, func(b *testing.B) {
				spec := testkit.Must(solvers.Parse(network.VPR, name))(b)
				for b.Loop() {
					start := time.Now()
					sol := testkit.Must(spec.Run(b.Context(), in, solvers.Options{TimeLimit: limit}))(b)
					b.ReportMetric(float64(time.Since(start))/float64(limit), "time/limit")
					b.ReportMetric(100*sol.Gap(), "gap-%")
				}
			})
		}
	}
}
