package mip

import (
	"math"
	"slices"

	"example.com/brownfield/internal/ladder"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// stateLink adds the variables and rows of one link. A demand takes a link at
// most once, so no link needs more than the whole traffic.
func (p *Program) stateLink(i int) Link {
	l := &p.Problem.Instance.Links[i]
	most := p.Traffic
	if l.MaxCapacity != nil {
		most = min(most, *l.MaxCapacity/p.capacityUnit)
	}
	if l.From == l.To {
		most = 0
	}
	link := Link{Setup: -1}
	if !l.Modular() {
		p.statePieces(&link, i, most)
		link.Whole = gatedSupply(link.Gates, most)
		link.Chain = true
		return link
	}
	most = p.stateModules(&link, i, most)
	link.Carrier = link.Whole
	reach := link.Whole.Base
	for _, t := range link.Whole.Terms {
		reach += t.Value * p.Variables[t.Index].Upper
	}
	if slices.Max(l.Slopes) == 0 && most >= min(reach*Shrink, p.Traffic) {
		return link
	}
	// The needed capacity has a price or a limit, and so variables of its own.
	p.statePieces(&link, i, most)
	terms := slices.Clone(link.Whole.Terms)
	for _, t := range link.Carrier.Terms {
		terms = append(terms, term(t.Index, -1))
	}
	p.addRow(-link.Whole.Base, terms...)
	return link
}

// statePieces makes the link's carrier the sum of one variable for each piece of
// its curve. Rising prices fill the pieces in order by themselves. Elsewhere a
// gate z does it: the pieces before it are at least z times their length, and
// those after it at most that (the incremental problem of Markowitz and Manne, 1957).
func (p *Program) statePieces(link *Link, i int, most float64) {
	l := &p.Problem.Instance.Links[i]
	link.Carrier = Supply{}
	setup := 0.0
	if l.Equipment != nil && !l.Modular() {
		setup = l.Equipment.SetupCost
	}
	var ungated []Term // the pieces since the last gate
	from, before := 0.0, 0.0
	for k, slope := range l.Slopes {
		to := most
		if k < len(l.Breakpoints) {
			to = min(to, l.Breakpoints[k]/p.capacityUnit)
		}
		if to <= from {
			continue
		}
		due := 0.0
		if from >= l.Existing()/p.capacityUnit {
			due, setup = setup, 0
		}
		if slope < before || due > 0 {
			gate := p.addVariable(Variable{Link: i, Cost: due, Upper: 1, Integer: true})
			link.Gates = append(link.Gates, Gate{gate, from, slices.Clone(link.Carrier.Terms)})
			for _, t := range ungated {
				p.addRow(0, t, term(gate, -p.Variables[t.Index].Upper))
			}
			ungated = nil
		}
		piece := p.addVariable(Variable{Link: i, Cost: slope * p.capacityUnit, Upper: to - from})
		if len(link.Gates) > 0 {
			p.addRow(0, term(link.Gates[len(link.Gates)-1].Variable, to-from), term(piece, -1))
		}
		link.Carrier.Terms = append(link.Carrier.Terms, term(piece, 1))
		ungated = append(ungated, term(piece, 1))
		from, before = to, slope
	}
}

// gatedSupply lets each gate of a continuous link open the capacity up to the next.
func gatedSupply(gates []Gate, most float64) Supply {
	supply := Supply{Base: most, Terms: make([]Term, len(gates))}
	for g, gate := range slices.Backward(gates) {
		supply.Terms[g] = term(gate.Variable, supply.Base-gate.At)
		supply.Base = gate.At
	}
	return supply
}

// stateModules fills in the link's whole supply, and returns the most capacity that it can use.
func (p *Program) stateModules(link *Link, i int, most float64) float64 {
	// A longer chain is slower than counts, where those say the same.
	const longChain = 6
	l := &p.Problem.Instance.Links[i]
	e := l.Equipment
	catalogue, limit := price.Buyable(l, p.Traffic*p.capacityUnit)
	link.Whole.Base = min(e.Installed/p.capacityUnit, most)
	room := most - link.Whole.Base
	if room == 0 || len(catalogue) == 0 {
		return link.Whole.Base
	}
	modules := make([]network.Module, len(catalogue))
	for t, module := range catalogue {
		modules[t] = network.Module{Capacity: min(module.Capacity/p.capacityUnit, room), Cost: module.Cost}
	}
	if !math.IsInf(limit, 1) {
		// No module replaces another, since it may be too large to fit.
		var bought []Term
		for t, module := range catalogue {
			count := min(math.Ceil(room/modules[t].Capacity), math.Floor(limit/module.Capacity))
			bought = append(bought, term(p.stateCount(link, i, modules[t], count, e.SetupCost), -module.Capacity/p.capacityUnit))
		}
		p.addRow(-limit/p.capacityUnit, bought...)
		return most
	}
	steps := ladder.Undominated(modules)
	basic := indivisible(steps)
	if top := steps[len(steps)-1].Capacity; e.OneModule && top < room {
		most = link.Whole.Base + top
		room = top
	}
	if e.OneModule && (len(steps) <= longChain || !subadditive(steps, basic)) {
		p.stateChain(link, i, steps, e.SetupCost)
	} else {
		p.stateCounts(link, i, basic, room, e.SetupCost)
	}
	return most
}

// stateChain has a binary variable for each step: whether it or a larger one is bought.
func (p *Program) stateChain(link *Link, i int, steps []network.Module, setup float64) {
	link.Chain = true
	before := network.Module{Cost: -setup}
	for s, step := range steps {
		j := p.addVariable(Variable{Link: i, Cost: step.Cost - before.Cost, Upper: 1, Integer: true})
		link.Whole.Terms = append(link.Whole.Terms, term(j, step.Capacity-before.Capacity))
		if s > 0 {
			p.addRow(0, term(j-1, 1), term(j, -1))
		}
		before = step
	}
}

// stateCounts has an integer variable for the count of each module.
func (p *Program) stateCounts(link *Link, i int, modules []network.Module, room, setup float64) {
	for t, module := range modules {
		most := math.Ceil(room / module.Capacity)
		for _, larger := range modules[t+1:] {
			// So many cost as much as the larger module. If they hold no more, it replaces them.
			count := math.Ceil(larger.Cost / module.Cost)
			if count*module.Capacity <= larger.Capacity {
				most = min(most, count-1)
			}
		}
		p.stateCount(link, i, module, most, setup)
	}
}

// stateCount returns the variable for up to most of one module.
func (p *Program) stateCount(link *Link, i int, module network.Module, most, setup float64) int {
	if setup > 0 && link.Setup < 0 {
		link.Setup = p.addVariable(Variable{Link: i, Cost: setup, Upper: 1, Integer: true})
	}
	j := p.addVariable(Variable{Link: i, Cost: module.Cost, Upper: most, Integer: true})
	link.Whole.Terms = append(link.Whole.Terms, term(j, module.Capacity))
	if setup > 0 {
		p.addRow(0, term(link.Setup, most), term(j, -1))
	}
	return j
}
