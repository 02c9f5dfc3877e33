// Package rescale states an instance in other units.
package rescale

import "example.com/brownfield/network"

// Instance returns a copy with its traffic and capacities multiplied by one
// factor, and its prices per unit by the other. Every cost grows by both.
func Instance(in *network.Instance, traffic, prices float64) *network.Instance {
	out := in.Clone()
	for i := range out.Links {
		l := &out.Links[i]
		l.Flow *= traffic
		for k := range l.Slopes {
			l.Slopes[k] *= prices
		}
		for k := range l.Breakpoints {
			l.Breakpoints[k] *= traffic
		}
		if l.MaxCapacity != nil {
			*l.MaxCapacity *= traffic
		}
		if e := l.Equipment; e != nil {
			e.Installed *= traffic
			e.InstalledCost *= traffic * prices
			e.SetupCost *= traffic * prices
			for m := range e.Modules {
				e.Modules[m].Capacity *= traffic
				e.Modules[m].Cost *= traffic * prices
			}
		}
	}
	for k := range out.MoveCosts {
		out.MoveCosts[k] *= traffic * prices
	}
	for k := range out.Demands {
		out.Demands[k].Bandwidth *= traffic
	}
	return out
}
