package master

import (
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// epsilon is the relative rounding error of one operation, with room to spare.
const epsilon = 0x1p-52

// pricing is the state of column generation.
type pricing struct {
	pricer *paths.Pricer
	prices paths.Prices
	own    []paths.Surcharge
	paths  []problem.Paths
	// tie is added to the price of every arc, so that the shorter of equal paths wins.
	tie float64
	// gain is what a new column must save.
	gain float64
}

func newPricing(p *mip.Program) pricing {
	return pricing{
		pricer: paths.NewPricer(p.Problem),
		prices: paths.Prices{
			Route:   make([]float64, 2*len(p.Links)),
			Backup:  make([]float64, 2*len(p.Links)),
			Failure: make([][]paths.Toll, len(p.Problem.Failures)),
			Move:    p.LoadUnit() / p.CostUnit,
		},
	}
}

func (m *Master) setExact(exact bool) {
	const (
		perturbation = 1e-8 // a hundred times the simplex's tolerance
		tie          = 1e-6 // above the noise that this puts on the duals
		gain         = 1e-7
		exactGain    = 1e-12
		effort       = 1000 // partial routes: enough for nearly every demand of 50 nodes
	)
	if exact {
		m.lp.Perturbation, m.pricing.tie = 0, 0
		m.pricing.gain, m.pricing.pricer.Effort = exactGain, math.MaxInt
	} else {
		m.lp.Perturbation, m.pricing.tie = perturbation, tie
		m.pricing.gain, m.pricing.pricer.Effort = gain, effort
	}
}

// addFirstColumns routes each commodity by the highest price of capacity on each link.
func (m *Master) addFirstColumns(budget work.Meter) {
	duals := m.lp.Duals()
	clear(duals)
	for i, link := range m.program.Links {
		rate := 0.0
		for _, t := range slices.Concat(link.Carrier.Terms, link.Whole.Terms) {
			rate = max(rate, m.program.Variables[t.Index].Cost/t.Value)
		}
		forward, backward := m.program.Problem.Lanes.OfLink(int32(i))
		duals[m.laneRow[forward]], duals[m.laneRow[backward]] = rate, rate
	}
	m.priceCommodities(duals, budget)
}

// price adds the columns that the duals ask for, and returns their number and
// the Lagrangian bound. For any multipliers π ≥ 0 of the rows Ay − Dx ≥ b,
//
//	π·b + Σⱼ min (cⱼ − πAⱼ)yⱼ + Σₖ min (πDₖxₖ + the move cost of xₖ)
//
// is a lower bound, with each y between its bounds, and each x any admissible
// paths of a demand. It holds whatever the simplex method did, and what the sums
// can have lost to rounding is taken off (Neumaier and Shcherbina, 2004).
func (m *Master) price(budget work.Meter) (bound float64, added int) {
	duals := m.lp.Duals()
	for _, i := range m.commodityRow {
		duals[i] = 0
	}
	magnitude := 0.0
	for i, dual := range duals {
		if !(dual > 0) {
			duals[i] = 0
		}
		bound += duals[i] * m.least[i]
		magnitude += math.Abs(duals[i] * m.least[i])
	}
	variables := len(m.Values) + len(m.spares)
	for j := range variables {
		if j >= len(m.Values) {
			j = m.spares[j-len(m.Values)]
		}
		reduced := m.reducedCost(j, duals)
		lower, upper := m.lp.Bounds(j)
		term := min(reduced*lower, reduced*upper)
		bound += term
		magnitude += math.Abs(term)
	}
	routing, added := m.priceCommodities(duals, budget)
	if math.IsInf(routing, 1) {
		return routing, added
	}
	bound += routing
	operations := len(duals) + variables + len(m.program.Demands) + len(m.uses)
	bound -= float64(operations) * epsilon * (magnitude + routing)
	// A design may overfill its links by the checker's tolerance. That matters where
	// it decides what fits, which shows as huge duals. Elsewhere it moves the
	// cost by less than the checker can tell.
	const indistinct = 1e-7
	bound -= max(0, network.Tolerance*routing-indistinct*math.Abs(bound))
	if math.IsNaN(bound) {
		return math.Inf(-1), added
	}
	return bound, added
}

// reducedCost returns a number no higher than a variable's reduced cost.
func (m *Master) reducedCost(j int, duals []float64) float64 {
	reduced := 0.0
	if j < len(m.Reduced) {
		reduced = m.program.Variables[j].Cost
	}
	magnitude := reduced
	column := m.lp.Column(j)
	for _, e := range column {
		reduced -= duals[e.Index] * e.Value
		magnitude += math.Abs(duals[e.Index] * e.Value)
	}
	reduced -= float64(len(column)+1) * epsilon * magnitude
	if j < len(m.Reduced) {
		m.Reduced[j] = reduced
	}
	return reduced
}

// priceCommodities returns the least that routing them can cost, and the number of new columns.
func (m *Master) priceCommodities(duals []float64, budget work.Meter) (least float64, added int) {
	const stepsPerDemand = 10 // beside its searches
	if m.CutsOnly {
		return 0, 0
	}
	m.setPrices(duals)
	m.pricing.pricer.Reprice(&m.pricing.prices, budget)
	budget.Spend(m.lp.Nonzeros() / 3)
	for c := range m.columns {
		known := math.Inf(1)
		for _, col := range m.columns[c] {
			if !col.banned {
				known = min(known, col.cost-mip.Sum(m.lp.Column(col.id), duals))
			}
		}
		price, found := m.search(c, known, duals)
		least += price
		if found {
			m.listEntries(c, m.pricing.paths)
			if cost := m.moveCost(c, m.pricing.paths); cost-mip.Sum(m.entries.list, duals) < known*(1-m.pricing.gain)-m.pricing.gain {
				m.addColumn(c, m.pricing.paths, cost)
				added++
			}
		}
		if !budget.Spend(stepsPerDemand * len(m.pricing.paths)) {
			break // the others cost at least nothing
		}
	}
	return least, added
}

func (m *Master) setPrices(duals []float64) {
	prices, prepared := &m.pricing.prices, m.program.Problem
	for arc := range prices.Route {
		prices.Route[arc] = duals[m.laneRow[prepared.Lanes.Of(int32(arc))]] + m.pricing.tie
		prices.Backup[arc] = prices.Route[arc]
		if m.program.Problem.Spare {
			prices.Backup[arc] = m.pricing.tie
		}
	}
	for f := range prices.Failure {
		prices.Failure[f] = prices.Failure[f][:0]
	}
	for arc := range int32(len(prices.Route)) {
		for _, failure := range m.failures.onLane(prepared.Lanes.Of(arc)) {
			if dual := duals[failure.row]; dual > 0 {
				prices.Failure[failure.index] = append(prices.Failure[failure.index], paths.Toll{Arc: arc, Price: dual})
			}
		}
	}
}

// search returns the least that a commodity's paths can cost, and whether it has
// put paths into m.pricing that may cost less than the known ones.
func (m *Master) search(c int, known float64, duals []float64) (least float64, found bool) {
	p := &m.pricing
	commodity := m.program.Commodities[c]
	single := commodity.End-commodity.First == 1
	ties := p.tie * float64(len(m.program.Problem.Out))
	if m.program.Problem.Backups {
		ties *= 2
	}
	for len(p.paths) < commodity.End-commodity.First {
		p.paths = append(p.paths, problem.Paths{})
	}
	p.paths = p.paths[:commodity.End-commodity.First]
	found = true
	for i := range p.paths {
		k := commodity.First + i
		d := &m.program.Demands[k]
		below := math.Inf(1)
		if single {
			below = known / d.Size
		}
		answer := p.pricer.Find(&d.Demand, m.surcharges(k, duals), below)
		least += d.Size * max(0, answer.Least-ties)
		found = found && answer.Paths.Route != nil
		p.paths[i].Route = append(p.paths[i].Route[:0], answer.Paths.Route...)
		p.paths[i].Backup = append(p.paths[i].Backup[:0], answer.Paths.Backup...)
	}
	return least, found
}

// surcharges returns a demand's bans, and what it pays for the cuts of links.
func (m *Master) surcharges(k int, duals []float64) []paths.Surcharge {
	own := append(m.pricing.own[:0], m.bans[k]...)
	for _, charge := range m.charges[k] {
		if duals[charge.row] == 0 {
			continue
		}
		surcharge := paths.Surcharge{Route: duals[charge.row] * charge.coefficient / m.program.Demands[k].Size}
		if charge.cut.Backups {
			surcharge.Backup = surcharge.Route
		}
		for _, surcharge.Arc = range charge.cut.Arcs {
			own = append(own, surcharge)
		}
	}
	m.pricing.own = own
	return own
}
