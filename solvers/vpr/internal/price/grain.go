package price

import (
	"math"

	"example.com/brownfield/network"
)

// Grain returns a number that every design's cost is a multiple of, or zero.
// Round data have one, and a bound within a grain of a cost proves it.
func Grain(in *network.Instance) float64 {
	var loads, slopes, prices divisor
	for k, d := range in.Demands {
		loads.add(d.Bandwidth)
		if in.Moves(k, nil) {
			prices.add(in.MoveCost(k))
		}
	}
	for i := range in.Links {
		l := &in.Links[i]
		for _, at := range l.Breakpoints {
			loads.add(at)
		}
		for _, slope := range l.Slopes {
			slopes.add(slope)
		}
		if l.Equipment != nil {
			prices.add(l.Equipment.SetupCost)
			for _, module := range l.Equipment.Modules {
				prices.add(module.Cost)
			}
		}
	}
	switch {
	case slopes == divisor{}: // nothing is priced by the unit
		return prices.value()
	case in.Routing != network.SinglePath || loads.none || slopes.none: // a divided demand makes no round load
		return 0
	case prices == divisor{}:
		return loads.value() * slopes.value()
	}
	prices.add(loads.value() * slopes.value())
	return prices.value()
}

const (
	perUnit       = 1000  // round data have at most three decimals
	largestWhole  = 1e15  // a float64 holds every whole number up to here
	decimalsError = 1e-15 // the relative error of a decimal that was read and scaled
)

// divisor is the greatest common divisor of numbers with up to three decimals.
type divisor struct {
	thousandths int64
	none        bool
}

func (d *divisor) add(x float64) {
	whole := math.Round(x * perUnit)
	if whole > largestWhole || x > 0 && whole == 0 || math.Abs(x*perUnit-whole) > decimalsError*whole {
		d.none = true
	}
	if d.none {
		return
	}
	for n := int64(whole); n != 0; {
		d.thousandths, n = n, d.thousandths%n
	}
}

func (d *divisor) value() float64 {
	if d.none {
		return 0
	}
	return float64(d.thousandths) / perUnit
}
