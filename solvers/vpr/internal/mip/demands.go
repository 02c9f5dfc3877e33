package mip

import (
	"cmp"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// Demand is one or more of the problem's demands between the same nodes.
type Demand struct {
	problem.Demand
	Size  float64 // the capacity that it needs
	Parts []int   // the problem's demands; some may run the other way
}

// Commodity is the range of demands that one column routes together.
type Commodity struct{ First, End int }

// Grouping says which demands form a commodity. A commodity of several may
// split, so for single paths the program is then only a relaxation.
type Grouping int

// The groupings, finest first. With split routing the first two are the same.
const (
	ByDemand Grouping = iota
	ByPair
	BySource
)

// Relaxed reports whether the program lets demands split that must take a single path.
func (p *Program) Relaxed() bool {
	return !p.Problem.Split && !p.Whole()
}

// Whole reports whether each commodity is one demand that takes a single path.
func (p *Program) Whole() bool {
	return !p.Problem.Split && len(p.Commodities) == len(p.Problem.Demands)
}

// Bundled reports whether some commodity has several demands.
func (p *Program) Bundled() bool { return len(p.Commodities) < len(p.Demands) }

// listDemands merges like demands wherever they may be split anyway. One with a move cost has no like.
func (p *Program) listDemands(grouping Grouping) {
	in := p.Problem.Instance
	merge := grouping != ByDemand || p.Problem.Split
	all := make([]Demand, len(p.Problem.Demands))
	for k, d := range p.Problem.Demands {
		if in.Direction == network.Undirected && d.From > d.To {
			if d.From, d.To = d.To, d.From; d.Current != nil {
				d.Current = graph.Turned(d.Current)
			}
		}
		all[k] = Demand{d, d.Bandwidth / p.capacityUnit, []int{k}}
		p.Traffic += all[k].Size
	}
	order := func(a, b Demand) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.To, b.To), a.Hops-b.Hops, cmp.Compare(a.Reach, b.Reach))
	}
	slices.SortStableFunc(all, order)
	for _, d := range all {
		last := len(p.Demands) - 1
		if merge && last >= 0 && order(d, p.Demands[last]) == 0 && d.MoveCost+p.Demands[last].MoveCost == 0 {
			p.Demands[last].Size += d.Size
			p.Demands[last].Parts = append(p.Demands[last].Parts, d.Parts...)
			continue
		}
		p.Demands = append(p.Demands, d)
		if grouping == BySource && last >= 0 && d.From == p.Demands[last].From {
			p.Commodities[len(p.Commodities)-1].End++
		} else {
			p.Commodities = append(p.Commodities, Commodity{last + 1, last + 2})
		}
	}
}

// Flow is the share of a commodity that takes some paths, one for each of its demands.
type Flow struct {
	Share float64
	Paths []problem.Paths
}

// Routing turns the flows of each commodity, largest first, into a design of the problem.
func (p *Program) Routing(flows [][]Flow) *problem.Routing {
	design := &problem.Routing{}
	route := p.routeWhole
	if p.Problem.Split {
		design.Shares = make([][]problem.Share, len(p.Problem.Demands))
		route = p.routeShares
	} else {
		design.Paths = make([]problem.Paths, len(p.Problem.Demands))
	}
	for c, commodity := range p.Commodities {
		for k := commodity.First; k < commodity.End; k++ {
			route(design, &p.Demands[k], flows[c], k-commodity.First)
		}
	}
	return design
}

// routeShares divides each part of a commodity's i-th demand as the flows do.
func (p *Program) routeShares(design *problem.Routing, d *Demand, flows []Flow, i int) {
	for _, k := range d.Parts {
		part := &p.Problem.Demands[k]
		for _, flow := range flows {
			design.Shares[k] = problem.AddShare(design.Shares[k], flow.Share*part.Bandwidth, d.pathsOf(part, flow.Paths[i]).Route)
		}
	}
}

// routeWhole gives each part of a commodity's i-th demand, largest first, to
// the flow that is furthest short of its share.
func (p *Program) routeWhole(design *problem.Routing, d *Demand, flows []Flow, i int) {
	short := make([]float64, len(flows))
	for f, flow := range flows {
		short[f] = flow.Share * d.Size * p.LoadUnit()
	}
	for _, k := range d.Parts {
		part := &p.Problem.Demands[k]
		f := slices.Index(short, slices.Max(short))
		short[f] -= part.Bandwidth
		design.Paths[k] = d.pathsOf(part, flows[f].Paths[i])
	}
}

// pathsOf turns the demand's paths round for a part that runs the other way.
func (d *Demand) pathsOf(part *problem.Demand, paths problem.Paths) problem.Paths {
	if part.From == d.From {
		return paths
	}
	return problem.Paths{Route: graph.Turned(paths.Route), Backup: graph.Turned(paths.Backup)}
}
