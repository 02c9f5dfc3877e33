package gen

import (
	"cmp"
	"slices"
	"strconv"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

const (
	linkProbability = 0.5
	maxBandwidth    = 20 // Mbit/s
	maxExisting     = 40 // Mbit/s
)

// atmNetwork draws the connected random network of §4.6.1, with one demand per pair of nodes.
func atmNetwork(o Options, structure, traffic *rng.Rand) *network.Instance {
	in := &network.Instance{Problem: network.VPR, Nodes: make([]network.Node, o.Nodes)}
	for n := range in.Nodes {
		in.Nodes[n].Name = "N" + strconv.Itoa(n)
	}
	drawLinks(in, structure)
	for part := in.Components(); slices.Min(part) != slices.Max(part); part = in.Components() {
		if o.Connect != "repair" {
			drawLinks(in, structure)
		} else if a, b := structure.Intn(o.Nodes), structure.Intn(o.Nodes); part[a] != part[b] {
			in.Links = append(in.Links, network.Link{From: min(a, b), To: max(a, b)})
		}
	}
	priceLinks(in.Links, o, structure)
	in.Demands = allPairs(in, func(_, _ int) float64 { return traffic.Between(0, maxBandwidth) })
	return in
}

func drawLinks(in *network.Instance, r *rng.Rand) {
	in.Links = in.Links[:0]
	for a := range in.Nodes {
		for b := a + 1; b < len(in.Nodes); b++ {
			if r.Float() < linkProbability {
				in.Links = append(in.Links, network.Link{From: a, To: b})
			}
		}
	}
}

// priceLinks draws existing capacities and cost curves.
func priceLinks(links []network.Link, o Options, r *rng.Rand) {
	existing := make([]float64, len(links))
	for i := range existing {
		existing[i] = r.Between(0, maxExisting)
	}
	o.Slopes = cmp.Or(o.Slopes, "existing-first")
	drawCurves(links, existing, o, r)
}
