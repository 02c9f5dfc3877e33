package gen

import (
	"cmp"
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

const (
	maxFlow  = 80   // kbit/s
	maxDelay = 0.02 // seconds

	// packetBits is the mean packet length that fits the report's tables.
	packetBits = 400
)

// packetNetwork draws the fully connected network of §3.7.1. Its existing
// capacities are the optimal ones (Eq. 3.18) for old flows at linear prices.
func packetNetwork(o Options, structure, traffic *rng.Rand) *network.Instance {
	n := o.Nodes * (o.Nodes - 1) / 2
	packet := cmp.Or(o.PacketBits, packetBits) / 1000 // kbit

	existing, spare := make([]float64, n), make([]float64, n)
	var oldTotal, roots float64
	for i := range n {
		flow, price := structure.Between(0, maxFlow), structure.Between(0, maxSlope)
		existing[i], spare[i] = flow, math.Sqrt(flow/price)
		oldTotal += flow
		roots += float64(spare[i] * price)
	}
	level := roots / (oldTotal / packet * maxDelay)
	for i := range existing {
		existing[i] += float64(level * spare[i])
	}

	links := make([]network.Link, n)
	o.Slopes = cmp.Or(o.Slopes, "new-first")
	drawCurves(links, existing, o, structure)
	total := 0.0
	for i := range links {
		links[i].Flow = traffic.Between(0, maxFlow)
		total += links[i].Flow
	}
	if o.Gamma == "old" {
		total = oldTotal
	}
	return &network.Instance{Problem: network.CA, Links: links, MaxDelay: maxDelay, PacketRate: total / packet}
}
