package examples

import (
	"slices"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/network"
)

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
			link, next := at, (at+1)%n
			if backwards {
				link = (at + n - 1) % n
				next = link
			}
			sol.Routes[k] = append(sol.Routes[k], link)
			at = next
		}
	}
	return sol
}

// Ring has the checker price every routing, for both shapes and several Vx, and runs VPR_SP on each.
func Ring() (*report.Ring, error) {
	example := &report.Ring{Network: ring(0, twoPrices(1, 1, 4))}
	example.Routings = 1 << len(example.Network.Demands)
	var codes []int // of the routings that are ever optimal
	for _, curve := range []network.Curve{twoPrices(0.5, 1, 4), twoPrices(1, 0.5, 4)} {
		for _, vx := range []float64{0.5, 1, 1.5, 2, 2.5, 4, 10} {
			trial, err := tryRing(ring(vx, curve), example.Routings)
			if err != nil {
				return nil, err
			}
			example.Trials = append(example.Trials, trial)
			codes = append(codes, trial.Optimal...)
		}
	}
	slices.Sort(codes)
	codes = slices.Compact(codes)
	for i := range example.Trials {
		trial := &example.Trials[i]
		for j, code := range trial.Optimal {
			trial.Optimal[j] = slices.Index(codes, code)
		}
		trial.Case1.Pattern = slices.Index(codes, trial.Case1.Pattern)
		trial.Case5.Pattern = slices.Index(codes, trial.Case5.Pattern)
	}
	for _, code := range codes {
		sol := ringRouting(example.Network, code)
		_, loads, err := network.Check(example.Network, sol)
		if err != nil {
			return nil, err
		}
		example.Patterns = append(example.Patterns, report.Pattern{Routes: sol.Routes, Loads: loads})
	}
	return example, nil
}

// tryRing returns a trial that names routings by their codes.
func tryRing(in *network.Instance, routings int) (trial report.Trial, err error) {
	trial = report.Trial{Shape: in.Shape().String(), Vx: in.Demands[0].Bandwidth}
	costs := make([]float64, routings)
	for code := range costs {
		if costs[code], _, err = network.Check(in, ringRouting(in, code)); err != nil {
			return trial, err
		}
	}
	optimum := slices.Min(costs)
	for code, cost := range costs {
		if cost <= optimum*(1+network.Tolerance) {
			trial.Optimal = append(trial.Optimal, code)
		}
	}
	for spec, found := range map[string]*report.Found{"sp:case=1": &trial.Case1, "sp:case=5": &trial.Case5} {
		sol, err := solve(in, spec)
		if err != nil {
			return trial, err
		}
		*found = report.Found{Pattern: -1, Ratio: sol.Cost / optimum}
		for code := range costs {
			if slices.EqualFunc(ringRouting(in, code).Routes, sol.Routes, slices.Equal) {
				found.Pattern = code
			}
		}
	}
	return trial, nil
}
