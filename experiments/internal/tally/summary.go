package tally

import (
	"math"
	"slices"

	"example.com/brownfield/experiments/internal/stats"
)

// Summary describes one solver's runs. Its intervals count instances, not
// repeats, since repeats on one instance are not independent.
type Summary struct {
	Runs, Failed, Instances, Proven int

	Optimal      stats.Estimate // percent, among the instances with a proven optimum
	BestKnown    stats.Estimate // percent
	Ratio        stats.Estimate // to the optimum, or else to the best known cost
	Worst        float64
	RatioIfValid float64 // the mean over the runs that did not fail
	Gap          float64 // mean percent of the cost that lies above the bound
	Seconds      stats.Estimate
	CPU          float64 // mean seconds; NaN unless every run's were measured
}

// Leader returns the solver with the least mean ratio, and the first of those that tie.
func (g *Grid) Leader(solvers []string) (leader string) {
	least := math.Inf(1)
	for _, solver := range solvers {
		if ratio := stats.Mean(g.Each(solver, Ratio), 1).Value; leader == "" || ratio < least {
			leader, least = solver, ratio
		}
	}
	return leader
}

// Summarise describes a solver's runs.
func (g *Grid) Summarise(solver string) Summary {
	s := Summary{Instances: len(g.Cases), Runs: len(g.Cases) * g.Repeats}
	first := slices.Index(g.Solvers, solver) * g.Repeats
	var optimal, bestKnown float64
	for i := range g.Cases {
		best, bound, proven := g.Cases[i].Best()
		if proven {
			s.Proven++
		}
		for _, r := range g.Cases[i].Runs[first : first+g.Repeats] {
			ratio := Ratio(r, best)
			s.Worst = max(s.Worst, ratio)
			if s.CPU += float64(r.CPU) / float64(s.Runs); r.CPU == 0 {
				s.CPU = math.NaN()
			}
			if r.Failed {
				s.Failed++
			} else {
				s.RatioIfValid += ratio
			}
			if ratio == 1 {
				bestKnown++
			}
			if ratio == 1 && proven {
				optimal++
			} else if r.Cost > 0 {
				s.Gap += 100 * (1 - bound/r.Cost) / float64(s.Runs)
			}
		}
	}
	s.RatioIfValid /= float64(s.Runs - s.Failed)
	s.Optimal = stats.Percent(optimal/float64(g.Repeats), s.Proven)
	s.BestKnown = stats.Percent(bestKnown/float64(g.Repeats), s.Instances)
	s.Ratio = stats.Mean(g.Each(solver, Ratio), 1)
	s.Seconds = stats.Mean(g.Each(solver, Seconds), 0)
	return s
}
