package rounded

import (
	"math"
	"testing"

	"example.com/brownfield/network"
)

func TestSlopesFallSmoothlyAndAddUpToTheCost(t *testing.T) {
	const step, width = 0.001, 0.5
	c := &network.Curve{Slopes: []float64{2, 1, 0.5}, Breakpoints: []float64{10, 12}}
	total, last := 0.0, c.Slopes[0]
	for x := step / 2; x < 20; x += step {
		slope := Slope(c, x, width)
		if slope > last+1e-12 || slope < last-step {
			t.Fatalf("the slope goes from %g to %g at %g", last, slope, x)
		}
		total += step * slope
		last = slope
		if cost := Cost(c, x+step/2, width); math.Abs(cost-total) > 1e-5 {
			t.Fatalf("the cost at %g is %g, but the slopes add up to %g", x, cost, total)
		}
	}
	if math.Abs(total-c.Cost(20)) > 1e-5 {
		t.Errorf("beyond the windows the slopes add up to %g, want %g", total, c.Cost(20))
	}
}
