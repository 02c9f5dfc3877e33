package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/plots"
)

// Sweep is link 3's optimal capacity in the 3-node example, as its flow grows.
type Sweep struct {
	Slopes            [2]float64
	Flows, Capacities []float64
	// Jump is the flow at which the capacity leaps from Below to Above the existing one.
	Jump, Below, Above float64
}

// ThreeNodes is the example of §3.7.2.
type ThreeNodes struct {
	Network *network.Instance
	Sweeps  []Sweep
}

// Experiments returns none: the example is solved, not sampled.
func (ThreeNodes) Experiments() []string { return nil }

func (e ThreeNodes) build(Section, Runs) Output {
	existing := e.Network.Links[2].Existing()
	t := &table.Table{Caption: "The flow on link 3 (kbit/s) at which its optimal capacity jumps, found by bisection, and the capacities on either side."}
	t.Add("d0", "d1", "jump", "printed", "from", "to")
	var conditions []bool
	var jumps []string
	for _, s := range e.Sweeps {
		theirs, jump := printedJumps[s.Slopes], table.Fixed(s.Jump, 3)
		t.Add(table.Datum(s.Slopes[0]), table.Datum(s.Slopes[1]), jump, theirs.text, table.Fixed(s.Below, 2), table.Fixed(s.Above, 2))
		conditions = append(conditions, math.Abs(s.Jump-theirs.value) <= theirs.rounding() && s.Below < existing && existing < s.Above)
		jumps = append(jumps, jump)
	}
	return Output{
		Table: t,
		Figures: []Figure{
			{"fig-3.6", plots.Network{Title: "Figure 3.6: the 3-node network", Instance: e.Network}},
			{"fig-3.7", e.chart(existing)},
		},
		Claims: []Claim{{
			Text:     "Link 3's capacity jumps over the existing one at the printed flows",
			Verdict:  ByConditions(conditions...),
			Evidence: "jumps at " + strings.Join(jumps, ", "),
		}},
	}
}

func (e ThreeNodes) chart(existing float64) plots.Chart {
	chart := plots.Chart{Title: "Figure 3.7: optimal capacity of link 3", XLabel: "flow on link 3 (kbit/s)", YLabel: "capacity of link 3 (kbit/s)"}
	for i, s := range e.Sweeps {
		at, _ := slices.BinarySearch(s.Flows, s.Jump)
		curve := plots.Series{
			Name:  fmt.Sprintf("(d0, d1) = (%g, %g): jump at %.2f", s.Slopes[0], s.Slopes[1], s.Jump),
			X:     slices.Insert(slices.Clone(s.Flows), at, s.Jump, s.Jump, s.Jump),
			Y:     slices.Insert(slices.Clone(s.Capacities), at, s.Below, math.NaN(), s.Above),
			Style: i,
			Line:  true,
		}
		ends := plots.Series{X: []float64{s.Jump, s.Jump}, Y: []float64{s.Below, s.Above}, Style: i, Marks: true}
		chart.Series = append(chart.Series, curve, ends)
	}
	flows := e.Sweeps[0].Flows
	level := plots.Series{Name: "existing capacity", Style: len(e.Sweeps), Line: true}
	level.Add(flows[0], existing)
	level.Add(flows[len(flows)-1], existing)
	chart.Series = append(chart.Series, level)
	return chart
}
