package experiments

import (
	"context"
	"math"
	"slices"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

func twoPrices(d0, d1, existing float64) network.Curve {
	return network.Curve{Slopes: []float64{d0, d1}, Breakpoints: []float64{existing}}
}

func node(name string, x, y float64) network.Node {
	return network.Node{Name: name, Position: &network.Point{X: x, Y: y}}
}

// triangle is the network of §3.7.2, with 400-bit packets.
func triangle(flow float64, slopes [2]float64) *network.Instance {
	return &network.Instance{
		Problem: network.CA, MaxDelay: 0.02, PacketRate: (40 + 40 + flow) / 0.4,
		Nodes: []network.Node{node("A", 0, 0), node("B", 1, 1.7), node("C", 2, 0)},
		Links: []network.Link{
			{From: 0, To: 1, Flow: 40, Curve: twoPrices(1, 1, 52)},
			{From: 1, To: 2, Flow: 40, Curve: twoPrices(1, 1, 52)},
			{From: 2, To: 0, Flow: flow, Curve: twoPrices(slopes[0], slopes[1], 52)},
		},
	}
}

func solveThreeNodes() (report.ThreeNodes, error) {
	example := report.ThreeNodes{Network: triangle(40, [2]float64{1, 1})}
	enumerate, err := solvers.Parse(network.CA, "enumerate")
	for _, slopes := range [][2]float64{{1, 0.2}, {1, 0.5}, {5, 1}, {10, 1}} {
		capacity := func(flow float64) float64 {
			var sol *network.Solution
			if err == nil {
				sol, err = enumerate.Run(context.Background(), triangle(flow, slopes), solvers.Options{})
			}
			if err != nil {
				return math.NaN()
			}
			return sol.Capacities[2]
		}
		s := report.Sweep{Slopes: slopes}
		for flow := 10.0; flow <= 60; flow += 0.5 {
			s.Flows, s.Capacities = append(s.Flows, flow), append(s.Capacities, capacity(flow))
		}
		low, high := s.Flows[0], s.Flows[len(s.Flows)-1]
		for high-low > 1e-9 {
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

// ring is the network of §4.6.2. Link i leads from node i to the next.
func ring(vx float64, curve network.Curve) *network.Instance {
	in := &network.Instance{Problem: network.VPR, Nodes: []network.Node{node("A", 0, 1), node("B", 1, 1), node("C", 1, 0), node("D", 0, 0)}}
	for a := range in.Nodes {
		in.Links = append(in.Links, network.Link{From: a, To: (a + 1) % len(in.Nodes), Curve: curve})
		for b := a + 1; b < len(in.Nodes); b++ {
			in.Demands = append(in.Demands, network.Demand{From: a, To: b, Bandwidth: 2})
		}
	}
	in.Demands[0].Bandwidth = vx
	return in
}

// ringRouting sends each demand one way round or the other, by the bits of code from the highest.
func ringRouting(in *network.Instance, code int) *network.Solution {
	sol, n := &network.Solution{Routes: make([][]int, len(in.Demands))}, len(in.Nodes)
	for k, d := range in.Demands {
		backwards := code>>(len(in.Demands)-1-k)&1 == 1
		if d.From == 1 && d.To == 3 { // the report lists this pair's way through A first
			backwards = !backwards
		}
		for at := d.From; at != d.To; {
			link := at
			if at = (at + 1) % n; backwards {
				link = (link + n - 1) % n
				at = link
			}
			sol.Routes[k] = append(sol.Routes[k], link)
		}
	}
	return sol
}

// solveRing has the checker price every routing, for both shapes and several Vx.
func solveRing() (*report.Ring, error) {
	example := &report.Ring{Network: ring(0, twoPrices(1, 1, 4))}
	example.Routings = 1 << len(example.Network.Demands)
	var optimal []int // codes
	for i, curve := range []network.Curve{twoPrices(0.5, 1, 4), twoPrices(1, 0.5, 4)} {
		for _, vx := range []float64{0.5, 1, 1.5, 2, 2.5, 4, 10} {
			in, costs := ring(vx, curve), make([]float64, example.Routings)
			for code := range costs {
				var err error
				if costs[code], _, err = network.Check(in, ringRouting(in, code)); err != nil {
					return nil, err
				}
			}
			trial := report.Trial{Shape: []string{"convex", "concave"}[i], Vx: vx}
			for code, cost := range costs {
				if cost <= slices.Min(costs)*(1+network.Tolerance) {
					trial.Optimal, optimal = append(trial.Optimal, code), append(optimal, code)
				}
			}
			example.Trials = append(example.Trials, trial)
		}
	}
	slices.Sort(optimal)
	optimal = slices.Compact(optimal)
	for _, trial := range example.Trials {
		for i, code := range trial.Optimal {
			trial.Optimal[i] = slices.Index(optimal, code)
		}
	}
	for _, code := range optimal {
		sol := ringRouting(example.Network, code)
		_, loads, err := network.Check(example.Network, sol)
		if err != nil {
			return nil, err
		}
		example.Patterns = append(example.Patterns, report.Pattern{Routes: sol.Routes, Loads: loads})
	}
	return example, nil
}
