package model

import (
	"slices"

	"example.com/brownfield/network"
)

// Paths are a demand's route and, under protection, its backup, as arcs.
type Paths struct{ Route, Backup []int32 }

// Equal reports whether both paths are the same.
func (p Paths) Equal(other Paths) bool {
	return slices.Equal(p.Route, other.Route) && slices.Equal(p.Backup, other.Backup)
}

// Share is the part of a split demand that takes one route.
type Share struct {
	Bandwidth float64
	Route     []int32
}

// Design routes every demand of a model, in its order: by Paths, or under split
// routing by either. The purchase is the cheapest that fits.
type Design struct {
	Paths  []Paths
	Shares [][]Share
}

// Solution writes a design down for the checker. Demands that need no path get none.
func (m *Model) Solution(design *Design) *network.Solution {
	count, sol := len(m.Instance.Demands), &network.Solution{}
	if m.Instance.Routing == network.Split && count > 0 {
		sol.Flows = m.flows(design)
		return sol
	}
	sol.Routes = slices.Repeat([][]int{{}}, count)
	if m.Protected() {
		sol.Backups = slices.Clone(sol.Routes)
	}
	for k, d := range m.Demands {
		sol.Routes[d.Index] = links(design.Paths[k].Route)
		if m.Protected() {
			sol.Backups[d.Index] = links(design.Paths[k].Backup)
		}
	}
	return sol
}

func (m *Model) flows(design *Design) [][]network.Flow {
	flows := slices.Repeat([][]network.Flow{{}}, len(m.Instance.Demands))
	for k, d := range m.Demands {
		if design.Shares == nil {
			flows[d.Index] = []network.Flow{{Bandwidth: d.Bandwidth, Route: links(design.Paths[k].Route)}}
			continue
		}
		for _, share := range design.Shares[k] {
			flows[d.Index] = append(flows[d.Index], network.Flow{Bandwidth: share.Bandwidth, Route: links(share.Route)})
		}
	}
	return flows
}

func links(arcs []int32) []int {
	list := make([]int, len(arcs))
	for i, arc := range arcs {
		list[i] = int(Link(arc))
	}
	return list
}

// Given returns the paths of a solution, or nil if there is none or the checker refuses them.
func (m *Model) Given(sol *network.Solution) *Design {
	if sol == nil {
		return nil
	}
	sol = &network.Solution{Routes: sol.Routes, Backups: sol.Backups, Flows: sol.Flows}
	if _, err := network.Audit(m.Instance, sol); err != nil {
		return nil
	}
	design := &Design{}
	for _, d := range m.Demands {
		if len(sol.Flows) > 0 {
			var shares []Share
			for _, f := range sol.Flows[d.Index] {
				shares = append(shares, Share{f.Bandwidth, m.arcs(d.From, f.Route)})
			}
			design.Shares = append(design.Shares, shares)
			continue
		}
		p := Paths{Route: m.arcs(d.From, sol.Routes[d.Index])}
		if m.Protected() {
			p.Backup = m.arcs(d.From, sol.Backups[d.Index])
		}
		design.Paths = append(design.Paths, p)
	}
	return design
}

// arcs returns the arcs of a checked route that starts at a node.
func (m *Model) arcs(from int32, route []int) []int32 {
	arcs := make([]int32, len(route))
	for i, link := range route {
		arcs[i] = int32(2 * link)
		if m.Head(arcs[i]^1) != from {
			arcs[i]++
		}
		from = m.Head(arcs[i])
	}
	return arcs
}

// Audit has the checker price a design. It fails if the design is infeasible.
func (m *Model) Audit(design *Design) (cost float64, err error) {
	checked, err := network.Audit(m.Instance, m.Solution(design))
	if err != nil {
		return 0, err
	}
	return max(0, checked.Cost-checked.Constant), nil
}
