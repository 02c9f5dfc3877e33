package failure

import (
	"slices"

	"example.com/brownfield/network"
)

// lanes numbers what a load is reckoned on: a link, or under duplex one direction of it.
type lanes struct {
	in    *network.Instance
	shift int     // 1 under duplex, so that a link has two lanes
	out   [][]arc // by node
}

type arc struct{ to, lane int32 }

func newLanes(in *network.Instance) *lanes {
	l := &lanes{in: in, out: make([][]arc, len(in.Nodes))}
	if in.Direction == network.Duplex {
		l.shift = 1
	}
	for i := range in.Links {
		from, to := in.Links[i].From, in.Links[i].To
		l.out[from] = append(l.out[from], arc{to: int32(to), lane: l.lane(i, from)})
		if in.Direction != network.Directed {
			l.out[to] = append(l.out[to], arc{to: int32(from), lane: l.lane(i, to)})
		}
	}
	return l
}

func (l *lanes) count() int { return len(l.in.Links) << l.shift }

// lane returns the lane of a link for traffic that enters it at a node.
func (l *lanes) lane(link, from int) int32 {
	if l.in.Links[link].From == from {
		return int32(link << l.shift)
	}
	return int32(link<<l.shift + l.shift)
}

func (l *lanes) link(lane int32) int { return int(lane) >> l.shift }

func (l *lanes) takes(path []int32, link int) bool {
	return slices.ContainsFunc(path, func(lane int32) bool { return l.link(lane) == link })
}

// along returns the lanes of a checked path that starts at a node.
func (l *lanes) along(from int, links []int) []int32 {
	path := make([]int32, len(links))
	for step, i := range links {
		path[step] = l.lane(i, from)
		from = l.in.Links[i].From + l.in.Links[i].To - from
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
