// Package vpr registers the solvers for virtual path routing. Import it for that
// effect, and find them through [solvers.Parse]. docs/routing.md describes them.
package vpr

import (
	"embed"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

//go:embed *.go internal
var source embed.FS

func init() {
	define := func(name string, solve solvers.Func, summary string, params ...solvers.Param) solvers.Definition {
		return solvers.Definition{Name: name, Problem: network.VPR, Solver: builtin.WithLimits(solve), Summary: summary, Params: params}
	}
	builtin.Register(source,
		define("auto", auto, "exact and search side by side, within the time limit", builtin.Work),
		define("exact", exact, "proves the optimum, on one core"),
		define("enumerate", enumerate, "VPR_CE: tries every routing"),
		define("sp", shortestPath, "VPR_SP: the report's heuristic", builtin.Case, builtin.Draw,
			solvers.Param{Name: "theta", Default: "-1", Min: -1, Max: 1, Help: "θ of Eq. 4.30; below 0, a new random one each time"}),
		define("starts", everyStart, "the best of VPR_SP from every d0/d1 start",
			solvers.Param{Name: "cap", Default: "32768", Min: 1, Max: 1e9, Integer: true, Help: "beyond this many starts, draw this many at random"}),
		define("search", search, "anytime heuristic with a lower bound", builtin.Work),
	)
}
