package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/plots"
)

// Breakpoints tests the theorem that no optimal capacity sits on a breakpoint of a concave cost.
type Breakpoints struct {
	Concave []string // experiments whose reference is the enumeration, named as in concave-2-pieces
	Control string   // a convex one, where the count must find some
}

// Experiments returns them all.
func (b Breakpoints) Experiments() []string { return append([]string{b.Control}, b.Concave...) }

func (b Breakpoints) build(_ Section, runs Runs) Output {
	t := &table.Table{Caption: "Optima found by CA_CE, which tries every link on every breakpoint. The convex rows show that the count can find them."}
	t.Add("links", "cost", "patterns", "optima with a link on a breakpoint")
	var found, tried int
	for _, name := range b.Experiments() {
		for _, g := range runs[name].BySize() {
			count := 0
			for _, c := range g.Cases {
				count += int(min(c.Reference.OnBreakpoints, 1))
			}
			t.Add(strconv.Itoa(g.Size()), strings.Replace(strings.ReplaceAll(name, "-", " "), " ", ", ", 1), strconv.Itoa(len(g.Cases)), strconv.Itoa(count))
			if name != b.Control {
				found += count
				tried += len(g.Cases)
			}
		}
	}
	claim := Claim{
		Text:     "With concave costs, no optimal capacity sits on a breakpoint",
		Verdict:  ByConditions(found == 0),
		Evidence: fmt.Sprintf("%d of %d optima have one", found, tried),
	}
	return Output{Table: t, Claims: []Claim{claim}}
}

// AlwaysOptimal tests the claim that a solver always finds the optimum.
type AlwaysOptimal struct {
	Experiment, Solver, Claim string
}

// Experiments returns the one experiment.
func (a AlwaysOptimal) Experiments() []string { return []string{a.Experiment} }

func (a AlwaysOptimal) build(_ Section, runs Runs) Output {
	g := runs[a.Experiment]
	t := &table.Table{Caption: "Against proven optima."}
	t.Add("links", "patterns", "optimal (%)", "mean ratio", "worst ratio")
	for _, part := range g.BySize() {
		s := part.Summarise(a.Solver)
		t.Add(strconv.Itoa(part.Size()), strconv.Itoa(s.Runs), stats.WithInterval(s.Optimal, table.Decimals(1)), table.Fixed(s.Ratio.Value, 6), table.Fixed(s.Worst, 6))
	}
	missed := 0
	for _, ratio := range g.Each(a.Solver, tally.Ratio) {
		if ratio > 1 {
			missed++
		}
	}
	claim := Claim{
		Text:     a.Claim,
		Verdict:  ByConditions(missed == 0),
		Evidence: fmt.Sprintf("optimal on %d of %d patterns", len(g.Cases)-missed, len(g.Cases)),
	}
	return Output{Table: t, Claims: []Claim{claim}}
}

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
