package vpr

import (
	"context"
	"errors"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/route"
)

// What enumeration gets through in a few seconds.
const (
	maxLinkVisits = 1e9
	maxPathSteps  = 1e7
)

// lookEvery is the number of routings between looks at the clock, which cost as much as one.
const lookEvery = 4096

var errTooManyRoutings = errors.New("enumerate would try too many routings and not finish: use exact")

// enumerate is ALGORITHM VPR_CE (§4.4.1). It prices every combination of
// loop-free paths (Eq. 4.18), and is exact for every shape.
func enumerate(ctx context.Context, in *network.Instance, _ solvers.Options) (*network.Solution, error) {
	net := route.NewNetwork(in)
	routes, err := allRoutes(net)
	if err != nil {
		return nil, err
	}
	choice, paths := make([]int, len(routes)), make(route.Routing, len(routes))
	load := make([]float64, len(in.Links))
	var best route.Routing
	bestCost, status := math.Inf(1), network.Optimal                                            // step 1
	for tried, more := 1, true; more; tried, more = tried+1, route.NextChoice(routes, choice) { // steps 2, 7 and 8
		clear(load)
		for k, c := range choice {
			paths[k] = routes[k][c]                              // step 3
			route.Shift(load, paths[k], in.Demands[k].Bandwidth) // step 4
		}
		if cost := net.Cost(load); cost < bestCost { // steps 5 and 6
			bestCost, best = cost, slices.Clone(paths)
		}
		if tried%lookEvery == 0 && ctx.Err() != nil {
			status = network.Feasible
			break
		}
	}
	sol := net.Solution(best)
	sol.Status = status
	return sol, nil
}

// allRoutes lists each demand's paths, and gives up as soon as there are too many combinations.
func allRoutes(net *route.Network) ([][][]int32, error) {
	routes := make([][][]int32, len(net.In.Demands))
	visits, steps := float64(len(net.In.Links)+len(routes)), 0
	onPath := make([]bool, len(net.Graph))
	for k, d := range net.In.Demands {
		var walk func(at int32, path []int32)
		walk = func(at int32, path []int32) {
			steps += 1 + len(path)
			if int(at) == d.To || d.Bandwidth == 0 {
				routes[k] = append(routes[k], slices.Clone(path))
				return
			}
			onPath[at] = true
			for _, a := range net.Graph[at] {
				if !onPath[a.To] && steps <= maxPathSteps {
					walk(a.To, append(path, a.Link))
				}
			}
			onPath[at] = false
		}
		walk(int32(d.From), nil)
		visits *= float64(len(routes[k]))
		if visits > maxLinkVisits || steps > maxPathSteps {
			return nil, errTooManyRoutings
		}
	}
	return routes, nil
}
