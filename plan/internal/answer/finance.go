package answer

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/plan/internal/design"
)

// The columns that hold money, which a total adds up, and those that hold capacity or traffic.
var (
	sumColumns  = []string{"cost", "purchases", "use", "moves", "spending", "present value"}
	rateColumns = []string{"to buy", "existing", "added", "capacity", "load", "working load", "with backups", "normal load", "worst load", "moved", "lost", "own traffic"}
)

// WriteWorkbook writes the bill of materials as an xlsx file. Text is stored as
// text, whatever it starts with, and numbers as numbers.
func (a *Answer) WriteWorkbook(ctx context.Context, w io.Writer) error {
	years, links := a.ByYear(table.Amount), a.ByLink()
	links.Total = append([]any{"total"}, slices.Repeat([]any{""}, len(links.Header)-1)...)
	links.Total[len(links.Total)-1] = design.Price(a.Purchases())
	summary := a.summarySheet(years)
	lists := []Sheet{links, a.networkSheet()}
	if metrics := a.MetricSheet(); len(metrics.Rows) > 0 {
		lists = append(lists, metrics)
	}
	switch states, rules, err := a.failureReport(ctx); {
	case a.Years[0].Routing() == nil: // so there are no failures
	case err != nil:
		summary.add(nil, "Failures", "Left out, since their analysis was interrupted.")
	default:
		links := Sheet{Name: "Failures", Header: slices.Concat([]string{"network"}, states[0].links.Header)}
		others := Sheet{Name: "Group and node failures", Header: slices.Concat([]string{"network"}, states[0].others.Header)}
		for _, r := range states {
			summary.add(nil, "Failures: "+strings.ToLower(r.name), "W"+r.verdict[1:])
			for _, row := range r.links.Rows {
				links.add([]any{r.name}, row...)
			}
			for _, row := range r.others.Rows {
				others.add([]any{r.name}, row...)
			}
		}
		for _, rule := range rules {
			summary.add(nil, "Failures: rule", rule)
		}
		if a.TodayKnown() && a.ExistsToday() {
			today, _ := a.todaySheet()
			lists = append(lists, today)
		}
		lists = append(lists, links, others)
	}
	unit, _ := a.Scale()
	book := newWorkbook(unit, a.Currency)
	defer book.file.Close()
	for n, s := range slices.Concat([]Sheet{summary, a.ByItem(), years}, lists) {
		if err := book.add(s, n > 0); err != nil {
			return err
		}
	}
	return book.file.Write(w)
}

// summarySheet takes its cost from the last column of the years.
func (a *Answer) summarySheet(years Sheet) Sheet {
	s, cost := Sheet{Name: "Summary", Header: []string{"Plan for", a.Subject()}}, "Cost"
	if a.Discounted() {
		cost = "Cost, in present value"
	}
	sum := fmt.Sprintf("SUM('%s'!%s)", years.Name, span(len(years.Header)-1, len(years.Rows)))
	s.add(nil, withUnit(cost, a.Currency), formula{sum, a.Total.Cost})
	s.add(nil, "Proof", a.Proof())
	s.add(nil, "Saving", a.Baseline.Saving(&a.Total))
	s.add(nil, "To buy", a.toBuy())
	for _, note := range a.Notes() {
		s.add(nil, "Note", note)
	}
	for _, assumed := range a.Assumptions() {
		s.add(nil, assumed.Topic, assumed.Text)
	}
	return s
}

// networkSheet has every link in every year, whether or not it grows.
func (a *Answer) networkSheet() Sheet {
	_, size := a.Scale()
	s := Sheet{Name: "Network", Header: slices.Concat([]string{"year"}, nameHeader(a.First()), []string{"existing", "added", "capacity"}, a.loadHeader())}
	for year, d := range a.Years {
		for i := range d.Instance.Links {
			capacities := []any{d.Instance.Links[i].Owned() / size, d.Added(i) / size, d.Capacity(i) / size}
			s.add(slices.Concat([]any{year + 1}, names(d.Instance, i), capacities), a.plannedLoads(year, i, size)...)
		}
	}
	return s
}
