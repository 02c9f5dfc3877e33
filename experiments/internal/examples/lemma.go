package examples

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
)

// Lemma tries Lemma 1 of Appendix A on two links that were made for that. It uses none of the solvers' code.
func Lemma() report.Ready {
	return tryLemma([]network.Curve{
		{Slopes: []float64{1.21, 1, 0.01}, Breakpoints: []float64{4, 20}},
		{Slopes: []float64{16, 1, 0.81}, Breakpoints: []float64{2, 2.5}},
	})
}

// tryLemma makes the procedure's first round, on links with equally many pieces. Each flow is 1, and so is γ times the delay limit.
func tryLemma(links []network.Curve) report.Ready {
	t := &table.Table{Caption: "Each link has a flow of 1, and γ times the delay limit is 1. The capacities are from the paper's Eq. 8, with all links on the same piece."}
	t.Add("link", "piece", "slope", "the piece spans", "capacity", "which lies")
	settled, caught := 0, []string{}
	for i, link := range links {
		wasAbove := false
		for piece, slope := range link.Slopes {
			level := 0.0
			for _, other := range links {
				level += math.Sqrt(other.Slopes[piece])
			}
			capacity, place := 1+level/math.Sqrt(slope), "inside"
			switch lies := link.Piece(capacity); {
			case lies > piece:
				place = "above"
			case lies < piece:
				place = "below"
			default:
				settled++
			}
			if wasAbove && place == "below" {
				caught = append(caught, fmt.Sprintf("link %d is caught at %g", i+1, link.Breakpoints[piece-1]))
			}
			wasAbove = place == "above"
			ends := append(append([]float64{0}, link.Breakpoints...), math.Inf(1))
			span := strings.Replace(fmt.Sprintf("%g to %g", ends[piece], ends[piece+1]), "to +Inf", "and more", 1)
			t.Add(strconv.Itoa(i+1), strconv.Itoa(piece+1), table.Datum(slope), span, table.Fixed(capacity, 2), place)
		}
	}
	claim := report.Claim{
		Text:     "Lemma 1 of Appendix A: once no more links settle, none is caught at a breakpoint",
		Verdict:  report.Reproduced,
		Evidence: "our example does not contradict it",
	}
	if settled == 0 && len(caught) > 0 {
		claim.Verdict = report.NotReproduced
		claim.Evidence = fmt.Sprintf("a counterexample with %d links of %d pieces shows that it is false as stated", len(links), len(links[0].Slopes))
	}
	return report.Ready{Table: t, Claims: []report.Claim{claim}, Facts: map[string]string{
		"settled": strconv.Itoa(settled),
		"caught":  strings.Join(caught, " and "),
	}}
}
