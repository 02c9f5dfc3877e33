package gen

import (
	"cmp"
	"math"
	"strconv"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

// The report draws no circuit networks, so these are ours.
const (
	// A pair's traffic, in Erlangs: from where a direct link seldom pays to where it nearly always does.
	leastErlangs = 1
	mostErlangs  = 20
	// gradeOfService is the customary blocking of a final link.
	gradeOfService = 0.01
	// maxCDNodes keeps the overflow to the top of the hierarchy within what an instance may have.
	maxCDNodes = 1000
)

// circuitNetwork draws a hierarchy of three levels with a link for every pair.
// Node 1 is the top, about √N tandems are homed on it, and the other nodes on
// those. Three nodes give the triangle of Figure 2.5. The existing circuits were
// sized for other traffic.
func circuitNetwork(o Options, structure, traffic *rng.Rand) *network.Instance {
	in := hierarchy(o.Nodes)
	existing := oldCircuits(in, structure)
	o.Slopes = cmp.Or(o.Slopes, "sorted")
	drawCurves(in.Links, existing, o, structure)
	for i := range in.Links {
		in.Links[i].Circuits.Traffic = traffic.Between(leastErlangs, mostErlangs)
	}
	return in
}

// hierarchy makes the link from each node to its home final. The overflow of
// any other link goes from its later node to that node's home, and on from there.
func hierarchy(nodes int) *network.Instance {
	fan := int(math.Ceil(math.Sqrt(float64(nodes))))
	between := func(a, b int) int { return max(a, b)*(max(a, b)-1)/2 + min(a, b) }
	in := &network.Instance{Problem: network.CD, Links: make([]network.Link, 0, nodes*(nodes-1)/2)}
	for b := range nodes {
		in.Nodes = append(in.Nodes, network.Node{Name: strconv.Itoa(b + 1)})
		home := (b - 1) / fan
		for a := range b {
			c := &network.Circuits{MaxBlocking: gradeOfService}
			if a != home {
				c = &network.Circuits{Overflow: []int{between(b, home), between(home, a)}}
			}
			in.Links = append(in.Links, network.Link{Name: in.Nodes[a].Name + "-" + in.Nodes[b].Name, From: a, To: b, Circuits: c})
		}
	}
	return in
}

// oldCircuits draws traffic, and gives a high-usage link a circuit for each Erlang and a final link what it needs.
func oldCircuits(in *network.Instance, r *rng.Rand) []float64 {
	circuits, offered := make([]float64, len(in.Links)), make([]network.Traffic, len(in.Links))
	for _, i := range in.OverflowOrder() {
		offered[i].Mean += r.Between(leastErlangs, mostErlangs)
		c, group := in.Links[i].Circuits, network.NewGroup(offered[i])
		circuits[i] = math.Round(offered[i].Mean * (1 - c.MaxBlocking))
		for c.Final() && !c.Allows(group.Blocking(circuits[i])) {
			circuits[i]++
		}
		lost := group.Overflow(circuits[i])
		for _, next := range c.Overflow {
			offered[next] = offered[next].Plus(lost)
		}
	}
	return circuits
}
