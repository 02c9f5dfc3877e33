package graph

import (
	"slices"

	"example.com/brownfield/network"
)

// Severing returns, for each demand with traffic, the failures that leave it no path, in increasing order.
// It leaves out those of single links, which [network.Instance.Unavoidable] finds sooner.
//
// Most nodes still reach one hub and are reached by it. Only the demands of the others need a look.
func Severing(in *network.Instance, failures []Failure) [][]int32 {
	severing := make([][]int32, len(in.Demands))
	if len(failures) <= len(in.Links) {
		return severing
	}
	out, starting, ending := Directed(in), BySource(in), ByTarget(in)
	into, down := out.Reversed(), make([]bool, len(in.Links))
	fromHub, toHub, fromNode := make([]bool, len(out)), make([]bool, len(out)), make([]bool, len(out))
	for f := len(in.Links); f < len(failures); f++ {
		clear(down)
		for _, link := range failures[f].Links {
			down[link] = true
		}
		hub := out.busiest(down)
		out.reach(hub, down, fromHub)
		into.reach(hub, down, toHub)
		for n := range out {
			if fromHub[n] && toHub[n] {
				continue
			}
			out.reach(n, down, fromNode)
			for _, k := range starting[n] {
				if !fromNode[in.Demands[k].To] {
					severing[k] = append(severing[k], int32(f))
				}
			}
			for _, k := range ending[n] {
				if from := in.Demands[k].From; fromHub[from] && toHub[from] && !fromHub[n] {
					severing[k] = append(severing[k], int32(f))
				}
			}
		}
	}
	return severing
}

// busiest returns the node with the most arcs, among those that have lost none.
func (g Graph) busiest(down []bool) (node int) {
	most := 0
	for n, arcs := range g {
		if len(arcs) > most && !slices.ContainsFunc(arcs, func(a Arc) bool { return down[Link(a.Link)] }) {
			node, most = n, len(arcs)
		}
	}
	return node
}

// reach marks the nodes that a source reaches without the links that are down.
func (g Graph) reach(source int, down, reached []bool) {
	clear(reached)
	reached[source] = true
	for next := []int32{int32(source)}; len(next) > 0; {
		arcs := g[next[len(next)-1]]
		next = next[:len(next)-1]
		for _, a := range arcs {
			if !reached[a.To] && !down[Link(a.Link)] {
				reached[a.To], next = true, append(next, a.To)
			}
		}
	}
}
