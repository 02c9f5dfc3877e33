package report

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
)

// Duel is a table of how often one solver beats another, with the paper's claims about that.
type Duel struct {
	Experiment, First, Second string
	PrintedPatterns           int
	Claims                    []DuelClaim
}

// DuelClaim is a sentence of a paper. Where it says "never" or "always", our
// counts are tested against none or all of the paper's patterns.
type DuelClaim int

// What the papers say of a first solver against a second.
const (
	NeverWorse DuelClaim = iota
	AlwaysBetterWhenLarge
	AlwaysWorseWhenLarge
	SameWhenSmall
	BetterOnAverage
)

// Experiments returns the one experiment.
func (d Duel) Experiments() []string { return []string{d.Experiment} }

func (d Duel) build(s Section, runs Runs) Output {
	sizes, theirs := runs[d.Experiment].BySize(), printed(s.ID)
	var out Output
	var cells [][]*cell // by size: better, worse, mean ratio
	for _, g := range sizes {
		duel, n := g.Duel(d.First, d.Second), len(g.Cases)
		cells = append(cells, []*cell{
			percentCell(stats.Percent(float64(duel.Better), n), n, theirs.at(g.Size(), "better"), d.PrintedPatterns),
			percentCell(stats.Percent(float64(duel.Worse), n), n, theirs.at(g.Size(), "worse"), d.PrintedPatterns),
			ratioCell(costRatios(g, d.First, d.Second), 0, theirs.at(g.Size(), "average"), 1-theirs.at(g.Size(), "same").value/100, d.PrintedPatterns),
		})
	}
	if theirs != nil {
		out.Claims = []Claim{judge(Main, s.Title, slices.Concat(cells...))}
	}
	for _, claim := range d.Claims {
		out.Claims = append(out.Claims, d.test(claim, runs[d.Experiment]))
	}
	out.Table = d.table(sizes, cells, theirs)
	return out
}

// costRatios returns the first solver's cost over the second's, by pattern.
func costRatios(g *tally.Grid, first, second string) []float64 {
	ratios := g.Each(first, tally.Cost)
	for i, cost := range g.Each(second, tally.Cost) {
		ratios[i] /= cost
	}
	return ratios
}

func (d Duel) table(sizes []*tally.Grid, cells [][]*cell, theirs printedTable) *table.Table {
	t := &table.Table{Caption: fmt.Sprintf("%d patterns a size (the paper: %d). The ratio is the cost of %s over that of %s.",
		len(sizes[0].Cases), d.PrintedPatterns, d.First, d.Second)}
	t.Add("links", "source", d.First+" better", "same", "worse", "mean ratio", "least", "greatest")
	for i, g := range sizes {
		duel, ratios := g.Duel(d.First, d.Second), costRatios(g, d.First, d.Second)
		c, size := cells[i], strconv.Itoa(g.Size())
		better, same, worse := strconv.Itoa(duel.Better), strconv.Itoa(duel.Same), strconv.Itoa(duel.Worse)
		least, greatest := table.Fixed(slices.Min(ratios), 6), table.Fixed(slices.Max(ratios), 6)
		t.Add(size, "ours", better+c[0].mark(), same, worse+c[1].mark(), stats.WithInterval(c[2].ours, table.Decimals(6))+c[2].mark(), least, greatest)
		t.Record(
			"size", size,
			"better", better,
			"same", same,
			"worse", worse,
			"average", table.Fixed(c[2].ours.Value, 6),
			"minimum", least,
			"maximum", greatest,
			"patterns", strconv.Itoa(len(g.Cases)),
		)
		if theirs != nil {
			row := []string{"", "printed"}
			for _, column := range theirs[0][1:] {
				row = append(row, theirs.at(g.Size(), column).text)
			}
			t.Add(row...)
		}
	}
	return t
}

func (d Duel) test(claim DuelClaim, all *tally.Grid) Claim {
	sizes := all.BySize()
	large := sizes[max(0, len(sizes)-largeNetworks):]
	better, worse := func(r tally.Duel) int { return r.Better }, func(r tally.Duel) int { return r.Worse }
	switch claim {
	case NeverWorse:
		return d.testShare("%s is never worse than %s", "worse", sizes, worse, 0)
	case AlwaysBetterWhenLarge:
		return d.testShare("%s always beats %s on large networks", "better", large, better, 100)
	case AlwaysWorseWhenLarge:
		return d.testShare("%[2]s always beats %[1]s on large networks", "better", large, worse, 100)
	case SameWhenSmall:
		return d.testShare("%s and %s are the same on the smallest network", "the same", sizes[:1], func(r tally.Duel) int { return r.Same }, 100)
	}
	duel := all.Duel(d.First, d.Second)
	return Claim{
		Kind:     Ranking,
		Text:     fmt.Sprintf("%s beats %s on average", d.First, d.Second),
		Verdict:  ByConditions(duel.P < stats.Level && duel.Winner < 0),
		Evidence: fmt.Sprintf("better on %d patterns, worse on %d; Wilcoxon p %s", duel.Better, duel.Worse, table.PValue(duel.P)),
	}
}

func (d Duel) testShare(text, what string, sizes []*tally.Grid, count func(tally.Duel) int, percent float64) Claim {
	var cells []*cell
	var hits, total int
	for _, g := range sizes {
		k, n := count(g.Duel(d.First, d.Second)), len(g.Cases)
		cells = append(cells, percentCell(stats.Percent(float64(k), n), n, printedValue{value: percent}, d.PrintedPatterns))
		hits += k
		total += n
	}
	claim := judge(Ranking, fmt.Sprintf(text, d.First, d.Second), cells)
	if claim.Verdict == Reproduced && float64(100*hits) != percent*float64(total) {
		claim.Verdict = Partly // within sampling error of the paper's count, but not literally true
	}
	claim.Evidence = fmt.Sprintf("%s on %d of %d patterns", what, hits, total)
	return claim
}
