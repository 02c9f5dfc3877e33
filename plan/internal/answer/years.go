package answer

import (
	"cmp"
	"fmt"
	"slices"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

func (a *Answer) yearsText(most int) string {
	what := fmt.Sprintf("%s of %s", text.Count(len(a.Years), "year"), a.Subject())
	return heading(what, &a.Total) + a.costLines() + line("to buy", "%s", a.toBuy()) + a.routeLines() + "\n" +
		a.ByYear(table.Amount).terminal() + "\n" + a.metricsText() + a.yearlyPurchases(most) + table.Wrap(a.Certainty(table.Amount)) + "\n"
}

// fewestPerYear is how many links each year shows, however many years share the lines.
const fewestPerYear = 8

// yearlyPurchases lists the links that grow, the dearest first, in about so many lines.
func (a *Answer) yearlyPurchases(most int) string {
	if most > 0 {
		most = max(most/len(a.Years), min(most, fewestPerYear))
	}
	_, size := a.Scale()
	s := Sheet{Header: slices.Concat([]string{"year"}, nameHeader(a.First()), []string{"existing", "to buy"}, a.loadHeader(), []string{"cost"})}
	hidden := 0
	for year, d := range a.Years {
		var growing [][]design.Purchase
		for i := range d.Instance.Links {
			if bought := d.Purchases(i); len(bought) > 0 {
				growing = append(growing, bought)
			}
		}
		slices.SortStableFunc(growing, func(p, q []design.Purchase) int { return cmp.Compare(design.Price(q), design.Price(p)) })
		shown := firstOf(growing, most)
		hidden += len(growing) - len(shown)
		for _, bought := range shown {
			i := bought[0].Link
			s.add(slices.Concat([]any{year + 1}, names(d.Instance, i), []any{d.Instance.Links[i].Owned() / size, Shopping(bought, size, table.Amount)}, a.plannedLoads(year, i, size)),
				design.Price(bought))
		}
	}
	switch {
	case len(s.Rows) == 0:
		return ""
	case hidden > 0:
		return fmt.Sprintf("%s\n%s not shown: --all, --bom, --csv and --json give every one.\n\n", s.terminal(), text.Count(hidden, "smaller purchase"))
	}
	return s.terminal() + "\n"
}

// Certainty says in full sentences what is proven and what is not.
func (a *Answer) Certainty(amount func(float64) string) string {
	checked, thing := "The design has passed the checker. ", "design"
	if a.Terms != nil {
		checked, thing = "Each year's design has passed the checker, on the network that the years before it leave. ", "plan"
	}
	proven := "is proven"
	if a.Stated {
		proven = "is stated in the file, and not checked,"
	}
	switch total := &a.Total; {
	case total.Status == network.Optimal:
		return checked + fmt.Sprintf("It %s that no %s costs less under these assumptions.", proven, thing)
	case total.LowerBound <= total.Constant:
		return checked + fmt.Sprintf("It is not proven that this %s is the cheapest, nor how far it is from that.", thing)
	default:
		return checked + fmt.Sprintf("It is not proven that this %s is the cheapest, but it %s that none costs less than %s.",
			thing, proven, amount(total.LowerBound))
	}
}
