package comparison

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
)

// summaries holds each solver's summary at each size.
type summaries struct {
	sizes []*tally.Grid
	of    [][]tally.Summary // by solver, then by size
}

func summarise(g *tally.Grid) summaries {
	s := summaries{sizes: g.BySize(), of: make([][]tally.Summary, len(g.Solvers))}
	for i, solver := range g.Solvers {
		for _, part := range s.sizes {
			s.of[i] = append(s.of[i], part.Summarise(solver))
		}
	}
	return s
}

func (s summaries) failed(solver int) bool {
	return slices.ContainsFunc(s.of[solver], func(s tally.Summary) bool { return s.Failed > 0 })
}

func (p Page) summaryTable(all summaries) (t, open *table.Table) {
	t = &table.Table{Caption: "Quality and time, with 95% intervals. A ratio is the cost over the proven optimum. " +
		"A failed run is not optimal, has an infinite ratio and takes at least the time limit."}
	header := []string{p.Size, "solver", "runs", "failed", "optimal (%)", "mean ratio", "worst", "time (ms)"}
	if slices.ContainsFunc(slices.Concat(all.of...), func(s tally.Summary) bool { return s.CPU > 0 }) {
		header = append(header, "CPU (ms)")
		t.Caption += " CPU time is that of a whole process, so solvers that share one show it only with one worker."
	}
	t.Add(header...)
	open = &table.Table{Caption: "Sizes at which not every optimum was proven in time. " +
		"The gap is the mean share of the cost that lies above the lower bound."}
	open.Add(p.Size, "solver", "proven", "at best known (%)", "mean ratio to best known", "gap to bound (%)")
	percent, ratio := table.Decimals(1), table.Decimals(5)
	for j, part := range all.sizes {
		for i, solver := range p.Grid.Solvers {
			s, size, mark := all.of[i][j], strconv.Itoa(part.Size()), ""
			if s.Proven < s.Instances {
				mark = "†"
				open.Add(size, solver, fmt.Sprintf("%d of %d", s.Proven, s.Instances),
					stats.WithInterval(s.BestKnown, percent), stats.WithInterval(s.Ratio, ratio), table.Fixed(s.Gap, 3))
			}
			row := []string{size + mark, solver, strconv.Itoa(s.Runs), strconv.Itoa(s.Failed), stats.WithInterval(s.Optimal, percent),
				stats.WithInterval(s.Ratio, ratio), ratio(s.Worst), stats.WithInterval(s.Seconds, table.Milliseconds), table.Milliseconds(s.CPU)}
			t.Add(row[:len(header)]...)
			t.Record(summaryRecord(solver, part, s)...)
		}
	}
	if len(open.Rows) == 1 {
		return t, nil
	}
	t.Caption += " † Not every optimum is proven: the percentage counts the proven instances only, and elsewhere the ratio is to the best known cost."
	return t, open
}

func summaryRecord(solver string, part *tally.Grid, s tally.Summary) []string {
	nodes := float64(part.Cases[0].Nodes)
	if nodes == 0 {
		nodes = math.NaN()
	}
	record := []string{"solver", solver}
	for _, field := range []struct {
		name  string
		value float64
	}{
		{"size", float64(part.Size())},
		{"runs", float64(s.Runs)},
		{"failed", float64(s.Failed)},
		{"optimal_percent", s.Optimal.Value},
		{"mean_ratio", s.Ratio.Value},
		{"worst_ratio", s.Worst},
		{"optimal_percent_low", s.Optimal.Low},
		{"optimal_percent_high", s.Optimal.High},
		{"mean_ratio_low", s.Ratio.Low},
		{"mean_ratio_high", s.Ratio.High},
		{"mean_ratio_valid", s.RatioIfValid},
		{"nodes", nodes},
		{"instances", float64(s.Instances)},
		{"proven", float64(s.Proven)},
		{"best_known_percent", s.BestKnown.Value},
		{"gap_percent", s.Gap},
		{"mean_seconds", s.Seconds.Value},
		{"mean_seconds_low", s.Seconds.Low},
		{"mean_seconds_high", s.Seconds.High},
		{"mean_cpu_seconds", s.CPU},
	} {
		record = append(record, field.name, table.Datum(field.value))
	}
	return record
}

// mostWarnings of small samples are given one by one.
const mostWarnings = 3

// pairsTable returns nil for a single solver, and a warning for each pair that too few instances separate.
func (p Page) pairsTable() (t *table.Table, warnings []string) {
	var pairs [][2]string
	var duels []tally.Duel
	var raw []float64
	for i, first := range p.Grid.Solvers {
		for _, second := range p.Grid.Solvers[i+1:] {
			d := p.Grid.Duel(first, second)
			pairs = append(pairs, [2]string{first, second})
			duels = append(duels, d)
			raw = append(raw, d.P)
		}
	}
	if len(pairs) == 0 {
		return nil, nil
	}
	t = &table.Table{Caption: "Instances on which the first solver is better, the same or worse, over all sizes. A failure is worse than any design. " +
		"The p-values are of Wilcoxon's signed-rank test on the ratios, with Holm's correction."}
	t.Add("first", "second", "better", "same", "worse", "p", "finding")
	needed := stats.PairsNeeded(len(pairs))
	for i, adjusted := range stats.Holm(raw) {
		d, pair, finding := duels[i], pairs[i], "no significant difference"
		if adjusted < stats.Level {
			finding = pair[(d.Winner+1)/2] + " is better"
		} else if d.Better+d.Worse < needed {
			finding = "too few to tell"
			warnings = append(warnings, fmt.Sprintf("the sample is too small to tell %s from %s: "+
				"they differ on %d of %d instances, and the test needs at least %d",
				pair[0], pair[1], d.Better+d.Worse, len(p.Grid.Cases), needed))
		}
		counts := [3]string{strconv.Itoa(d.Better), strconv.Itoa(d.Same), strconv.Itoa(d.Worse)}
		t.Add(pair[0], pair[1], counts[0], counts[1], counts[2], table.PValue(adjusted), finding)
		t.Record("first", pair[0], "second", pair[1], "better", counts[0], "same", counts[1], "worse", counts[2],
			"p", table.Datum(d.P), "p_holm", table.Datum(adjusted), "finding", finding)
	}
	if len(warnings) > mostWarnings {
		warnings = []string{fmt.Sprintf("the sample is too small for %d of the %d pairs of solvers: "+
			"they differ on fewer than the %d instances that the test needs", len(warnings), len(pairs), needed)}
	}
	return t, warnings
}
