package stats

import (
	"math"
	"slices"
	"testing"
)

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*math.Abs(want)) {
		t.Errorf("%s is %.17g, want %.17g", what, got, want)
	}
}

// Unless a test says otherwise, the expected values are those of SciPy 1.10.1.
func TestWilcoxon(t *testing.T) {
	var many, shifted []float64
	for i := range 300 {
		d := float64(i*37%23 - 9)
		many, shifted = append(many, d), append(shifted, d-2)
		if i%4 == 0 {
			shifted[i]++
		}
	}
	for _, c := range []struct {
		name        string
		differences []float64
		p           float64
		sign        int
	}{
		{"Darwin's maize", []float64{6, 8, 14, 16, 23, 24, 28, 29, 41, -48, 49, 56, 60, -67, 75}, 0.041259765625, 1},
		{"ties and zeros", []float64{0, -1, -1, -2, 2, -3, -3, -3, 1, -4, -5, 0}, 0.03125, -1}, // 32 of the 1024 choices of signs
		{"approximate", many, 1.9666645704501537e-06, 1},
		{"approximate, no effect", shifted, 0.5814229539061093, 1},
		{"only zeros", []float64{0, 0}, 1, 0},
	} {
		p, sign := Wilcoxon(c.differences)
		near(t, c.name, p, c.p)
		if sign != c.sign {
			t.Errorf("%s: the sign is %d, want %d", c.name, sign, c.sign)
		}
	}
}

func TestPairsNeededIsTheFirstSampleThatCanBeSignificant(t *testing.T) {
	for _, tests := range []int{1, 3, 6, 45} {
		n := PairsNeeded(tests)
		enough, _ := Wilcoxon(slices.Repeat([]float64{1}, n))
		fewer, _ := Wilcoxon(slices.Repeat([]float64{1}, n-1))
		if enough*float64(tests) >= Level || fewer*float64(tests) < Level {
			t.Errorf("%d tests: %d pairs give p = %g, and one less %g", tests, n, enough, fewer)
		}
	}
}

func TestFisher(t *testing.T) {
	near(t, "small", Fisher(8, 10, 1, 6), 0.034965034965034975)
	near(t, "large", Fisher(4940, 5000, 4975, 5000), 0.0001755470105916991)
	near(t, "equal", Fisher(100, 100, 100, 100), 1)
}

func TestHolmStepsDownAndStaysMonotone(t *testing.T) {
	// In order: 5 × 0.005, 4 × 0.01, 3 × 0.03, 2 × 0.04 raised to the one before, and 0.7.
	for i, got := range Holm([]float64{0.01, 0.04, 0.03, 0.005, 0.7}) {
		near(t, "an adjusted p", got, []float64{0.04, 0.09, 0.09, 0.025, 0.7}[i])
	}
}

func TestIntervals(t *testing.T) {
	wilson := Percent(7, 50)
	near(t, "the percentage", wilson.Value, 14)
	near(t, "Wilson's low", wilson.Low, 6.950833427016292)
	near(t, "Wilson's high", wilson.High, 26.186193710585537)
	student := Mean([]float64{2.1, 2.5, 1.9, 3.2, 2.8}, 0)
	near(t, "Student's low", student.Low, 1.8488659061147812)
	near(t, "Student's high", student.High, 3.1511340938852186)
	near(t, "a low that is cut off", Mean([]float64{1, 1, 2}, 1).Low, 1)
	if one := Mean([]float64{3}, 0); one.Value != 3 || !math.IsNaN(one.High) {
		t.Errorf("one value gives %v, want no interval", one)
	}
}

func TestFit(t *testing.T) {
	trend := Fit([]float64{1, 2, 4, 8, 16}, []float64{1.1, 2.9, 7.5, 24, 61})
	near(t, "the slope", trend.Slope, 4.076612903225806)
	near(t, "the intercept", trend.Intercept, -5.975)
	near(t, "r", trend.R, 0.9944763474613958)
	near(t, "the exponent", trend.Exponent.Value, 1.463537722810685)
	near(t, "its low", trend.Exponent.Low, 1.370303244047523)
}
