package horizon

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/network"
)

// patience makes each year's purchases look a little cheaper than those of the
// year before, so that of two plans of equal cost the one that pays later wins.
// It is a hundred times the solvers' tolerance, or they would not see it.
const patience = 100 * network.Tolerance

// account prices one link over all years, given the capacity that each year needs.
type account struct {
	link     *network.Link
	ladder   *catalogue // nil without modules
	dense    *catalogue // with modules and a max_capacity
	usePrice float64    // without modules
	weights  []float64  // w(t)
	prices   []float64  // w(t)·p(t), less patience
}

func (h *Horizon) accounts(patience float64) []account {
	weights, prices := make([]float64, h.Years), make([]float64, h.Years)
	for t := range weights {
		weights[t] = h.Weight(t)
		prices[t] = h.Weight(t) * h.Price(t) * (1 - patience*float64(t))
	}
	all := make([]account, len(h.First.Links))
	for i := range all {
		l := &h.First.Links[i]
		all[i] = account{link: l, usePrice: h.usePrice(i), weights: weights, prices: prices}
		if l.Modular() {
			all[i].ladder = newCatalogue(l.Equipment, false)
			if l.MaxCapacity != nil {
				all[i].dense = newCatalogue(l.Equipment, true)
			}
		}
	}
	return all
}

// exact reports whether every schedule so far was the cheapest for certain.
func (a *account) exact() bool {
	return (a.ladder == nil || !a.ladder.cutShort) && (a.dense == nil || !a.dense.cutShort)
}

// cost returns the least that the link can cost, or +Inf if it cannot meet the needs.
func (a *account) cost(needs []float64) float64 {
	if limit := a.link.MaxCapacity; limit != nil && !fits(slices.Max(needs), *limit) {
		return math.Inf(1)
	}
	if a.ladder == nil {
		return a.curveCost(needs) + a.setupCost(needs)
	}
	last := a.schedule(needs)
	if last == nil {
		return math.Inf(1)
	}
	return last.cost + a.curveCost(needs)
}

// curveCost returns what the link's curve charges. With modules that is a price
// of use. Without, capacity is bought in the first year that needs it.
func (a *account) curveCost(needs []float64) (cost float64) {
	l := a.link
	owned := l.Owned()
	for t, need := range needs {
		if a.ladder != nil {
			cost += a.weights[t] * l.Cost(need)
			continue
		}
		cost += a.weights[t] * a.usePrice * min(need, owned)
		if need > owned {
			cost += a.prices[t] * (l.Cost(need) - l.Cost(owned))
			owned = need
		}
	}
	return cost
}

// setupCost returns what a link without modules pays for the years in which it grows.
func (a *account) setupCost(needs []float64) (cost float64) {
	owned := a.link.Owned()
	for t, need := range needs {
		if a.link.Equipment != nil && !fits(need, owned) {
			cost += a.prices[t] * a.link.Equipment.SetupCost
			owned = need
		}
	}
	return cost
}

// order is the last purchase of a schedule.
type order struct {
	capacity, cost float64 // of the link, with all earlier purchases
	year           int
	bought         offer
	earlier        *order // nil for what is installed
}

// schedule returns the cheapest purchases of modules that meet the needs, or nil
// if none do. It is lot sizing by dynamic programming over the capacity owned.
//
// A link buys only in a year in which it is short, and then enough to last
// until some later year. It never buys a whole module more than that, since the
// module could wait for the next purchase. So the result is exact wherever the
// ladder's two limits are not reached.
func (a *account) schedule(needs []float64) *order {
	last := a.scheduleOn(a.ladder, needs, math.Inf(1))
	if a.dense != nil && last != nil && last.earlier != nil && !fits(last.capacity, *a.link.MaxCapacity) {
		return a.scheduleOn(a.dense, needs, *a.link.MaxCapacity)
	}
	return last
}

func (a *account) scheduleOn(l *catalogue, needs []float64, limit float64) *order {
	orders := []*order{{capacity: a.link.Owned()}}
	for t, need := range needs {
		var next []*order
		for _, o := range orders {
			if fits(need, o.capacity) {
				next = append(next, o)
			} else if o.earlier == nil || !l.single {
				next = a.extend(next, l, o, t, needs)
			}
		}
		next = slices.DeleteFunc(next, func(o *order) bool { return !fits(o.capacity, limit) })
		orders = undominated(next, l.Dense && t < len(needs)-1)
	}
	if len(orders) == 0 {
		return nil
	}
	return orders[len(orders)-1]
}

// extend appends the ways to go on from a schedule that falls short in a year.
func (a *account) extend(orders []*order, l *catalogue, short *order, year int, needs []float64) []*order {
	for later, need := range needs[year:] {
		if later > 0 && need <= needs[year] {
			continue
		}
		for o := range l.offers(need/(1+slack) - short.capacity) {
			orders = append(orders, &order{
				capacity: short.capacity + o.capacity,
				cost:     short.cost + a.prices[year]*(o.cost+a.link.Equipment.SetupCost),
				year:     year,
				bought:   o,
				earlier:  short,
			})
		}
	}
	return orders
}

// undominated keeps the schedules that are cheaper than all with as much capacity, the cheapest last.
// Where more capacity may leave too little room for later, it keeps the cheapest of each capacity.
func undominated(orders []*order, everyCapacity bool) []*order {
	slices.SortStableFunc(orders, func(a, b *order) int {
		return cmp.Or(cmp.Compare(b.capacity, a.capacity), cmp.Compare(a.cost, b.cost))
	})
	kept := orders[:0]
	for _, o := range orders {
		if len(kept) == 0 || o.cost < kept[len(kept)-1].cost || everyCapacity && !fits(kept[len(kept)-1].capacity, o.capacity) {
			kept = append(kept, o)
		}
	}
	return kept
}

// capacityIn returns what the link has in a year, after that year's purchase.
func (o *order) capacityIn(year int) float64 {
	for o.earlier != nil && o.year > year {
		o = o.earlier
	}
	return o.capacity
}

// boughtIn returns the counts of modules that a schedule buys in a year, or nil for none.
func (o *order) boughtIn(year int) []int {
	for ; o != nil && o.earlier != nil; o = o.earlier {
		if o.year == year {
			return o.bought.counts()
		}
	}
	return nil
}
