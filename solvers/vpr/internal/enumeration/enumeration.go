// Package enumeration tries every routing. It shares no search and no price with
// the other solvers, and is the oracle of their tests.
package enumeration

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

// What enumeration gets through in a few seconds.
const (
	maxLinkVisits = 1e9
	maxAudits     = 2e6
	maxPathSteps  = 1e7
)

// lookEvery is the number of routings between looks at the clock, which cost as much as one.
const lookEvery = 4096

var errTooMany = errors.New("enumerate would try too many routings and not finish: use exact")

// choice is a demand's route and backup, as links.
type choice struct{ route, backup []int }

// Solve is ALGORITHM VPR_CE (§4.4.1). It prices every combination of loop-free
// paths (Eq. 4.18), and is exact for every shape. Beyond the report's model, it
// combines routes with backups too, and has the checker do the pricing.
func Solve(ctx context.Context, in *network.Instance, _ solvers.Options) (*network.Solution, error) {
	price, most := audited, maxAudits
	if in.Features() == 0 && !builtin.HasLimits(in) {
		price, most = summed(make([]float64, len(in.Links))), maxLinkVisits/float64(len(in.Links)+len(in.Demands))
	}
	choices, err := listChoices(in, most)
	if err != nil {
		return nil, err
	}
	chosen, sol := make([]int, len(choices)), &network.Solution{Routes: make([][]int, len(choices))}
	if in.Protection != network.Unprotected {
		sol.Backups = make([][]int, len(choices))
	}
	best, bestCost := &network.Solution{Status: network.Optimal}, math.Inf(1)        // step 1
	for tried, more := 1, true; more; tried, more = tried+1, next(choices, chosen) { // steps 2, 7 and 8
		for k, c := range chosen { // step 3
			sol.Routes[k] = choices[k][c].route
			if sol.Backups != nil {
				sol.Backups[k] = choices[k][c].backup
			}
		}
		if cost := price(in, sol); cost < bestCost { // steps 4 to 6
			bestCost, best.Routes, best.Backups = cost, slices.Clone(sol.Routes), slices.Clone(sol.Backups)
		}
		if tried%lookEvery == 0 && ctx.Err() != nil {
			best.Status = network.Feasible
			break
		}
	}
	switch {
	case !math.IsInf(bestCost, 1):
		return best, nil
	case best.Status == network.Optimal:
		return nil, network.ErrInfeasible
	}
	return nil, network.ErrNotFound
}

// summed prices by Eqs. 4.5 and 4.9.
func summed(load []float64) func(*network.Instance, *network.Solution) float64 {
	return func(in *network.Instance, sol *network.Solution) (cost float64) {
		clear(load)
		for k, route := range sol.Routes {
			for _, e := range route {
				load[e] += in.Demands[k].Bandwidth
			}
		}
		for e, y := range load {
			cost += in.Links[e].Cost(y)
		}
		return cost
	}
}

func audited(in *network.Instance, sol *network.Solution) float64 {
	design, err := network.Audit(in, sol)
	if err != nil {
		return math.Inf(1)
	}
	return design.Cost
}

// next advances to the next combination, like an odometer. It reports false after the last.
func next(choices [][]choice, chosen []int) bool {
	for k := range chosen {
		chosen[k]++
		if chosen[k] < len(choices[k]) {
			return true
		}
		chosen[k] = 0
	}
	return false
}

// listChoices gives up as soon as there are more than so many combinations.
func listChoices(in *network.Instance, most float64) ([][]choice, error) {
	choices, g, combinations, steps := make([][]choice, len(in.Demands)), graph.Directed(in), 1.0, 0
	var unavoidable [][]int
	if in.Protection != network.Unprotected {
		unavoidable = in.Unavoidable()
	}
	for k := range in.Demands {
		routes := listRoutes(in, g, k, &steps)
		if in.Protection == network.Dedicated {
			slices.SortStableFunc(routes, func(a, b []int) int { return len(a) - len(b) })
		}
		for i, route := range routes {
			backups := [][]int{nil}
			if in.Protection == network.Dedicated && math.IsInf(in.LengthLimit(k), 1) && len(in.CurrentRoute(k)) == 0 { // either way costs the same, so the route is the one with fewer links
				backups = routes[i:]
			} else if unavoidable != nil {
				backups = routes
			}
			for j := 0; j < len(backups) && steps <= maxPathSteps; j++ {
				steps += len(backups[j])
				if !slices.ContainsFunc(backups[j], func(e int) bool { return slices.Contains(route, e) && !slices.Contains(unavoidable[k], e) }) {
					choices[k] = append(choices[k], choice{route, backups[j]})
				}
			}
		}
		if in.Features()&(network.FeatureGroupFailures|network.FeatureNodeFailures|network.FeatureLengthLimits) != 0 {
			choices[k] = admitted(in, k, choices[k], &steps)
		}
		combinations *= float64(len(choices[k]))
		switch {
		case combinations > most || steps > maxPathSteps:
			return nil, errTooMany
		case combinations == 0:
			return nil, network.ErrInfeasible
		}
	}
	return choices, nil
}

// admitted keeps the choices that the checker accepts for a demand by itself, on links that take any load.
func admitted(in *network.Instance, k int, choices []choice, steps *int) []choice {
	alone := &network.Instance{
		Problem: in.Problem, Nodes: in.Nodes, Demands: in.Demands[k : k+1], MaxLengths: []float64{in.LengthLimit(k)},
		Direction: in.Direction, Protection: in.Protection, Failures: in.Failures,
	}
	for _, l := range in.Links {
		alone.Links = append(alone.Links, network.Link{From: l.From, To: l.To, Curve: l.Curve, Operations: l.Operations})
	}
	return slices.DeleteFunc(choices, func(c choice) bool {
		*steps += len(in.Links)
		return *steps > maxPathSteps || math.IsInf(audited(alone, &network.Solution{Routes: [][]int{c.route}, Backups: [][]int{c.backup}}), 1)
	})
}

// listRoutes returns a demand's loop-free paths within its hop limit.
func listRoutes(in *network.Instance, g graph.Graph, k int, steps *int) (routes [][]int) {
	d, onPath := in.Demands[k], make([]bool, len(g))
	var walk func(at int32, path []int32)
	walk = func(at int32, path []int32) {
		*steps += 1 + len(path)
		if int(at) == d.To || d.Bandwidth == 0 {
			routes = append(routes, graph.LinksOf(path))
			return
		}
		onPath[at] = true
		for _, a := range g[at] {
			if !onPath[a.To] && *steps <= maxPathSteps && len(path) < cmp.Or(in.HopLimit(k), len(g)) {
				walk(a.To, append(path, a.Link))
			}
		}
		onPath[at] = false
	}
	walk(int32(d.From), nil)
	return routes
}
