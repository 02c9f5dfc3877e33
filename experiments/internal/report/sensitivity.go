package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
)

// Rivals sets each solver against its rival, for a claim that depends on a choice which the paper does not give.
type Rivals struct {
	Claim string
	Runs  []string // experiments: the first has two pieces, and each further one a piece more
	Pairs [][2]string
}

// Experiments returns them all.
func (r Rivals) Experiments() []string { return r.Runs }

func (r Rivals) build(_ Section, runs Runs) Output {
	t := &table.Table{Caption: "All sizes together. The ratios are means. The p-values are Wilcoxon's, with Holm's correction."}
	t.Add("pieces", "solver", "rival", "better", "same", "worse", "ratio", "rival's ratio", "p")
	var duels []tally.Duel
	var p []float64
	var lower []bool
	for _, name := range runs.present(r.Runs) {
		g := runs[name]
		for _, pair := range r.Pairs {
			d := g.Duel(pair[0], pair[1])
			own, rival := g.Summarise(pair[0]).Ratio.Value, g.Summarise(pair[1]).Ratio.Value
			duels = append(duels, d)
			p = append(p, d.P)
			lower = append(lower, own < rival)
			t.Add(strconv.Itoa(2+slices.Index(r.Runs, name)), choiceName(pair[0]), choiceName(pair[1]), strconv.Itoa(d.Better), strconv.Itoa(d.Same), strconv.Itoa(d.Worse),
				table.Fixed(own, 6), table.Fixed(rival, 6))
		}
	}
	significant := map[int]int{} // by winner
	for i, adjusted := range stats.Holm(p) {
		t.Rows[i+1] = append(t.Rows[i+1], table.PValue(adjusted))
		if adjusted < stats.Level {
			significant[duels[i].Winner]++
		}
	}
	return Output{Table: t, Claims: []Claim{{
		Text:    r.Claim,
		Verdict: Untestable,
		Evidence: fmt.Sprintf("of %d comparisons, it is significantly better in %d and worse in %d; its mean ratio is the lower in %d",
			len(p), significant[-1], significant[1], countTrue(lower)),
	}}}
}

// choiceName turns "smooth1 width=0.01" into "case 1′, width=0.01".
func choiceName(solver string) string {
	column, choice, _ := strings.Cut(solver, " ")
	return strings.TrimSuffix(columnName(column)+", "+choice, ", ")
}

// MutationRates repeats the duels of Tables B.2 and C.1 at other mutation rates.
// The experiment has the solver restarts, and "ga0 RATE", "GA RATE" and "ma RATE" for each rate.
//
// Its facts are losses (of ga0 to restarts) and distance (of C.1's mean ratio at the largest size), by rate.
type MutationRates struct {
	Experiment string
	Rates      []string
}

// Experiments returns the one experiment.
func (m MutationRates) Experiments() []string { return []string{m.Experiment} }

func (m MutationRates) build(_ Section, runs Runs) Output {
	all, theirs := runs[m.Experiment], printed("C.1")
	sizes := all.BySize()
	t := &table.Table{Caption: fmt.Sprintf("%d patterns a size. Counts are of patterns on which the first solver is better, the same and worse.", len(sizes[0].Cases))}
	t.Add("links", "rate", "ga0 against restarts", "ga0's excess (%)", "ma against GA", "mean ratio", "printed ratio")
	for _, g := range sizes {
		for _, rate := range m.Rates {
			b, c := g.Duel("ga0 "+rate, "restarts"), g.Duel("ma "+rate, "GA "+rate)
			excess := table.Significant(100*(g.Summarise("ga0 "+rate).Ratio.Value-1), 3)
			ratio := table.Fixed(meanCostRatio(g, "ma "+rate, "GA "+rate), 5)
			size := strconv.Itoa(g.Size())
			t.Add(size, rate, counts(b), excess, counts(c), ratio, theirs.at(g.Size(), "average").text)
			t.Record(slices.Concat(
				[]string{"size", size, "rate", rate},
				countColumns("ga0_", b),
				[]string{"ga0_excess_percent", excess},
				countColumns("ma_", c),
				[]string{"ma_ratio", ratio},
			)...)
		}
	}
	largest := sizes[len(sizes)-1]
	var losses, distances []string
	for _, rate := range m.Rates {
		losses = append(losses, fmt.Sprintf("%d at %s", all.Duel("ga0 "+rate, "restarts").Worse, rate))
		distances = append(distances, fmt.Sprintf("%.5f at a rate of %s", meanCostRatio(largest, "ma "+rate, "GA "+rate), rate))
	}
	return Output{Table: t, Facts: map[string]string{
		"losses":   fmt.Sprintf("Of %d patterns, ga0 loses to restarts on %s", len(all.Cases), strings.Join(losses, ", ")),
		"distance": fmt.Sprintf("With %d links it is %s, and %s is printed", largest.Size(), strings.Join(distances, ", "), theirs.at(largest.Size(), "average").text),
	}}
}

func meanCostRatio(g *tally.Grid, first, second string) float64 {
	return stats.Mean(costRatios(g, first, second), 0).Value
}

func counts(d tally.Duel) string { return fmt.Sprintf("%d / %d / %d", d.Better, d.Same, d.Worse) }

func countColumns(prefix string, d tally.Duel) []string {
	return []string{prefix + "better", strconv.Itoa(d.Better), prefix + "same", strconv.Itoa(d.Same), prefix + "worse", strconv.Itoa(d.Worse)}
}

// Ties counts the duels of Tables B.2 and C.1 again, with wider meanings of "the same".
//
// Its fact, losses, gives those of ga0 to restarts by tolerance.
type Ties struct {
	Experiment string
	Tolerances []float64 // relative
}

// Experiments returns the one experiment.
func (t Ties) Experiments() []string { return []string{t.Experiment} }

func (t Ties) build(_ Section, runs Runs) Output {
	all, theirs := runs[t.Experiment], printed("C.1")
	out := &table.Table{Caption: "Patterns on which the first solver is better, the same and worse, if costs within a relative tolerance count as the same."}
	header := []string{"links", "duel"}
	var losses []string
	for _, tolerance := range t.Tolerances {
		header = append(header, table.Datum(tolerance))
		losses = append(losses, fmt.Sprintf("%d within %g", duelWithin(all, "ga0", "restarts", tolerance).Worse, tolerance))
	}
	out.Add(append(header, "printed")...)
	for _, g := range all.BySize() {
		size := strconv.Itoa(g.Size())
		b, c := []string{size, "ga0 against restarts"}, []string{"", "ma against GA"}
		for _, tolerance := range t.Tolerances {
			first, second := duelWithin(g, "ga0", "restarts", tolerance), duelWithin(g, "ma", "GA", tolerance)
			b = append(b, counts(first))
			c = append(c, counts(second))
			out.Record(slices.Concat([]string{"size", size, "tolerance", table.Datum(tolerance)}, countColumns("ga0_", first), countColumns("ma_", second))...)
		}
		text := func(column string) string { return theirs.at(g.Size(), column).text }
		out.Add(append(b, "unreadable")...)
		out.Add(append(c, text("better")+" / "+text("same")+" / "+text("worse"))...)
	}
	fact := fmt.Sprintf("Of %d patterns, ga0 loses to restarts on %s", len(all.Cases), strings.Join(losses, ", "))
	return Output{Table: out, Facts: map[string]string{"losses": fact}}
}

func duelWithin(g *tally.Grid, first, second string, tolerance float64) (d tally.Duel) {
	for _, ratio := range costRatios(g, first, second) {
		switch {
		case ratio < 1-tolerance:
			d.Better++
		case ratio > 1+tolerance:
			d.Worse++
		default:
			d.Same++
		}
	}
	return d
}
