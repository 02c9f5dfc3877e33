package loads

import (
	"math"

	"example.com/brownfield/solvers/vpr/internal/price"
)

// link is a link's state, and the part of its tariff that lies around its load.
//
// A search may soften the stairs: a load above a step then pays the lesser of
// the next step's cost and weight × the excess of each lane. While it pays the
// latter, the link is overfull. Beyond the link's limit it always does.
type link struct {
	peak  float64 // the load: that of the fuller lane
	room  float64 // up to this load on a lane, the purchase does not change
	slope float64 // the usage price, if it is linear
	toll  float64 // a price per unit on each lane, which is no part of the true cost

	below, step, above price.Step // loads include the overfill that is allowed
	weight             float64
	purchase           float64    // what the softened stairs charge
	grant              price.Step // up to this load, nothing more is charged

	usage  float64
	tolls  float64
	curved bool
	tariff *price.Tariff
}

func stretched(s price.Step) price.Step {
	return price.Step{Load: s.Load * (1 + price.Overfill), Cost: s.Cost}
}

// setLoads brings the link up to date. Only a duplex link has a second load.
func (k *link) setLoads(first, second float64) {
	k.peak = max(first, second)
	if k.peak <= k.below.Load || k.peak > k.step.Load {
		below, step := k.tariff.StepAt(k.peak)
		k.below, k.step, k.above = stretched(below), stretched(step), stretched(k.tariff.Next(step))
	}
	k.purchase, k.room = k.soft(k.below, k.step, first, second), k.step.Load
	if k.purchase < k.step.Cost {
		k.room = k.below.Load
	}
	k.room = max(k.room, k.grant.Load)
	k.usage, k.tolls = k.slope*k.peak, k.toll*(first+second)
	if k.curved {
		k.usage = k.tariff.Usage.Cost(k.peak)
	}
}

func (k *link) soft(below, step price.Step, first, second float64) float64 {
	excess := first - below.Load
	if other := second - below.Load; excess < 0 {
		excess = other
	} else if other > 0 {
		excess += other
	}
	cost := below.Cost + k.weight*excess
	if !(cost < step.Cost) {
		cost = step.Cost
	}
	if cost < k.grant.Cost {
		return k.grant.Cost
	}
	return cost
}

// purchaseAt returns what the softened stairs charge for a load above the present ones.
func (k *link) purchaseAt(raised, other float64) float64 {
	switch {
	case raised <= k.step.Load:
		return k.soft(k.below, k.step, raised, other)
	case raised <= k.above.Load:
		return k.soft(k.step, k.above, raised, other)
	}
	below, step := k.tariff.StepAt(raised)
	return k.soft(stretched(below), step, raised, other)
}

func (k *link) energy() float64 { return k.purchase + k.usage + k.tolls }

func (k *link) overfull() bool { return k.purchase < k.step.Cost }

func (k *link) beyondLimit() bool { return k.step.Cost > math.MaxFloat64 }
