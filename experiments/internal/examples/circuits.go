package examples

import (
	"fmt"
	"math"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
	"example.com/brownfield/plots"
)

// The triangle's numbers are ours: Figure 2.5 has none.
const (
	directErlangs = 12
	finalErlangs  = 20
	finalBlocking = 0.01
	oldCircuit    = 0.3 // the price of an existing circuit; a new one costs 1
	// mostDirect is the most existing circuits on AB: more than any design uses.
	mostDirect = 20
)

// existingFinals are too few for a final link's own traffic, enough for some overflow, and enough for all.
var existingFinals = []float64{25, 35, 45}

// CircuitTerms states the triangle's numbers.
var CircuitTerms = fmt.Sprintf("The high-usage link AB is offered %d Erlangs, and overflows to the final links AT and TB. "+
	"Each of those has %d Erlangs of its own, and may lose %g%% of its calls. An existing circuit costs %g, and a new one 1.",
	directErlangs, finalErlangs, 100*finalBlocking, oldCircuit)

// circuitTriangle is the network of Figure 2.5, with so many existing circuits on AB and on each final link.
func circuitTriangle(direct, final float64) *network.Instance {
	link := func(name string, from, to int, existing float64, c network.Circuits) network.Link {
		return network.Link{Name: name, From: from, To: to, Curve: twoPrices(oldCircuit, 1, existing), Circuits: &c}
	}
	return &network.Instance{
		Problem: network.CD,
		Nodes:   []network.Node{node("A", 0, 0), node("B", 2, 0), node("T", 1, 1.7)},
		Links: []network.Link{
			link("AB", 0, 1, direct, network.Circuits{Traffic: directErlangs, Overflow: []int{1, 2}}),
			link("AT", 0, 2, final, network.Circuits{Traffic: finalErlangs, MaxBlocking: finalBlocking}),
			link("TB", 2, 1, final, network.Circuits{Traffic: finalErlangs, MaxBlocking: finalBlocking}),
		},
	}
}

// optimalTriangle is a triangle with its proven optimum.
type optimalTriangle struct {
	*network.Instance
	optimum *network.Solution
}

func solveTriangle(direct, final float64) (optimalTriangle, error) {
	in := circuitTriangle(direct, final)
	sol, err := solve(in, "enumerate")
	if err == nil && sol.Status != network.Optimal {
		err = fmt.Errorf("the triangle with %g and %g existing circuits was not proven", direct, final)
	}
	return optimalTriangle{in, sol}, err
}

func (t optimalTriangle) excess(cost float64) float64 {
	return 100 * max(0, cost/t.optimum.Cost-1)
}

// Circuits shows how existing circuits change the triangle's design, and what smoothing loses.
func Circuits() (existing, smoothing report.Ready, err error) {
	const step = 2 // existing circuits on AB: the example then takes a fraction of a second
	var triangles []optimalTriangle
	chart := plots.Chart{Title: "Optimal circuits on the high-usage link", XLabel: "existing circuits on AB", YLabel: "circuits on AB"}
	for style, final := range existingFinals {
		series := plots.Series{Name: fmt.Sprintf("%g existing on AT and TB", final), Style: style, Line: true, Marks: true}
		for direct := 0.0; direct <= mostDirect; direct += step {
			t, err := solveTriangle(direct, final)
			if err != nil {
				return existing, smoothing, err
			}
			triangles = append(triangles, t)
			series.Add(direct, t.optimum.Capacities[0])
		}
		chart.Series = append(chart.Series, series)
	}
	if existing, err = againstGreenfield(triangles); err != nil {
		return existing, smoothing, err
	}
	existing.Figures = []report.Figure{
		{Name: "fig-2.5", Figure: plots.Network{Title: "Figure 2.5: the triangle", Instance: triangles[0].Instance}},
		{Name: "fig-cd-existing", Figure: chart},
	}
	smoothing, err = againstSmoothing(triangles)
	return existing, smoothing, err
}

// againstGreenfield prices the design that is best without any existing circuits.
func againstGreenfield(triangles []optimalTriangle) (report.Ready, error) {
	const shownEvery = 8 // existing circuits on AB
	greenfield, err := solveTriangle(0, 0)
	if err != nil {
		return report.Ready{}, err
	}
	t := &table.Table{Caption: "Proven optima, and the excess of the design that ignores the existing circuits, at the same prices."}
	t.Add("existing on AB", "existing on AT, TB", "circuits on AB", "on AT, TB", "cost", "cost if ignored", "excess (%)")
	fewest, most, worst := math.Inf(1), 0.0, 0.0
	for _, triangle := range triangles {
		ignoring, _, err := network.Check(triangle.Instance, greenfield.optimum)
		if err != nil {
			return report.Ready{}, err
		}
		circuits, direct := triangle.optimum.Capacities, triangle.Links[0].Existing()
		fewest, most, worst = min(fewest, circuits[0]), max(most, circuits[0]), max(worst, triangle.excess(ignoring))
		if int(direct)%shownEvery == 0 {
			t.Add(table.Datum(direct), table.Datum(triangle.Links[1].Existing()), table.Datum(circuits[0]), table.Datum(circuits[1]),
				table.Fixed(triangle.optimum.Cost, 1), table.Fixed(ignoring, 1), table.Fixed(triangle.excess(ignoring), 1))
		}
	}
	return report.Ready{Table: t, Facts: map[string]string{
		"direct": table.Datum(greenfield.optimum.Capacities[0]),
		"final":  table.Datum(greenfield.optimum.Capacities[1]),
		"fewest": table.Datum(fewest),
		"most":   table.Datum(most),
		"worst":  table.Fixed(worst, 1) + "%",
	}}, nil
}

// againstSmoothing measures smooth at several widths.
func againstSmoothing(triangles []optimalTriangle) (report.Ready, error) {
	t := &table.Table{Caption: fmt.Sprintf("The designs of smooth against the proven optima of the %d triangles in the figure above.", len(triangles))}
	t.Add("width", "optimal (%)", "mean excess (%)", "largest excess (%)")
	facts, count := map[string]string{}, float64(len(triangles))
	for _, width := range []string{"0.001", "0.1", "0.5", "1"} {
		var optimal, sum, worst float64
		for _, triangle := range triangles {
			sol, err := solve(triangle.Instance, "smooth:width="+width)
			if err != nil {
				return report.Ready{}, err
			}
			excess := triangle.excess(sol.Cost)
			if excess <= 100*network.Tolerance {
				optimal++
			}
			sum, worst = sum+excess, max(worst, excess)
		}
		t.Add(width, table.Fixed(100*optimal/count, 0), table.Fixed(sum/count, 2), table.Fixed(worst, 2))
		facts["mean "+width], facts["worst "+width] = table.Fixed(sum/count, 2)+"%", table.Fixed(worst, 2)+"%"
	}
	return report.Ready{Table: t, Facts: facts}, nil
}
