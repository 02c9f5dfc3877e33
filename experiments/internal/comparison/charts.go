package comparison

import (
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/plots"
)

const (
	// maxSteps is more steps than a profile's height can show.
	maxSteps = 400
	// leastWidth gives a profile an axis even if all solvers are equal.
	leastWidth = 1.0001
	// shortestTime, in seconds, keeps a ratio of times finite where the clock shows none.
	shortestTime = 1e-9
	// leastGap, in percent, is where a gap of zero is drawn on a logarithmic axis.
	leastGap = 0.01
)

// profile is Dolan and Moré's performance profile: for each factor, the share of
// instances on which a solver's measure is within that factor of the best solver's.
func (p Page) profile(title, what string, measure func(tally.Run, float64) float64) plots.Chart {
	values, best := make([][]float64, len(p.Grid.Solvers)), make([]float64, len(p.Grid.Cases))
	for i, solver := range p.Grid.Solvers {
		values[i] = p.Grid.Each(solver, measure)
		for c, v := range values[i] {
			if i == 0 || v < best[c] {
				best[c] = v
			}
		}
	}
	widest := leastWidth
	for i, own := range values {
		for c := range own {
			if own[c] == 0 { // a design that costs nothing
				own[c] = 1
			} else {
				own[c] /= best[c]
			}
		}
		values[i] = slices.DeleteFunc(own, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
		slices.Sort(values[i])
		if len(values[i]) > 0 {
			widest = max(widest, values[i][len(values[i])-1])
		}
	}
	chart := plots.Chart{Title: title, XLabel: what + " ÷ the best solver's", YLabel: "instances within that factor (%)", LogX: true}
	for i, own := range values {
		s, share := plots.Series{Name: p.Grid.Solvers[i], Style: i, Line: true}, 0.0
		s.Add(1, 0)
		for c, factor := range own {
			next := 100 * float64(c+1) / float64(len(best))
			if c+1 == len(own) || own[c+1] > factor && (next-share >= 100.0/maxSteps || factor == 1) {
				s.Add(factor, share)
				s.Add(factor, next)
				share = next
			}
		}
		s.Add(widest, share)
		chart.Series = append(chart.Series, s)
	}
	return chart
}

func timeIfValid(r tally.Run, _ float64) float64 {
	if r.Failed {
		return math.Inf(1)
	}
	return max(r.Seconds, shortestTime)
}

type namedChart struct {
	name string
	plots.Chart
}

func (p Page) charts(all summaries) []namedChart {
	const excess = "mean excess over the best known cost (%)"
	bySize := plots.Chart{Title: "Quality against size, with 95% bands", XLabel: p.Size, YLabel: excess}
	byTime := plots.Chart{Title: "Quality against time, one mark per size", XLabel: "mean time (ms)", YLabel: excess, LogX: true}
	for i, solver := range p.Grid.Solvers {
		if all.failed(i) {
			solver += " (no mark where it failed)"
		}
		size := plots.Series{Name: solver, Style: i, Line: true, Marks: true}
		time := size
		for j, s := range all.of[i] {
			size.AddBand(float64(all.sizes[j].Size()), 100*(s.Ratio.Value-1), 100*(s.Ratio.Low-1), 100*(s.Ratio.High-1))
			time.Add(1e3*s.Seconds.Value, 100*(s.Ratio.Value-1))
		}
		bySize.Series, byTime.Series = append(bySize.Series, size), append(byTime.Series, time)
	}
	return []namedChart{
		{"profile-cost", p.profile("Performance profile of cost", "cost", tally.Ratio)},
		{"profile-time", p.profile("Performance profile of time", "time", timeIfValid)},
		{"quality-size", bySize},
		{"quality-time", byTime},
		{"gap-time", p.gapAgainstTime(all)},
	}
}

// gapAgainstTime has no series unless some solver reported its progress.
func (p Page) gapAgainstTime(all summaries) plots.Chart {
	chart := plots.Chart{
		Title:  "Gap against time, from when every run has a design",
		XLabel: "time (ms)",
		YLabel: fmt.Sprintf("mean gap to the best known cost (%%, at least %g)", leastGap),
		LogX:   true,
		LogY:   true,
	}
	for i := 0; i < len(p.Grid.Solvers) && p.Timeline != nil; i++ {
		seconds, gaps := p.Timeline.Gaps(i)
		if len(seconds) == 0 {
			continue
		}
		line := plots.Series{Name: p.Grid.Solvers[i], Style: i, Line: true}
		if all.failed(i) {
			line.Name += " (without its failed runs)"
		}
		for j, at := range seconds {
			if j > 0 {
				line.Add(1e3*at, max(gaps[j-1], leastGap))
			}
			line.Add(1e3*at, max(gaps[j], leastGap))
		}
		end := plots.Series{Style: i, Marks: true, X: line.X[len(line.X)-1:], Y: line.Y[len(line.Y)-1:]}
		if len(seconds) == 1 { // there is no line to show in the legend
			line.Line, line.Marks = false, true
		}
		chart.Series = append(chart.Series, line, end)
	}
	return chart
}
