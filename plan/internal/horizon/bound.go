package horizon

import (
	"slices"

	"example.com/brownfield/network"
)

// relaxation returns an instance with a year's traffic on the first year's
// network. The optima of all years' relaxations, and the constant, add up to at
// most the cost of any plan.
//
// Let a(t) = w(t)·p(t), with a = 0 after the last year, and let K(t) be what a
// plan buys up to year t, at the first year's prices. Summation by parts gives
//
//	Σ a(t) · purchases(t) = Σ (a(t) − a(t+1)) · K(t).
//
// K(t) carries year t's traffic, so year t's term, with w(t)·use(t), is the cost
// of a design for one year whose purchases are priced at a(t) − a(t+1). What is
// relaxed is that each year's design must contain the one before. With no
// discount, no fall in prices and no price of use, only the last term is left,
// and the bound is exact.
//
// On a link without modules, a unit costs a(t)·s in the year that buys it, and
// w(t)·d0 in each later year that uses it. With c(t) = max(0, a(t)·s − w(t)·d0),
// which never rises, the same summation charges each year that uses the unit
//
//	min(a(t)·s, w(t)·d0) + c(t) − c(t+1).
//
// A demand that is off today's route in year t has moved by then, so likewise
// that year is charged w(t) − w(t+1) of the move's price.
func (h *Horizon) relaxation(year int) *network.Instance {
	in, weight := Scaled(h.First, h.Traffic(year)), h.Weight(year)
	in.MoveCosts = slices.Clone(in.MoveCosts)
	for k := range in.MoveCosts {
		if in.MoveCosts[k] *= weight; year+1 < h.Years {
			in.MoveCosts[k] *= h.Discount / (1 + h.Discount)
		}
	}
	for i := range in.Links {
		l := &in.Links[i]
		l.Equipment = repriced(l.Equipment, h.premium(year, 1, 0)-h.premium(year+1, 1, 0))
		if l.Equipment != nil {
			l.Equipment.InstalledCost = 0
		}
		l.Slopes = slices.Clone(l.Slopes)
		for k, s := range l.Slopes {
			if l.Modular() || k == 0 && len(l.Breakpoints) > 0 {
				l.Slopes[k] = weight * s
				continue
			}
			d0 := h.usePrice(i)
			l.Slopes[k] = weight*min(h.Price(year)*s, d0) + max(0, h.premium(year, s, d0)-h.premium(year+1, s, d0))
		}
	}
	return in
}

// premium is c(t) for a unit that costs s to buy and d0 to use. With s = 1 and d0 = 0 it is a(t).
func (h *Horizon) premium(year int, s, d0 float64) float64 {
	if year == h.Years {
		return 0
	}
	return h.Weight(year) * max(0, h.Price(year)*s-d0)
}

// costsNothing reports whether every design of the instance is free.
func costsNothing(in *network.Instance) bool {
	priced := func(m network.Module) bool { return m.Cost > 0 }
	return in.Features()&network.FeatureMoveCosts == 0 && !slices.ContainsFunc(in.Links, func(l network.Link) bool {
		e := l.Equipment
		return slices.Max(l.Slopes) > 0 || e != nil && (e.SetupCost > 0 || slices.ContainsFunc(e.Modules, priced))
	})
}
