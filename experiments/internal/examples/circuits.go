package examples

import (
	"fmt"
	"math"
	"strings"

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

// optimalTriangle is a triangle with its proven optimum, and every design that ties with that.
type optimalTriangle struct {
	*network.Instance
	optimum float64
	optima  []*network.Solution // by their circuits on AB
}

// leanDesigns returns, for each number of circuits on AB, the fewest on the final links that the checker accepts.
// Prices play no part in that, so every optimum is among them.
func leanDesigns() (designs []*network.Solution) {
	const mostFinal = 2 * (directErlangs + finalErlangs)
	in := circuitTriangle(0, 0)
	for direct := 0.0; direct <= 2*mostDirect; direct++ {
		for final := float64(finalErlangs); final <= mostFinal; final++ {
			design := &network.Solution{Capacities: []float64{direct, final, final}}
			if _, _, err := network.Check(in, design); err == nil {
				designs = append(designs, design)
				break
			}
		}
	}
	return designs
}

func solveTriangle(direct, final float64, lean []*network.Solution) (optimalTriangle, error) {
	t := optimalTriangle{Instance: circuitTriangle(direct, final)}
	sol, err := solve(t.Instance, "enumerate")
	if err != nil {
		return t, err
	}
	t.optimum = sol.Cost
	for _, design := range lean {
		if cost, _, err := network.Check(t.Instance, design); err == nil && cost <= t.optimum*(1+network.Tolerance) {
			t.optima = append(t.optima, design)
		}
	}
	if sol.Status != network.Optimal || len(t.optima) == 0 {
		return t, fmt.Errorf("the triangle with %g and %g existing circuits was not proven", direct, final)
	}
	return t, nil
}

func (t optimalTriangle) excess(cost float64) float64 {
	return 100 * max(0, cost/t.optimum-1)
}

// directRange returns the fewest and the most circuits on AB of any optimum.
func (t optimalTriangle) directRange() (fewest, most float64) {
	return t.optima[0].Capacities[0], t.optima[len(t.optima)-1].Capacities[0]
}

func designNames(designs ...*network.Solution) string {
	var names []string
	for _, d := range designs {
		names = append(names, fmt.Sprintf("(%g, %g)", d.Capacities[0], d.Capacities[1]))
	}
	return strings.Join(names, " or ")
}

// Circuits shows how existing circuits change the triangle's design, and what smoothing loses.
func Circuits() (existing, smoothing report.Ready, err error) {
	const step = 2 // existing circuits on AB: the example then takes a fraction of a second
	var triangles []optimalTriangle
	lean := leanDesigns()
	chart := plots.Chart{Title: "Optimal circuits on the high-usage link (hollow: a design that ties)", XLabel: "existing circuits on AB", YLabel: "circuits on AB"}
	for style, final := range existingFinals {
		series := plots.Series{Name: fmt.Sprintf("%g existing on AT and TB", final), Style: style, Line: true, Marks: true}
		ties := plots.Series{Style: style, Marks: true, Hollow: true}
		for direct := 0.0; direct <= mostDirect; direct += step {
			t, err := solveTriangle(direct, final, lean)
			if err != nil {
				return existing, smoothing, err
			}
			triangles = append(triangles, t)
			series.Add(direct, t.optima[0].Capacities[0])
			for _, other := range t.optima[1:] {
				ties.Add(direct, other.Capacities[0])
			}
		}
		chart.Series = append(chart.Series, series, ties)
	}
	if existing, err = againstGreenfield(triangles, lean); err != nil {
		return existing, smoothing, err
	}
	existing.Figures = []report.Figure{
		{Name: "fig-2.5", Figure: plots.Network{Title: "Figure 2.5: the high-usage link is thick", Instance: triangles[0].Instance}},
		{Name: "fig-cd-existing", Figure: chart},
	}
	smoothing, err = againstSmoothing(triangles)
	return existing, smoothing, err
}

// againstGreenfield prices each design that is optimal without any existing circuits.
func againstGreenfield(triangles []optimalTriangle, lean []*network.Solution) (report.Ready, error) {
	const shownEvery = 8 // existing circuits on AB
	greenfield, err := solveTriangle(0, 0, lean)
	if err != nil {
		return report.Ready{}, err
	}
	t := &table.Table{Caption: "All proven optima, and the excess of each design that is optimal without existing circuits, at the same prices. The figure has more triangles."}
	header := []string{"existing on AB", "existing on AT, TB", "optimal designs", "cost"}
	for _, design := range greenfield.optima {
		header = append(header, "excess of "+designNames(design)+" (%)")
	}
	t.Add(header...)
	fewest, most, worst := math.Inf(1), 0.0, make([]float64, len(greenfield.optima))
	for _, triangle := range triangles {
		direct := triangle.Links[0].Existing()
		row := []string{table.Datum(direct), table.Datum(triangle.Links[1].Existing()), designNames(triangle.optima...), table.Fixed(triangle.optimum, 1)}
		for i, design := range greenfield.optima {
			cost, _, err := network.Check(triangle.Instance, design)
			if err != nil {
				return report.Ready{}, err
			}
			worst[i] = max(worst[i], triangle.excess(cost))
			row = append(row, table.Fixed(triangle.excess(cost), 1))
		}
		low, high := triangle.directRange()
		fewest, most = min(fewest, low), max(most, high)
		if int(direct)%shownEvery == 0 {
			t.Add(row...)
		}
	}
	var worsts []string // one for each design, since they tie without existing circuits
	for _, excess := range worst {
		worsts = append(worsts, table.Fixed(excess, 1)+"%")
	}
	return report.Ready{Table: t, Facts: map[string]string{
		"greenfield": designNames(greenfield.optima...),
		"fewest":     table.Datum(fewest),
		"most":       table.Datum(most),
		"worst":      strings.Join(worsts, " or "),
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
