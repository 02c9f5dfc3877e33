package graph

import "example.com/brownfield/network"

// Directed returns the arcs that an instance's direction allows, for searches
// in which the two directions of a link may differ in length. In place of the
// link, each arc has its own number: 2·link from the link's From to its To, and
// 2·link + 1 the other way.
func Directed(in *network.Instance) Graph {
	g := make(Graph, len(in.Nodes))
	for i := range in.Links {
		from, to := in.Links[i].From, in.Links[i].To
		if from == to {
			continue
		}
		g[from] = append(g[from], Arc{int32(to), int32(2 * i)})
		if in.Direction != network.Directed {
			g[to] = append(g[to], Arc{int32(from), int32(2*i + 1)})
		}
	}
	return g
}

// Reversed returns the graph with every arc turned around, under its old number.
// A tree in it holds the shortest paths to its source.
func (g Graph) Reversed() Graph {
	reversed := make(Graph, len(g))
	for from, arcs := range g {
		for _, a := range arcs {
			reversed[a.To] = append(reversed[a.To], Arc{int32(from), a.Link})
		}
	}
	return reversed
}
