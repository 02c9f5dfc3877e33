package failure

import (
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// lanes is the network as its loads see it.
type lanes struct {
	graph.Lanes
	in  *network.Instance
	out [][]arc // by node
}

type arc struct{ to, lane int32 }

func newLanes(in *network.Instance) *lanes {
	l := &lanes{Lanes: graph.NewLanes(in), in: in, out: make([][]arc, len(in.Nodes))}
	for from, arcs := range graph.Directed(in) {
		for _, a := range arcs {
			l.out[from] = append(l.out[from], arc{to: a.To, lane: l.Of(a.Link)})
		}
	}
	return l
}

func (l *lanes) link(lane int32) int { return int(l.Link(lane)) }

func carry(load []float64, path []int32, traffic float64) {
	for _, lane := range path {
		load[lane] += traffic
	}
}

// along returns the lanes of a checked path that starts at a node.
func (l *lanes) along(from int, links []int) []int32 {
	path := graph.ArcsOf(l.in, from, links)
	for step, arc := range path {
		path[step] = l.Of(arc)
	}
	return path
}

// links undoes along. It returns nil for no path.
func (l *lanes) links(path []int32) (links []int) {
	for _, lane := range path {
		links = append(links, l.link(lane))
	}
	return links
}
