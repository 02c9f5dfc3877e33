// Package lp writes routing problems as mixed-integer programs in CPLEX LP format.
package lp

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/quantity"
)

// Write writes a valid routing instance as a mixed-integer program in CPLEX LP
// format, in the strong arc-flow formulation that docs/formats.md describes.
// Variables are named by index, so no name in the instance can break the file.
func Write(w io.Writer, in *network.Instance) error {
	if in.Problem != network.VPR {
		return errors.New("only routing can be written as LP: the delay limit of capacity assignment is not linear")
	}
	p := &lpWriter{Writer: bufio.NewWriter(w), in: in, integral: in.Shape()&network.Convex != 0}
	for k, d := range in.Demands {
		if d.Bandwidth > 0 && d.From != d.To {
			p.demands = append(p.demands, k)
		}
	}
	for i := range in.Links {
		p.integral = p.integral || in.Links[i].MaxCapacity != nil
	}
	p.printf("\\ x_K_I_P_D: demand K uses link I, on piece P, in direction D\n")
	p.printf("\\ y_I_P: load of link I on piece P;  z_I_P: link I is on piece P\nMinimize\n cost:")
	p.eachLink(p.objective)
	p.printf("\nSubject To\n")
	p.conservation()
	p.eachLink(p.linkRows)
	p.printf("Bounds\n")
	p.eachLink(p.bounds)
	p.printf("Binaries\n")
	p.eachLink(p.binaries)
	p.printf("End\n")
	return p.Flush()
}

type lpWriter struct {
	*bufio.Writer
	in       *network.Instance
	demands  []int
	integral bool // with concave costs alone, some optimum splits no demand anyway
	terms    int
}

func (p *lpWriter) printf(format string, args ...any) { _, _ = fmt.Fprintf(p, format, args...) } // Flush reports the error

// term adds a term to the current row, and keeps lines short.
func (p *lpWriter) term(coefficient float64, format string, args ...any) {
	if p.terms++; p.terms%4 == 0 {
		p.printf("\n ")
	}
	sign := '+'
	if coefficient < 0 {
		sign = '-'
	}
	p.printf(" %c %s ", sign, quantity.Exact(math.Abs(coefficient)))
	p.printf(format, args...)
}

func (p *lpWriter) eachLink(write func(i int, l *network.Link)) {
	for i := range p.in.Links {
		write(i, &p.in.Links[i])
	}
}

// choosesPiece tells whether a link needs a binary per piece. A convex one fills its pieces in order by itself.
func choosesPiece(l *network.Link) bool { return l.Shape()&network.Concave != 0 }

// layers returns how many copies of the flow variables a link has.
func layers(l *network.Link) int {
	switch {
	case l.From == l.To:
		return 0
	case choosesPiece(l):
		return len(l.Slopes)
	}
	return 1
}

func pieceStart(l *network.Link, piece int) float64 {
	if piece == 0 {
		return 0
	}
	return l.Breakpoints[piece-1]
}

func (p *lpWriter) objective(i int, l *network.Link) {
	for piece, slope := range l.Slopes {
		p.term(slope, "y_%d_%d", i, piece)
		if start := pieceStart(l, piece); choosesPiece(l) {
			p.term(l.Cost(start)-slope*start, "z_%d_%d", i, piece)
		}
	}
}

func (p *lpWriter) conservation() {
	touching := make([][]int, len(p.in.Nodes))
	for i, l := range p.in.Links {
		if l.From != l.To {
			touching[l.From], touching[l.To] = append(touching[l.From], i), append(touching[l.To], i)
		}
	}
	for _, k := range p.demands {
		supply := map[int]int{p.in.Demands[k].From: 1, p.in.Demands[k].To: -1}
		for n, links := range touching {
			if len(links) == 0 {
				continue
			}
			p.printf(" flow_%d_%d:", k, n)
			for _, i := range links {
				out := 0
				if p.in.Links[i].To == n {
					out = 1
				}
				for piece := range layers(&p.in.Links[i]) {
					p.term(1, "x_%d_%d_%d_%d", k, i, piece, out)
					p.term(-1, "x_%d_%d_%d_%d", k, i, piece, 1-out)
				}
			}
			p.printf(" = %d\n", supply[n])
		}
	}
}

func (p *lpWriter) linkRows(i int, l *network.Link) {
	sum := func(variable string) {
		for piece := range l.Slopes {
			p.term(1, "%s_%d_%d", variable, i, piece)
		}
	}
	if l.MaxCapacity != nil {
		p.printf(" limit_%d:", i)
		sum("y")
		p.printf(" <= %s\n", quantity.Exact(*l.MaxCapacity))
	}
	if !choosesPiece(l) {
		p.printf(" load_%d:", i)
		sum("y")
		p.carried(i, l, 0)
		return
	}
	p.printf(" one_%d:", i)
	sum("z")
	p.printf(" = 1\n")
	for piece := range l.Slopes {
		p.printf(" load_%d_%d: y_%d_%d", i, piece, i, piece)
		p.carried(i, l, piece)
		for _, k := range p.demands[:min(layers(l), 1)*len(p.demands)] {
			p.printf(" on_%[1]d_%[2]d_%[3]d: x_%[1]d_%[2]d_%[3]d_0 + x_%[1]d_%[2]d_%[3]d_1 - z_%[2]d_%[3]d <= 0\n", k, i, piece)
		}
		if l.Shape() == network.Concave { // its lines lie above the curve, so any may carry any load
			continue
		}
		p.printf(" above_%[1]d_%[2]d: y_%[1]d_%[2]d - %[3]s z_%[1]d_%[2]d >= 0\n", i, piece, quantity.Exact(pieceStart(l, piece)))
		if piece < len(l.Breakpoints) {
			p.printf(" below_%[1]d_%[2]d: y_%[1]d_%[2]d - %[3]s z_%[1]d_%[2]d <= 0\n", i, piece, quantity.Exact(l.Breakpoints[piece]))
		}
	}
}

// carried ends a row by equating it with the traffic on one layer of a link.
func (p *lpWriter) carried(i int, l *network.Link, piece int) {
	for _, k := range p.demands {
		for direction := 0; direction < 2 && layers(l) > 0; direction++ {
			p.term(-p.in.Demands[k].Bandwidth, "x_%d_%d_%d_%d", k, i, piece, direction)
		}
	}
	p.printf(" = 0\n")
}

func (p *lpWriter) bounds(i int, l *network.Link) {
	for piece := 0; piece < len(l.Breakpoints) && !choosesPiece(l); piece++ {
		p.printf(" y_%d_%d <= %s\n", i, piece, quantity.Exact(l.Breakpoints[piece]-pieceStart(l, piece)))
	}
}

func (p *lpWriter) binaries(i int, l *network.Link) {
	for piece := 0; piece < len(l.Slopes) && choosesPiece(l); piece++ {
		p.printf(" z_%d_%d\n", i, piece)
	}
	for piece := 0; piece < layers(l) && p.integral; piece++ {
		for _, k := range p.demands {
			p.printf(" x_%[1]d_%[2]d_%[3]d_0 x_%[1]d_%[2]d_%[3]d_1\n", k, i, piece)
		}
	}
}
