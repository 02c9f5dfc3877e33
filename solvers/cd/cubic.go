package cd

import (
	"math"
	"slices"

	"example.com/brownfield/internal/rounded"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/cd/internal/hierarchy"
)

// smoothCurve is a link's cost with a cubic around each breakpoint, so that its
// slope is continuous (Figure 2.7).
type smoothCurve struct {
	own     *network.Curve
	penalty *network.Curve // for a final link beyond its limit; nil if it has none
	width   float64
}

// limitPrice is that of a circuit beyond a final link's limit, in the part's
// steepest slopes. It outweighs any high-usage circuit of use, and still lets the multipliers settle.
const limitPrice = 30

func smoothCurves(part hierarchy.Part, width float64) []smoothCurve {
	steepest := 0.0
	for i := range part {
		steepest = max(steepest, slices.Max(part[i].Slopes))
	}
	curves := make([]smoothCurve, len(part))
	for i := range part {
		l := &part[i]
		curves[i] = smoothCurve{own: &l.Curve, width: width}
		if l.Final() && !math.IsInf(l.Limit, 1) {
			curves[i].penalty = &network.Curve{Slopes: []float64{0, limitPrice * steepest}, Breakpoints: []float64{l.Limit}}
		}
	}
	return curves
}

func (c *smoothCurve) cost(circuits float64) float64 {
	cost := rounded.Cost(c.own, circuits, c.width)
	if c.penalty != nil {
		cost += rounded.Cost(c.penalty, circuits, c.width)
	}
	return cost
}
