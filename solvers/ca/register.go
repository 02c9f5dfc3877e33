// Package ca registers the solvers for capacity assignment. Import it for that
// effect, and find them through [solvers.Parse]. docs/algorithms.md describes them.
package ca

import (
	"embed"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

//go:embed *.go
var source embed.FS

func init() {
	define := func(name string, only network.Shape, solve solvers.Func, summary string, params ...solvers.Param) solvers.Definition {
		return solvers.Definition{Name: name, Problem: network.CA, Only: only, Solver: solve, Summary: summary, Params: params}
	}
	count := func(name, standard, help string) solvers.Param {
		return solvers.Param{Name: name, Default: standard, Help: help, Min: 1, Max: 1e9, Integer: true}
	}
	const anyShape, concave = network.Linear, network.Concave
	generations := count("generations", "1000", "number of generations")
	builtin.Register(source,
		define("auto", anyShape, builtin.WithLimits(auto), "exact, within the time limit", builtin.Work),
		define("exact", anyShape, builtin.WithLimits(exact), "proves the optimum"),
		define("enumerate", anyShape, builtin.WithLimits(enumerate), "CA_CE: tries every combination of link sets"),
		define("lm", concave, lagrangeMultiplier, "CA_LM: the report's heuristic", builtin.Case, builtin.Draw),
		define("linkset", network.Convex, linkSet, "the method of link set assignment (§2.5.2)"),
		define("smooth", concave, smooth, "CA_LM on curves with rounded breakpoints (Appendix A)", builtin.Case, builtin.Draw,
			solvers.Param{Name: "width", Default: "0.05", Min: 1e-9, Max: 1, Help: "a breakpoint b is rounded from b/(1+width) to b(1+width)"}),
		define("restarts", concave, restarts, "CA_LM from random starts, up to a budget (Appendix B)",
			count("passes", "200100", "passes over the links; the default is what ga0 makes")),
		define("ga0", concave, genetic{seeded: 0}.solve, "genetic algorithm from random strings (Appendix B)", generations),
		define("ga1", concave, genetic{seeded: 100}.solve, "genetic algorithm from CA_LM's results (Appendix B)", generations),
		define("ga2", concave, genetic{seeded: 50}.solve, "genetic algorithm from half of each (Appendix B)", generations),
		define("ma", concave, genetic{seeded: 100, memetic: true}.solve, "memetic algorithm (Appendix C)", generations),
		define("anneal", concave, anneal, "simulated annealing", count("sweeps", "200", "tried flips per link")),
		define("tabu", concave, tabu, "tabu search", count("moves", "1000", "flips that do not improve on the best")),
	)
}
