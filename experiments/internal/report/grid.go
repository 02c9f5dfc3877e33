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

// Grid is the shape of the report's main tables: by size and by case, how often
// a heuristic reaches the optimum, or how closely.
type Grid struct {
	Experiment      string
	Size            string // what the first column counts
	Columns         []string
	PrintedPatterns int
	// RatiosOf makes this a table of mean ratios, and names its twin of percentages.
	RatiosOf string
}

// Styles of the series that all charts of a grid share.
const (
	oursStyle    = 0
	variantStyle = 1
	rangeStyle   = 2
	printedStyle = 4
)

// cells compares one solver a column with the printed table, by size and then by column.
func (t Grid) cells(id string, sizes []*tally.Grid, solvers []string) [][]*cell {
	rows := make([][]*cell, len(sizes))
	theirs, twin := printed(id), printed(t.RatiosOf)
	for i, g := range sizes {
		for j, column := range t.Columns {
			value := theirs.at(g.Size(), column)
			if t.RatiosOf == "" {
				rows[i] = append(rows[i], percentCell(g.Summarise(solvers[j]).BestKnown, len(g.Cases), value, t.PrintedPatterns))
				continue
			}
			misses := 1 - twin.at(g.Size(), column).value/100
			rows[i] = append(rows[i], ratioCell(g.Each(solvers[j], tally.Ratio), 1, value, misses, t.PrintedPatterns))
		}
	}
	return rows
}

func (t Grid) number(v float64) string {
	if t.RatiosOf != "" {
		return table.Fixed(v, 5)
	}
	return table.Fixed(v, 2)
}

// columnName turns case1 into "case 1", and smooth1 into the paper's "case 1′".
func columnName(column string) string {
	if number, ok := strings.CutPrefix(column, "smooth"); ok {
		return "case " + number + "′"
	}
	return strings.Replace(column, "case", "case ", 1)
}

// gridWriter lays a grid out for people and for programs, one size at a time.
type gridWriter struct {
	Grid
	table  *table.Table
	record []string
}

func (t Grid) newWriter(patterns int, caption string) *gridWriter {
	w := &gridWriter{Grid: t, table: &table.Table{}}
	w.table.Caption = fmt.Sprintf("%d patterns a size (printed: %d). %s", patterns, t.PrintedPatterns, caption)
	header := []string{t.Size, "source"}
	for _, column := range t.Columns {
		header = append(header, columnName(column))
	}
	w.table.Add(header...)
	return w
}

func (w *gridWriter) row(first, source string, cells []*cell, text func(*cell) string) {
	row := []string{first, source}
	for _, c := range cells {
		row = append(row, text(c))
	}
	w.table.Add(row...)
}

// data adds a CSV column for each cell, named by the pattern.
func (w *gridWriter) data(pattern string, cells []*cell, text func(*cell) string) {
	for j, c := range cells {
		w.record = append(w.record, fmt.Sprintf(pattern, w.Columns[j]), strings.TrimSuffix(text(c), table.Missing))
	}
}

// begin starts a size with its printed row.
func (w *gridWriter) begin(g *tally.Grid, cells []*cell) {
	size := strconv.Itoa(g.Size())
	w.record = []string{"size", size}
	w.row(size, "printed", cells, func(c *cell) string { return c.printed.text })
}

// estimates adds our values, and their intervals for programs.
func (w *gridWriter) estimates(source, prefix string, cells []*cell) {
	w.row("", source, cells, func(c *cell) string { return w.number(c.ours.Value) + c.mark() })
	w.estimateData(prefix, cells)
}

func (w *gridWriter) estimateData(prefix string, cells []*cell) {
	w.data(prefix+"%s", cells, func(c *cell) string { return w.number(c.ours.Value) })
	w.data(prefix+"%s_low", cells, func(c *cell) string { return w.number(c.ours.Low) })
	w.data(prefix+"%s_high", cells, func(c *cell) string { return w.number(c.ours.High) })
}

func (w *gridWriter) intervals(cells []*cell) {
	w.row("", "95% interval", cells, func(c *cell) string { return stats.Interval(c.ours, w.number) })
}

func (w *gridWriter) end(g *tally.Grid, cells []*cell) {
	w.data("printed_%s", cells, func(c *cell) string { return w.number(c.printed.value) })
	w.table.Record(append(w.record, "patterns", strconv.Itoa(len(g.Cases)))...)
}

// panels draws a small chart for each column: the series that lead gives it, then ours and the printed values.
func (t Grid) panels(title, reference string, sizes []*tally.Grid, cells [][]*cell, lead func(column int) []plots.Series) plots.Panels {
	figure := plots.Panels{Title: title, XLabel: t.Size, YLabel: "patterns that reach the " + reference + " (%); scales differ"}
	if t.RatiosOf != "" {
		figure.YLabel, figure.SameScale = "mean cost ÷ "+reference, true
	}
	for j, column := range t.Columns {
		ours := plots.Series{Name: "ours, with 95% interval", Style: oursStyle, Line: true, Marks: true}
		theirs := plots.Series{Name: "printed", Style: printedStyle, Marks: true, Hollow: true}
		differing := plots.Series{Style: printedStyle, Marks: true}
		for i, g := range sizes {
			c := cells[i][j]
			if c.differs {
				differing.Name = "printed, and significantly different"
				differing.Add(float64(g.Size()), c.printed.value)
			}
			ours.AddBand(float64(g.Size()), c.ours.Value, c.ours.Low, c.ours.High)
			theirs.Add(float64(g.Size()), c.printed.value)
		}
		figure.Charts = append(figure.Charts, plots.Chart{Title: columnName(column), Series: append(lead(j), ours, theirs, differing)})
	}
	return figure
}

// among returns the runs of some solvers without the optimum, so that the best of their results takes its place.
func among(sizes []*tally.Grid, solvers []string) (weak []*tally.Grid) {
	for _, g := range sizes {
		part := &tally.Grid{Solvers: solvers, Repeats: 1, Cases: slices.Clone(g.Cases)}
		for i, c := range g.Cases {
			part.Cases[i].Reference = tally.Run{}
			part.Cases[i].Runs = nil
			for _, solver := range solvers {
				part.Cases[i].Runs = append(part.Cases[i].Runs, c.Runs[slices.Index(g.Solvers, solver)])
			}
		}
		weak = append(weak, part)
	}
	return weak
}

// percent formats a mean ratio as its excess.
func percent(ratio float64) string {
	if excess := 100 * (ratio - 1); excess < 10 {
		return table.Significant(excess, 2) + "%"
	}
	return table.Fixed(100*(ratio-1), 0) + "%" // where two digits could need an exponent
}
