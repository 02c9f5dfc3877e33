package graph

import "example.com/brownfield/network"

// Lanes numbers what a load is reckoned on: a link, or under duplex one of its
// arcs. A link's load is the largest of its lanes'. Arcs are numbered as in [Directed].
type Lanes struct {
	count int
	shift uint8 // from an arc to its lane
}

// NewLanes returns the lanes of an instance.
func NewLanes(in *network.Instance) Lanes {
	if in.Direction == network.Duplex {
		return Lanes{count: 2 * len(in.Links)}
	}
	return Lanes{count: len(in.Links), shift: 1}
}

// Count returns the number of lanes.
func (l Lanes) Count() int { return l.count }

// Duplex reports whether each link has two.
func (l Lanes) Duplex() bool { return l.shift == 0 }

// Of returns the lane that an arc loads.
func (l Lanes) Of(arc int32) int32 { return arc >> (l.shift & 1) }

// OfLink returns the lanes of a link's two arcs, which are the same unless it is duplex.
func (l Lanes) OfLink(link int32) (forward, backward int32) { return l.Of(2 * link), l.Of(2*link + 1) }

// Link returns the link of a lane.
func (l Lanes) Link(lane int32) int32 { return Link(lane << (l.shift & 1)) }

// Peak returns the load of a link, given those of the lanes.
func (l Lanes) Peak(load []float64, link int32) float64 {
	forward, backward := l.OfLink(link)
	return max(load[forward], load[backward])
}

// Divide gives each link's amount to its lanes, in equal shares.
func (l Lanes) Divide(byLink []float64) []float64 {
	byLane := make([]float64, l.count)
	for link, amount := range byLink {
		forward, backward := l.OfLink(int32(link))
		byLane[forward] += amount / 2
		byLane[backward] += amount / 2
	}
	return byLane
}

// NewTree is [NewTree] for a graph of arcs whose lengths and loads go by lane.
func (l Lanes) NewTree(nodes int) *Tree {
	t := NewTree(nodes)
	t.shift = l.shift
	return t
}
