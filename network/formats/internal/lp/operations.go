package lp

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// This file has the rows of the operations model.

func (a *arcs) lengthLimited(k int) bool { return !math.IsInf(a.in.LengthLimit(k), 1) }

func (a *arcs) km(link int) float64 { return *a.in.Links[link].Operations.Length }

func (p *singlePaths) paysToMove(k int) bool { return p.in.Moves(k, nil) && p.in.MoveCost(k) > 0 }

func (p *singlePaths) operationsLegend() (text string) {
	if len(p.failures) > len(p.in.Links) {
		text += "\\ g_K_F: failure F hits the route of demand K. Failures are the links, then the risk groups, then the nodes\n"
	}
	if p.in.Features()&network.FeatureMoveCosts != 0 {
		text += "\\ v_K: demand K leaves its current route\n"
	}
	return text
}

func (p *singlePaths) cost() {
	for _, d := range p.demands {
		if p.paysToMove(d.index) {
			p.term(p.in.MoveCost(d.index), "v_%d", d.index)
		}
	}
}

func (p *singlePaths) lengthRow(d pathDemand) {
	if p.lengthLimited(d.index) {
		p.printf(" length_%d:", d.index)
		for _, i := range p.links {
			p.onLink(p.km(i), d.route, i, p.directions)
		}
		p.printf(" <= %s\n", exact(p.in.LengthLimit(d.index)))
	}
}

// failureRows says x_ki ≤ g_kf ≤ 1 − b_ki for each link i of a group or node f that the demand survives.
func (p *singlePaths) failureRows(d pathDemand) {
	for f := len(p.in.Links); f < len(p.failures); f++ {
		if slices.Contains(d.severing, int32(f)) {
			continue
		}
		for _, i := range p.failures[f].Links {
			if l := &p.in.Links[i]; l.From != l.To {
				p.printf(" hit_%[1]d_%[2]d_%[3]d: g_%[1]d_%[2]d", d.index, f, i)
				p.onLink(-1, d.route, int(i), p.directions)
				p.printf(" >= 0\n safe_%[1]d_%[2]d_%[3]d: g_%[1]d_%[2]d", d.index, f, i)
				p.onLink(1, d.backup, int(i), p.directions)
				p.printf(" <= 1\n")
			}
		}
	}
}

// moveRows says that a demand which does not move takes each arc of its current route, and no other.
func (p *singlePaths) moveRows(d pathDemand) {
	if !p.paysToMove(d.index) {
		return
	}
	current := graph.ArcsOf(p.in, d.From, p.in.CurrentRoute(d.index))
	for _, a := range current {
		p.printf(" stays_%[1]d_%[2]d: v_%[1]d + x_%[1]d_%[2]d_%[3]d >= 1\n", d.index, graph.Link(a), a&1)
	}
	p.printf(" strays_%d:", d.index)
	p.term(float64(len(p.all)), "v_%d", d.index)
	for _, a := range p.all {
		if !slices.Contains(current, int32(2*a.link+a.direction)) {
			p.term(-1, "%s_%d_%d", d.route, a.link, a.direction)
		}
	}
	p.printf(" >= 0\n")
}

// listedPath is one of the paths of a split demand that has a limit on length, which no flow on arcs can state.
type listedPath struct {
	demand int
	arcs   []arc
}

// listPaths adds a demand's loop-free paths within its limits, and counts the steps of the search as variables.
func (p *splitFlows) listPaths(k int, back graph.Graph, km []float64) {
	d, reach := p.in.Demands[k], p.in.LengthLimit(k)*(1+network.Tolerance)
	ahead, visited := graph.NewTree(len(back)), make([]bool, len(back))
	ahead.Grow(back, km, d.To)
	var walk func(at int, path []arc, length float64)
	walk = func(at int, path []arc, length float64) {
		if p.listing++; at == d.To {
			p.listed, p.listing = append(p.listed, listedPath{k, slices.Clone(path)}), p.listing+float64(len(path))
			return
		}
		visited[at] = true
		for _, a := range p.out[at] {
			_, to := p.ends(a)
			next := length + p.km(a.link)
			if !visited[to] && next+ahead.Dist[to] <= reach && (p.hopLimit(k) == 0 || len(path) < p.hopLimit(k)) && p.listing <= maxVariables {
				walk(to, append(path, a), next)
			}
		}
		visited[at] = false
	}
	walk(d.From, nil, 0)
}

// listedRows gives each path a variable for each of its arcs, all equal, so that their names tell the path.
func (p *splitFlows) listedRows() {
	name := func(j int, a arc) []any { return []any{p.listed[j].demand, j, a.link, a.direction} }
	j := 0
	for _, k := range p.bounded {
		first := j
		p.printf(" start_%d:", k)
		p.term(0, "constant") // it may have no path
		for ; j < len(p.listed) && p.listed[j].demand == k; j++ {
			p.term(1, "p_%d_%d_%d_%d", name(j, p.listed[j].arcs[0])...)
		}
		p.printf(" = %s\n", exact(p.in.Demands[k].Bandwidth))
		for at := first; at < j; at++ {
			for _, a := range p.listed[at].arcs[1:] {
				p.printf(" along_%d_%d:", at, a.link)
				p.term(1, "p_%d_%d_%d_%d", name(at, p.listed[at].arcs[0])...)
				p.term(-1, "p_%d_%d_%d_%d", name(at, a)...)
				p.printf(" = 0\n")
			}
		}
	}
}
