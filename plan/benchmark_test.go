package plan_test

import (
	"fmt"
	"strconv"
	"testing"
	"time"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

// wideNetwork has 5000 nodes in a ring with chords, 10,000 links and 50,000 demands.
func wideNetwork(link network.Link) *formats.Input {
	const nodes, demands, longestChord = 5000, 50_000, 200
	in, random := &network.Instance{Problem: network.VPR}, rng.New(1)
	for n := range nodes {
		in.Nodes = append(in.Nodes, network.Node{Name: strconv.Itoa(n)})
		for _, step := range []int{1, 2 + random.Intn(longestChord)} {
			link.From, link.To = n, (n+step)%nodes
			in.Links = append(in.Links, link)
		}
	}
	for range demands {
		in.Demands = append(in.Demands, network.Demand{From: random.Intn(nodes), To: random.Intn(nodes), Bandwidth: random.Between(1, 5)})
	}
	return &formats.Input{Instance: in, Growth: 1.4}
}

// BenchmarkTimeLimit reports the time that a whole plan takes, the baseline included, over its limit.
func BenchmarkTimeLimit(b *testing.B) {
	const limit = 4 * time.Second
	modules := &network.Equipment{Installed: 200, Modules: []network.Module{{Capacity: 100, Cost: 10}, {Capacity: 400, Cost: 25}}}
	for name, link := range map[string]network.Link{
		"concave": {Curve: network.Curve{Slopes: []float64{1, 0.25}, Breakpoints: []float64{200}}},
		"convex":  {Curve: network.Curve{Slopes: []float64{1, 4}, Breakpoints: []float64{200}}},
		"modules": {Curve: network.Curve{Slopes: []float64{0}}, Equipment: modules},
	} {
		for _, years := range []int{0, 5} {
			b.Run(fmt.Sprintf("%s/years=%d", name, years), func(b *testing.B) {
				input := wideNetwork(link)
				for b.Loop() {
					solve(b, input, plan.Options{TimeLimit: limit, Years: years})
				}
				b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/limit.Seconds(), "time/limit")
			})
		}
	}
}
