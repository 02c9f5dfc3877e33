// Package answer presents a plan to a planner: what it costs, what is proven, and
// what to buy, as text, CSV, JSON and a workbook. It calls no solver.
package answer

import (
	"fmt"
	"math"
	"strings"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/horizon"
)

// Answer is a checked design, or one for each year.
type Answer struct {
	Years []*design.Checked
	Terms *horizon.Terms // nil for a single design
	// Total has the solver, status, cost, bound, constant and time of the whole.
	Total network.Solution

	Baseline       Baseline
	RoutedBaseline Baseline // of the routing that a capacity assignment follows

	Growth  float64  // the first year's traffic over today's
	Unit    string   // of capacities, if known
	Reading string   // how the input was understood
	NoBound string   // why there is no bound, if that is not up to the solver
	Remarks []string // what a reader must know beside the numbers
}

// Baseline is the way of planning that a saving is measured against.
type Baseline struct {
	Name    string
	Cost    float64
	Missing string // why it has no cost
}

// First returns the first year's instance.
func (a *Answer) First() *network.Instance { return a.Years[0].Instance }

// Last returns the last year's design.
func (a *Answer) Last() *design.Checked { return a.Years[len(a.Years)-1] }

// Weight returns the present value of a unit of money spent in a year, from 0.
func (a *Answer) Weight(year int) float64 {
	if a.Terms == nil {
		return 1
	}
	return a.Terms.Weight(year)
}

// Traffic returns a year's traffic as a multiple of today's.
func (a *Answer) Traffic(year int) float64 {
	if a.Terms == nil {
		return a.Growth
	}
	return a.Growth * a.Terms.Traffic(year)
}

// Discounted reports whether the cost is a present value.
func (a *Answer) Discounted() bool { return a.Terms != nil && a.Terms.Discount > 0 }

// Proof says what is known about the cost of the whole.
func (a *Answer) Proof() string { return a.proof(&a.Total) }

func (a *Answer) proof(sol *network.Solution) string {
	switch {
	case a.NoBound != "":
		return "not proven optimal; " + a.NoBound
	case sol.Status == network.Optimal:
		return "proven optimal"
	case sol.LowerBound <= sol.Constant:
		return "not proven optimal; this solver gives no bound"
	}
	return fmt.Sprintf("not proven optimal; gap %s to the lower bound %s", Percent(sol.Gap()), table.Amount(sol.LowerBound))
}

// Saved returns what a cost saves over the baseline, rounding errors aside.
func (b Baseline) Saved(cost float64) float64 {
	if math.Abs(b.Cost-cost) <= network.Tolerance*b.Cost {
		return 0
	}
	return b.Cost - cost
}

// Saving compares a solution with the baseline. The share leaves the constant out.
func (b Baseline) Saving(sol *network.Solution) string {
	switch saved := b.Saved(sol.Cost); {
	case b.Missing != "":
		return "unknown: " + b.Missing
	case saved == 0:
		return fmt.Sprintf("none: %s costs the same", b.Name)
	case saved < 0:
		return fmt.Sprintf("none: %s costs %s less", b.Name, table.Amount(-saved))
	default:
		return fmt.Sprintf("%s (%s) over %s", table.Amount(saved), Percent(saved/(b.Cost-sol.Constant)), b.Name)
	}
}

// Percent formats a share to three digits.
func Percent(share float64) string {
	if share >= 1 { // where three digits could need an exponent
		return table.Fixed(100*share, 0) + "%"
	}
	return table.Significant(100*share, 3) + "%"
}

// Scale returns the unit in which to show capacities, and its size in the
// instance's unit. Only bit/s is replaced, as nobody reads eleven digits.
func (a *Answer) Scale() (unit string, size float64) {
	if a.Unit != "bit/s" {
		return a.Unit, 1
	}
	largest := 0.0
	for i := range a.First().Links {
		largest = max(largest, a.Last().Capacity(i))
	}
	unit, size = a.Unit, 1
	for _, prefix := range []string{"k", "M", "G"} {
		if largest >= 1e3*size {
			unit, size = prefix+a.Unit, 1e3*size
		}
	}
	return unit, size
}

// Subject says what was designed, as in "13 demands over 10 duplex links".
func (a *Answer) Subject() string {
	if routed := a.Years[0].Routing(); routed != nil {
		return subject(routed.Instance)
	}
	return subject(a.First())
}

func subject(in *network.Instance) string {
	if in.Problem == network.CD {
		return circuitSubject(in)
	}
	if in.Problem == network.CA {
		return fmt.Sprintf("%s for a mean delay of %s ms", text.Count(len(in.Links), "link"), table.Amount(1e3*in.MaxDelay))
	}
	demand, link := "demand", "link"
	if in.Routing == network.Split {
		demand = "split demand"
	}
	if in.Direction != network.Undirected {
		link = in.Direction.String() + " link"
	}
	what := text.Count(len(in.Demands), demand) + " over " + text.Count(len(in.Links), link)
	if in.Protection != network.Unprotected {
		what += fmt.Sprintf(" with %v protection", in.Protection)
	}
	return what
}

// list joins words as in "a, b and c".
func list(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " and " + words[last]
}
