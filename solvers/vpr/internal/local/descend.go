// Package local holds the local searches for routing with continuous costs. For
// convex and mixed costs they move demands between paths, and for concave costs
// they move links between lines. Each offers what it finds to the incumbent.
package local

import (
	"math"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/progress"
	"example.com/brownfield/solvers/vpr/internal/route"
)

const (
	maxPasses        = 50     // ends a descent that rounding errors would keep going
	maxSearchedPaths = 20_000 // the largest demands; each takes a search of its own
	leastPathGain    = 1e-7   // of a path's cost: less may be the rounding of large loads
)

// Descend gives one demand after another its cheapest path of all, until none
// gains, and offers the result. It changes the routing.
func Descend(p *route.Problem, budget progress.Budget, paths route.Routing) {
	load, length, tree := p.LoadsOf(paths), make([]float64, len(p.Links)), graph.NewTree(len(p.Graph))
	for pass, improved := 0, true; pass < maxPasses && improved; pass++ {
		improved = false
		for _, k := range p.Demands[:min(len(p.Demands), maxSearchedPaths)] {
			if !budget.Going(p.TreeSteps) {
				break
			}
			d := p.In.Demands[k]
			route.Shift(load, paths[k], -d.Bandwidth)
			for e := range length {
				length[e] = price.Positive(p.Links[e].Added(load[e], d.Bandwidth))
			}
			tree.GrowTo(p.Graph, length, d.From, d.To)
			if tree.Dist[d.To] < p.Added(paths[k], load, d.Bandwidth, math.Inf(1))*(1-leastPathGain) {
				paths[k], improved = tree.Path(nil, d.To), true
			}
			route.Shift(load, paths[k], d.Bandwidth)
		}
	}
	budget.Best.Offer(paths)
}

// DescendAmong is [Descend] among the given paths only, where a pass takes so many steps.
func DescendAmong(p *route.Problem, budget progress.Budget, paths route.Routing, choices []route.Choice, steps int) {
	load, noise := p.LoadsOf(paths), route.Rounding*budget.Best.Cutoff()
	for pass, improved := 0, true; pass < maxPasses && improved && budget.Spend(steps); pass++ {
		improved = false
		for _, c := range choices {
			k := c.Demand
			bandwidth := p.In.Demands[k].Bandwidth
			route.Shift(load, paths[k], -bandwidth)
			least := p.Added(paths[k], load, bandwidth, math.Inf(1)) - noise
			for _, path := range c.Paths {
				if cost := p.Added(path, load, bandwidth, least); cost < least {
					paths[k], least, improved = path, cost, true
				}
			}
			route.Shift(load, paths[k], bandwidth)
		}
	}
	if budget.Best.Wants(p.Cost(load)) {
		budget.Best.Offer(paths)
	}
}

// DescendLines is VPR_SP's iteration, which for concave costs never makes things worse.
func DescendLines(p *route.Problem, budget progress.Budget, lines route.Lines) {
	router, load := route.NewRouter(p.Network, budget.Meter), make([]float64, len(lines))
	for last := math.Inf(1); budget.Going(p.Steps); {
		if p.Large() {
			paths, _ := router.Trace(p.SlopesOf(lines), load)
			budget.Best.Offer(paths)
		} else {
			router.Loads(p.SlopesOf(lines), load)
		}
		cost := p.Cost(load)
		if cost >= last {
			break
		}
		last, lines = cost, p.LinesOf(load)
	}
	if !budget.Done() && !p.Large() {
		offerLines(p, budget, router, lines)
	}
}

// offerLines offers the shortest paths at the lines' slopes.
func offerLines(p *route.Problem, budget progress.Budget, router *route.Router, lines route.Lines) {
	length, load := p.SlopesOf(lines), make([]float64, len(lines))
	budget.Spend(p.Steps)
	if router.Loads(length, load) && budget.Best.Wants(p.Cost(load)) {
		budget.Best.Offer(router.Routes(length))
	}
}
