// Package ca registers the solvers for capacity assignment, one algorithm a
// file. Import it for that effect, and find them through [solvers.Parse].
// docs/capacity.md describes them. The tuned machinery under them is in internal.
package ca

import (
	"cmp"
	"embed"
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

//go:embed *.go internal
var source embed.FS

func init() {
	builtin.Register(source, slices.Concat(reportSolvers(), paperSolvers(), ourSolvers())...)
}

// define describes a solver for any shape of cost.
func define(name string, solve solvers.Func, summary string, params ...solvers.Param) solvers.Definition {
	return solvers.Definition{Name: name, Problem: network.CA, Solver: solve, Summary: summary, Params: params}
}

// concave describes a solver for concave costs only.
func concave(name string, solve solvers.Func, summary string, params ...solvers.Param) solvers.Definition {
	d := define(name, solve, summary, params...)
	d.Only = network.Concave
	return d
}

// maxCount is more of anything than a run can finish.
const maxCount = 1e9

func count(name, standard, help string) solvers.Param {
	return solvers.Param{Name: name, Default: standard, Help: help, Min: 1, Max: maxCount, Integer: true}
}

func number(name, standard string, least, most float64, help string) solvers.Param {
	return solvers.Param{Name: name, Default: standard, Help: help, Min: least, Max: most}
}

// passLimit puts solvers on an equal budget as a literal implementation would count it.
var passLimit = solvers.Param{
	Name:    "passes",
	Default: "0",
	Max:     maxCount,
	Integer: true,
	Help:    "also stop after this many passes over the links, as restarts counts them; 0 is no limit",
}

// passBudget returns what [passLimit] allows.
func passBudget(opt solvers.Options) int { return cmp.Or(opt.Int("passes"), math.MaxInt) }

// reportSolvers are the exact solvers and those of chapters 2 and 3.
func reportSolvers() []solvers.Definition {
	return []solvers.Definition{
		define("auto", auto, "exact, within the time limit", builtin.Work),
		define("exact", exact, "proves the optimum"),
		define("enumerate", builtin.WithLimits(enumerate), "CA_CE: tries every combination of link sets"),
		concave("lm", lagrangeMultiplier, "CA_LM: the report's heuristic", builtin.Case, builtin.Draw),
		define("linkset", linkSet, "link set assignment, for convex (§2.5.2) or concave costs (§3.5.2, Appendix A)"),
	}
}

// paperSolvers are those of the appendix papers.
func paperSolvers() []solvers.Definition {
	evolution := []solvers.Param{
		count("generations", "1000", "number of generations"),
		{Name: "population", Default: "100", Min: 3, Max: 1e4, Integer: true, Help: "the strings in a generation"},
		passLimit,
		stepLimit,
		number("mutation", "0.01", 1e-6, 0.5, "the probability that a bit flips"),
		{
			Name:    "fitness",
			Default: "fast",
			Choices: []string{"fast", "plain"},
			Help:    "evaluate only the bits that changed, or every link as the paper does",
		},
	}
	seeded := append(slices.Clone(evolution),
		solvers.Param{Name: "start", Default: "lm", Choices: []string{"lm", "anneal", "tabu"}, Help: "the search that improves first strings"},
		count("effort", "20", "for each such string, the sweeps of anneal or the moves of tabu"),
	)
	return []solvers.Definition{
		concave("smooth", smooth, "CA_LM on curves with rounded breakpoints (Appendix A)",
			builtin.Case,
			builtin.Draw,
			number("width", "0.01", 1e-9, 1, "a breakpoint b is rounded from b/(1+width) to b(1+width)"),
			number("tolerance", "0.0001", 1e-15, 1, "ε: stop once the multiplier changes by no more than this share"),
		),
		concave("restarts", restarts, "CA_LM from random starts, up to a budget (Appendix B)",
			count("passes", "200100", "passes over the links; the default is what ga0 makes"),
			stepLimit,
		),
		concave("ga0", genetic{seeded: 0}.solve, "genetic algorithm from random strings (Appendix B)", evolution...),
		concave("ga1", genetic{seeded: 1}.solve, "genetic algorithm from CA_LM's results (Appendix B)", seeded...),
		concave("ga2", genetic{seeded: 0.5}.solve, "genetic algorithm from half of each (Appendix B)", seeded...),
		concave("ma", genetic{seeded: 1, memetic: true}.solve, "memetic algorithm (Appendix C)", seeded...),
	}
}

// ourSolvers are the methods that the report asks to have tried (§5.2).
func ourSolvers() []solvers.Definition {
	return []solvers.Definition{
		concave("iterated", iterated, "CA_LM again and again, from its best result with some bits flipped",
			count("kicks", "10000", "runs of CA_LM after the first"),
			stepLimit,
			number("kick", "0.01", 1e-6, 0.5, "the probability that a bit flips"),
		),
		concave("anneal", anneal, "simulated annealing",
			count("sweeps", "200", "tried flips per link"),
			stepLimit,
			number("hot", "1", 1e-12, 1e3, "the first temperature, in mean changes of a flip"),
			number("cold", fmt.Sprint(defaultCold), 1e-12, 1e3, "the last temperature"),
		),
		concave("tabu", tabu, "tabu search",
			count("moves", "1000", "flips that do not improve on the best"),
			passLimit,
			stepLimit,
			count("tenure", strconv.Itoa(defaultTenure), "the most moves for which a flipped link stays"),
		),
		concave("random", randomSearch, "random search",
			count("samples", "200100", "random strings; the default is as many as ga0 evaluates"),
			stepLimit,
		),
		concave("ants", antColony, "ant colony system",
			count("rounds", "2000", "rounds, each ending in a deposit on the best string"),
			stepLimit,
			count("ants", "10", "ants a round"),
			number("greed", "0.9", 0, 1, "q0: the probability of taking the stronger trail without a draw"),
			number("decay", "0.1", 1e-6, 1, "ρ and α: how far an update moves a trail"),
			number("deposit", "1", 1e-6, maxCount, "the best string's trails move towards this many times the number of links; a first trail is 1"),
		),
	}
}
