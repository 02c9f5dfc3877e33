package comparison

import (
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

// charts leaves those without series that would show nothing of this comparison.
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
	timeProfile := p.profile("Performance profile of time", "time", timeIfValid)
	if len(all.sizes) == 1 {
		bySize.Series = nil
	}
	if p.someRunToTheLimit() {
		timeProfile.Series, byTime.Series = nil, nil
	}
	return []namedChart{
		{"targets-time", p.targetsAgainstTime()},
		{"gap-time", p.gapAgainstTime(all)},
		{"profile-cost", p.profile("Performance profile of cost", "cost", tally.Ratio)},
		{"profile-time", timeProfile},
		{"quality-size", bySize},
		{"quality-time", byTime},
	}
}

// someRunToTheLimit tells whether most runs of some solver give a design and
// take nearly the time limit. Its times then say nothing about it.
func (p Page) someRunToTheLimit() bool {
	const nearly = 0.75
	for i := range p.Grid.Solvers {
		long := 0
		for r := range p.Grid.Runs(i) {
			if !r.Failed && r.Seconds >= nearly*p.TimeLimit.Seconds() {
				long++
			}
		}
		if 2*long > len(p.Grid.Cases)*p.Grid.Repeats {
			return true
		}
	}
	return false
}
