package lp

import "example.com/brownfield/network"

// This file writes a link's cost curve, which both models share: y_I_P is the
// capacity that piece P prices, and z_I_P says that the link is on that piece.

// choosesPiece tells whether a link needs a binary per piece. A convex one fills its pieces in order by itself.
func choosesPiece(l *network.Link) bool { return l.Shape()&network.Concave != 0 }

func pieceStart(l *network.Link, piece int) float64 {
	if piece == 0 {
		return 0
	}
	return l.Breakpoints[piece-1]
}

func (p *writer) curveCost(i int, l *network.Link) {
	for piece, slope := range l.Slopes {
		p.term(slope, "y_%d_%d", i, piece)
		if start := pieceStart(l, piece); choosesPiece(l) {
			p.term(l.Cost(start)-slope*start, "z_%d_%d", i, piece)
		}
	}
}

// pieces adds a variable of each piece of link i to the current row.
func (p *writer) pieces(coefficient float64, variable string, i int) {
	for piece := range p.in.Links[i].Slopes {
		p.term(coefficient, "%s_%d_%d", variable, i, piece)
	}
}

func (p *writer) maxCapacity(i int, l *network.Link) {
	if l.MaxCapacity != nil {
		p.printf(" limit_%d:", i)
		p.pieces(1, "y", i)
		p.printf(" <= %s\n", exact(*l.MaxCapacity))
	}
}

func (p *writer) onePiece(i int) {
	p.printf(" one_%d:", i)
	p.pieces(1, "z", i)
	p.printf(" = 1\n")
}

// pieceRange keeps y between the breakpoints of its piece if that is chosen. The last piece has no end.
func (p *writer) pieceRange(i int, l *network.Link, piece int) {
	p.printf(" above_%[1]d_%[2]d: y_%[1]d_%[2]d - %[3]s z_%[1]d_%[2]d >= 0\n", i, piece, exact(pieceStart(l, piece)))
	if piece < len(l.Breakpoints) {
		p.pieceEnd(i, piece, l.Breakpoints[piece])
	}
}

func (p *writer) pieceEnd(i, piece int, end float64) {
	p.printf(" below_%[1]d_%[2]d: y_%[1]d_%[2]d - %[3]s z_%[1]d_%[2]d <= 0\n", i, piece, exact(end))
}

func (p *writer) pieceWidths(i int, l *network.Link) {
	for piece := 0; piece < len(l.Breakpoints) && !choosesPiece(l); piece++ {
		p.printf(" y_%d_%d <= %s\n", i, piece, exact(l.Breakpoints[piece]-pieceStart(l, piece)))
	}
}

func (p *writer) pieceBinaries(i int, l *network.Link) {
	for piece := 0; piece < len(l.Slopes) && choosesPiece(l); piece++ {
		p.printf(" z_%d_%d\n", i, piece)
	}
}
