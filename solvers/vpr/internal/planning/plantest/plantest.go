// Package plantest draws the tiny, awkward planning instances that tests set against enumeration.
package plantest

import (
	"slices"
	"strconv"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

// Tiny draws a valid instance with single paths, in which any feature may meet
// any other. It has bridges, parallel links and ties, and may have no design.
func Tiny(r *rng.Rand) *network.Instance {
	for {
		in := draw(r)
		if in.Validate() == nil && in.Features() != 0 {
			return in
		}
	}
}

func draw(r *rng.Rand) *network.Instance {
	in := &network.Instance{
		Problem:        network.VPR,
		Direction:      network.Direction(r.Intn(3)),
		Protection:     network.Protection(r.Intn(3)),
		MaxUtilization: []float64{0, 0, 0.8}[r.Intn(3)],
	}
	nodes := 3 + r.Intn(3)
	for n := range nodes {
		in.Nodes = append(in.Nodes, network.Node{Name: "n" + strconv.Itoa(n)})
	}
	links := nodes + r.Intn(3)
	if in.Direction == network.Directed {
		links += nodes - 1
	}
	for i := range links {
		l := drawLink(r)
		l.From = i % nodes
		l.To = (l.From + 1 + r.Intn(nodes-1)) % nodes
		in.Links = append(in.Links, l)
	}
	limited := r.Intn(4) == 0
	for range 2 + r.Intn(2) {
		in.Demands = append(in.Demands, network.Demand{From: r.Intn(nodes), To: r.Intn(nodes), Bandwidth: float64(r.Intn(25)) / 2})
		if limited {
			in.MaxHops = append(in.MaxHops, r.Intn(4))
		}
	}
	return in
}

func drawLink(r *rng.Rand) network.Link {
	e := &network.Equipment{SetupCost: float64(r.Intn(2) * r.Intn(20)), InstalledCost: float64(r.Intn(2) * 7)}
	l := network.Link{Curve: network.Curve{Slopes: []float64{float64(r.Intn(2)*r.Intn(4)) / 4}}, Equipment: e}
	continuous := r.Intn(5) == 0
	if continuous || r.Intn(6) == 0 {
		l.Curve = network.Curve{Slopes: []float64{float64(r.Intn(5)), float64(r.Intn(5))}, Breakpoints: []float64{float64(r.Intn(12))}}
	}
	if r.Intn(5) == 0 {
		limit := float64(5 + r.Intn(20))
		l.MaxCapacity = &limit
	}
	if continuous {
		return l
	}
	catalogue := []network.Module{
		{Capacity: 5, Cost: float64(4 + r.Intn(10))},
		{Capacity: 12, Cost: float64(10 + r.Intn(20))},
		{Capacity: 20, Cost: float64(15 + r.Intn(30))},
	}
	e.Modules = slices.DeleteFunc(catalogue, func(network.Module) bool { return r.Intn(3) == 0 })
	e.Installed, e.OneModule = float64(5*r.Intn(3)), r.Intn(4) == 0
	return l
}
