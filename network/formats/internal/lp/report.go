package lp

import "example.com/brownfield/network"

// reportModel is the strong arc-flow model of the report's problem. With v_k
// the bandwidth of demand k, and piece p of link i the line a_ip + s_ip·y:
//
//	minimise   Σ s_ip·y_ip + Σ a_ip·z_ip
//	subject to x_k is a flow of one unit from the demand's source to its target
//	           y_ip = Σ_k v_k·(x_kip0 + x_kip1)
//	           x_kip0 + x_kip1 ≤ z_ip,  Σ_p z_ip = 1
//
// This is the disaggregated multiple-choice model of Croxton, Gendron and
// Magnanti, "Variable Disaggregation in Network Flow Problems with Piecewise
// Linear Costs" (2007). A convex link needs no z and only one copy of x.
type reportModel struct {
	*writer
	demands  []int
	integral bool // with concave costs alone, some optimum splits no demand anyway
}

func newReportModel(w *writer) *reportModel {
	p := &reportModel{writer: w, demands: routed(w.in), integral: w.in.Shape()&network.Convex != 0}
	for i := range p.in.Links {
		p.integral = p.integral || p.in.Links[i].MaxCapacity != nil
	}
	return p
}

func (p *reportModel) variables() (count float64) {
	p.eachLink(func(_ int, l *network.Link) {
		count += 2*float64(layers(l))*float64(len(p.demands)) + float64(len(l.Slopes))
	})
	return count
}

func (p *reportModel) write() {
	p.printf("\\ x_K_I_P_D: demand K uses link I, on piece P, in direction D\n")
	p.printf("\\ y_I_P: load of link I on piece P;  z_I_P: link I is on piece P\nMinimize\n cost:")
	p.eachLink(p.curveCost)
	p.printf("\nSubject To\n")
	p.conservation()
	p.eachLink(p.linkRows)
	p.printf("Bounds\n")
	p.eachLink(p.pieceWidths)
	p.printf("Binaries\n")
	p.eachLink(p.binaries)
	p.printf("End\n")
}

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

func (p *reportModel) conservation() {
	touching := linksAt(p.in)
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

func (p *reportModel) linkRows(i int, l *network.Link) {
	p.maxCapacity(i, l)
	if !choosesPiece(l) {
		p.printf(" load_%d:", i)
		p.pieces(1, "y", i)
		p.carried(i, l, 0)
		return
	}
	p.onePiece(i)
	for piece := range l.Slopes {
		p.printf(" load_%d_%d: y_%d_%d", i, piece, i, piece)
		p.carried(i, l, piece)
		for _, k := range p.demands[:min(layers(l), 1)*len(p.demands)] {
			p.printf(" on_%[1]d_%[2]d_%[3]d: x_%[1]d_%[2]d_%[3]d_0 + x_%[1]d_%[2]d_%[3]d_1 - z_%[2]d_%[3]d <= 0\n", k, i, piece)
		}
		if l.Shape() != network.Concave { // a concave curve's lines lie above it, so any may carry any load
			p.pieceRange(i, l, piece)
		}
	}
}

// carried ends a row by equating it with the traffic on one layer of a link.
func (p *reportModel) carried(i int, l *network.Link, piece int) {
	for _, k := range p.demands {
		for direction := 0; direction < 2 && layers(l) > 0; direction++ {
			p.term(-p.in.Demands[k].Bandwidth, "x_%d_%d_%d_%d", k, i, piece, direction)
		}
	}
	p.printf(" = 0\n")
}

func (p *reportModel) binaries(i int, l *network.Link) {
	p.pieceBinaries(i, l)
	for piece := 0; piece < layers(l) && p.integral; piece++ {
		for _, k := range p.demands {
			p.printf(" x_%[1]d_%[2]d_%[3]d_0 x_%[1]d_%[2]d_%[3]d_1\n", k, i, piece)
		}
	}
}
