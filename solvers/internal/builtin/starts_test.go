package builtin

import (
	"testing"

	"example.com/brownfield/network"
)

func TestCRandGivesTheStandardsSequence(t *testing.T) {
	state := cRand(1)
	for i, want := range []int{16838, 5758, 10113, 17515, 31051} {
		if got := state.next(); got != want {
			t.Errorf("number %d is %d, want %d", i+1, got, want)
		}
	}
}

// Neighbouring seeds give nearly equal third numbers, which is the flaw that REPORT.md describes.
func TestCRandHoldsTheThirdLinkAtD0ForFiftyStarts(t *testing.T) {
	link := network.Link{Curve: network.Curve{Slopes: []float64{2, 1}, Breakpoints: []float64{5}}}
	starts := &Starts{draw: "crand"}
	slopes := make([]float64, 3)
	for k := 1; k <= 100; k++ {
		starts.Next([]network.Link{link, link, link}, slopes)
		if atD0 := slopes[2] == 2; atD0 != (k <= 50) {
			t.Errorf("start %d gives link 3 the slope %g", k, slopes[2])
		}
	}
}
