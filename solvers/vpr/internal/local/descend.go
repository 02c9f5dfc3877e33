// Package local holds the local searches for plain problems. For
// convex and mixed costs they move demands between paths, and for concave costs
// they move links between lines. Each offers what it finds to the incumbent.
package local

import (
	"math"

	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

const (
	maxPasses        = 50     // ends a descent that rounding errors would keep going
	maxSearchedPaths = 20_000 // the largest demands; each takes a search of its own
	leastPathGain    = 1e-7   // of a path's cost: less may be the rounding of large loads
)

// Descend gives one demand after another its cheapest path of all, until none
// gains, and offers the result. It changes the routing.
func Descend(p *problem.Problem, worker *team.Worker, paths []problem.Paths) {
	load, length, tree := p.LoadsOf(paths), make([]float64, len(p.Curves)), p.NewTree()
	for pass, improved := 0, true; pass < maxPasses && improved; pass++ {
		improved = false
		for k := range min(len(p.Demands), maxSearchedPaths) {
			if !worker.Going(p.TreeSteps) {
				break
			}
			d := p.Demands[k]
			p.Shift(load, paths[k].Route, -d.Bandwidth)
			for e := range length {
				length[e] = price.Positive(p.Curves[e].Added(load[e], d.Bandwidth))
			}
			tree.GrowTo(p.Out, length, int(d.From), int(d.To))
			if tree.Dist[d.To] < p.Added(paths[k].Route, load, d.Bandwidth, math.Inf(1))*(1-leastPathGain) {
				paths[k].Route, improved = tree.Path(nil, int(d.To)), true
			}
			p.Shift(load, paths[k].Route, d.Bandwidth)
		}
	}
	worker.OfferPaths(paths)
}

// DescendAmong is [Descend] among the given paths only, where a pass takes so many steps.
func DescendAmong(p *problem.Problem, worker *team.Worker, paths []problem.Paths, choices []problem.Choice, steps int) {
	load, noise := p.LoadsOf(paths), problem.Rounding*worker.Best.Cutoff()
	for pass, improved := 0, true; pass < maxPasses && improved && worker.Spend(steps); pass++ {
		improved = false
		for _, c := range choices {
			k := c.Demand
			bandwidth := p.Demands[k].Bandwidth
			p.Shift(load, paths[k].Route, -bandwidth)
			least := p.Added(paths[k].Route, load, bandwidth, math.Inf(1)) - noise
			for _, path := range c.Routes {
				if cost := p.Added(path, load, bandwidth, least); cost < least {
					paths[k].Route, least, improved = path, cost, true
				}
			}
			p.Shift(load, paths[k].Route, bandwidth)
		}
	}
	if worker.Best.Wants(p.Cost(load)) {
		worker.OfferPaths(paths)
	}
}

// DescendLines is VPR_SP's iteration, which for concave costs never makes things worse.
func DescendLines(p *problem.Problem, worker *team.Worker, lines problem.Lines) {
	router, load := paths.NewRouter(p.Network, worker), make([]float64, len(lines))
	for last := math.Inf(1); worker.Going(p.Steps); {
		if p.Large() {
			routes, _ := router.Trace(p.SlopesOf(lines), load)
			worker.Offer(p.Cost(load), &problem.Routing{Paths: routes})
		} else {
			router.Loads(p.SlopesOf(lines), load)
		}
		cost := p.Cost(load)
		if cost >= last {
			break
		}
		last, lines = cost, p.LinesOf(load)
	}
	if !worker.Done() && !p.Large() {
		offerLines(p, worker, router, lines)
	}
}

// offerLines offers the shortest paths at the lines' slopes.
func offerLines(p *problem.Problem, worker *team.Worker, router *paths.Router, lines problem.Lines) {
	length, load := p.SlopesOf(lines), make([]float64, len(lines))
	worker.Spend(p.Steps)
	if router.Loads(length, load) && worker.Best.Wants(p.Cost(load)) {
		worker.OfferPaths(router.Routes(length))
	}
}
