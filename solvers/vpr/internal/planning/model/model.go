// Package model is an instance of the planning model, prepared for solvers: its
// arcs, its tariffs and the demands that need a path. It holds no search state.
package model

import (
	"cmp"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// Model never changes, so goroutines share it. Costs leave the constant out.
//
// An arc is one direction of a link, numbered as in [graph.Directed]. A lane is
// what a load is reckoned on: a link, or under duplex an arc. A link's load is
// the largest of its lanes'.
type Model struct {
	Instance *network.Instance
	Out, In  graph.Graph // the arcs that leave and enter each node
	Links    []price.Tariff
	Demands  []Demand // those that need a path, largest first

	Traffic  float64 // of all demands: no load is larger
	Constant float64
	Grain    float64 // every design's cost is a multiple of it, or it is zero

	laneShift int32
}

// Demand is a demand that needs a path.
type Demand struct {
	Index       int // in the instance
	From, To    int32
	Bandwidth   float64
	Hops        int   // the most links on a path; zero if that limits nothing
	Unavoidable []int // under protection, the links that its two paths share
}

// New prepares a valid routing instance.
func New(in *network.Instance) *Model {
	m := &Model{Instance: in, Out: graph.Directed(in), laneShift: 1}
	m.In = m.Out.Reversed()
	if in.Direction == network.Duplex {
		m.laneShift = 0
	}
	m.listDemands()
	m.Links = make([]price.Tariff, len(in.Links))
	for i := range in.Links {
		l := &in.Links[i]
		m.Links[i] = price.NewTariff(l, in.Utilization(), m.Traffic*(1+network.Tolerance))
		if l.Equipment != nil {
			m.Constant += l.Equipment.InstalledCost
		}
	}
	m.Grain = price.PurchaseGrain(in)
	return m
}

func (m *Model) listDemands() {
	in := m.Instance
	var unavoidable [][]int
	if m.Protected() {
		unavoidable = in.Unavoidable()
	}
	for k, d := range in.Demands {
		if d.Bandwidth == 0 || d.From == d.To {
			continue
		}
		demand := Demand{Index: k, From: int32(d.From), To: int32(d.To), Bandwidth: d.Bandwidth}
		if hops := in.HopLimit(k); hops < len(in.Nodes)-1 {
			demand.Hops = hops
		}
		if unavoidable != nil {
			demand.Unavoidable = unavoidable[k]
		}
		m.Demands = append(m.Demands, demand)
		m.Traffic += d.Bandwidth
	}
	slices.SortFunc(m.Demands, func(a, b Demand) int {
		return cmp.Or(cmp.Compare(b.Bandwidth, a.Bandwidth), a.Index-b.Index)
	})
}

// Protected reports whether demands need backups.
func (m *Model) Protected() bool { return m.Instance.Protection != network.Unprotected }

// Lanes returns the number of lanes.
func (m *Model) Lanes() int { return 2 * len(m.Links) >> m.laneShift }

// Lane returns the lane that an arc loads.
func (m *Model) Lane(arc int32) int32 { return arc >> m.laneShift }

// LanesOf returns the two lanes of a link, which are the same unless it is duplex.
func (m *Model) LanesOf(link int32) (forward, backward int32) {
	return m.Lane(2 * link), m.Lane(2*link + 1)
}

// Link returns the link of an arc.
func Link(arc int32) int32 { return arc >> 1 }

// Head returns the node at which an arc ends. Head(arc ^ 1) is where it starts.
func (m *Model) Head(arc int32) int32 {
	l := &m.Instance.Links[Link(arc)]
	if arc&1 == 0 {
		return int32(l.To)
	}
	return int32(l.From)
}

// CannotAvoid reports whether both of the demand's paths use a link.
func (d *Demand) CannotAvoid(link int32) bool { return slices.Contains(d.Unavoidable, int(link)) }
