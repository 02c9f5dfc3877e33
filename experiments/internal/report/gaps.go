package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/plots"
)

// Gaps is a table and a plot of how far solvers are from the optimum.
//
// Its facts are about the largest size: size, and each solver's mean excess
// under its own name and as "NAME over the bound". Tested adds ranking, a sentence on all sizes.
type Gaps struct {
	Experiment string
	Solvers    []string
	ByNodes    bool   // else by links
	Control    string // if set, the solver to beat, which every panel shows
	Tested     bool   // each solver is tested against the control, and the best are named
}

// Experiments returns the one experiment.
func (g Gaps) Experiments() []string { return []string{g.Experiment} }

// gap is one solver's result at one size.
type gap struct {
	tally.Summary
	excess    stats.Estimate // percent over the best known cost
	overBound float64        // mean percent
	duel      tally.Duel     // against the control, with Holm's correction
}

func (g Gaps) sizeName() string {
	if g.ByNodes {
		return "nodes"
	}
	return "links"
}

func (g Gaps) size(part *tally.Grid) int {
	if g.ByNodes {
		return part.Cases[0].Nodes
	}
	return part.Size()
}

func (g Gaps) build(s Section, runs Runs) Output {
	sizes := runs[g.Experiment].BySize()
	gaps := make([][]gap, len(sizes)) // by size, then by solver
	for i, part := range sizes {
		gaps[i] = g.measure(part)
	}
	facts := map[string]string{"size": strconv.Itoa(g.size(sizes[len(sizes)-1]))}
	for j, solver := range g.Solvers {
		largest := gaps[len(sizes)-1][j]
		facts[solver] = percent(1 + largest.excess.Value/100)
		facts[solver+" over the bound"] = percent(1 + largest.overBound/100)
	}
	if g.Tested {
		facts["ranking"] = g.ranking(runs[g.Experiment])
	}
	return Output{Table: g.table(sizes, gaps), Figures: []Figure{{s.ID, g.chart(s, sizes, gaps)}}, Facts: facts}
}

func (g Gaps) measure(part *tally.Grid) (gaps []gap) {
	for _, solver := range g.Solvers {
		own := gap{Summary: part.Summarise(solver)}
		percents, costs := part.Each(solver, tally.Ratio), part.Each(solver, tally.Cost)
		for i := range percents {
			percents[i] = 100 * (percents[i] - 1)
			if _, bound, _ := part.Cases[i].Best(); costs[i] > bound*(1+network.Tolerance) {
				own.overBound += 100 * (costs[i]/bound - 1) / float64(len(costs))
			}
		}
		own.excess = stats.Mean(percents, 0)
		gaps = append(gaps, own)
	}
	if g.Tested {
		for j, duel := range g.against(part, g.Control) {
			gaps[j].duel = duel
		}
	}
	return gaps
}

// against tests every other solver against one, with Holm's correction.
func (g Gaps) against(runs *tally.Grid, rival string) []tally.Duel {
	duels := make([]tally.Duel, len(g.Solvers))
	var p []float64
	for j, solver := range g.Solvers {
		duels[j] = runs.Duel(solver, rival)
		if solver != rival {
			p = append(p, duels[j].P)
		}
	}
	adjusted := slices.Insert(stats.Holm(p), slices.Index(g.Solvers, rival), 1)
	for j := range duels {
		duels[j].P = adjusted[j]
	}
	return duels
}

// ranking names the solver with the least mean excess, those that the test
// cannot tell from it, and those that beat or lose to the control.
func (g Gaps) ranking(all *tally.Grid) string {
	leader, least := "", 0.0
	for _, solver := range g.Solvers {
		if ratio := all.Summarise(solver).Ratio.Value; leader == "" || ratio < least {
			leader, least = solver, ratio
		}
	}
	best := []string{leader}
	for j, d := range g.against(all, leader) {
		if g.Solvers[j] != leader && (d.P >= stats.Level || d.Winner < 0) {
			best = append(best, g.Solvers[j])
		}
	}
	byWinner := map[int][]string{}
	for j, d := range g.against(all, g.Control) {
		if d.P < stats.Level {
			byWinner[d.Winner] = append(byWinner[d.Winner], g.Solvers[j])
		}
	}
	text := fmt.Sprintf("%s has the least mean excess over all sizes, %s", list(best[:1]), percent(least))
	if len(best) > 1 {
		text += ", and is not significantly better than " + list(best[1:])
	}
	return fmt.Sprintf("%s. Better than %s: %s. Worse: %s.", text, g.Control, list(byWinner[-1]), list(byWinner[1]))
}

func list(solvers []string) string {
	if len(solvers) == 0 {
		return "none"
	}
	return "`" + strings.Join(solvers, "`, `") + "`"
}

func (g Gaps) table(sizes []*tally.Grid, gaps [][]gap) *table.Table {
	t := &table.Table{Caption: fmt.Sprintf("%d patterns a size. The excess is the mean percentage by which the cost lies above the optimum. Where not every optimum "+
		"is proven, the true excess lies between that over the best known cost and that over the bound. Times are means, taken while other runs went on.", len(sizes[0].Cases))}
	header := []string{g.sizeName(), "proven", "solver", "at best known", "excess (%)", "over the bound (%)", "time (ms)"}
	if g.Tested {
		header = append(header, "against "+g.Control, "p")
		t.Caption = fmt.Sprintf("%d patterns a size. Excesses and times are means. The counts are of patterns on which a solver is better, the same and worse. "+
			"The p-values are Wilcoxon's, with Holm's correction for each size.", len(sizes[0].Cases))
	}
	t.Add(header...)
	digits := func(v float64) string { return table.Significant(v, 3) }
	for i, part := range sizes {
		size := strconv.Itoa(g.size(part))
		for j, own := range gaps[i] {
			row := []string{"", ""}
			if j == 0 {
				row = []string{size, fmt.Sprintf("%d of %d", own.Proven, own.Instances)}
			}
			row = append(row,
				g.Solvers[j],
				table.Fixed(own.BestKnown.Value, 0)+"%",
				stats.WithInterval(own.excess, digits),
				digits(own.overBound),
				table.Milliseconds(own.Seconds.Value),
			)
			data := []string{
				"size", size,
				"solver", g.Solvers[j],
				"patterns", strconv.Itoa(own.Instances),
				"proven", strconv.Itoa(own.Proven),
				"best_known_percent", table.Fixed(own.BestKnown.Value, 1),
				"excess_percent", digits(own.excess.Value),
				"excess_over_bound_percent", digits(own.overBound),
				"seconds", table.Datum(own.Seconds.Value),
			}
			if g.Tested {
				data = append(append(data, countColumns("", own.duel)...), "p", digits(own.duel.P))
				row = append(row, counts(own.duel), table.PValue(own.duel.P))
				if g.Solvers[j] == g.Control {
					clear(row[len(row)-2:])
				}
			}
			t.Add(row...)
			t.Record(data...)
		}
	}
	return t
}

func (g Gaps) chart(s Section, sizes []*tally.Grid, gaps [][]gap) plots.Panels {
	figure := plots.Panels{Title: s.Title, XLabel: g.sizeName(), YLabel: "mean excess (%); scales differ"}
	control := slices.Index(g.Solvers, g.Control)
	unproven := slices.ContainsFunc(gaps, func(row []gap) bool { return row[0].Proven < row[0].Instances })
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
