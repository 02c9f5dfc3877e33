package report

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/plots"
)

// Optimality is a table of chapter 3 or 4, tested cell by cell.
//
// Its facts are about the largest size: size, first and last (the first and
// the last case). HeldOut adds crand_effect and held_out, and BestStart adds best_start_effect.
type Optimality struct {
	Grid
	// CRand, if set, are the solvers that repeat the columns with the C library's starts.
	CRand []string
	// HeldOut, if set, are the sizes that had no part in finding those starts. They then get
	// rows and a claim of their own. Otherwise only the CSV and [CRandFit] show them.
	HeldOut []int
	// BestStart, if set, is a solver that tries every start. The best of it and
	// of the columns is a second reference, beside the optimum.
	BestStart string
}

// Experiments returns the one experiment.
func (o Optimality) Experiments() []string { return []string{o.Experiment} }

// view is a table's cells against one reference: as we read the report, and with the C library's starts.
type view struct {
	reference     string
	source        string // names its rows
	prefix, file  string // set its CSV columns and its figure apart
	cells, crand  [][]*cell
	claim, second Claim
}

// views returns the table against the optimum and, if it has one, against the best start.
func (o Optimality) views(s Section, g *tally.Grid) []view {
	sizes := g.BySize()
	if len(o.CRand) > 0 && !slices.Contains(g.Solvers, o.CRand[0]) {
		o.CRand = nil
	}
	strong := view{reference: "optimum", source: "ours"}
	o.fill(&strong, s, Main, s.Title, func([]string) []*tally.Grid { return sizes })
	if o.BestStart == "" {
		return []view{strong}
	}
	weak := view{reference: "best start", source: "against the best start", prefix: "best_start_", file: "-best-start"}
	o.fill(&weak, s, BestStart, "The same, against VPR_SP's best start", func(solvers []string) []*tally.Grid {
		return among(sizes, append(slices.Clone(solvers), o.BestStart))
	})
	strong.source = "against the optimum"
	return []view{strong, weak}
}

func (o Optimality) showsCRand(v view) bool { return o.HeldOut != nil && v.crand != nil }

func (o Optimality) build(s Section, runs Runs) Output {
	sizes, views := runs[o.Experiment].BySize(), o.views(s, runs[o.Experiment])
	strong := views[0]
	out := Output{Table: o.table(sizes, views), Claims: []Claim{strong.claim}, Facts: o.facts(sizes, strong)}
	if o.showsCRand(strong) {
		out.Claims = append(out.Claims, strong.second)
	}
	for _, weak := range views[1:] {
		out.Claims = append(out.Claims, weak.claim)
		out.Facts["best_start_effect"] = o.bestStartEffect(sizes[len(sizes)-1], strong, weak)
	}
	for _, v := range views {
		out.Figures = append(out.Figures, Figure{"table-" + s.ID + v.file, o.chart(s, sizes, v)})
	}
	return out
}

// fill computes and judges a view. against returns the runs of some solvers with its reference.
func (o Optimality) fill(v *view, s Section, kind Kind, text string, against func(solvers []string) []*tally.Grid) {
	v.cells = o.cells(s.ID, against(o.Columns), o.Columns)
	v.claim = judge(kind, text, slices.Concat(v.cells...))
	if o.CRand != nil {
		v.crand = o.cells(s.ID, against(o.CRand), o.CRand)
		v.second = judge(CRand, "The same, with the C library's starts", slices.Concat(v.crand...))
	}
}

func (o Optimality) facts(sizes []*tally.Grid, v view) map[string]string {
	format := func(v float64) string { return table.Significant(v, 3) + "%" }
	if o.RatiosOf != "" {
		format = percent
	}
	largest := v.cells[len(sizes)-1]
	facts := map[string]string{
		"size":  strconv.Itoa(sizes[len(sizes)-1].Size()),
		"first": format(largest[0].ours.Value),
		"last":  format(largest[len(largest)-1].ours.Value),
	}
	if !o.showsCRand(v) {
		return facts
	}
	facts["crand_effect"] = o.crandEffect(v)
	var before, after []bool
	for i, g := range sizes {
		for j := 0; j < len(o.Columns) && slices.Contains(o.HeldOut, g.Size()); j++ {
			before = append(before, v.cells[i][j].differs)
			after = append(after, v.crand[i][j].differs)
		}
	}
	facts["held_out"] = fmt.Sprintf("%d of %d cells differ with C's starts, and %d with coin flips", countTrue(after), len(after), countTrue(before))
	return facts
}

// distance formats the mean distance from the printed values.
func (o Optimality) distance(cells [][]*cell) string {
	if o.RatiosOf != "" {
		return table.Fixed(meanDistance(slices.Concat(cells...)), 6)
	}
	return table.Fixed(meanDistance(slices.Concat(cells...)), 2) + " points"
}

func (o Optimality) crandEffect(v view) string {
	return fmt.Sprintf("Over all sizes, %d of %d cells differ with C's starts, and %d with coin flips. The mean distance from the printed values is %s with the former, and %s with the latter.",
		differing(v.crand), len(slices.Concat(v.crand...)), differing(v.cells), o.distance(v.crand), o.distance(v.cells))
}

func differing(cells [][]*cell) (count int) {
	for _, c := range slices.Concat(cells...) {
		if c.differs {
			count++
		}
	}
	return count
}

func (o Optimality) bestStartEffect(largest *tally.Grid, strong, weak view) string {
	reached := among([]*tally.Grid{largest}, append(slices.Clone(o.Columns), o.BestStart))[0]
	var missed []bool
	for i := range largest.Cases {
		best, _, _ := reached.Cases[i].Best()
		missed = append(missed, tally.Ratio(tally.Run{Cost: best}, largest.Cases[i].Reference.Cost) > 1)
	}
	return fmt.Sprintf("The best start misses the proven optimum on %d of the %d patterns with %d %s. Against the optimum, %s; against the best start, %s.",
		countTrue(missed), len(missed), largest.Size(), o.Size, strong.claim.Evidence, weak.claim.Evidence)
}

func (o Optimality) table(sizes []*tally.Grid, views []view) *table.Table {
	w := o.newWriter(len(sizes[0].Cases), "† differs from the printed value.")
	for i, g := range sizes {
		w.begin(g, views[0].cells[i])
		for _, v := range views {
			w.estimates(v.source, v.prefix, v.cells[i])
			w.intervals(v.cells[i])
			if o.showsCRand(v) {
				w.estimates("with C's starts", v.prefix+"crand_", v.crand[i])
			} else if v.crand != nil {
				w.estimateData(v.prefix+"crand_", v.crand[i])
			}
		}
		w.end(g, views[0].cells[i])
	}
	return w.table
}

func (o Optimality) chart(s Section, sizes []*tally.Grid, v view) plots.Panels {
	title := s.Heading() + ": " + s.Title
	if o.BestStart != "" {
		title += ", against the " + v.reference
	}
	return o.panels(title, v.reference, sizes, v.cells, func(column int) []plots.Series {
		if !o.showsCRand(v) {
			return nil
		}
		crand := plots.Series{Name: "with the C library's starts", Style: variantStyle, Line: true}
		for i, g := range sizes {
			crand.Add(float64(g.Size()), v.crand[i][column].ours.Value)
		}
		return []plots.Series{crand}
	})
}
