package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/plots"
)

// Optimality is a table of how often, or with Percentages set how closely, each
// case of a heuristic reaches the optimum.
type Optimality struct {
	Experiment      string
	Size            string // what the first column counts
	Columns         []string
	PrintedPatterns int
	// Percentages makes this a table of mean ratios, and names its twin.
	Percentages string
	// Weaker, if set, describes a second reference beside the optimum: the best of all the experiment's solvers.
	Weaker string
	Note   string
}

// Experiments returns the one experiment.
func (o Optimality) Experiments() []string { return []string{o.Experiment} }

// panel is the cells of a table against one reference, by size and then by column.
type panel struct {
	name, prefix string
	cells        [][]*cell
}

func (o Optimality) build(s Section, runs Runs) Output {
	sizes := runs[o.Experiment].BySize()
	panels := []panel{{name: "ours", cells: o.cells(s.ID, sizes)}}
	out := Output{Claims: []Claim{judge(s.Title, slices.Concat(panels[0].cells...))}}
	if half := slices.Index(o.Columns, "smooth1"); half > 0 { // two methods, and a verdict on each
		var sides [2][]*cell
		for _, row := range panels[0].cells {
			sides[0], sides[1] = append(sides[0], row[:half]...), append(sides[1], row[half:]...)
		}
		out.Claims = []Claim{judge(s.Title+": CA_LM", sides[0]), judge(s.Title+": smooth", sides[1])}
	}
	if o.Weaker != "" {
		panels[0].name = "against the optimum"
		panels = append(panels, panel{"against the best start", "best_start_", o.cells(s.ID, withoutReference(sizes))})
		weak := judge("The same, against VPR_SP's best start", slices.Concat(panels[1].cells...))
		out.Claims, out.Notes = append(out.Claims, weak), []string{o.explainWeaker(runs[o.Experiment], out.Claims[0], weak)}
	}
	if o.Note != "" {
		out.Notes = append(out.Notes, o.Note)
	}
	out.Table = o.table(sizes, panels)
	for _, p := range panels {
		name := strings.TrimSuffix("table-"+s.ID+"-"+strings.ReplaceAll(p.prefix, "_", "-"), "-")
		out.Figures = append(out.Figures, Figure{name, o.chart(s, sizes, p)})
	}
	return out
}

// withoutReference forgets the optimum, so that the best of the solvers' own results takes its place.
func withoutReference(sizes []*tally.Grid) (weak []*tally.Grid) {
	for _, g := range sizes {
		copied := *g
		copied.Cases = slices.Clone(g.Cases)
		for i := range copied.Cases {
			copied.Cases[i].Reference = tally.Run{}
		}
		weak = append(weak, &copied)
	}
	return weak
}

func (o Optimality) cells(id string, sizes []*tally.Grid) [][]*cell {
	rows, theirs, twin := make([][]*cell, len(sizes)), printed(id), printed(o.Percentages)
	for i, g := range sizes {
		for _, column := range o.Columns {
			value := theirs.at(g.Size(), column)
			if o.Percentages == "" {
				rows[i] = append(rows[i], percentCell(g.Summarise(column).BestKnown, len(g.Cases), value, o.PrintedPatterns))
			} else {
				rows[i] = append(rows[i], ratioCell(g.Each(column, tally.Ratio), 1, value, 1-twin.at(g.Size(), column).value/100, o.PrintedPatterns))
			}
		}
	}
	return rows
}

// columnName turns case1 into "case 1", and smooth1 into the paper's "case 1′".
func columnName(column string) string {
	if number, ok := strings.CutPrefix(column, "smooth"); ok {
		return "case " + number + "′"
	}
	return strings.Replace(column, "case", "case ", 1)
}

func (o Optimality) table(sizes []*tally.Grid, panels []panel) *table.Table {
	number := table.Decimals(2)
	if o.Percentages != "" {
		number = table.Decimals(5)
	}
	t := &table.Table{Caption: fmt.Sprintf("%d patterns a size (printed: %d). † differs from the printed value.", len(sizes[0].Cases), o.PrintedPatterns)}
	row := func(first, second string, cell func(column int) string) {
		cells := []string{first, second}
		for j := range o.Columns {
			cells = append(cells, cell(j))
		}
		t.Add(cells...)
	}
	row(o.Size, "source", func(j int) string { return columnName(o.Columns[j]) })
	for i, g := range sizes {
		data := []string{"size", strconv.Itoa(g.Size())}
		record := func(pattern string, value func(column int) float64) {
			for j, column := range o.Columns {
				data = append(data, fmt.Sprintf(pattern, column), strings.TrimSuffix(number(value(j)), table.Missing))
			}
		}
		row(data[1], "printed", func(j int) string { return panels[0].cells[i][j].printed.text })
		for _, p := range panels {
			c := p.cells[i]
			row("", p.name, func(j int) string { return number(c[j].ours.Value) + c[j].mark() })
			row("", "95% interval", func(j int) string { return stats.Interval(c[j].ours, number) })
			record(p.prefix+"%s", func(j int) float64 { return c[j].ours.Value })
			record(p.prefix+"%s_low", func(j int) float64 { return c[j].ours.Low })
			record(p.prefix+"%s_high", func(j int) float64 { return c[j].ours.High })
		}
		record("printed_%s", func(j int) float64 { return panels[0].cells[i][j].printed.value })
		t.Record(append(data, "patterns", strconv.Itoa(len(g.Cases)))...)
	}
	return t
}

func (o Optimality) chart(s Section, sizes []*tally.Grid, p panel) plots.Chart {
	chart := plots.Chart{Title: s.Heading() + ": " + p.name + ", with 95% bands", XLabel: o.Size, YLabel: "patterns that reach the reference (%)"}
	if o.Percentages != "" {
		chart.YLabel = "mean cost ÷ reference cost"
	}
	if p.prefix == "" {
		chart.YLabel = strings.NewReplacer("reference cost", "optimum", "reference", "optimum").Replace(chart.YLabel)
	}
	for j, column := range o.Columns {
		ours, theirs := plots.Series{Name: columnName(column), Style: j, Line: true, Marks: true}, plots.Series{Style: j, Marks: true, Hollow: true}
		for i, g := range sizes {
			c := p.cells[i][j]
			addEstimate(&ours, g.Size(), c.ours, 1)
			theirs.Add(float64(g.Size()), c.printed.value)
		}
		chart.Series = append(chart.Series, ours, theirs)
	}
	chart.Series = append(chart.Series, plots.Series{Name: "hollow marks: printed values", Marks: true, Hollow: true})
	return chart
}

func addEstimate(s *plots.Series, size int, e stats.Estimate, scale float64) {
	s.AddBand(float64(size), scale*e.Value, scale*e.Low, scale*e.High)
}

func (o Optimality) explainWeaker(g *tally.Grid, strong, weak Claim) string {
	sizes := g.BySize()
	largest := sizes[len(sizes)-1]
	reached := withoutReference([]*tally.Grid{largest})[0]
	missed := 0
	for i := range largest.Cases {
		if best, _, _ := reached.Cases[i].Best(); tally.Ratio(tally.Run{Cost: best}, largest.Cases[i].Reference.Cost) > 1 {
			missed++
		}
	}
	note := fmt.Sprintf("%s It misses the proven optimum on %d of the %d patterns with %d %s: VPR_SP can only return shortest paths at the slopes, "+
		"and a convex optimum need not be such a routing. Against the optimum, %s; against the best start, %s.",
		o.Weaker, missed, len(largest.Cases), largest.Size(), o.Size, strong.Evidence, weak.Evidence)
	if weak.Verdict != strong.Verdict && (weak.Verdict == Reproduced || strong.Verdict == NotReproduced) {
		note += ` Literal VPR_CE cannot finish at the larger sizes, so the report's "global optimum" was probably a reference of this kind. That is an inference: the report does not say so.`
	}
	return note
}
