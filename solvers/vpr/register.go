// Package vpr registers the solvers for virtual path routing. Import it for that
// effect, and find them through [solvers.Parse]. docs/routing.md describes them.
package vpr

import (
	"embed"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/enumeration"
	"example.com/brownfield/solvers/vpr/internal/milp"
	"example.com/brownfield/solvers/vpr/internal/moves"
	"example.com/brownfield/solvers/vpr/internal/portfolio"
)

//go:embed *.go internal
var source embed.FS

// Every feature in which the solver chooses the paths, all of those but split routing, and the rest.
const (
	everything = network.FeatureMoveCosts<<1 - 1
	wholePaths = everything &^ network.FeatureSplit
	byMetrics  = network.FeatureIGP | network.FeatureReroute
)

var (
	theta     = solvers.Param{Name: "theta", Default: "-1", Min: -1, Max: 1, Help: "θ of Eq. 4.30; below 0, a new random one each time"}
	startsCap = solvers.Param{Name: "cap", Default: "32768", Min: 1, Max: 1e9, Integer: true, Help: "beyond this many starts, draw this many at random"}
)

func init() {
	definitions := []solvers.Definition{
		{
			Name:     "auto",
			Summary:  "exact and search side by side, within the time limit",
			Solver:   portfolio.OrByMetrics(portfolio.Auto),
			Params:   []solvers.Param{builtin.Work},
			Features: everything | byMetrics,
		},
		{
			Name:     "exact",
			Summary:  "proves the optimum, on one core",
			Solver:   portfolio.OrByMetrics(portfolio.Exact),
			Features: everything | byMetrics,
		},
		{
			Name:     "enumerate",
			Summary:  "VPR_CE: tries every routing",
			Solver:   portfolio.Frame(portfolio.Limited(enumeration.Solve)),
			Features: wholePaths,
		},
		{
			Name:     "sp",
			Summary:  "VPR_SP: the report's heuristic",
			Solver:   portfolio.Frame(portfolio.Limited(shortestPath)),
			Params:   []solvers.Param{builtin.Case, builtin.Draw, theta},
			Features: everything,
		},
		{
			Name:    "starts",
			Summary: "the best of VPR_SP from every d0/d1 start",
			Solver:  portfolio.Frame(portfolio.Limited(everyStart)),
			Params:  []solvers.Param{startsCap},
		},
		{
			Name:     "search",
			Summary:  "anytime heuristic with a lower bound",
			Solver:   portfolio.OrByMetrics(portfolio.Search),
			Params:   []solvers.Param{builtin.Work},
			Features: everything | byMetrics,
		},
		{
			Name:     "restarts",
			Summary:  "VPR_SP from random starts, until the work or the time is spent",
			Solver:   portfolio.Anytime(portfolio.Frame(portfolio.Limited(restarts))),
			Params:   []solvers.Param{builtin.Draw, theta, builtin.Work},
			Features: everything,
		},
		textbook("iterated", "iterated local search", iterated, iteratedParams),
		textbook("anneal", "simulated annealing", anneal, annealParams),
		textbook("tabu", "tabu search", tabu, tabuParams),
		textbook("ga", "genetic algorithm", genetic, geneticParams("60")),
		textbook("ma", "memetic algorithm: ga with a descent from every child", memetic, geneticParams("30")),
		textbook("ants", "ant colony system", ants, antsParams),
		milp.Definition(),
	}
	for i := range definitions {
		definitions[i].Problem = network.VPR
	}
	builtin.Register(source, definitions...)
}

// textbook defines a heuristic that is written on the kernel of moves.
func textbook(name, summary string, method moves.Method, params []solvers.Param) solvers.Definition {
	return solvers.Definition{
		Name:     name,
		Summary:  summary,
		Solver:   portfolio.Single(name, method.Run),
		Params:   append(params, builtin.Work),
		Features: everything,
	}
}
