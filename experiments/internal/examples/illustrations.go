package examples

import (
	"fmt"
	"slices"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/internal/rounded"
	"example.com/brownfield/network"
	"example.com/brownfield/plots"
)

// ShownWidth is a smoothing width that can be seen in print.
const ShownWidth = 0.5

// Illustrations draws the cost curves and the network of §4.4.1.
func Illustrations() report.Ready {
	five := &network.Instance{
		Problem: network.VPR,
		Nodes:   []network.Node{node("A", 0, 1), node("B", 1, 1), node("C", 0, 0), node("D", 1, 0), node("E", 1.9, 0.5)},
	}
	for _, ends := range [][2]int{{0, 1}, {0, 2}, {2, 3}, {3, 1}, {3, 4}, {4, 1}} {
		five.Links = append(five.Links, network.Link{From: ends[0], To: ends[1]})
	}
	return report.Ready{
		Figures: []report.Figure{
			roundedFigure("2.7", "Figure 2.7: a convex cost, and its smooth approximation", "circuits", twoPrices(0.2, 1, 40)),
			roundedFigure("3.3", "Figure 3.3: a concave cost, and its smooth approximation", "capacity (Mbit/s)", twoPrices(1, 0.2, 40)),
			curveFigure("3.1", "Figures 3.1 and 4.6: a concave cost, for long-term design", twoPrices(1, 0.4, 40)),
			linkTypes(twoPrices(1, 0.4, 40)),
			curveFigure("3.8", "Figure 3.8: a concave cost of several pieces", network.Curve{Slopes: []float64{1.2, 0.6, 0.2}, Breakpoints: []float64{25, 60}}),
			curveFigure("4.5", "Figure 4.5: a convex cost, for short-term design", twoPrices(0.4, 1, 40)),
			{Name: "fig-4.7", Figure: plots.Network{Title: "Figure 4.7: the 5-node network", Instance: five}},
		},
	}
}

// How far the curves are drawn, and how far a piece's line is carried on.
const (
	mostCapacity = 100
	carriedOn    = 30
)

// curveFigure draws a cost curve, and each piece's line carried on.
func curveFigure(id, title string, c network.Curve) report.Figure {
	chart := plots.Chart{Title: title, XLabel: "capacity (Mbit/s)", YLabel: "link cost (cost units)"}
	bends := plots.Series{Name: "breakpoint", Marks: true}
	for k, b := range c.Breakpoints {
		bends.Add(b, c.Cost(b))
		line := plots.Series{Name: fmt.Sprintf("slope d%d = %g, carried on", k, c.Slopes[k]), Style: k + 1, Line: true}
		line.Add(b, c.Cost(b))
		line.Add(b+carriedOn, c.Cost(b)+carriedOn*c.Slopes[k])
		chart.Series = append(chart.Series, line)
	}
	last := len(c.Breakpoints)
	chart.Series = append(chart.Series, costSeries(fmt.Sprintf("cost, ending at slope d%d = %g", last, c.Slopes[last]), c), bends)
	return report.Figure{Name: "fig-" + id, Figure: chart}
}

// linkTypes draws a concave curve as the cheaper of two types of link, each with a fixed cost and a price a unit.
func linkTypes(c network.Curve) report.Figure {
	const fixed = 10 // of the first type
	chart := plots.Chart{Title: "Figure 3.2: the cheaper of two link types", XLabel: "capacity (Mbit/s)", YLabel: "link cost (cost units)"}
	for k, slope := range c.Slopes {
		intercept := fixed + c.Cost(c.Existing()) - slope*c.Existing()
		line := plots.Series{Name: fmt.Sprintf("type %d: %g + %g a unit", k+1, intercept, slope), Style: k + 1, Line: true}
		line.Add(0, intercept)
		line.Add(mostCapacity, intercept+slope*mostCapacity)
		chart.Series = append(chart.Series, line, plots.Series{X: []float64{0}, Y: []float64{intercept}, Style: k + 1, Marks: true})
	}
	envelope := costSeries("the cheaper", c)
	for i := range envelope.Y {
		envelope.Y[i] += fixed
	}
	origin := plots.Series{X: []float64{0}, Y: []float64{0}} // not drawn, but the axes reach it
	chart.Series = append(chart.Series, envelope, origin)
	return report.Figure{Name: "fig-3.2", Figure: chart}
}

func costSeries(name string, c network.Curve) plots.Series {
	cost := plots.Series{Name: name, Line: true}
	for _, capacity := range slices.Concat([]float64{0}, c.Breakpoints, []float64{mostCapacity}) {
		cost.Add(capacity, c.Cost(capacity))
	}
	return cost
}

// roundedFigure draws a curve of two pieces with the cubic that smooth puts in place of its bend.
func roundedFigure(id, title, capacityName string, c network.Curve) report.Figure {
	const segments = 40
	from, to := c.Existing()/(1+ShownWidth), c.Existing()*(1+ShownWidth)
	cubic := plots.Series{Name: "cubic", Style: 1, Line: true}
	for i := range segments + 1 {
		capacity := from + (to-from)*float64(i)/segments
		cubic.Add(capacity, rounded.Cost(&c, capacity, ShownWidth))
	}
	ends := plots.Series{Name: "where they meet in value and slope", Style: 1, Marks: true}
	ends.Add(from, c.Cost(from))
	ends.Add(to, c.Cost(to))
	return report.Figure{Name: "fig-" + id, Figure: plots.Chart{
		Title:  title,
		XLabel: capacityName,
		YLabel: "link cost (cost units)",
		Series: []plots.Series{costSeries("cost", c), cubic, ends},
	}}
}
