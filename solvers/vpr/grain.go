package vpr

import (
	"math"

	"example.com/brownfield/network"
)

// costGrain returns a number that every routing's cost is a multiple of, or
// zero. Round data have one, and a bound within a grain of a cost proves it.
func costGrain(in *network.Instance) float64 {
	var loads, slopes divisor
	for _, d := range in.Demands {
		loads.add(d.Bandwidth)
	}
	for _, l := range in.Links {
		for _, at := range l.Breakpoints {
			loads.add(at)
		}
		for _, slope := range l.Slopes {
			slopes.add(slope)
		}
	}
	return loads.value() * slopes.value()
}

// divisor is the greatest common divisor of numbers with up to three decimals.
type divisor struct {
	thousandths int64
	none        bool
}

func (d *divisor) add(x float64) {
	whole := math.Round(x * 1000)
	if d.none = d.none || whole > 1e15 || math.Abs(x*1000-whole) > 1e-15*whole; d.none {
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
	return float64(d.thousandths) / 1000
}
