package report

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/plots"
)

func (g Gaps) heading(patterns int, unproven bool) *table.Table {
	t := &table.Table{Caption: fmt.Sprintf("%d patterns a size. The excess is the mean percentage by which the cost lies above the optimum.", patterns)}
	header := []string{g.sizeName(), "proven", "solver", "optimal", "excess (%)"}
	if unproven {
		header = []string{g.sizeName(), "proven", "solver", "at best known", "excess (%)", "over the bound (%)"}
		t.Caption += " Where that is not proven, the best known cost stands in for it, and the true excess is at most that over the bound."
	}
	if g.Tested {
		header = append(header, "against "+g.Control, "p")
		t.Caption += " The counts are of patterns on which a solver is better, the same and worse. The p-values are Wilcoxon's, with Holm's correction for each size."
	}
	if g.times != nil {
		header = append(header, "time (ms)")
		t.Caption += fmt.Sprintf(" Times are means over %d patterns, measured as in Table 3.5.", len(g.times[0].Cases))
	}
	t.Add(header...)
	return t
}

func (g Gaps) table(sizes []*tally.Grid, gaps [][]gap, unproven bool) *table.Table {
	t := g.heading(len(sizes[0].Cases), unproven)
	digits := func(v float64) string { return table.Significant(v, 3) }
	for i, part := range sizes {
		size := strconv.Itoa(g.size(part))
		for j, own := range gaps[i] {
			solver, row := g.Solvers[j], []string{"", ""}
			if j == 0 {
				row = []string{size, fmt.Sprintf("%d of %d", own.Proven, own.Instances)}
			}
			row = append(row, solver, table.Fixed(own.BestKnown.Value, 0)+"%", stats.WithInterval(own.excess, digits))
			data := []string{
				"size", size,
				"solver", solver,
				"patterns", strconv.Itoa(own.Instances),
				"proven", strconv.Itoa(own.Proven),
				"best_known_percent", table.Fixed(own.BestKnown.Value, 1),
				"excess_percent", digits(own.excess.Value),
				"excess_over_bound_percent", digits(own.overBound),
			}
			if unproven {
				row = append(row, digits(own.overBound))
			}
			if g.Tested {
				data = append(append(data, countColumns("", own.duel)...), "p", digits(own.duel.P))
				row = append(row, counts(own.duel), table.PValue(own.duel.P))
				if solver == g.Control {
					clear(row[len(row)-2:])
				}
			}
			if g.times != nil {
				seconds := g.times[i].Summarise(solver).Seconds.Value
				data = append(data, "seconds", table.Datum(seconds))
				row = append(row, table.Milliseconds(seconds))
			}
			t.Add(row...)
			t.Record(data...)
		}
	}
	return t
}

func (g Gaps) chart(s Section, sizes []*tally.Grid, gaps [][]gap, unproven bool) plots.Panels {
	figure := plots.Panels{Title: s.Title, XLabel: g.sizeName(), YLabel: "mean excess (%); scales differ"}
	control := slices.Index(g.Solvers, g.Control)
	for j, solver := range g.Solvers {
		if j == control {
			continue
		}
		own := plots.Series{Name: "over the optimum, with 95% interval", Style: oursStyle, Line: true, Marks: true}
		bound := plots.Series{Name: "over the lower bound", Style: printedStyle, Marks: true, Hollow: true}
		rival := plots.Series{Name: g.Control, Style: variantStyle, Line: true}
		for i, part := range sizes {
			size, at := float64(g.size(part)), gaps[i][j]
			own.AddBand(size, at.excess.Value, at.excess.Low, at.excess.High)
			bound.Add(size, at.overBound)
			if control >= 0 {
				rival.Add(size, gaps[i][control].excess.Value)
			}
		}
		panel := plots.Chart{Title: solver, LogX: !g.ByNodes, Series: []plots.Series{own, rival}}
		if unproven {
			panel.Series[0].Name = "over the best known, with 95% interval"
			panel.Series = append(panel.Series, bound)
		}
		figure.Charts = append(figure.Charts, panel)
	}
	return figure
}
