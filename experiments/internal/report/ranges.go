package report

import (
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/plots"
)

// Ranges is a table of Appendix A, which depends on choices that the paper does
// not give. Beside each printed value it shows the range of our results.
//
// Its fact, patterns, is the size of the sample for each choice.
type Ranges struct {
	Grid
	// Choices are experiments on the same sizes, one for each generator. A
	// solver labelled with a column's name, a space and anything is a choice for that column.
	Choices []string
	// Repeats is set if the columns of CA_LM repeat a table of chapter 3, and so get no verdict.
	Repeats bool
}

// Experiments returns that of our own choice, and then the others.
func (r Ranges) Experiments() []string { return append([]string{r.Experiment}, r.Choices...) }

func (r Ranges) build(s Section, runs Runs) Output {
	sizes := runs[r.Experiment].BySize()
	cells := r.cells(s.ID, sizes, r.Columns)
	out := Output{Facts: map[string]string{}}
	for _, c := range slices.Concat(cells...) {
		c.least, c.most = c.ours.Value, c.ours.Value
	}
	for _, name := range runs.present(r.Choices) {
		for i, g := range runs[name].BySize() {
			r.widen(cells[i], g)
			out.Facts["patterns"] = strconv.Itoa(len(g.Cases))
		}
	}

	half := slices.Index(r.Columns, "smooth1")
	var ofLM, ofSmooth []*cell
	for _, row := range cells {
		ofLM = append(ofLM, row[:half]...)
		ofSmooth = append(ofSmooth, row[half:]...)
	}
	if !r.Repeats {
		out.Claims = append(out.Claims, untestable(Main, s.Title+": CA_LM", ofLM))
	}
	out.Claims = append(out.Claims, untestable(Smoothing, s.Title+": smooth", ofSmooth))
	out.Table = r.table(sizes, cells, half)
	out.Figures = []Figure{{"table-" + s.ID, r.chart(s, sizes, cells, half)}}
	return out
}

// widen stretches the ranges of one size over the solvers of an experiment.
func (r Ranges) widen(row []*cell, g *tally.Grid) {
	for _, solver := range g.Solvers {
		column, _, _ := strings.Cut(solver, " ")
		summary := g.Summarise(solver)
		value := summary.BestKnown.Value
		if r.RatiosOf != "" {
			value = summary.Ratio.Value
		}
		c := row[slices.Index(r.Columns, column)]
		c.least, c.most = min(c.least, value), max(c.most, value)
	}
}

func (r Ranges) table(sizes []*tally.Grid, cells [][]*cell, half int) *table.Table {
	w := r.newWriter(len(sizes[0].Cases), "The range is that of our results over plausible choices.")
	for i, g := range sizes {
		row := cells[i]
		ranged := func(text func(*cell) string) func(*cell) string {
			return func(c *cell) string {
				if r.Repeats && slices.Contains(row[:half], c) {
					return ""
				}
				return text(c)
			}
		}
		w.begin(g, row)
		w.estimates("ours", "", row)
		w.intervals(row)
		w.row("", "range", row, ranged(func(c *cell) string { return r.number(c.least) + "–" + r.number(c.most) }))
		w.row("", "printed lies", row, ranged((*cell).place))
		w.data("%s_least", row, ranged(func(c *cell) string { return r.number(c.least) }))
		w.data("%s_most", row, ranged(func(c *cell) string { return r.number(c.most) }))
		w.data("%s_printed_lies", row, ranged((*cell).place))
		w.end(g, row)
	}
	return w.table
}

func (r Ranges) chart(s Section, sizes []*tally.Grid, cells [][]*cell, half int) plots.Panels {
	return r.panels(s.Heading()+": "+s.Title, "optimum", sizes, cells, func(column int) []plots.Series {
		if r.Repeats && column < half {
			return nil
		}
		band := plots.Series{Name: "range over choices", Style: rangeStyle}
		for i, g := range sizes {
			c := cells[i][column]
			band.AddBand(float64(g.Size()), c.ours.Value, c.least, c.most)
		}
		return []plots.Series{band}
	})
}
