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

// Link returns the link of an arc.
func Link(arc int32) int32 { return arc >> 1 }

// Head returns the node at which an arc ends. The head of arc ^ 1 is where it starts.
func Head(in *network.Instance, arc int32) int32 {
	l := &in.Links[Link(arc)]
	if arc&1 == 0 {
		return int32(l.To)
	}
	return int32(l.From)
}

// ArcsOf returns the arcs of a checked path of links that starts at a node.
func ArcsOf(in *network.Instance, from int, links []int) []int32 {
	arcs := make([]int32, len(links))
	for i, link := range links {
		arcs[i] = int32(2 * link)
		if in.Links[link].From != from {
			arcs[i]++
		}
		from = int(Head(in, arcs[i]))
	}
	return arcs
}

// LinksOf undoes [ArcsOf].
func LinksOf(arcs []int32) []int {
	links := make([]int, len(arcs))
	for i, arc := range arcs {
		links[i] = int(Link(arc))
	}
	return links
}

// Turned returns the arcs of a path from its other end.
func Turned(path []int32) []int32 {
	other := make([]int32, len(path))
	for i, arc := range path {
		other[len(path)-1-i] = arc ^ 1
	}
	return other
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

// Names returns those of the nodes and of the links along a checked path that starts at a node. An empty path has none.
func Names(in *network.Instance, from int, path []int) (nodes, links []string) {
	if len(path) == 0 {
		return nil, nil
	}
	nodes, links = append(make([]string, 0, len(path)+1), in.Nodes[from].Name), make([]string, 0, len(path))
	for _, i := range path {
		from = in.Links[i].From + in.Links[i].To - from
		nodes, links = append(nodes, in.Nodes[from].Name), append(links, in.LinkName(i))
	}
	return nodes, links
}
