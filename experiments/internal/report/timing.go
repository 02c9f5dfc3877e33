package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/plots"
)

// Timing is a table of running times, with the claim that they grow linearly.
type Timing struct {
	Experiment, Size string
	Solvers          []string // the claims are about the first; any others are claimed to be slower
	// Figures names the charts of the average, the maximum and the variance.
	// Two may share a name, and so a chart. An empty name leaves out both chart and claim.
	Figures [3]string
	Note    string
}

// Experiments returns the one experiment.
func (t Timing) Experiments() []string { return []string{t.Experiment} }

var timingMeasures = [3]string{"average", "maximum", "variance"}

// times holds one solver's timings by size.
type times struct {
	sizes    []float64
	measures [3][]float64
	averages []stats.Estimate
}

func timesOf(sizes []*tally.Grid, solver string) (t times) {
	for _, g := range sizes {
		seconds := g.Each(solver, tally.Seconds)
		t.sizes, t.averages = append(t.sizes, float64(g.Size())), append(t.averages, stats.Mean(seconds, 0))
		for m, v := range [3]float64{stats.Mean(seconds, 0).Value, slices.Max(seconds), stats.Variance(seconds)} {
			t.measures[m] = append(t.measures[m], v)
		}
	}
	return t
}

func (t Timing) build(s Section, runs Runs) Output {
	sizes := runs[t.Experiment].BySize()
	var all []times
	for _, solver := range t.Solvers {
		all = append(all, timesOf(sizes, solver))
	}
	out := Output{Table: t.table(s.ID, sizes, all), Figures: t.charts(s, all), Claims: t.claims(s, all)}
	if t.Note != "" {
		out.Notes = []string{t.Note}
	}
	if theirs := printed(s.ID); theirs != nil {
		var y []float64
		for _, g := range sizes {
			y = append(y, theirs.at(g.Size(), "average").value)
		}
		out.Notes = append(out.Notes, "The printed averages themselves give "+describeTrend(stats.Fit(all[0].sizes, y))+
			". Our maxima and variances include whatever pauses the operating system imposed.")
	}
	return out
}

func describeTrend(t stats.Trend) string {
	return fmt.Sprintf("r = %.4f, log-log slope %s", t.R, stats.WithInterval(t.Exponent, table.Decimals(2)))
}

func (t Timing) claims(s Section, all []times) (claims []Claim) {
	for i, own := range all {
		trend := stats.Fit(own.sizes, own.measures[0])
		claims = append(claims, Claim{
			Text:     fmt.Sprintf("%s is linear in the number of %s", s.Title, t.Size),
			Verdict:  byConditions(trend.R >= linearR, trend.Exponent.Low <= 1+linearLeeway && trend.Exponent.High >= 1-linearLeeway),
			Evidence: fmt.Sprintf("%s; the maxima give r = %.2f", describeTrend(trend), stats.Fit(own.sizes, own.measures[1]).R),
		})
		if len(all) > 1 {
			claims[i].Text = fmt.Sprintf("The time of %s is linear in the number of %s", t.Solvers[i], t.Size)
		}
	}
	first, last := all[0], len(all[0].sizes)-1
	for i, other := range all[1:] {
		var slower []bool
		for j := range first.sizes {
			slower = append(slower, other.averages[j].Low > first.averages[j].High)
		}
		claims = append(claims, Claim{fmt.Sprintf("%s takes longer than %s at every size", t.Solvers[i+1], t.Solvers[0]), byConditions(slower...),
			fmt.Sprintf("%.1f times as long at %.0f %s", other.measures[0][last]/first.measures[0][last], first.sizes[last], t.Size)})
	}
	if t.Figures[2] != "" {
		var small []bool
		worst := 0.0
		for j := max(0, last+1-largeNetworks); j <= last; j++ {
			spread := math.Sqrt(first.measures[2][j]) / first.measures[0][j]
			small, worst = append(small, spread < smallSpread), max(worst, spread)
		}
		claims = append(claims, Claim{"The variance of " + t.Solvers[0] + "'s time is small", byConditions(small...), fmt.Sprintf("standard deviation up to %.2f of the mean", worst)})
	}
	return claims
}

func (t Timing) table(id string, sizes []*tally.Grid, all []times) *table.Table {
	out, theirs := &table.Table{Caption: fmt.Sprintf("One run at a time, %d patterns a size.", len(sizes[0].Cases))}, printed(id)
	header := []string{t.Size, "solver", "average (ms)", "maximum (ms)", "variance (ms²)"}
	if theirs != nil {
		header = append(header, "printed average (s)", "maximum (s)", "variance (s²)")
	}
	out.Add(header...)
	for i, own := range all {
		for j, g := range sizes {
			row := []string{strconv.Itoa(g.Size()), t.Solvers[i], stats.WithInterval(own.averages[j], table.Milliseconds),
				table.Milliseconds(own.measures[1][j]), table.Significant(1e6*own.measures[2][j], 3)}
			data := []string{"size", row[0]}
			for m, name := range timingMeasures {
				data = append(data, name, table.Datum(own.measures[m][j]))
			}
			data = append(data, "average_low", table.Datum(own.averages[j].Low), "average_high", table.Datum(own.averages[j].High), "solver", t.Solvers[i])
			for m := 0; theirs != nil && m < len(timingMeasures); m++ {
				value := theirs.at(g.Size(), timingMeasures[m]).text
				row, data = append(row, value), append(data, "printed_"+timingMeasures[m], value)
			}
			out.Add(row...)
			out.Record(append(data, "patterns", strconv.Itoa(len(g.Cases)))...)
		}
	}
	return out
}

func (t Timing) charts(s Section, all []times) (figures []Figure) {
	var chart plots.Chart
	for m, name := range t.Figures {
		if name == "" {
			continue
		}
		if m > 0 && name == t.Figures[m-1] {
			figures = figures[:len(figures)-1]
		} else {
			chart = plots.Chart{Title: "Figure " + name + ": " + s.Title, XLabel: t.Size, YLabel: "time of one run (ms)"}
		}
		scale := 1e3
		if timingMeasures[m] == "variance" {
			scale, chart.Title, chart.YLabel = 1e6, chart.Title+", variance", "variance of the time (ms²)"
		}
		for i, own := range all {
			style, trend := len(chart.Series)/2, stats.Fit(own.sizes, own.measures[m])
			points := plots.Series{Name: t.Solvers[i] + ", " + timingMeasures[m], Style: style, Marks: true}
			line := plots.Series{Name: fmt.Sprintf("least squares: r = %.4f, log-log slope %.2f", trend.R, trend.Exponent.Value), Style: style, Line: true}
			for j, size := range own.sizes {
				points.Add(size, scale*own.measures[m][j])
				line.Add(size, scale*(trend.Intercept+trend.Slope*size))
			}
			chart.Series = append(chart.Series, points, line)
		}
		figures = append(figures, Figure{"fig-" + name, chart})
	}
	return figures
}
