// Package answer presents a design to a planner: what it costs, and what to buy.
package answer

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
)

// Answer is a checked solution of an instance.
type Answer struct {
	Instance *network.Instance
	Solution *network.Solution
	Baseline *network.Solution // the report's heuristic; nil if it was not run
	Unfit    string            // why it was not
	Routed   *Answer           // the routing whose loads are the flows, if any
}

// Amount formats a cost or capacity to about seven digits.
func Amount(v float64) string {
	if v != 0 && (v < 1e-4 || v >= 1e15) {
		return table.Significant(v, 7)
	}
	digits := table.Fixed(v, max(0, 6-int(math.Log10(max(v, 1e-4)))))
	if strings.Contains(digits, ".") {
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	return digits
}

// change returns the capacity to add to a link and that left unused, without rounding errors.
func (a *Answer) change(i int) (added, unused float64) {
	needed := a.Solution.Capacities[i]
	d := needed - a.Instance.Links[i].Existing()
	if math.Abs(d) <= network.Tolerance*needed {
		return 0, 0
	}
	return max(d, 0), max(-d, 0)
}

// Text returns the summary and up to so many links, or all if that is zero.
func (a *Answer) Text(most int) string {
	var out strings.Builder
	if a.Routed != nil {
		out.WriteString(a.Routed.summary() + "\n")
	}
	out.WriteString(a.summary() + "\n")

	order := make([]int, len(a.Instance.Links))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int {
		addedI, unusedI := a.change(i)
		addedJ, unusedJ := a.change(j)
		return cmp.Or(cmp.Compare(addedJ, addedI), cmp.Compare(unusedJ, unusedI), i-j)
	})
	if most == 0 || most > len(order) {
		most = len(order)
	}
	t := a.links(order[:most], Amount)
	t.Rows[0][len(t.Rows[0])-3], t.Rows[0][len(t.Rows[0])-2] = "to add", "left unused"
	out.WriteString(t.Terminal())
	if most < len(order) {
		fmt.Fprintf(&out, "\n%s not shown, with less or nothing to add: --all, --csv and --json give every link.\n", text.Count(len(order)-most, "link"))
	}
	return out.String()
}

// CSV returns every link, in the instance's order.
func (a *Answer) CSV() []byte {
	order := make([]int, len(a.Instance.Links))
	for i := range order {
		order[i] = i
	}
	return a.links(order, func(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }).CSV()
}

func (a *Answer) links(order []int, number func(float64) string) *table.Table {
	in, t := a.Instance, &table.Table{}
	for _, i := range order {
		l, needed := &in.Links[i], a.Solution.Capacities[i]
		added, unused := a.change(i)
		row := []string{"link", in.LinkName(i)}
		if len(in.Nodes) > 0 {
			row = append(row, "from", in.Nodes[l.From].Name, "to", in.Nodes[l.To].Name)
		}
		if in.Problem == network.CA {
			row = append(row, "flow", number(l.Flow))
		}
		t.Record(append(row, "existing", number(l.Existing()), "needed", number(needed), "to_add", number(added), "unused", number(unused), "cost", number(l.Cost(needed)))...)
	}
	t.Rows = t.Data
	return t
}

func (a *Answer) summary() string {
	in, sol := a.Instance, a.Solution
	title := fmt.Sprintf("Routing of %s over %s", text.Count(len(in.Demands), "demand"), text.Count(len(in.Links), "link"))
	if in.Problem == network.CA {
		title = fmt.Sprintf("Capacities of %s for a mean delay of %s ms", text.Count(len(in.Links), "link"), Amount(1e3*in.MaxDelay))
	}
	proof := "not proven optimal; this solver gives no bound"
	switch {
	case sol.Status == network.Optimal && a.Routed != nil:
		proof = "proven optimal for these routes"
	case sol.Status == network.Optimal:
		proof = "proven optimal"
	case sol.LowerBound > 0:
		proof = fmt.Sprintf("not proven optimal; gap %s%% to the lower bound %s", table.Significant(100*sol.Gap(), 3), Amount(sol.LowerBound))
	}
	var added, unused, price float64
	var growing, idle int
	for i := range in.Links {
		more, less := a.change(i)
		if l := &in.Links[i]; more > 0 {
			added, growing, price = added+more, growing+1, price+l.Cost(sol.Capacities[i])-l.Cost(l.Existing())
		} else if less > 0 {
			unused, idle = unused+less, idle+1
		}
	}
	return fmt.Sprintf("%s, by %s in %s ms\n  cost         %s, %s\n%s  to add       %s on %s, for %s\n  left unused  %s on %s\n",
		title, sol.Solver, table.Milliseconds(sol.Seconds), Amount(sol.Cost), proof, a.saving(),
		Amount(added), text.Count(growing, "link"), Amount(price), Amount(unused), text.Count(idle, "link"))
}

func (a *Answer) saving() string {
	if a.Baseline == nil {
		return "  saving       unknown: " + a.Unfit + "\n"
	}
	saved, against := a.Baseline.Cost-a.Solution.Cost, fmt.Sprintf("the report's heuristic (%s)", a.Baseline.Solver)
	switch {
	case math.Abs(saved) <= network.Tolerance*a.Baseline.Cost:
		return fmt.Sprintf("  saving       none: %s costs the same\n", against)
	case saved < 0:
		return fmt.Sprintf("  saving       none: %s costs %s less\n", against, Amount(-saved))
	}
	return fmt.Sprintf("  saving       %s (%s%%) over %s\n", Amount(saved), table.Significant(100*saved/a.Baseline.Cost, 3), against)
}
