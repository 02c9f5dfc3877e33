package lp

import (
	"math"

	"example.com/brownfield/network"
)

// planningModel is the arc-flow model with modules, after Orlowski, Wessäly,
// Pióro and Tomaszewski, "SNDlib 1.0: Survivable Network Design Library" (2010).
// With u the maximum utilization, and y_i = Σ_p y_ip the capacity that link i needs:
//
//	minimise   Σ curve_i(y_i) + Σ cost_im·m_im + Σ setup_i·s_i + the constant
//	subject to u·y_i ≥ the traffic on each lane of link i
//	           y_i ≤ installed_i + Σ capacity_im·m_im ≤ max(max_capacity_i, installed_i)
//	           m_im ≤ most_im·s_i
//
// A lane is a link, or under duplex one direction of it. A link without modules
// has y_i ≤ existing_i + (most − existing_i)·s_i. No cost falls as y grows, so
// the first row can be an inequality.
//
// A solver takes a count of 1e-7 for zero, though it may hold a small demand. So
// no module counts for more than a link can need, and a small demand that takes a
// link without room for it has a row of its own: x_ki ≤ Σ m_im, or x_ki ≤ s_i.
type planningModel struct {
	*arcs
	traffic  traffic
	most     float64 // capacity that a link can need, since it carries a demand at most once
	constant float64
}

// traffic is the part of the model that routes the demands.
type traffic interface {
	legend() string
	variables() float64
	// cost adds its own terms to the objective.
	cost()
	// rows writes the rows that make the variables a routing.
	rows()
	// subtractLoad takes the traffic on one lane of link i from the current row.
	subtractLoad(i int, lane []int)
	// whole calls write with each demand that takes link i whole or not at all, and the flows that say which.
	whole(i int, write func(bandwidth float64, flows []string))
	binaries()
}

// smallShare of what a link can buy at once is a small demand. Rows for all demands would only slow a solver down.
const smallShare = 1e-3

func newPlanningModel(w *writer) *planningModel {
	p := &planningModel{arcs: newArcs(w)}
	if w.in.Routing == network.Split {
		p.traffic = newSplitFlows(p.arcs)
	} else {
		p.traffic = newSinglePaths(p.arcs)
	}
	for _, k := range routed(w.in) {
		p.most += w.in.Demands[k].Bandwidth / w.in.Utilization()
	}
	p.eachLink(func(_ int, l *network.Link) { p.constant += equipment(l).InstalledCost })
	return p
}

func equipment(l *network.Link) network.Equipment {
	if l.Equipment == nil {
		return network.Equipment{}
	}
	return *l.Equipment
}

func (p *planningModel) variables() float64 {
	count := p.traffic.variables()
	p.eachLink(func(_ int, l *network.Link) { count += float64(len(l.Slopes) + len(equipment(l).Modules)) })
	return count
}

func (p *planningModel) write() {
	p.printf("%s", p.traffic.legend())
	p.printf("\\ y_I_P: capacity that link I needs on piece P;  z_I_P: link I is on piece P\n")
	p.printf("\\ m_I_M: how many of its module M link I gets;  s_I: link I grows\nMinimize\n cost:")
	p.term(p.constant, "constant") // a variable, since readers differ on plain constants
	p.eachLink(p.curveCost)
	p.eachLink(p.equipmentCost)
	p.traffic.cost()
	p.printf("\nSubject To\n fixed: constant = 1\n")
	p.traffic.rows()
	p.eachLink(p.loadRows)
	p.eachLink(p.curveRows)
	p.eachLink(p.purchaseRows)
	p.printf("Bounds\n")
	p.eachLink(p.pieceWidths)
	p.eachModule(func(i, m int, most float64) { p.printf(" m_%d_%d <= %s\n", i, m, exact(most)) })
	p.printf("Generals\n")
	p.eachModule(func(i, m int, _ float64) { p.printf(" m_%d_%d\n", i, m) })
	p.printf("Binaries\n")
	p.eachLink(p.linkBinaries)
	p.traffic.binaries()
	p.printf("End\n")
}

// mostUseful returns how many of a module a link can use.
func (p *planningModel) mostUseful(e network.Equipment, module network.Module) float64 {
	if e.OneModule {
		return 1
	}
	return math.Ceil(max(0, p.most-e.Installed) / module.Capacity)
}

func (p *planningModel) eachModule(write func(i, m int, most float64)) {
	p.eachLink(func(i int, l *network.Link) {
		e := equipment(l)
		for m, module := range e.Modules {
			write(i, m, p.mostUseful(e, module))
		}
	})
}

// paysSetup tells whether a link has a variable s.
func paysSetup(l *network.Link) bool {
	e := equipment(l)
	return e.SetupCost > 0 && (!l.Modular() || len(e.Modules) > 0)
}

func (p *planningModel) equipmentCost(i int, l *network.Link) {
	for m, module := range equipment(l).Modules {
		p.term(module.Cost, "m_%d_%d", i, m)
	}
	if paysSetup(l) {
		p.term(l.Equipment.SetupCost, "s_%d", i)
	}
}

func (p *planningModel) loadRows(i int, l *network.Link) {
	for _, lane := range lanes(p.in) {
		p.printf(" load_%d_%d:", i, lane[0])
		p.pieces(p.in.Utilization(), "y", i)
		if l.From != l.To {
			p.traffic.subtractLoad(i, lane)
		}
		p.printf(" >= 0\n")
	}
}

func (p *planningModel) curveRows(i int, l *network.Link) {
	p.maxCapacity(i, l)
	if !choosesPiece(l) {
		return
	}
	p.onePiece(i)
	for piece := range l.Slopes {
		p.pieceRange(i, l, piece)
	}
	p.pieceEnd(i, len(l.Breakpoints), p.most)
}

func (p *planningModel) purchaseRows(i int, l *network.Link) {
	e := equipment(l)
	if !l.Modular() && !paysSetup(l) {
		return
	}
	p.printf(" capacity_%d:", i)
	p.pieces(1, "y", i)
	room, largest := max(0, p.most-l.Owned()), 0.0
	for m, module := range e.Modules {
		p.term(-min(module.Capacity, room), "m_%d_%d", i, m)
		largest = max(largest, min(module.Capacity, room))
	}
	if !l.Modular() {
		p.term(-room, "s_%d", i)
		largest = room
	}
	p.printf(" <= %s\n", exact(l.Owned()))
	p.traffic.whole(i, func(bandwidth float64, flows []string) {
		if need := bandwidth / p.in.Utilization(); need < smallShare*largest && need > l.Owned()*(1+network.Tolerance) && l.From != l.To {
			p.growthRow(i, l, flows)
		}
	})
	if l.MaxCapacity != nil && len(e.Modules) > 0 {
		p.printf(" room_%d:", i)
		for m, module := range e.Modules {
			p.term(module.Capacity, "m_%d_%d", i, m)
		}
		p.printf(" <= %s\n", exact(max(0, *l.MaxCapacity-e.Installed)))
	}
	switch {
	case e.OneModule && len(e.Modules) > 0:
		p.oneModuleRow(i, l)
	case paysSetup(l):
		for m, module := range e.Modules {
			p.printf(" setup_%[1]d_%[2]d: m_%[1]d_%[2]d - %[3]s s_%[1]d <= 0\n", i, m, exact(p.mostUseful(e, module)))
		}
	}
}

// growthRow keeps a demand's flows off link i unless that grows.
func (p *planningModel) growthRow(i int, l *network.Link, flows []string) {
	p.printf(" grows_%s_%d:", flows[0], i)
	for _, flow := range flows {
		p.onLink(1, flow, i, p.directions)
	}
	for m := range l.Equipment.Modules {
		p.term(-1, "m_%d_%d", i, m)
	}
	if !l.Modular() {
		p.term(-1, "s_%d", i)
	}
	p.printf(" <= 0\n")
}

func (p *planningModel) oneModuleRow(i int, l *network.Link) {
	p.printf(" module_%d:", i)
	for m := range l.Equipment.Modules {
		p.term(1, "m_%d_%d", i, m)
	}
	if paysSetup(l) {
		p.printf(" - s_%d <= 0\n", i)
	} else {
		p.printf(" <= 1\n")
	}
}

func (p *planningModel) linkBinaries(i int, l *network.Link) {
	p.pieceBinaries(i, l)
	if paysSetup(l) {
		p.printf(" s_%d\n", i)
	}
}
