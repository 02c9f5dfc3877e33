package tally

import (
	"math"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/network"
)

// worstRatio caps the ratios, so that a failure can rank behind them all and differences stay finite.
const worstRatio = 1e6

// Duel compares two solvers instance by instance.
type Duel struct {
	Better, Same, Worse int     // the first against the second
	P                   float64 // of Wilcoxon's test on the ratios, not adjusted
	Winner              int     // −1 if the ranks favour the first, +1 the second
}

// Duel counts a failure as worse than any design.
func (g *Grid) Duel(first, second string) (d Duel) {
	score := func(r Run, best float64) float64 {
		if r.Failed {
			return 2 * worstRatio
		}
		return min(Ratio(r, best), worstRatio)
	}
	differences, other := g.Each(first, score), g.Each(second, score)
	for i := range differences {
		// Whole multiples of the tolerance make rounding errors into zeros and ties.
		differences[i] = math.Round((differences[i] - other[i]) / (2 * network.Tolerance))
		switch {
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
