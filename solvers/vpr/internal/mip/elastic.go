package mip

import "slices"

// LoadUnit returns the problem's load that needs one unit of capacity here.
func (p *Program) LoadUnit() float64 { return p.capacityUnit }

// Priced reports whether the use of some link has a price.
func (p *Program) Priced() bool {
	return slices.ContainsFunc(p.Variables, func(v Variable) bool { return !v.Integer && v.Cost > 0 })
}

// Elastic returns the linear program that routes the same commodities through
// given capacities, at the least price of use. Variable i is the capacity of
// link i, for the caller to fix. The next is an overflow by which every link may
// exceed its capacity, at the given cost. A curve that is not convex is priced
// by filling its cheapest pieces first, which is too low.
func (p *Program) Elastic(overflowCost float64) *Program {
	e := *p
	e.Variables, e.Rows, e.Links = nil, nil, nil
	for i := range p.Links {
		e.addVariable(Variable{Link: i, Upper: p.Traffic})
	}
	overflow := e.addVariable(Variable{Cost: overflowCost, Upper: p.Traffic})
	for i, link := range p.Links {
		held := []Term{term(i, 1), term(overflow, 1)}
		var pieces []Term
		for _, t := range link.Carrier.Terms {
			if v := p.Variables[t.Index]; !v.Integer && p.Problem.Links[i].Usage.Cost(p.Problem.Traffic) > 0 {
				piece := e.addVariable(v)
				pieces = append(pieces, term(piece, 1))
				held = append(held, term(piece, -1))
			}
		}
		if pieces != nil {
			e.addRow(0, held...)
			held = pieces
		}
		e.Links = append(e.Links, Link{Setup: -1, Carrier: Supply{Terms: held}})
	}
	return &e
}
