package bound

import (
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

const (
	// An opening moves by the rate when its hinge is overpaid by a whole charge.
	firstRate = 3   // so that it can cross its range within one pass
	lastRate  = 0.5 // less noise gains nothing that shows
	rateDecay = 0.8 // from one pass to the next
	// leastPayers shortens the steps of a hinge that fewer groups can pay off, which would jump between the extremes.
	leastPayers = 10
	// leastOpening keeps some capacity on every hinge. With none, a fee there would be free, and so arbitrary.
	leastOpening = 0.04
	// groupParts divides the flow of a group coarsely. That takes less than half the time, which smaller groups use better.
	groupParts = 16
)

// Charges is the bound for concave costs with many demands on each link, where
// there is no room for the multipliers of [Potentials]. A concave curve is
//
//	D(y) = d·y + Σ_h min(Δ_h·y, Δ_h·C_h)
//
// with the last slope d, and a drop Δ_h at each breakpoint C_h. So load either pays
// Δ_h a unit, or the hinge is opened for the fixed charge Δ_h·C_h. Let demand k pay
// a fee w_kh of at most Δ_h a unit on each hinge. Then no routing costs less than
//
//	L(w) = Σ_k V_k·dist(k at the lengths d + Σ_h w_kh) − Σ_h max(0, Σ_k V_k·w_kh − Δ_h·C_h)
//
// This is the dual of the strong formulation of fixed-charge network design
// (Balakrishnan, Magnanti and Wong, A dual-ascent procedure for large-scale
// uncapacitated network design, 1989). It needs only sums over the demands, so no fee is stored.
//
// Each hinge has an opening z_h between 0 and 1. One demand after another, in
// random order, takes the fees that maximise dist − Σ_h z_h·w_kh: the dual of a
// [unitFlow] with the capacities z. An opening then grows if its hinge is paid
// faster than its charge allows, and shrinks if not, which is stochastic gradient
// descent on the primal. Demands with nearby ends can share one flow, which is
// quicker and somewhat weaker. [Charges.Orient] makes the bound stronger.
type Charges struct {
	problem *problem.Problem
	meter   work.Meter
	random  *rng.Rand
	flow    *unitFlow
	toGo    [][]float64 // the distances at the last slopes

	first   []int32   // by link: its first hinge
	at      []float64 // by hinge: C
	drop    []float64 // by hinge: Δ
	opening []float64 // by hinge: z
	rate    float64
	order   []int32 // the hinges of one link

	groups [][]transfer
	parts  int32  // that a flow is divided into
	trees  *trees // nil until Orient
	ledger *ledger
}

// NewCharges returns the bound with the openings of a routing's loads, or nil if
// the instance is too large or time is up. Call Group or Orient next.
func NewCharges(p *problem.Problem, meter work.Meter, random *rng.Rand, load []float64) *Charges {
	const surest = 0.9 // of an opening at the start, so that fees are paid at once
	if len(p.Out) > problem.MaxTableNodes || !meter.Spend(p.TableSteps()) {
		return nil
	}
	c := &Charges{problem: p, meter: meter, random: random, first: []int32{0}, rate: firstRate}
	c.toGo = paths.NewRouter(p.Network, meter).Distances(p.LastSlopes())
	if c.toGo == nil {
		return nil
	}
	for e := range p.Curves {
		for _, h := range p.Curves[e].Hinges() {
			c.at = append(c.at, h.At)
			c.drop = append(c.drop, -h.Rise)
			c.opening = append(c.opening, min(surest, load[e]/(2*h.At)))
		}
		c.first = append(c.first, int32(len(c.at)))
	}
	c.flow = newUnitFlow(p, c.first, c.drop)
	return c
}

// Group begins a new series of passes, in which the demands between two clusters
// of up to size nodes share a flow. It returns the number of flows in a pass.
func (c *Charges) Group(size int) int {
	const sortSteps = 60 // for each demand
	c.meter.Spend(sortSteps * len(c.problem.Demands))
	c.groups = groupDemands(c.problem, size, c.random)
	c.parts = wholeFlow
	if size > 1 {
		c.parts = groupParts
	}
	c.trees, c.ledger = nil, newLedger(len(c.at))
	return len(c.groups)
}

// Orient begins a new series of passes with the stronger bound of [trees]. It
// takes tens of passes to overtake the other. It reports false if there is no room for it.
func (c *Charges) Orient() bool {
	if len(c.problem.Out)*len(c.at) > maxLeanings {
		return false
	}
	c.Group(1)
	c.trees = newTrees(c.problem, c.groups, c.first, c.toGo)
	c.ledger = newLedger(c.trees.accounts())
	return true
}

// Pass lets every demand pay once. It returns the bound of the series so far, or −Inf if it is stopped.
func (c *Charges) Pass() float64 {
	floor := leastPayers * c.problem.Traffic / float64(len(c.groups))
	pace := make([]float64, len(c.at))
	for h, at := range c.at {
		pace[h] = c.rate / max(at, floor)
	}
	c.rate = max(lastRate, c.rate*rateDecay)
	for _, g := range c.random.Perm(len(c.groups)) {
		c.charge(c.groups[g], pace)
		steps := c.flow.steps + 3*len(c.at) + len(c.toGo)
		c.flow.steps = 0
		if !c.meter.Spend(steps) {
			return math.Inf(-1)
		}
	}
	bound, paid := c.ledger.close()
	c.meter.Spend(len(paid))
	if c.trees != nil {
		paid = c.trees.owed(paid)
	}
	for h, sum := range paid {
		bound -= max(0, sum-c.drop[h]*c.at[h])
	}
	return bound
}

// Lines returns the line of each link on which the hinges are open that are more than so far open now.
func (c *Charges) Lines(threshold float64) problem.Lines {
	lines := make(problem.Lines, len(c.problem.Curves))
	for e := range lines {
		for _, z := range c.opening[c.first[e]:c.first[e+1]] {
			if z > threshold {
				lines[e]++
			}
		}
	}
	return lines
}

// charge finds a group's fees, books them, and moves the openings.
func (c *Charges) charge(group []transfer, pace []float64) {
	bandwidth := c.pose(group)
	c.flow.send(group)
	potential := c.flow.potential
	for _, d := range group {
		c.ledger.length += d.bandwidth * math.Abs(potential[d.to]-potential[d.from])
	}
	links := c.problem.Instance.Links
	for e, last := range c.flow.last {
		if math.Abs(potential[links[e].To]-potential[links[e].From]) > last {
			c.chargeLink(e, group, pace)
		}
	}
	share := bandwidth / c.problem.Traffic
	for h, z := range c.opening {
		z -= pace[h] * c.at[h] * share
		if z < leastOpening {
			z = leastOpening
		} else if z > 1 {
			z = 1
		}
		c.opening[h] = z
	}
}

// pose sets up the flow of a group, and returns its bandwidth. Fees gather near
// the end that a flow starts from, so a coin decides which that is.
func (c *Charges) pose(group []transfer) (bandwidth float64) {
	f, reverse := c.flow, c.random.Intn(2) == 0
	for i := range group {
		d := &group[i]
		bandwidth += d.bandwidth
		if reverse {
			d.from, d.to = d.to, d.from
		}
	}
	sum, given, dither := 0.0, int32(0), c.random.Float()
	for _, d := range group {
		sum += d.bandwidth
		part := c.portion(sum/bandwidth, dither) - given
		given += part
		f.excess[d.from] += part
		f.excess[d.to] -= part
	}
	for n, dist := range c.toGo[group[0].to] {
		f.potential[n] = -dist
	}
	if c.trees != nil {
		c.trees.limit(f.capacity, c.opening, group[0])
		return bandwidth
	}
	for h, z := range c.opening {
		capacity := c.portion(z, dither)
		f.capacity[h] = [2]int32{capacity, capacity}
	}
	return bandwidth
}

// portion rounds a share of the flow to whole parts, up with the probability of its fraction if dither is random.
func (c *Charges) portion(share, dither float64) int32 {
	return min(int32(share*float64(c.parts)+dither), c.parts) * (wholeFlow / c.parts)
}

// chargeLink splits what the potentials ask of a link among its hinges, narrowest
// first. A demand's potentials can be cut off at those of its own ends, so it pays
// only for the part of the link that lies between them.
func (c *Charges) chargeLink(e int, group []transfer, pace []float64) {
	f, ends := c.flow, &c.problem.Instance.Links[e]
	low, high, direction := f.potential[ends.From], f.potential[ends.To], 0
	if low > high {
		low, high, direction = high, low, 1
	}
	c.order = c.order[:0]
	for h := c.first[e]; h < c.first[e+1]; h++ {
		c.order = append(c.order, h)
	}
	if len(c.order) > 1 {
		slices.SortFunc(c.order, func(a, b int32) int { return int(f.capacity[a][direction] - f.capacity[b][direction]) })
	}
	below := f.last[e]
	for _, h := range c.order {
		paid := 0.0
		for _, d := range group {
			a, b := f.potential[d.from], f.potential[d.to]
			if fee := min(high, max(a, b)) - max(low, min(a, b)) - below; fee > 0 {
				paid += d.bandwidth * min(fee, c.drop[h])
			}
		}
		f.steps += 2 * len(group)
		if paid == 0 {
			return
		}
		account, felt := int(h), 1.0
		if c.trees != nil {
			account, felt = c.trees.pay(h, direction, group[0], paid/c.drop[h])
		}
		c.ledger.paid[account] += paid
		c.opening[h] += pace[h] * felt * paid / c.drop[h]
		below += c.drop[h]
	}
}
