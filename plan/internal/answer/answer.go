// Package answer presents a plan to a planner: what it costs, what is proven, and
// what to buy, as text, CSV and a workbook. It calls no solver.
package answer

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/failure"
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

	Growth   float64  // the first year's traffic over today's
	Undated  bool     // the traffic before growth may itself be a forecast, and so is not called today's
	Unit     string   // of capacities, if known
	Currency string   // of prices, if known
	Reading  string   // how the input was understood
	NoBound  string   // why there is no bound, if that is not up to the solver
	Stated   bool     // the status, the bound and the baseline are a file's claims
	Fault    string   // why the last design fails the check, if it does
	Remarks  []string // what a reader must know beside the numbers
	Warnings []string // what was assumed or left out on the way

	// Today returns the existing network, which may take a search.
	Today func() *failure.State
	// TodayRoutes are those of the design that stands in for the existing network, if one does.
	TodayRoutes *network.Solution
	// Memory is shared by all its states.
	Memory failure.Memory

	listed, measured sync.Once
	failures         []graph.Failure
	names            []string     // of the failures
	facts            []Assumption // on the routes
	surveys          sync.Map     // by year
}

// Notes returns all that qualifies the answer, for the summary of each output.
func (a *Answer) Notes() []string {
	notes := slices.Clone(a.Remarks)
	for _, warning := range a.Warnings {
		notes = append(notes, "Warning: "+warning)
	}
	return notes
}

// Baseline is the way of planning that a saving is measured against.
type Baseline struct {
	Name    string
	Cost    float64
	Slack   float64 // of planning a year at a time: how far its years are above their bounds, together
	Missing string  // why it has no cost
	Moot    bool    // there was no choice to save by, and Missing says so
}

// mostSlack is the share of a saving that a baseline's unfinished search may account for.
const mostSlack = 0.1

// Doubt says why no saving can be stated for a cost, or is empty.
func (b Baseline) Doubt(cost float64, amount func(float64) string) string {
	if saved := b.Saved(cost); b.Missing == "" && saved > 0 && b.Slack > mostSlack*saved {
		return fmt.Sprintf("%s gave %s, but its years are not shown to be near their cheapest, so the difference may come from a longer search", b.Name, amount(b.Cost))
	}
	return b.Missing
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
		return "proven optimal" + a.Source()
	case sol.LowerBound <= sol.Constant:
		return "not proven optimal; this solver gives no bound"
	}
	return fmt.Sprintf("not proven optimal; gap %s to the lower bound %s", Percent(sol.Gap()), table.Amount(sol.LowerBound)) + a.Source()
}

// Source ends a phrase about a bound or a proof that was not found in this run.
func (a *Answer) Source() string {
	if a.Stated {
		return ", as the file states"
	}
	return ""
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
	switch saved, doubt := b.Saved(sol.Cost), b.Doubt(sol.Cost, table.Amount); {
	case b.Moot:
		return "none to compare: " + doubt
	case doubt != "":
		return "unknown: " + doubt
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

// rate formats traffic or capacity with its unit.
func (a *Answer) rate(v float64) string {
	unit, size := a.Scale()
	return strings.TrimSpace(table.Amount(v/size) + " " + unit)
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
	switch in.Protection {
	case network.Unprotected:
		return what
	case network.Reroute:
		what += " with room to reroute"
	default:
		what += fmt.Sprintf(" with %v protection", in.Protection)
	}
	if in.Failures != 0 {
		what += " (" + strings.ReplaceAll(in.Failures.String(), ",", ", ") + ")"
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
