package examples

import (
	"math"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/network"
)

// The flows on link 3 of the 3-node example, in kbit/s: a range around the jumps, and far more digits than are printed.
const (
	firstFlow     = 10.0
	lastFlow      = 60.0
	flowStep      = 0.5
	jumpPrecision = 1e-9
)

// triangle is the network of §3.7.2, with 400-bit packets.
func triangle(flow float64, slopes [2]float64) *network.Instance {
	return &network.Instance{
		Problem:    network.CA,
		MaxDelay:   0.02,
		PacketRate: (40 + 40 + flow) / 0.4,
		Nodes:      []network.Node{node("A", 0, 0), node("B", 1, 1.7), node("C", 2, 0)},
		Links: []network.Link{
			{From: 0, To: 1, Flow: 40, Curve: twoPrices(1, 1, 52)},
			{From: 1, To: 2, Flow: 40, Curve: twoPrices(1, 1, 52)},
			{From: 2, To: 0, Flow: flow, Curve: twoPrices(slopes[0], slopes[1], 52)},
		},
	}
}

// ThreeNodes finds the flows at which link 3's optimal capacity jumps.
func ThreeNodes() (report.ThreeNodes, error) {
	example := report.ThreeNodes{Network: triangle(40, [2]float64{1, 1})}
	var err error
	for _, slopes := range [][2]float64{{1, 0.2}, {1, 0.5}, {5, 1}, {10, 1}} {
		capacity := func(flow float64) float64 {
			var sol *network.Solution
			if err == nil {
				sol, err = solve(triangle(flow, slopes), "enumerate")
			}
			if err != nil {
				return math.NaN()
			}
			return sol.Capacities[2]
		}
		s := report.Sweep{Slopes: slopes}
		for flow := firstFlow; flow <= lastFlow; flow += flowStep {
			s.Flows = append(s.Flows, flow)
			s.Capacities = append(s.Capacities, capacity(flow))
		}
		low, high := s.Flows[0], s.Flows[len(s.Flows)-1]
		for high-low > jumpPrecision {
			if middle := (low + high) / 2; capacity(middle) < example.Network.Links[2].Existing() {
				low = middle
			} else {
				high = middle
			}
		}
		s.Jump, s.Below, s.Above = low, capacity(low), capacity(high)
		example.Sweeps = append(example.Sweeps, s)
	}
	return example, err
}
