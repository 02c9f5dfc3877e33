package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/internal/published"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
)

// The references come from MILP solvers or are rounded to cents, so closer costs count as equal.
const (
	relativeSlack = 1e-7
	absoluteSlack = 0.005
)

// outcome is one run on one row.
type outcome struct {
	name      string
	reference published.Value
	sol       *network.Solution
	err       error
	reached   float64 // seconds until a design was no dearer than the reference; NaN for never
}

func (o outcome) slack() float64 {
	if within := o.reference.Number("within"); within > 0 {
		return within
	}
	return max(relativeSlack*o.reference.Cost, min(o.reference.Rounding, absoluteSlack))
}

func (o outcome) matches(cost float64) bool { return cost <= o.reference.Cost+o.slack() }

func (o outcome) beats() bool { return o.err == nil && o.sol.Cost < o.reference.Cost-o.slack() }

// above is the percentage by which a value exceeds a field of the row, or NaN if it has none.
func (o outcome) above(value float64, field string) float64 {
	return 100 * (value/o.reference.Number(field) - 1)
}

// excess is the percentage by which the cost, its constant included, exceeds the reference.
func (o outcome) excess() float64 { return 100 * (o.sol.Cost/o.reference.Cost - 1) }

// peerGap is the percent gap between the row's highs and bound, or NaN if it lacks one.
func (o outcome) peerGap() float64 {
	peer := network.Solution{Cost: o.reference.Number("highs"), LowerBound: o.reference.Number("bound"), Constant: o.sol.Constant}
	return 100 * peer.Gap()
}

// losses lists the respects in which the reference is better.
func (o outcome) losses() (list []string) {
	if !o.matches(o.sol.Cost) {
		list = append(list, "dearer")
	}
	if o.sol.Cost > o.reference.Number("highs")+o.slack() {
		list = append(list, "dearer than HiGHS")
	}
	if 100*o.sol.Gap() > o.peerGap()+100*relativeSlack {
		list = append(list, "wider gap")
	}
	return list
}

var header = []string{
	"problem", "reference", "cost", "above it (%)", "HiGHS's cost", "bound", "above the Lagrangian (%)", "above their bound (%)",
	"gap (%)", "HiGHS's gap (%)", "reached (s)", "time (s)", "note",
}

func (o outcome) cells() []string {
	reference := table.Fixed(o.reference.Cost, 2)
	if o.err != nil {
		return slices.Concat([]string{o.name, reference}, slices.Repeat([]string{table.Missing}, len(header)-3), []string{"failed"})
	}
	notes := o.losses()
	if o.beats() {
		notes = append(notes, "cheaper")
	}
	if o.sol.Status == network.Optimal {
		notes = append(notes, "proven")
	}
	return []string{
		o.name,
		reference,
		table.Fixed(o.sol.Cost, 2),
		table.Fixed(o.excess(), 2),
		table.Fixed(o.reference.Number("highs"), 2),
		table.Fixed(o.sol.LowerBound, 2),
		table.Fixed(o.above(o.sol.LowerBound, "lagrangian"), 2),
		table.Fixed(o.above(o.sol.LowerBound, "their_bound"), 2),
		table.Fixed(100*o.sol.Gap(), 2),
		table.Fixed(o.peerGap(), 2),
		table.Fixed(o.reached, 3),
		table.Fixed(o.sol.Seconds, 3),
		strings.Join(notes, ", "),
	}
}

// String is a line of progress.
func (o outcome) String() string {
	if o.err != nil {
		return fmt.Sprintf("%s: %v", o.name, o.err)
	}
	return fmt.Sprintf("%s: cost %.2f (%+.2f%%), gap %.2f%%, reached in %s s", o.name, o.sol.Cost, o.excess(), 100*o.sol.Gap(), table.Fixed(o.reached, 3))
}

func (o outcome) set() string { return o.reference.Fields["set"] }

// bySet groups the outcomes, in the order in which their sets first occur.
func bySet(outcomes []outcome) (sets [][]outcome) {
	for _, o := range outcomes {
		n := slices.IndexFunc(sets, func(set []outcome) bool { return set[0].set() == o.set() })
		if n < 0 {
			n, sets = len(sets), append(sets, nil)
		}
		sets[n] = append(sets[n], o)
	}
	return sets
}

// tabulate leaves out the columns that no row of a set fills.
func tabulate(outcomes []outcome) *table.Table {
	t := &table.Table{Caption: fmt.Sprintf("%s with seed %d and a limit of %v. Gaps leave the constant out.", *solver, *seed, *limit)}
	if set := outcomes[0].set(); set != "" {
		t.Caption = "Set " + set + ": " + t.Caption
	}
	rows := [][]string{slices.Clone(header)}
	for _, o := range outcomes {
		rows = append(rows, o.cells())
	}
	for c := range slices.Backward(header) {
		if !slices.ContainsFunc(rows[1:], func(row []string) bool { return row[c] != table.Missing }) {
			for r := range rows {
				rows[r] = slices.Delete(rows[r], c, c+1)
			}
		}
	}
	for _, row := range rows {
		t.Add(row...)
	}
	return t
}

func summarise(outcomes []outcome) string {
	var gaps, bounds []float64
	excess, worst := 0.0, math.Inf(-1)
	var reached, quickly, proven int
	for _, o := range outcomes {
		if o.err != nil {
			continue
		}
		gaps = append(gaps, 100*o.sol.Gap())
		excess, worst = excess+o.excess(), max(worst, o.excess())
		if above := o.above(o.sol.LowerBound, "lagrangian"); !math.IsNaN(above) {
			bounds = append(bounds, above)
		}
		if !math.IsNaN(o.reached) {
			reached++
		}
		if o.reached <= 1 {
			quickly++
		}
		if o.sol.Status == network.Optimal {
			proven++
		}
	}
	n := len(gaps)
	if n == 0 {
		return "No row got a design.\n"
	}
	slices.Sort(gaps)
	summary := fmt.Sprintf("Of %d rows, %d reach the reference, %d within a second, and %d are proven.\n"+
		"Over the %d with a design, the cost is %+.2f%% against the reference on average and %+.2f%% at worst, and the median gap is %.2f%%.\n",
		len(outcomes), reached, quickly, proven, n, excess/float64(n), worst, (gaps[(n-1)/2]+gaps[n/2])/2)
	if len(bounds) > 0 {
		summary += fmt.Sprintf("The bound is %+.2f%% against the Lagrangian at worst.\n", slices.Min(bounds))
	}
	return summary
}

// faults reports failed runs, and results that contradict a reference.
func faults(outcomes []outcome) (err error) {
	for _, o := range outcomes {
		optimal := o.reference.Fields["proven"] == "true" || o.reference.Fields["optimum"] != ""
		switch {
		case o.err != nil:
			err = errors.Join(err, fmt.Errorf("%s: %w", o.name, o.err))
		case !o.matches(o.sol.LowerBound):
			err = errors.Join(err, fmt.Errorf("%s: the bound %.10g is above the known cost", o.name, o.sol.LowerBound))
		case optimal && o.beats():
			err = errors.Join(err, fmt.Errorf("%s: the cost %.10g is below the proven optimum", o.name, o.sol.Cost))
		}
	}
	return err
}
