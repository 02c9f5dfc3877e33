package milp

import (
	"math"
	"slices"

	"example.com/brownfield/network"
)

// resolution is the share of a model's largest coefficient that the programs can
// tell from nothing. Where a load exceeds a capacity by less, they take a count
// such as 1e-7 for zero, find that the design does not fit, and discard a whole
// branch. Their tolerances are 1e-7, and this leaves a margin of ten.
const resolution = 1e-6

// blur returns a load that is a little more than the programs can resolve, or zero
// if the instance's numbers are so round that every excess is more than that.
func blur(in *network.Instance) float64 {
	const odd = 1.3247 // so that round numbers with a small excess do not meet again
	numbers, coefficient := thresholds(in)
	if len(numbers) == 0 || coefficient == 0 {
		return 0
	}
	for _, d := range in.Demands {
		numbers = append(numbers, d.Bandwidth)
	}
	if allMultiples(numbers, math.Pow10(int(math.Ceil(math.Log10(resolution*coefficient))))) {
		return 0
	}
	return odd * resolution * coefficient
}

// shifted adds a load to every demand, and drops those that are then smaller than it.
// After a shift by the blur, a load is too close to a capacity only by chance.
// No cost rises as a load falls, so a shift down is a relaxation.
func shifted(in *network.Instance, by float64) *network.Instance {
	out := in.Clone()
	for k, d := range in.Demands {
		out.Demands[k].Bandwidth = 0
		if d.Bandwidth > 0 && d.Bandwidth+by >= math.Abs(by) {
			out.Demands[k].Bandwidth = d.Bandwidth + by
		}
	}
	return out
}

// thresholds returns the loads at which a row of the model can begin to fail, and
// the most load that one unit of an integer variable stands for.
func thresholds(in *network.Instance) (loads []float64, coefficient float64) {
	traffic := 0.0
	for _, d := range in.Demands {
		traffic += d.Bandwidth
		coefficient = max(coefficient, d.Bandwidth)
	}
	coefficient = max(coefficient, traffic*network.Tolerance/resolution) // the checker lets so much more fit
	add := func(capacities ...float64) {
		for _, capacity := range capacities {
			if load := capacity * in.Utilization(); load < traffic {
				loads = append(loads, load)
			}
		}
	}
	planning := in.Features() != 0
	for i := range in.Links {
		l := &in.Links[i]
		if l.MaxCapacity != nil {
			add(*l.MaxCapacity)
		}
		if l.Shape() == network.Mixed || l.Shape() == network.Concave && planning {
			add(l.Breakpoints...)
			coefficient = max(coefficient, traffic)
		}
		switch {
		case l.Modular():
			add(l.Owned())
			for _, module := range l.Equipment.Modules {
				add(module.Capacity)
				coefficient = max(coefficient, min(module.Capacity*in.Utilization(), traffic))
			}
		case l.Equipment != nil && l.Equipment.SetupCost > 0:
			add(l.Owned())
			coefficient = max(coefficient, traffic)
		}
	}
	return loads, coefficient
}

func allMultiples(numbers []float64, grain float64) bool {
	const roundoff = 1e-14
	return !slices.ContainsFunc(numbers, func(x float64) bool { return math.Abs(math.Remainder(x, grain)) > roundoff*x })
}
