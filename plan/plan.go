// Package plan does the planner's job: it designs a network, for one year or for
// several, compares the cost with a baseline, and presents the result as text,
// data, a bill of materials or a page to explore. The command solve is this
// package with flags.
//
// Read a network with [formats.Read], and give it to [Solve]. [Read] reopens a plan of several years.
package plan

import (
	"math"
	"slices"
	"sync"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/failure"
	"example.com/brownfield/solvers"
)

// Options say how to plan. The zero value gives one design, by the solver auto.
type Options struct {
	Solver  string // name or name:key=value,…
	Seed    uint64
	Workers int // cores to use; zero means all
	// TimeLimit covers all of [Solve]. Zero means [solvers.DefaultTimeLimit] for
	// several years and for a solver that may never stop by itself, unless it
	// has a budget of work, and otherwise no limit.
	TimeLimit time.Duration

	// Years, if above zero, plans so many years. The input's growth is then that
	// of each year, and the input's instance is the first year's.
	Years     int
	Discount  float64 // the yearly rate at which spending after the first year is discounted, such as 0.08
	PriceFall float64 // the share by which purchases get cheaper each year

	// NoSaving spares the baseline's run where it could only show the saving.
	NoSaving bool
	// Progress, if not nil, hears of better designs, one call at a time.
	Progress func(Progress)
	// Stats, if not nil, hears what each task of the solver did, in each of its runs.
	Stats func(solvers.Task)
}

// Progress is the state of one step of the work.
type Progress struct {
	Task string  // empty for a single design
	Cost float64 // of the step's best design
	Gap  float64 // to its bound, as a share; NaN if no bound is claimed
}

// Plan is a checked design for each year, and what is known about their cost.
type Plan struct {
	Years []Year // just one without [Options.Years]

	Cost       float64 // of all years, discounted to the first
	LowerBound float64 // no plan is cheaper
	Gap        float64 // the share of the cost, less its constant, that a better plan could save
	Status     network.Status
	// Baseline is the cost by the report's heuristic, or with [Options.Years] that
	// of planning a year at a time. It is NaN if there is none. The latter gets
	// less time than the plan, so it shows a saving only where the summary states one.
	// Where metrics are tuned, it is the cost with today's.
	Baseline float64

	// Every summary has these, and the input's own warnings.
	Warnings []string // what was assumed on the way
	Remarks  []string // what limits the result

	input  *formats.Input // nil for a plan that was read
	answer *answer.Answer
}

// Year is one year of a plan. [network.Audit] accepts its instance and solution.
type Year struct {
	// Instance has the year's traffic and prices, on the network that earlier
	// years leave. With a limit on delay it is the capacity assignment.
	Instance  *network.Instance
	Solution  *network.Solution
	Purchases []Purchase // in the order of links
}

// Purchase is one line of a bill of materials.
type Purchase struct {
	Link     int
	Item     string  // "module", "setup", or "capacity" on a link without modules
	Size     float64 // a module's capacity; zero for other items
	Quantity float64
	Cost     float64 // of the whole quantity, at the year's prices
}

// plan returns the finished job's result.
func (j *job) plan() *Plan {
	j.answer.Warnings = slices.Concat(j.input.Warnings, j.warnings)
	p := newPlan(j.answer)
	p.input, p.Warnings = j.input, j.warnings
	return p
}

func newPlan(a *answer.Answer) *Plan {
	a.Today = sync.OnceValue(func() *failure.State { return today(a) })
	p := &Plan{
		Cost:       a.Total.Cost,
		LowerBound: a.Total.LowerBound,
		Gap:        a.Total.Gap(),
		Status:     a.Total.Status,
		Baseline:   a.Baseline.Cost,
		Remarks:    a.Remarks,
		answer:     a,
	}
	if a.Baseline.Missing != "" {
		p.Baseline = math.NaN()
	}
	for _, d := range a.Years {
		p.Years = append(p.Years, newYear(d))
	}
	return p
}

func newYear(d *design.Checked) Year {
	year := Year{Instance: d.Instance, Solution: d.Solution}
	for _, bought := range d.AllPurchases() {
		year.Purchases = append(year.Purchases, Purchase(bought))
	}
	return year
}

// Solution returns the last year's design whole: with a limit on delay, the
// routes and the capacities that followed them.
func (p *Plan) Solution() *network.Solution { return p.answer.Last().Whole() }
