// Package milp hands a routing problem's LP model to a general solver on the
// PATH, and reads back a design and a bound.
package milp

import (
	"context"
	"fmt"
	"math"

	"example.com/brownfield/internal/rescale"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
)

// Definition returns the solver, for the registry.
func Definition() solvers.Definition {
	return solvers.Definition{
		Name:    "milp",
		Problem: network.VPR,
		Summary: "hands the LP model to CBC or HiGHS, on one core",
		Solver:  solvers.Func(solve),
		Params: []solvers.Param{{
			Name:    "program",
			Default: anyProgram,
			Choices: []string{anyProgram, "cbc", "highs"},
			Help:    "any is the first of the others that is on the PATH",
		}},
		Features: network.FeatureModules | network.FeatureSetupCosts | network.FeatureInstalledCosts |
			network.FeatureDuplex | network.FeatureDirected | network.FeatureUtilization | network.FeatureHopLimits |
			network.FeatureDedicated | network.FeatureShared | network.FeatureSplit,
	}
}

// agreement is how closely a program's objective must match the checker's cost
// for its proof to count: the programs' own tolerance on a row.
const agreement = 1e-7

func solve(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	p, err := find(opt.Text("program"))
	if err != nil {
		return nil, err
	}
	ctx, cancel := builtin.Anytime(ctx, opt)
	defer cancel()
	model, traffic, prices := wellScaled(in)
	a, err := p.run(ctx, model, opt.Seed)
	if err != nil {
		return nil, err
	}
	// The checker buys the cheapest modules that fit these paths, which is no dearer than the program's purchase.
	sol := readPaths(in, a.values, traffic)
	design, err := network.Audit(in, sol)
	if err != nil {
		return nil, fmt.Errorf("%w: the checker rejects the answer of %s: %w", network.ErrNotFound, p.name, err)
	}
	cost, bound := design.Cost-design.Constant, a.bound/(traffic*prices)
	slack := agreement*cost + network.Tolerance*design.Constant
	switch {
	case bound > cost+slack: // the design refutes it
	case a.optimal && bound >= cost-slack:
		sol.Status = network.Optimal
	default:
		sol.LowerBound = design.Constant + min(bound, cost)
	}
	return sol, nil
}

// The programs' tolerances are absolute, from 1e-7 to 1e-5. These ranges keep
// them small beside the numbers, and large beside the numbers' rounding errors.
const (
	leastBandwidth, mostBandwidth = 1, 1e4
	leastCost, mostCost           = 10, 1e6
)

// wellScaled returns the instance without its constant, and with its traffic and prices multiplied by the factors.
func wellScaled(in *network.Instance) (model *network.Instance, traffic, prices float64) {
	var bandwidth, cost float64 // the mean, and what one link charges for it on average
	for _, d := range in.Demands {
		bandwidth += d.Bandwidth / float64(len(in.Demands))
	}
	for i := range in.Links {
		cost += firstCost(&in.Links[i], bandwidth) / float64(len(in.Links))
	}
	traffic = factor(bandwidth, leastBandwidth, mostBandwidth)
	prices = factor(cost, leastCost, mostCost) / traffic
	model = rescale.Instance(in, traffic, prices)
	for _, l := range model.Links {
		if l.Equipment != nil {
			l.Equipment.InstalledCost = 0
		}
	}
	return model, traffic, prices
}

// firstCost is about what a link costs when it first grows, by so much.
func firstCost(l *network.Link, bandwidth float64) float64 {
	cost := l.Slopes[len(l.Slopes)-1] * bandwidth
	if e := l.Equipment; e != nil {
		cost += e.SetupCost
		if len(e.Modules) > 0 {
			cost += e.Modules[0].Cost
		}
	}
	return cost
}

// factor returns the power of ten nearest to 1 that brings a value into a range.
func factor(value, least, most float64) float64 {
	switch {
	case value > most:
		return math.Pow10(int(math.Floor(math.Log10(most / value))))
	case value > 0 && value < least:
		return math.Pow10(int(math.Ceil(math.Log10(least / value))))
	}
	return 1
}
