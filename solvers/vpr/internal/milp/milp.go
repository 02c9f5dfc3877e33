// Package milp hands a routing problem's LP model to a general solver on the
// PATH, and reads back a design and a bound.
package milp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"example.com/brownfield/internal/rescale"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/feasibility"
	"example.com/brownfield/solvers/vpr/internal/problem"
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
		Features: network.FeatureMoveCosts<<1 - 1,
	}
}

const (
	// agreement is how closely a program's objective must match the checker's cost
	// for its proof to count: the programs' own tolerance on a row.
	agreement = 1e-7
	// relaxedUsage is the share of the prices per unit that the relaxation of [program.attemptWarily] may save.
	relaxedUsage = 1e-4
)

func solve(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	p, err := find(opt.Text("program"))
	if err != nil {
		return nil, err
	}
	ctx, cancel := builtin.Anytime(ctx, opt)
	defer cancel()
	var o outcome
	if blur := blur(in); blur > 0 {
		p.strict = true
		o = p.attemptWarily(ctx, in, blur, opt.Seed)
	} else {
		o = p.attempt(ctx, in, in, opt.Seed)
	}
	if errors.Is(o.err, network.ErrInfeasible) && operated(in) {
		return nil, feasibility.Explain(ctx, in, o.err)
	} else if o.err == nil && len(in.CurrentRoutes) > 0 {
		problem.RouteIdleDemands(in, o.paths)
	}
	return o.solution()
}

func operated(in *network.Instance) bool { return in.Features() >= network.FeatureGroupFailures }

// delicate reports whether an instance is of a kind on which preprocessing has been seen to lose the optimum.
func delicate(in *network.Instance) bool { return operated(in) || in.Protection != network.Unprotected }

// outcome is a checked design, or why there is none, and what a program claims. Its costs leave the constant out.
type outcome struct {
	paths   *network.Solution
	design  *network.Design
	err     error
	bound   float64
	optimal bool // the program's search ended, at that bound
}

// attempt solves a model, which is the instance or has other bandwidths.
func (p *program) attempt(ctx context.Context, in, model *network.Instance, seed uint64) (o outcome) {
	model, traffic, prices := wellScaled(model)
	a, err := p.run(ctx, model, seed)
	if _, failed := errors.AsType[*solvers.Failure](err); failed && delicate(model) && p.careful != nil {
		usual := *p // CBC can crash as it writes that there is no solution, unless it has preprocessed
		usual.careful = nil
		a, err = usual.run(ctx, model, seed)
		a.bound, a.optimal = 0, false
	}
	if err != nil {
		return outcome{err: err}
	}
	if a.bound >= leastObjective || a.bound == 0 {
		o.bound, o.optimal = a.bound/(traffic*prices), a.optimal
	}
	// The checker buys the cheapest modules that fit these paths, which is no dearer than the program's purchase.
	o.paths = readPaths(in, a.values, traffic)
	if o.design, err = network.Audit(in, o.paths); err != nil {
		o.err = fmt.Errorf("%w: the checker rejects the answer of %s: %w", network.ErrNotFound, p.name, err)
	}
	return o
}

// attemptWarily takes its bound from a relaxation alone, in which each demand is
// smaller by the blur. If that leaves a doubt, it looks for designs elsewhere: in
// the instance itself, and then with each demand larger by the blur.
func (p *program) attemptWarily(ctx context.Context, in *network.Instance, blur float64, seed uint64) outcome {
	first, relaxed := ctx, shifted(in, -blur)
	if in.Routing == network.Split || slices.ContainsFunc(in.Demands, func(d network.Demand) bool { return d.Bandwidth > 0 && d.Bandwidth < 2*blur }) {
		deadline, _ := ctx.Deadline() // the relaxation's design will hardly fit, so keep time for another
		var cancel context.CancelFunc
		first, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	o := p.attempt(first, in, relaxed, seed)
	if o.err != nil && !errors.Is(o.err, network.ErrNotFound) || first == ctx && !o.optimal {
		return o
	}
	for _, model := range []*network.Instance{in, shifted(in, blur)} {
		if o.proven() || ctx.Err() != nil {
			break
		}
		next := p.attempt(ctx, in, model, seed)
		if errors.Is(next.err, network.ErrInfeasible) {
			next.err = fmt.Errorf("%w: %s finds none, but its tolerances are too coarse for these numbers to prove that", network.ErrNotFound, p.name)
		}
		if next.cost() <= o.cost() {
			o.paths, o.design, o.err = next.paths, next.design, next.err
		}
		if model == in && o.optimal && next.proven() && o.bound >= next.bound-next.slack()-relaxedUsage*usage(in, next.design) {
			o.bound = next.bound
		}
	}
	return o
}

// usage returns what the links' curves charge a design.
func usage(in *network.Instance, d *network.Design) (cost float64) {
	for i := range in.Links {
		cost += in.Links[i].Cost(d.Needed(in, i))
	}
	return cost
}

func (o outcome) cost() float64 {
	if o.err != nil {
		return math.Inf(1)
	}
	return o.design.Cost - o.design.Constant
}

func (o outcome) slack() float64 { return agreement*o.cost() + network.Tolerance*o.design.Constant }

func (o outcome) proven() bool {
	return o.err == nil && o.optimal && math.Abs(o.bound-o.cost()) <= o.slack()
}

func (o outcome) solution() (*network.Solution, error) {
	switch {
	case o.err != nil:
		return nil, o.err
	case o.proven():
		o.paths.Status = network.Optimal
	case o.bound <= o.cost()+o.slack(): // or else the design refutes it
		o.paths.LowerBound = o.design.Constant + min(o.bound, o.cost())
	}
	return o.paths, nil
}

// The programs' tolerances are absolute, from 1e-7 to 1e-5. These ranges keep
// them small beside the numbers, and large beside the numbers' rounding errors.
const (
	leastBandwidth, mostBandwidth = 1, 1e4
	leastCost, mostCost           = 10, 1e6
	leastObjective                = 1 // a smaller one is too near the tolerances to be believed
)

// wellScaled returns the instance without its constant, and with its traffic and prices multiplied by the factors.
func wellScaled(in *network.Instance) (model *network.Instance, traffic, prices float64) {
	var bandwidth float64 // the mean
	for _, d := range in.Demands {
		bandwidth += d.Bandwidth / float64(len(in.Demands))
	}
	var costs []float64 // of that on one link
	for i := range in.Links {
		if cost := firstCost(&in.Links[i], bandwidth); cost > 0 {
			costs = append(costs, cost)
		}
	}
	cost := 0.0 // their median, which a few prohibitive prices do not move
	if slices.Sort(costs); len(costs) > 0 {
		cost = costs[(len(costs)-1)/2]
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
