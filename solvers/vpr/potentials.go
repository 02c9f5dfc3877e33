package vpr

import (
	"math"
	"slices"

	"example.com/brownfield/network"
)

// potentials is the Lagrangian bound that relaxes flow conservation. Each demand
// has a potential at each node, and pays a link the difference between its
// ends; each link then solves a knapsack. It is as strong as pathNode's bound
// and needs no list of paths. For concave costs it equals the linear relaxation
// of the strong formulation.
//
// Most demands would pay most links too little to matter. Steps therefore look
// only at the pairs that came close at the last refresh, and only a refresh,
// which looks at all, yields a bound.
type potentials struct {
	*worker
	weight, scale []float64 // by demand, in the order of problem.demands; and by coordinate
	eligible      [][]int32 // by link: the demands that an optimum might route over it
	active        [][]int32
	allowed       []lineRange // by link, if the costs are concave
	sack          knapsack

	excess [][]float64 // by link and line: how much more than the best line it costs
	usage  [][]float64 // by link and line: how often it was the best, lately

	items                  []int32
	weights, prices, taken []float64
}

// lineRange is the lines that a concave link may use, both ends included.
type lineRange struct{ from, to uint8 }

// newPotentials returns nil if the instance is too large or time is up. The point that it
// returns, indexed by node and then by demand, has the bound of the given lengths.
func (w *worker) newPotentials(lengths []float64) (*potentials, []float64) {
	count := len(w.demands)
	if !w.going(count*len(w.graph)) || count*len(w.graph) > 4e6 || count*len(w.links) > 4e7 || len(w.graph) > maxTableNodes {
		return nil, nil
	}
	p := &potentials{worker: w, eligible: make([][]int32, len(w.links)), active: make([][]int32, len(w.links))}
	dist, point := w.distances(lengths), make([]float64, count*len(w.graph))
	for i, k := range w.demands {
		d := w.in.Demands[k]
		p.weight = append(p.weight, d.Bandwidth)
		// Halfway between the highest and the lowest potentials, few links are tight.
		for n, whole := 0, dist[d.From][d.To]; n < len(w.graph); n++ {
			point[n*count+i] = d.Bandwidth * (min(dist[d.From][n], whole) - min(dist[d.To][n], whole)) / 2
		}
	}
	for range w.graph {
		p.scale = append(p.scale, p.weight...)
	}
	p.findEligible()
	for _, l := range w.links {
		p.excess, p.usage = append(p.excess, make([]float64, len(l.parts))), append(p.usage, make([]float64, len(l.parts)))
	}
	p.taken = make([]float64, count)
	return p, point
}

// findEligible leaves out a link where even its cheapest use costs more than another way at its dearest.
func (p *potentials) findEligible() {
	floor, ceiling := p.distances(p.each(func(l *link) float64 { return l.least })), p.distances(p.each(func(l *link) float64 { return l.most }))
	const rounding = 1 + 1e-12
	for e, l := range p.in.Links {
		least := p.links[e].least
		if l.From == l.To || least > ceiling[l.From][l.To]*rounding || !p.meter.Spend(4*len(p.demands)) {
			continue
		}
		a, b := floor[l.From], floor[l.To]
		for i, k := range p.demands {
			if d := &p.in.Demands[k]; least+min(a[d.From]+b[d.To], b[d.From]+a[d.To]) <= ceiling[d.From][d.To]*rounding {
				p.eligible[e] = append(p.eligible[e], int32(i))
			}
		}
	}
}

// evaluate returns the value at a point, or −Inf if it is stopped, and its
// gradient. With refresh set, the value is a bound.
func (p *potentials) evaluate(point, gradient []float64, refresh bool) (value float64) {
	count := len(p.demands)
	clear(gradient)
	for i, k := range p.demands {
		from, to := p.in.Demands[k].From*count+i, p.in.Demands[k].To*count+i
		value += point[to] - point[from]
		gradient[to], gradient[from] = 1, -1
	}
	for e := range p.links {
		a, b := p.in.Links[e].From*count, p.in.Links[e].To*count
		at, bt := point[a:a+count], point[b:b+count]
		if refresh {
			p.collect(p.eligible[e], at, bt, p.leastSlope(e))
		} else {
			p.collect(p.active[e], at, bt, p.leastSlope(e))
		}
		value += p.solveLink(e)
		for j, i := range p.items {
			if p.taken[j] != 0 {
				direction := math.Copysign(1, bt[i]-at[i])
				gradient[b+int(i)] -= direction
				gradient[a+int(i)] += direction
			}
		}
		if refresh {
			p.activate(e, at, bt)
		}
		if !p.meter.Spend(p.sack.steps) {
			return math.Inf(-1)
		}
		p.sack.steps = 0
	}
	p.meter.Spend(3 * len(point))
	return value
}

func (p *potentials) leastSlope(e int) float64 {
	if p.allowed != nil {
		return p.links[e].parts[p.allowed[e].to].slope
	}
	return p.links[e].least
}

// collect gathers the demands that pay more than slope per unit.
func (p *potentials) collect(demands []int32, a, b []float64, slope float64) {
	items, weights, prices := p.items[:0], p.weights[:0], p.prices[:0]
	for _, i := range demands {
		if price := math.Abs(a[i] - b[i]); price > slope*p.weight[i] {
			items, weights, prices = append(items, i), append(weights, p.weight[i]), append(prices, price)
		}
	}
	p.items, p.weights, p.prices = items, weights, prices
	p.sack.steps += len(demands) + 8
}

func (p *potentials) solveLink(e int) float64 {
	l, taken := &p.links[e], p.taken[:len(p.items)]
	if p.allowed == nil {
		return p.sack.solve(l, 0, p.weights, p.prices, taken)
	}
	best, excess := p.allowed[e].from, p.excess[e]
	for j := best; j <= p.allowed[e].to; j++ {
		value, slope := l.parts[j].offset, l.parts[j].slope
		for i, price := range p.prices {
			value -= positive(price - slope*p.weights[i])
		}
		if excess[j] = value; value < excess[best] {
			best = j
		}
	}
	value := excess[best]
	for j := range excess {
		excess[j] -= value
		p.usage[e][j] *= 0.97
	}
	p.usage[e][best] += 0.03
	for i, price := range p.prices {
		if taken[i] = 0; price > l.parts[best].slope*p.weights[i] {
			taken[i] = 1
		}
	}
	p.sack.steps += 3 * len(taken)
	return value
}

// activate keeps the demands that pay nearly what the link asks.
func (p *potentials) activate(e int, a, b []float64) {
	asked := p.leastSlope(e)
	if p.links[e].shape == network.Convex {
		if j := slices.IndexFunc(p.sack.core, func(o offer) bool { return p.taken[o.item] == 0 }); j >= 0 {
			asked = p.sack.core[j].ratio
		}
	}
	near := 0.8 * asked
	p.active[e] = p.active[e][:0]
	for _, i := range p.eligible[e] {
		if math.Abs(a[i]-b[i]) >= near*p.weight[i] {
			p.active[e] = append(p.active[e], i)
		}
	}
	p.sack.steps += len(p.eligible[e])
}

// climb takes steps from a refresh, and returns the bound at the best point,
// which a refresh has then evaluated last.
func (p *potentials) climb(a *ascent, steps int) float64 {
	const refreshEvery = 10
	cutoff := p.best.cutoff()
	for step := 0; step < steps; step++ {
		value := p.evaluate(a.point, a.gradient, step%refreshEvery == 0)
		if p.meter.Done() || !a.step(value, a.beyond(cutoff, value, 0.1)) || value >= cutoff {
			break
		}
		p.sack.tolerance = 0.01 * (cutoff - a.bestValue) / float64(len(p.links))
	}
	a.bestValue = p.evaluate(a.best, a.gradient, true)
	return a.bestValue
}

// ascendPotentials raises the bound of a convex or mixed instance until it stalls.
func (w *worker) ascendPotentials() {
	p, point := w.newPotentials(w.lengths)
	if p == nil {
		return
	}
	a := newAscent(point, p.scale, nil, nil, pace{factor: 0.5, momentum: 0.9, patience: 20})
	for a.factor > 1e-4 && w.going(0) {
		before := a.bestValue
		w.best.raise(p.climb(a, 30))
		if a.bestValue == before {
			a.factor *= 0.9
		}
	}
}
