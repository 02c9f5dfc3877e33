package comparison

import (
	"testing"

	"example.com/brownfield/experiments/internal/tally"
)

func TestAPublishedCostCountsOnlyBetweenTheBoundAndTheCheapestDesign(t *testing.T) {
	for _, c := range []struct {
		published, best float64
		beaten, warns   bool
	}{
		{published: 170, best: 100, warns: true},
		{published: 190, best: 90},
		{published: 199.996, best: 100},
		{published: 200.004, best: 100},
		{published: 200.01, best: 100, beaten: true},
	} {
		g := &tally.Grid{Cases: []tally.Case{{Reference: tally.Run{Cost: 100, Bound: 80, Done: true}}}}
		v := Published{Case: &g.Cases[0], Cost: c.published, Rounding: 0.005, Constant: 100}
		v.Apply()
		best, _, _ := v.Case.Best()
		_, news, warnings := Page{Grid: g, Published: []Published{v}}.publishedTable()
		if best != c.best || len(news) > 0 != c.beaten || len(warnings) > 0 != c.warns {
			t.Errorf("%g: the best is %g, with %q and %q", c.published, best, news, warnings)
		}
	}
}
