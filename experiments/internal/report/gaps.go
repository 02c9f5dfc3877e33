package report

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/plots"
)

// Gaps is a table and a plot of how far solvers are from the optimum on large networks.
type Gaps struct {
	Experiment string
	Solvers    []string
	ByNodes    bool // else by links
	Note       string
}

// Experiments returns the one experiment.
func (g Gaps) Experiments() []string { return []string{g.Experiment} }

func (g Gaps) build(s Section, runs Runs) Output {
	sizes := runs[g.Experiment].BySize()
	t := &table.Table{Caption: fmt.Sprintf("%d patterns a size. The excess is the mean percentage by which the cost lies above the optimum. Where not every optimum "+
		"is proven, the true excess lies between that over the best known cost and that over the bound. Times are means, taken while other runs went on.", len(sizes[0].Cases))}
	chart := plots.Chart{Title: s.Title, XLabel: "links", YLabel: "mean excess over the optimum (%)", LogX: true, LogY: true}
	if g.ByNodes {
		chart.XLabel, chart.YLabel, chart.LogX, chart.LogY = "nodes", "mean excess over the best known (%)", false, false
		chart.Title += ", with bands up to the lower bound"
	}
	t.Add(chart.XLabel, "proven", "solver", "at best known", "excess (%)", "over the bound (%)", "time (ms)")
	for j, solver := range g.Solvers {
		chart.Series = append(chart.Series, plots.Series{Name: solver, Style: j, Line: true, Marks: true})
	}
	for _, part := range sizes {
		size := part.Size()
		if g.ByNodes {
			size = part.Cases[0].Nodes
		}
		for j, solver := range g.Solvers {
			sum := part.Summarise(solver)
			excess, overBound := excesses(part, solver)
			lead := []string{"", ""}
			if j == 0 {
				lead = []string{strconv.Itoa(size), fmt.Sprintf("%d of %d", sum.Proven, sum.Instances)}
			}
			digits := func(v float64) string { return table.Significant(v, 3) }
			t.Add(append(lead, solver, table.Fixed(sum.BestKnown.Value, 0)+"%", stats.WithInterval(excess, digits), digits(overBound), table.Milliseconds(sum.Seconds.Value))...)
			t.Record("size", strconv.Itoa(size), "solver", solver, "patterns", strconv.Itoa(sum.Instances), "proven", strconv.Itoa(sum.Proven),
				"best_known_percent", table.Fixed(sum.BestKnown.Value, 1), "excess_percent", digits(excess.Value), "excess_over_bound_percent", digits(overBound),
				"seconds", table.Datum(sum.Seconds.Value))
			if g.ByNodes {
				chart.Series[j].AddBand(float64(size), excess.Value, excess.Value, overBound)
			} else {
				chart.Series[j].Add(float64(size), excess.Value)
			}
		}
	}
	for j, series := range chart.Series {
		if chart.LogY && slices.Max(series.Y) == 0 {
			chart.Series[j] = plots.Series{Name: series.Name + ": always 0"}
		}
	}
	return Output{Table: t, Figures: []Figure{{s.ID, chart}}, Notes: []string{g.Note}}
}

func excesses(g *tally.Grid, solver string) (overBest stats.Estimate, overBound float64) {
	percents, costs := g.Each(solver, tally.Ratio), g.Each(solver, tally.Cost)
	for i := range percents {
		percents[i] = 100 * (percents[i] - 1)
		if _, bound, _ := g.Cases[i].Best(); costs[i] > bound*(1+network.Tolerance) {
			overBound += 100 * (costs[i]/bound - 1) / float64(len(costs))
		}
	}
	return stats.Mean(percents, 0), overBound
}
