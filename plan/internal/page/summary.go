package page

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/number"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
)

// summary is the top of the page.
type summary struct {
	Subject     string
	Figures     []figure
	Remarks     []string
	Assumptions []answer.Assumption
	Short       *grid // the links that are too small; nil if the check passes
	Metrics     *grid // nil unless some change
	Years       *grid // nil for a single design
	Items       *grid // nil if nothing is bought
}

// figure is one of the headline numbers.
type figure struct{ ID, Label, Value, Detail string }

// grid is a table that needs no script.
type grid struct {
	Header []cell
	Rows   [][]cell
	Total  []cell
}

type cell struct {
	Text  string
	Class string
	Bar   float64 // the length in percent of a bar beside the number
}

var english = message.NewPrinter(language.English)

// amount formats a number as the scripts do: with separators, and few decimals.
func amount(v float64) string {
	const large = 1e4 // from here on, decimals are noise
	switch {
	case v >= large:
		return english.Sprint(number.Decimal(v, number.MaxFractionDigits(0)))
	case v >= 1:
		return english.Sprint(number.Decimal(v, number.MaxFractionDigits(2)))
	}
	return table.Significant(v, 3)
}

func money(a *answer.Answer, v float64) string {
	return strings.TrimSpace(amount(v) + " " + a.Currency)
}

func newSummary(a *answer.Answer) summary {
	if a.Fault != "" {
		return faultSummary(a)
	}
	s := summary{
		Subject:     a.Subject(),
		Figures:     []figure{costFigure(a), proofFigure(a), savingFigure(a), purchaseFigure(a)},
		Remarks:     a.Notes(),
		Assumptions: a.Assumptions(),
	}
	if counts, _, _ := strings.Cut(a.Reading, "\n"); counts != "" { // its other lines repeat the assumptions
		s.Assumptions = append(s.Assumptions, answer.Assumption{Topic: "Input", Text: counts})
	}
	s.Assumptions = append(s.Assumptions, answer.Assumption{Topic: "Proof", Text: a.Certainty(amount)})
	if a.Terms != nil {
		s.Subject = text.Count(len(a.Years), "year") + " of " + s.Subject
		s.Years = newGrid(a.ByYear(amount), "spending", "year", "to buy", "present value")
	}
	if changes := a.MetricSheet(); len(changes.Rows) > 0 {
		s.Metrics = newGrid(changes, "", changes.Header[1:]...)
	}
	if items := a.ByItem(); len(items.Rows) > 0 {
		s.Items = newGrid(items, "cost", "item", "quantity")
	}
	return s
}

func costFigure(a *answer.Answer) figure {
	f := figure{ID: "cost", Label: "Cost", Value: money(a, a.Total.Cost), Detail: "all of it for purchases"}
	if slices.ContainsFunc(a.Years, func(d *design.Checked) bool { return d.Running() > 0 }) {
		f.Detail = "for purchases and for the capacity in use"
	}
	if a.Terms != nil {
		f.Label += " over " + text.Count(len(a.Years), "year")
	}
	if a.Discounted() {
		f.Detail = "present value, at " + answer.Percent(a.Terms.Discount) + " a year"
	}
	if a.Moving() > 0 {
		moving := 0.0
		for year, d := range a.Years {
			moving += a.Weight(year) * d.Audit.Moving
		}
		f.Detail = strings.TrimPrefix(f.Detail+"; ", "all of it for purchases; ") + amount(moving) + " of it is for moving routes"
	}
	if a.Total.Constant > 0 {
		f.Detail += "; " + amount(a.Total.Constant) + " is a constant for what is installed"
	}
	return f
}

func proofFigure(a *answer.Answer) figure {
	f := figure{ID: "proof", Label: "Could it be cheaper?"}
	switch total := &a.Total; {
	case total.Status == network.Optimal:
		f.Value, f.Detail = "No", a.Proof()
	case total.LowerBound <= total.Constant:
		f.Value, f.Detail = "Not known", a.Proof()
	default:
		f.Value = "By " + answer.Percent(total.Gap()) + " at most"
		f.Detail = "not proven optimal: this is the gap to the lower bound " + amount(total.LowerBound) + a.Source()
	}
	return f
}

func savingFigure(a *answer.Answer) figure {
	f, b := figure{ID: "saving", Label: "Saving"}, a.Baseline
	switch saved, doubt := b.Saved(a.Total.Cost), b.Doubt(a.Total.Cost, amount); {
	case b.Moot:
		f.Value, f.Detail = "None to compare", doubt
	case doubt != "":
		f.Value, f.Detail = "Not known", doubt
	case saved <= 0:
		f.Value, f.Detail = "None", fmt.Sprintf("%s costs %s", b.Name, amount(b.Cost))
	default:
		f.Value = money(a, saved)
		f.Detail = fmt.Sprintf("%s less than %s", answer.Percent(saved/(b.Cost-a.Total.Constant)), b.Name)
	}
	return f
}

func purchaseFigure(a *answer.Answer) figure {
	f, bought := figure{ID: "purchase", Label: "To buy"}, a.Purchases()
	if len(bought) == 0 {
		f.Value, f.Detail = "Nothing", "the existing capacity is enough"
		return f
	}
	unit, size := a.Scale()
	var modules, capacity float64
	for _, p := range bought {
		switch p.Item {
		case design.Module:
			modules += p.Quantity
			capacity += p.Quantity * p.Size
		case design.Capacity:
			capacity += p.Quantity
		}
	}
	f.Value = amount(capacity/size) + " " + cmp.Or(unit, "units")
	f.Detail = fmt.Sprintf("on %d of %s", answer.LinksIn(bought), text.Count(len(a.First().Links), "link"))
	if modules > 0 {
		f.Detail = text.Count(int(modules), "module") + ", " + f.Detail
	}
	return f
}

// newGrid draws bars in one column, if it has that. A phone shows that one and the other main columns.
func newGrid(s answer.Sheet, barred string, main ...string) *grid {
	column, longest := slices.Index(s.Header, barred), 0.0
	for _, row := range s.Rows {
		if column >= 0 {
			longest = max(longest, row[column].(float64))
		}
	}
	cells := func(row []any) []cell {
		cells := make([]cell, len(row))
		for c, shown := range answer.Cells(row, amount) {
			cells[c].Text = shown
			if _, words := s.Rows[0][c].(string); !words && c > 0 {
				cells[c].Class = "number"
			}
			if c != column && !slices.Contains(main, s.Header[c]) {
				cells[c].Class += " minor"
			}
		}
		return cells
	}
	g := &grid{Total: cells(s.Total)}
	for _, row := range s.Rows {
		line := cells(row)
		if longest > 0 {
			line[column].Bar = math.Round(100 * row[column].(float64) / longest)
		}
		g.Rows = append(g.Rows, line)
	}
	for c, name := range s.Header {
		g.Header = append(g.Header, cell{Text: strings.ToUpper(name[:1]) + name[1:], Class: g.Rows[0][c].Class})
	}
	return g
}
