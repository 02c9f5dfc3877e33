package mip

import (
	"cmp"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

// Demand is one or more of the model's demands between the same nodes.
type Demand struct {
	model.Demand
	Size  float64 // the capacity that it needs
	Parts []int   // the model's demands; some may run the other way
}

// Commodity is the range of demands that one column routes together.
type Commodity struct{ First, End int }

// Whole reports whether each commodity is one demand that takes a single path.
func (p *Program) Whole() bool {
	return p.Model.Instance.Routing == network.SinglePath && len(p.Commodities) == len(p.Model.Demands)
}

// Bundled reports whether some commodity has several demands.
func (p *Program) Bundled() bool { return len(p.Commodities) < len(p.Demands) }

// listDemands merges like demands wherever they may be split anyway.
func (p *Program) listDemands(bundled bool) {
	in := p.Model.Instance
	merge := bundled || in.Routing == network.Split
	all := make([]Demand, len(p.Model.Demands))
	for k, d := range p.Model.Demands {
		if in.Direction == network.Undirected && d.From > d.To {
			d.From, d.To = d.To, d.From
		}
		all[k] = Demand{d, d.Bandwidth / in.Utilization() / p.capacityUnit, []int{k}}
		p.Traffic += all[k].Size
	}
	order := func(a, b Demand) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), a.Hops-b.Hops)
	}
	slices.SortStableFunc(all, order)
	for _, d := range all {
		last := len(p.Demands) - 1
		if merge && last >= 0 && order(d, p.Demands[last]) == 0 {
			p.Demands[last].Size += d.Size
			p.Demands[last].Parts = append(p.Demands[last].Parts, d.Parts...)
			continue
		}
		p.Demands = append(p.Demands, d)
		if bundled && last >= 0 && d.From == p.Demands[last].From {
			p.Commodities[len(p.Commodities)-1].End++
		} else {
			p.Commodities = append(p.Commodities, Commodity{last + 1, last + 2})
		}
	}
}

// Flow is the share of a commodity that takes some paths, one for each of its demands.
type Flow struct {
	Share float64
	Paths []model.Paths
}

// Design turns the flows of each commodity, largest first, into a design of the
// model. Without split routing, it follows the largest alone.
func (p *Program) Design(flows [][]Flow) *model.Design {
	m := p.Model
	design := &model.Design{}
	split := m.Instance.Routing == network.Split
	if split {
		design.Shares = make([][]model.Share, len(m.Demands))
	} else {
		design.Paths = make([]model.Paths, len(m.Demands))
	}
	for c, commodity := range p.Commodities {
		for i, d := range p.Demands[commodity.First:commodity.End] {
			for _, k := range d.Parts {
				backwards := m.Demands[k].From != d.From
				if !split {
					paths := flows[c][0].Paths[i]
					design.Paths[k] = model.Paths{Route: turned(paths.Route, backwards), Backup: turned(paths.Backup, backwards)}
					continue
				}
				for _, flow := range flows[c] {
					route := turned(flow.Paths[i].Route, backwards)
					design.Shares[k] = addShare(design.Shares[k], flow.Share*m.Demands[k].Bandwidth, route)
				}
			}
		}
	}
	return design
}

func addShare(shares []model.Share, bandwidth float64, route []int32) []model.Share {
	for i := range shares {
		if slices.Equal(shares[i].Route, route) {
			shares[i].Bandwidth += bandwidth
			return shares
		}
	}
	return append(shares, model.Share{Bandwidth: bandwidth, Route: route})
}

// turned returns a path, or if backwards the same links from the other end.
func turned(path []int32, backwards bool) []int32 {
	if !backwards {
		return path
	}
	other := make([]int32, len(path))
	for i, arc := range path {
		other[len(path)-1-i] = arc ^ 1
	}
	return other
}

// AuditWork is about the steps that it takes to write a design down and check it.
func (p *Program) AuditWork() int {
	const perDemand = 100
	return perDemand * (len(p.Model.Demands) + len(p.Links))
}
