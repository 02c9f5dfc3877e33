package horizon

import (
	"strconv"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
)

// BeforeGrowth takes the growth out of an instance, and with it the rounding
// errors by which a search could tell one forecast from another. Metrics are today's.
func BeforeGrowth(in *network.Instance, growth float64) *network.Instance {
	const digits = 12
	today := Scaled(in, 1/growth)
	today.MaxMetricChanges = 0
	for k, d := range today.Demands {
		today.Demands[k].Bandwidth, _ = strconv.ParseFloat(table.Significant(d.Bandwidth, digits), 64) // it has just been formatted
	}
	return today
}

// Today returns the problem of fitting today's traffic into the existing capacity.
// Nothing else of the plan is in it: no forecast, price, protection or limit on utilization or length.
func Today(first *network.Instance, growth float64) *network.Instance {
	const existing, overflow = 1e-3, 1 // prices
	in := BeforeGrowth(first, growth)
	in.Protection, in.MaxUtilization, in.MaxLengths, in.MoveCosts = network.Unprotected, 0, nil, nil
	for i, l := range in.Links {
		curve := network.Curve{Slopes: []float64{existing, overflow}, Breakpoints: []float64{l.Owned()}}
		in.Links[i] = network.Link{Name: l.Name, From: l.From, To: l.To, Curve: curve, Operations: l.Operations}
	}
	return in
}
