package ca

import (
	"context"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/ca/internal/squareroot"
)

// concaveLinkSets is the procedure of §3.5.1 and §3.5.2. It tries the open
// links all in L0 and then all in L1, and gives each for good a set that did
// not contradict it: by Theorems 1 and 2, no later choice will. It is greedy,
// and ends in a local optimum. Each round takes O(n).
//
// Deviation: the report puts no link in L2 (Theorem 3), but does not say what
// to do if a round settles nothing. That takes a tie or rounding, and the open
// links then go to L1, as in step 3 of CA_LM.
func concaveLinkSets(ctx context.Context, in *network.Instance, r *rng.Rand) *network.Solution {
	d := squareroot.SlopesAtFlows(in)
	var open []int // the others have one slope above their flow (Eq. 3.39)
	for i := range in.Links {
		if l := &in.Links[i]; l.Flow < l.Existing() {
			open = append(open, i)
		}
	}
	for settled := true; settled && len(open) > 0 && ctx.Err() == nil; {
		fitsBelow := tryOpenLinks(in, d, open, 0) // e0 = 0
		fitsAbove := tryOpenLinks(in, d, open, 1) // e1 = 0; it leaves the open links in L1
		var left []int
		for k, i := range open {
			switch {
			case !fitsBelow[k] && !fitsAbove[k]: // case 4
				left = append(left, i)
			case !fitsAbove[k], fitsBelow[k] && r.Intn(2) == 0: // case 1, and case 3 by a coin
				d[i] = squareroot.Price(in.Links[i].Slopes[0])
			}
		}
		settled = len(left) < len(open)
		open = left
	}
	return squareroot.Solution(in, d)
}

// tryOpenLinks gives the open links the slope of one piece, applies Eq. 3.37,
// and reports for each whether its capacity lies on that piece.
func tryOpenLinks(in *network.Instance, d []float64, open []int, piece int) (fits []bool) {
	for _, i := range open {
		d[i] = squareroot.Price(in.Links[i].Slopes[piece])
	}
	level := squareroot.Level(in, d)
	for _, i := range open {
		l := &in.Links[i]
		fits = append(fits, l.Piece(squareroot.Capacity(level, l.Flow, d[i])) == piece)
	}
	return fits
}
