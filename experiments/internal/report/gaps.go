package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/network"
)

// Gaps is a table and a plot of how far solvers are from the optimum.
//
// Its facts are proven, a count over all sizes, and about the largest size: size,
// and each solver's mean excess under its own name and as "NAME over the bound".
// Tested adds ranking, a sentence on all sizes.
type Gaps struct {
	Experiment string
	Solvers    []string
	ByNodes    bool   // else by links
	Control    string // if set, the solver to beat, which every panel shows
	Tested     bool   // each solver is tested against the control, and the best are named
	// VeryGood, if set, is the solver of which Claim says that it performs very well on large networks.
	VeryGood, Claim string

	times []*tally.Grid // if set, the same solvers and sizes, timed with care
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
	all := runs[g.Experiment].Summarise(g.Solvers[0])
	facts["proven"] = fmt.Sprintf("%d of %d", all.Proven, all.Instances)
	if g.Tested {
		facts["ranking"] = g.ranking(runs[g.Experiment])
	}
	unproven := all.Proven < all.Instances
	out := Output{Table: g.table(sizes, gaps, unproven), Figures: []Figure{{s.ID, g.chart(s, sizes, gaps, unproven)}}, Facts: facts}
	if j := slices.Index(g.Solvers, g.VeryGood); j >= 0 {
		out.Claims = []Claim{g.performance(gaps[len(sizes)-1][j], facts["size"])}
	}
	return out
}

// performance judges the claim. The true excess is at least that over the best known cost, and at most that over the bound.
func (g Gaps) performance(own gap, size string) Claim {
	claim := Claim{Text: g.Claim, Verdict: Partly}
	if own.overBound <= veryGood {
		claim.Verdict = Reproduced
	} else if own.excess.Low > veryGood {
		claim.Verdict = NotReproduced
	}
	reference := "optimum"
	if own.Proven < own.Instances {
		reference = "best known design"
	}
	claim.Evidence = fmt.Sprintf("with %s %s, %s above the %s on average", size, g.sizeName(),
		stats.WithInterval(own.excess, func(v float64) string { return percent(1 + v/100) }), reference)
	return claim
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
	leader := all.Leader(g.Solvers)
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
	text := fmt.Sprintf("%s has the least mean excess over all sizes, %s", list(best[:1]), percent(all.Summarise(leader).Ratio.Value))
	if len(best) > 1 {
		text += ", and is not significantly better than " + list(best[1:])
	}
	return fmt.Sprintf("%s. Significantly better than the control (`%s`): %s. Significantly worse: %s.", text, g.Control, list(byWinner[-1]), list(byWinner[1]))
}

func list(solvers []string) string {
	if len(solvers) == 0 {
		return "none"
	}
	return "`" + strings.Join(solvers, "`, `") + "`"
}
