// Package tally aggregates run records. It keeps a few numbers of each, in a
// fixed order, so that no result depends on the order in which runs finished.
package tally

import (
	"math"
	"slices"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/network"
	"example.com/brownfield/results"
)

// Run is what the tables need of a record.
type Run struct {
	Cost, Bound, Seconds float64
	OnBreakpoints        int32
	Done, Failed, Proven bool
}

// Of reduces a record. A failed run costs +Inf, and takes at least its time limit.
func Of(r *results.Record) Run {
	if r.Status == results.Failed {
		return Run{Cost: math.Inf(1), Seconds: max(r.Seconds, r.TimeLimit), Done: true, Failed: true}
	}
	return Run{Cost: *r.Cost, Bound: r.LowerBound, Seconds: r.Seconds, OnBreakpoints: int32(r.OnBreakpoints), Done: true, Proven: r.Status == string(network.Optimal)}
}

// Case is the runs on one instance.
type Case struct {
	Size, Nodes int
	Reference   Run   // the search for its optimum, if there was one
	Runs        []Run // by solver, then by repeat
}

// Best returns the best known cost and bound, and whether that cost is proven optimal.
func (c *Case) Best() (cost, bound float64, proven bool) {
	cost = math.Inf(1)
	note := func(r Run) {
		if r.Done {
			cost, bound, proven = min(cost, r.Cost), max(bound, r.Bound), proven || r.Proven
		}
	}
	note(c.Reference)
	for _, r := range c.Runs {
		note(r)
	}
	return cost, min(bound, cost), proven
}

// Grid is the runs of one experiment, or of some of its instances.
type Grid struct {
	Solvers []string
	Repeats int
	Cases   []Case
}

// BySize splits the grid, smallest instances first.
func (g *Grid) BySize() (parts []*Grid) {
	cases := g.Cases
	if bySize := func(a, b Case) int { return a.Size - b.Size }; !slices.IsSortedFunc(cases, bySize) {
		cases = slices.SortedStableFunc(slices.Values(cases), bySize)
	}
	for from, to := 0, 0; from < len(cases); from = to {
		for to < len(cases) && cases[to].Size == cases[from].Size {
			to++
		}
		parts = append(parts, &Grid{g.Solvers, g.Repeats, cases[from:to]})
	}
	return parts
}

// Size returns the size of the first instance.
func (g *Grid) Size() int { return g.Cases[0].Size }

// Each returns one number per instance: the mean over a solver's repeats of measure, given the best known cost.
func (g *Grid) Each(solver string, measure func(r Run, best float64) float64) []float64 {
	first, values := slices.Index(g.Solvers, solver)*g.Repeats, make([]float64, len(g.Cases))
	for i := range g.Cases {
		best, _, _ := g.Cases[i].Best()
		for _, r := range g.Cases[i].Runs[first : first+g.Repeats] {
			values[i] += measure(r, best)
		}
		values[i] /= float64(g.Repeats)
	}
	return values
}

// Ratio is a run's cost over the best known. It is +Inf for a failure.
func Ratio(r Run, best float64) float64 {
	switch {
	case r.Failed:
		return math.Inf(1)
	case r.Cost <= best*(1+network.Tolerance):
		return 1
	}
	return r.Cost / best
}

// Seconds is a run's time.
func Seconds(r Run, _ float64) float64 { return r.Seconds }

// Cost is a run's cost.
func Cost(r Run, _ float64) float64 { return r.Cost }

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
			if s.Worst = max(s.Worst, ratio); r.Failed {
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
	s.Optimal, s.BestKnown = stats.Percent(optimal/float64(g.Repeats), s.Proven), stats.Percent(bestKnown/float64(g.Repeats), s.Instances)
	s.Ratio, s.Seconds = stats.Mean(g.Each(solver, Ratio), 1), stats.Mean(g.Each(solver, Seconds), 0)
	return s
}

// Duel compares two solvers instance by instance.
type Duel struct {
	Better, Same, Worse int     // the first against the second
	P                   float64 // of Wilcoxon's test on the ratios, not adjusted
	Winner              int     // −1 if the ranks favour the first, +1 the second
}

// Duel counts a failure as worse than any design.
func (g *Grid) Duel(first, second string) (d Duel) {
	const failure = 1e6
	score := func(r Run, best float64) float64 {
		if r.Failed {
			return 2 * failure
		}
		return min(Ratio(r, best), failure)
	}
	differences, other := g.Each(first, score), g.Each(second, score)
	for i := range differences {
		// Whole multiples of the tolerance make rounding errors into zeros and ties.
		switch differences[i] = math.Round((differences[i] - other[i]) / (2 * network.Tolerance)); {
		case differences[i] < 0:
			d.Better++
		case differences[i] > 0:
			d.Worse++
		default:
			d.Same++
		}
	}
	d.P, d.Winner = stats.Wilcoxon(differences)
	return d
}
