// Package horizon plans several years, in which what one year buys is the
// existing network of the next. It holds the model of those years, the cheapest
// schedule of purchases for one link, a lower bound, and the search that joins
// them. Every routing comes from a solver of single years, which it is handed.
//
// Years count from 0 here. With w(t) for the discount and p(t) for the level of
// prices, a plan costs
//
//	Σ w(t) · (p(t) · purchases(t) + use(t) + moves(t))
//
// and the constant, once. Neither w nor p ever rises, so nothing is gained by
// buying for a link before the year in which it runs short.
package horizon

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

// Terms say how the years differ.
type Terms struct {
	Years     int
	Growth    float64 // the factor on traffic from one year to the next
	Discount  float64 // the yearly rate, not below zero
	PriceFall float64 // the share by which purchases get cheaper each year, from 0 to below 1
}

// Traffic returns a year's traffic as a multiple of the first year's.
func (t Terms) Traffic(year int) float64 { return math.Pow(t.Growth, float64(year)) }

// Weight is w: what a unit of money spent in that year is worth in the first.
func (t Terms) Weight(year int) float64 { return math.Pow(1+t.Discount, -float64(year)) }

// Price is p: a year's prices as a share of the first year's.
func (t Terms) Price(year int) float64 { return math.Pow(1-t.PriceFall, float64(year)) }

// Horizon is a network and its years.
type Horizon struct {
	Terms
	First *network.Instance // the first year's problem
	// ExistingCosts has, for links whose curve has no breakpoint, the price of
	// using capacity in the years after its purchase. Nil makes that free.
	ExistingCosts []float64
}

// Scaled returns the instance with so many times its traffic. The copy has a
// list of links of its own, but shares their curves and equipment.
func Scaled(in *network.Instance, traffic float64) *network.Instance {
	out := *in
	out.Links, out.Demands = slices.Clone(in.Links), slices.Clone(in.Demands)
	for i := range out.Links {
		out.Links[i].Flow *= traffic
	}
	for k := range out.Demands {
		out.Demands[k].Bandwidth *= traffic
	}
	out.PacketRate *= traffic
	return &out
}

// Instance returns the problem of the year after the given ones, on the network that they leave.
// Their routes are its current ones, if the first year has such or moves have a price. Their metrics stay.
func (h *Horizon) Instance(before []*design.Checked) *network.Instance {
	year := len(before)
	if year == 0 {
		return h.First
	}
	in, last := Scaled(h.First, h.Traffic(year)), before[year-1]
	if in.MaxMetricChanges = 0; PricesMoves(in) || HasCurrentRoutes(in) {
		in.CurrentRoutes = last.Whole().Routes
	}
	for i, metric := range last.Solution.Metrics {
		if o := *cmp.Or(in.Links[i].Operations, &network.Operations{}); metric != max(1, o.Metric) {
			o.Metric = metric
			in.Links[i].Operations = &o
		}
	}
	owned := last.Capacities()
	for i := range in.Links {
		l := &in.Links[i]
		grew := owned[i] > l.Owned()
		h.install(l, i, owned[i], h.Price(year))
		if e := l.Equipment; e != nil {
			e.InstalledCost = 0 // the first year has paid it
			if e.OneModule && grew {
				e.OneModule, e.Modules = false, []network.Module{}
			}
		}
	}
	return in
}

// Owning returns the first year's problem with other existing capacities.
func (h *Horizon) Owning(owned []float64) *network.Instance {
	in := Scaled(h.First, 1)
	for i := range in.Links {
		h.install(&in.Links[i], i, owned[i], 1)
	}
	return in
}

// install gives a copy of link i its existing capacity, and scales the prices of more.
func (h *Horizon) install(l *network.Link, i int, owned, price float64) {
	l.Equipment = repriced(l.Equipment, price)
	if l.Modular() {
		l.Equipment.Installed = owned
		return
	}
	var curve network.Curve
	if owned > 0 || len(l.Breakpoints) > 0 {
		curve = network.Curve{Slopes: []float64{h.usePrice(i)}, Breakpoints: []float64{owned}}
	}
	next := l.Piece(owned)
	for _, slope := range l.Slopes[next:] {
		curve.Slopes = append(curve.Slopes, price*slope)
	}
	curve.Breakpoints = append(curve.Breakpoints, l.Breakpoints[next:]...)
	l.Curve = curve
}

// usePrice returns the price of existing capacity on a link without modules.
func (h *Horizon) usePrice(i int) float64 {
	switch l := &h.First.Links[i]; {
	case len(l.Breakpoints) > 0:
		return l.Slopes[0]
	case h.ExistingCosts != nil:
		return h.ExistingCosts[i]
	}
	return 0
}

// repriced returns a copy of the equipment, with the prices of purchases scaled.
func repriced(e *network.Equipment, price float64) *network.Equipment {
	if e == nil {
		return nil
	}
	out := *e
	out.SetupCost *= price
	out.Modules = slices.Clone(e.Modules)
	for m := range out.Modules {
		out.Modules[m].Cost *= price
	}
	return &out
}

// slack is a little under the checker's tolerance, so that a need which is
// scaled here, and added up afresh there, fits in both places.
const slack = 0.9 * network.Tolerance

func fits(needed, capacity float64) bool { return needed <= capacity*(1+slack) }
