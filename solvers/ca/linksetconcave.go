package ca

import (
	"context"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/ca/internal/squareroot"
)

// concaveLinkSets is the procedure of §3.5.2, and of Appendix A for p > 2. It
// tries the open links all on their first piece, then all on their second, and
// so on, and gives each for good a piece that did not contradict it. Each round
// takes O(np).
//
// With two pieces no later choice contradicts a link (Theorems 1 and 2), and the
// result is a local optimum. With more, one can contradict a link on a middle piece.
//
// Deviations: a link skips the pieces below its flow, as in Eq. 3.39, and stays
// on its last piece while others try further ones. If a round settles nothing,
// the open links keep their last pieces. Appendix A's Lemma 1 is to rule that
// out, but its proof needs all open links to be caught at the same breakpoint.
func concaveLinkSets(ctx context.Context, in *network.Instance, r *rng.Rand) *network.Solution {
	d := squareroot.SlopesAtFlows(in)
	var open []int
	for i := range in.Links {
		if l := &in.Links[i]; l.Piece(l.Flow) < len(l.Breakpoints) {
			open = append(open, i)
		}
	}
	for settled := true; settled && len(open) > 0 && ctx.Err() == nil; {
		fits := make([][]bool, mostPieces(in))
		for piece := range fits {
			fits[piece] = tryOpenLinks(in, d, open, piece)
		}
		var left, possible []int
		for k, i := range open {
			possible = possible[:0]
			for piece := range fits {
				if fits[piece][k] {
					possible = append(possible, piece)
				}
			}
			switch slopes := in.Links[i].Slopes; len(possible) {
			case 0: // E = p, or case 4
				left = append(left, i)
			case 1: // cases 1 and 2
				d[i] = squareroot.Price(slopes[possible[0]])
			default: // case 3
				d[i] = squareroot.Price(slopes[possible[r.Intn(len(possible))]])
			}
		}
		settled = len(left) < len(open)
		open = left
	}
	return squareroot.Solution(in, d)
}

func mostPieces(in *network.Instance) (p int) {
	for i := range in.Links {
		p = max(p, len(in.Links[i].Slopes))
	}
	return p
}

// tryOpenLinks gives the open links the slope of one piece, applies Eq. 3.37,
// and reports for each whether its capacity lies on that piece.
func tryOpenLinks(in *network.Instance, d []float64, open []int, piece int) (fits []bool) {
	for _, i := range open {
		l := &in.Links[i]
		d[i] = squareroot.Price(l.Slopes[min(max(piece, l.Piece(l.Flow)), len(l.Breakpoints))])
	}
	level := squareroot.Level(in, d)
	for _, i := range open {
		l := &in.Links[i]
		fits = append(fits, l.Piece(squareroot.Capacity(level, l.Flow, d[i])) == piece)
	}
	return fits
}
