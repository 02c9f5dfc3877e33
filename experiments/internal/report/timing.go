package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
)

// Timing is a table of running times, with the claims that the report makes of them.
//
// Its facts are trends (every solver's) and slope and r (of the first one's averages).
type Timing struct {
	Experiment string
	Size       string   // what the first column counts
	Solvers    []string // claimed to take linear time; the first is claimed to be the fastest
	Beside     []string // shown too, with no claim

	// The numbers of the figures. The report makes a claim of each measure that
	// has one. The averages and the maxima may share a figure.
	AverageFigure  string
	MaximumFigure  string
	VarianceFigure string
	OurFigure      bool // the report has no figure of that number

	PrintedAverageR, PrintedMaximumR string // as the report gives them
}

// Experiments returns the one experiment.
func (t Timing) Experiments() []string { return []string{t.Experiment} }

// times holds one solver's timings by size, in seconds.
type times struct {
	solver                      string
	printed                     bool
	sizes                       []float64
	averages, maxima, variances []float64
	estimates                   []stats.Estimate // of the averages
}

func timesOf(sizes []*tally.Grid, solver string) times {
	t := times{solver: solver}
	for _, g := range sizes {
		seconds := g.Each(solver, tally.Seconds)
		mean := stats.Mean(seconds, 0)
		t.sizes = append(t.sizes, float64(g.Size()))
		t.estimates = append(t.estimates, mean)
		t.averages = append(t.averages, mean.Value)
		t.maxima = append(t.maxima, slices.Max(seconds))
		t.variances = append(t.variances, stats.Variance(seconds))
	}
	return t
}

func (t Timing) build(s Section, runs Runs) Output {
	sizes := runs[t.Experiment].BySize()
	var all []times
	trends := ""
	for _, solver := range slices.Concat(t.Solvers, t.Beside) {
		own := timesOf(sizes, solver)
		all = append(all, own)
		trends += fmt.Sprintf("\n- %s: %s", solver, describeTrend(stats.Fit(own.sizes, own.averages), ""))
	}
	claimed := all[:len(t.Solvers)]
	first := stats.Fit(all[0].sizes, all[0].averages)
	out := Output{
		Table:  t.table(s.ID, sizes, all),
		Claims: t.claims(claimed),
		Facts:  map[string]string{"trends": trends, "slope": table.Fixed(first.Exponent.Value, 2), "r": table.Fixed(first.R, 3)},
	}
	if theirs := printed(s.ID); theirs != nil {
		scaled, factor := scaledToOurs(theirs, all[0])
		claimed = append(slices.Clone(claimed), scaled)
		out.Notes = []string{fmt.Sprintf("The printed averages themselves give %s. The figures show the printed times divided by %.0f, "+
			"which gives their averages the same sum as ours.", describeTrend(stats.Fit(scaled.sizes, scaled.averages), ""), factor)}
	}
	out.Figures = t.charts(s, claimed)
	return out
}

// scaledToOurs returns the printed table as if the author's machine had been as fast as ours, and the factor between the two.
func scaledToOurs(theirs printedTable, ours times) (scaled times, factor float64) {
	column := func(name string) (values []float64) {
		for _, size := range ours.sizes {
			values = append(values, theirs.at(int(size), name).value)
		}
		return values
	}
	scaled = times{solver: "printed, scaled", printed: true, sizes: ours.sizes, averages: column("average"), maxima: column("maximum"), variances: column("variance")}
	factor = floats.Sum(scaled.averages) / floats.Sum(ours.averages)
	floats.Scale(1/factor, scaled.averages)
	floats.Scale(1/factor, scaled.maxima)
	floats.Scale(1/(factor*factor), scaled.variances)
	return scaled, factor
}

func describeTrend(t stats.Trend, printedR string) string {
	if printedR != "" {
		printedR = " (printed: " + printedR + ")"
	}
	return fmt.Sprintf("r = %.4f%s, log-log slope %s", t.R, printedR, stats.WithInterval(t.Exponent, table.Decimals(2)))
}

func (t Timing) claims(all []times) (claims []Claim) {
	linear := func(kind Kind, measure string, own times, values []float64, printedR string) {
		trend := stats.Fit(own.sizes, values)
		claims = append(claims, Claim{
			Kind:     kind,
			Text:     fmt.Sprintf("The %s time of %s is approximately linear in the number of %s", measure, own.solver, t.Size),
			Verdict:  ByConditions(trend.R >= linearR),
			Evidence: describeTrend(trend, printedR),
		})
	}
	for _, own := range all {
		linear(Main, "average", own, own.averages, t.PrintedAverageR)
		if t.MaximumFigure != "" {
			linear(Maximum, "maximum", own, own.maxima, t.PrintedMaximumR)
		}
	}
	for i := 1; i < len(all); i++ {
		claims = append(claims, t.takesLonger(all[i], all[0]))
	}
	if t.VarianceFigure != "" {
		claims = append(claims, smallVariance(all[0]))
	}
	return claims
}

// takesLonger compares the time over all sizes, as a reader of the paper's figures would.
func (t Timing) takesLonger(slow, fast times) Claim {
	ratio := stat.Mean(slow.averages, nil) / stat.Mean(fast.averages, nil)
	return Claim{
		Kind:     Ranking,
		Text:     fmt.Sprintf("%s takes longer than %s", slow.solver, fast.solver),
		Verdict:  ByConditions(ratio > 1),
		Evidence: fmt.Sprintf("%.1f times as long, over all sizes", ratio),
	}
}

func smallVariance(own times) Claim {
	var small []bool
	var large, anywhere float64
	for j := range own.sizes {
		spread := math.Sqrt(own.variances[j]) / own.averages[j]
		anywhere = max(anywhere, spread)
		if j >= len(own.sizes)-largeNetworks {
			small = append(small, spread < smallSpread)
			large = max(large, spread)
		}
	}
	return Claim{
		Kind:     Variance,
		Text:     "The variance of " + own.solver + "'s time is small",
		Verdict:  ByConditions(small...),
		Evidence: fmt.Sprintf("standard deviation up to %.2f of the mean at the %d largest sizes, and up to %.2f at any", large, len(small), anywhere),
	}
}

const milli = 1e3 // milliseconds in a second

func (t Timing) table(id string, sizes []*tally.Grid, all []times) *table.Table {
	out, theirs := &table.Table{Caption: fmt.Sprintf("%d patterns a size.", len(sizes[0].Cases))}, printed(id)
	header := []string{t.Size, "solver", "average (ms)", "maximum (ms)", "variance (ms²)"}
	var printedColumns []string
	if theirs != nil {
		header = append(header, "printed average (s)", "maximum (s)", "variance (s²)")
		printedColumns = theirs[0][1:]
	}
	out.Add(header...)
	for _, own := range all {
		for j, g := range sizes {
			row := []string{
				strconv.Itoa(g.Size()),
				own.solver,
				stats.WithInterval(own.estimates[j], table.Milliseconds),
				table.Milliseconds(own.maxima[j]),
				table.Significant(milli*milli*own.variances[j], 3),
			}
			data := []string{
				"size", row[0],
				"average", table.Datum(own.averages[j]),
				"maximum", table.Datum(own.maxima[j]),
				"variance", table.Datum(own.variances[j]),
				"average_low", table.Datum(own.estimates[j].Low),
				"average_high", table.Datum(own.estimates[j].High),
				"solver", own.solver,
			}
			for _, column := range printedColumns {
				value := theirs.at(g.Size(), column).text
				row = append(row, value)
				data = append(data, "printed_"+column, value)
			}
			out.Add(row...)
			out.Record(append(data, "patterns", strconv.Itoa(len(g.Cases)))...)
		}
	}
	return out
}
