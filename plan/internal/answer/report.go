package answer

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

// Text returns the summary and up to so many links, or all if that is zero.
func (a *Answer) Text(most int) string {
	var body string
	switch d := a.Years[0]; {
	case a.Terms != nil:
		body = a.yearsText(most)
	case d.Instance.Features() != 0:
		body = a.purchaseSummary() + "\n" + a.metricsText() + a.purchaseTable(most)
	case d.Routed != nil:
		proof := a.proof(d.Solution)
		if d.Solution.Status == network.Optimal {
			proof += " for these routes"
		}
		body = changeSummary(d.Routed, a.proof(d.Routed.Solution), a.RoutedBaseline) + a.routeLines() + "\n" +
			changeSummary(d, proof, a.Baseline) + "\n" + changeTable(d, most)
	default:
		body = changeSummary(d, a.Proof(), a.Baseline) + a.routeLines() + "\n" + changeTable(d, most)
	}
	for _, note := range a.Notes() {
		body += "\n" + table.Wrap(text.Printable(note)) + "\n"
	}
	return body
}

// line is one line of a summary.
func line(label, format string, args ...any) string {
	return fmt.Sprintf("  %-13s%s\n", label, text.Printable(fmt.Sprintf(format, args...)))
}

// heading is the first line of a summary.
func heading(what string, sol *network.Solution) string {
	return fmt.Sprintf("%s, by %s in %s ms\n", what, text.Printable(sol.Solver), table.Milliseconds(sol.Seconds))
}

// changeSummary is for the report's model, in which capacity is added in any amount.
func changeSummary(d *design.Checked, proof string, baseline Baseline) string {
	what := map[network.Problem]string{network.VPR: "Routing of ", network.CA: "Capacities of ", network.CD: "Circuits of "}[d.Instance.Problem]
	var added, unused float64
	var growing, idle int
	for i := range d.Instance.Links {
		if more := d.Added(i); more > 0 {
			added += more
			growing++
		} else if less := d.Unused(i); less > 0 {
			unused += less
			idle++
		}
	}
	return heading(what+subject(d.Instance), d.Solution) +
		line("cost", "%s, %s", table.Amount(d.Solution.Cost), proof) +
		line("saving", "%s", baseline.Saving(d.Solution)) +
		line("to add", "%s on %s, for %s", table.Amount(added), text.Count(growing, "link"), table.Amount(design.Price(d.AllPurchases()))) +
		line("left unused", "%s on %s", table.Amount(unused), text.Count(idle, "link")) +
		blockingLine(d)
}

func changeTable(d *design.Checked, most int) string {
	order := linkOrder(d, func(i, j int) int {
		return cmp.Or(cmp.Compare(d.Added(j), d.Added(i)), cmp.Compare(d.Unused(j), d.Unused(i)))
	})
	shown := firstOf(order, most)
	t := &table.Table{}
	for _, i := range shown {
		t.Record(changeRecord(d, i, table.Amount)...)
	}
	t.Rows = t.Data
	header := t.Rows[0]
	header[slices.Index(header, "to_add")], header[slices.Index(header, "unused")] = "to add", "left unused"
	return t.Terminal() + notShown(len(order)-len(shown))
}

func linkOrder(d *design.Checked, compare func(i, j int) int) []int {
	order := make([]int, len(d.Instance.Links))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Or(compare(i, j), i-j) })
	return order
}

// firstOf returns up to so many items, or all if that is zero.
func firstOf[T any](items []T, most int) []T {
	if most <= 0 || most > len(items) {
		return items
	}
	return items[:most]
}

func notShown(links int) string {
	if links == 0 {
		return ""
	}
	return fmt.Sprintf("\n%s not shown, with less or nothing to add: --all, --csv and --json give every link.\n", text.Count(links, "link"))
}

// purchaseSummary is for a single design of the planning model.
func (a *Answer) purchaseSummary() string {
	return heading("Routing of "+a.Subject(), &a.Total) + a.costLines() + line("to buy", "%s", a.toBuy()) + a.utilizationLine() + a.routeLines()
}

// routeLines say what it takes for the loads to come true, what the routes are like, and what protection leaves out.
func (a *Answer) routeLines() string {
	if a.Years[0].Routing() == nil {
		return ""
	}
	lines := line("routes", "explicit paths, which must be set up: routers' own shortest paths may give other loads")
	if a.ByMetrics() {
		lines = line("routes", "the routers' shortest paths (ECMP), by %s", a.metrics())
	}
	for _, fact := range a.routeFacts() {
		lines += line(strings.ToLower(fact.Topic), "%s", fact.Text)
	}
	if exposed := a.exposure(); exposed != "" {
		lines += line("unprotected", "%s", exposed)
	}
	return lines
}

// Cost says what the whole costs, and in what money.
func (a *Answer) Cost() string {
	cost := strings.TrimSpace(table.Amount(a.Total.Cost) + " " + a.Currency)
	if a.Discounted() {
		cost += " in present value"
	}
	return cost
}

func (a *Answer) costLines() string {
	lines := line("cost", "%s, %s", a.Cost(), a.Proof())
	if a.Total.Constant > 0 {
		lines += line("constant", "%s of that is for what is installed, and is left out of the gap", table.Amount(a.Total.Constant))
	}
	return lines + line("saving", "%s", a.Baseline.Saving(&a.Total))
}

func (a *Answer) toBuy() string {
	bought := a.Purchases()
	if len(bought) == 0 {
		return "nothing"
	}
	unit, size := a.Scale()
	return fmt.Sprintf("%s on %s, for %s", strings.TrimSpace(Shopping(bought, size, table.Amount)+" "+unit),
		text.Count(LinksIn(bought), "link"), table.Amount(design.Price(bought)))
}

func (a *Answer) purchaseTable(most int) string {
	d := a.Years[0]
	_, size := a.Scale()
	spent := make([]float64, len(d.Instance.Links))
	for i := range spent {
		spent[i] = design.Price(d.Purchases(i))
	}
	order := linkOrder(d, func(i, j int) int {
		return cmp.Or(cmp.Compare(spent[j], spent[i]), cmp.Compare(d.Added(j), d.Added(i)), cmp.Compare(d.Utilization(j), d.Utilization(i)))
	})
	shown := firstOf(order, most)
	s := Sheet{Header: slices.Concat(nameHeader(d.Instance), []string{"existing", "to buy", "capacity"}, a.loadHeader(), []string{"cost"})}
	for _, i := range shown {
		capacities := []any{d.Instance.Links[i].Owned() / size, Shopping(d.Purchases(i), size, table.Amount), d.Capacity(i) / size}
		s.add(slices.Concat(names(d.Instance, i), capacities, a.plannedLoads(0, i, size)), d.Audit.LinkCost(d.Instance, i))
	}
	return s.terminal() + notShown(len(order)-len(shown))
}
