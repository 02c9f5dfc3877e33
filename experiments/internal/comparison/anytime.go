package comparison

import (
	"fmt"
	"math"

	"example.com/brownfield/plots"
)

// leastGap, in percent, is where a gap of zero is drawn on a logarithmic axis.
const leastGap = 0.01

// targets are gaps in percent: five a decade from 100 to 0.001, and the best known cost itself.
func targets() []float64 {
	const perDecade, decades = 5, 5
	gaps := []float64{0}
	for k := range perDecade*decades + 1 {
		gaps = append(gaps, 100*math.Pow(10, -float64(k)/perDecade))
	}
	return gaps
}

// targetsAgainstTime is the empirical distribution of the times to reach
// targets, as the COCO platform draws it. All lines go on to the last time.
func (p Page) targetsAgainstTime() plots.Chart {
	gaps := targets()
	chart := plots.Chart{
		Title:  fmt.Sprintf("Targets reached: %d gaps to the best known cost, from 100%% to 0", len(gaps)),
		XLabel: "time (ms); a mark is where a solver's last valid run ends",
		YLabel: "(instance, target) pairs reached (%)",
		LogX:   true,
	}
	seconds, shares := make([][]float64, len(p.Grid.Solvers)), make([][]float64, len(p.Grid.Solvers))
	first, last := math.Inf(1), 0.0
	for i := range seconds {
		if seconds[i], shares[i] = p.Timeline.Reached(i, gaps); len(seconds[i]) > 0 {
			first, last = min(first, seconds[i][0]), max(last, seconds[i][len(seconds[i])-1])
		}
	}
	for i := 0; i < len(seconds) && last > 0; i++ {
		line, end, share := plots.Series{Name: p.Grid.Solvers[i], Style: i, Line: true}, plots.Series{Style: i, Marks: true}, 0.0
		line.Add(1e3*first, 0)
		for j, at := range seconds[i] {
			line.Add(1e3*at, share)
			share = shares[i][j]
			line.Add(1e3*at, share)
			end.X, end.Y = []float64{1e3 * at}, []float64{share}
		}
		line.Add(1e3*last, share)
		chart.Series = append(chart.Series, line, end)
	}
	return chart
}

// gapAgainstTime has no series unless some solver reported its progress.
func (p Page) gapAgainstTime(all summaries) plots.Chart {
	chart := plots.Chart{
		Title:  "Gap against time, from when every run has a design",
		XLabel: "time (ms)",
		YLabel: fmt.Sprintf("mean gap to best known (%%, at least %g)", leastGap),
		LogX:   true,
		LogY:   true,
	}
	if len(p.Grid.Cases) > 1 {
		chart.Title += ", with 95% bands"
	}
	for i := 0; i < len(p.Grid.Solvers) && len(p.Timeline.Steps) > 0; i++ {
		seconds, gaps := p.Timeline.Gaps(i)
		if len(seconds) == 0 {
			continue
		}
		line := plots.Series{Name: p.Grid.Solvers[i], Style: i, Line: true}
		if all.failed(i) {
			line.Name += " (without its failed runs)"
		}
		for j, at := range seconds {
			for _, gap := range gaps[max(j-1, 0) : j+1] { // the step's two ends
				line.AddBand(1e3*at, max(gap.Value, leastGap), max(gap.Low, leastGap), max(gap.High, leastGap))
			}
		}
		end := plots.Series{Style: i, Marks: true, X: line.X[len(line.X)-1:], Y: line.Y[len(line.Y)-1:]}
		if len(seconds) == 1 { // there is no line to show in the legend
			line.Line, line.Marks = false, true
		}
		chart.Series = append(chart.Series, line, end)
	}
	return chart
}
