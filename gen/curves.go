package gen

import (
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
)

// closeReach is the most by which close breakpoints lie apart, as a share of the first.
const closeReach = 0.25

// drawCurves gives every link random slopes, and breakpoints that start at its existing capacity.
func drawCurves(links []network.Link, existing []float64, o Options, r *rng.Rand) {
	p := o.Pieces
	reach := 1.0
	if o.Spacing == "close" {
		reach = closeReach
	}
	drawSlopes := slopeRule(o)
	numbers := make([]float64, len(links)*(2*p-1))
	for i := range links {
		slopes, breakpoints := numbers[:p:p], numbers[p:2*p-1:2*p-1]
		numbers = numbers[2*p-1:]
		drawSlopes(slopes, r)
		for k := range breakpoints {
			breakpoints[k] = existing[i]
			if k > 0 {
				breakpoints[k] = breakpoints[k-1] + r.Between(0, reach*existing[i])
			}
		}
		links[i].Slopes, links[i].Breakpoints = slopes, breakpoints
	}
}

func slopeRule(o Options) func([]float64, *rng.Rand) {
	mixed, concave, newFirst := o.Cost == "mixed", o.Cost == "concave", o.Slopes == "new-first"
	if mixed || o.Slopes == "sorted" {
		return func(slopes []float64, r *rng.Rand) {
			for k := range slopes {
				slopes[k] = r.Between(0, maxSlope)
			}
			if !mixed {
				slices.Sort(slopes)
			}
			if concave {
				slices.Reverse(slopes)
			}
		}
	}
	end := 0.0 // each draw lies between the one before and this end of the range
	if concave == newFirst {
		end = maxSlope
	}
	return func(slopes []float64, r *rng.Rand) {
		slopes[0] = r.Between(0, maxSlope)
		for k := 1; k < len(slopes); k++ {
			slopes[k] = r.Between(slopes[k-1], end)
		}
		if newFirst {
			slices.Reverse(slopes)
		}
	}
}
