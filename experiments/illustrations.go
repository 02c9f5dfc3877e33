package experiments

import (
	"fmt"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/network"
	"example.com/brownfield/plots"
)

func illustrations() report.Pictures {
	five := &network.Instance{Problem: network.VPR, Nodes: []network.Node{node("A", 0, 1), node("B", 1, 1), node("C", 0, 0), node("D", 1, 0), node("E", 1.9, 0.5)}}
	for _, ends := range [][2]int{{0, 1}, {0, 2}, {2, 3}, {3, 1}, {3, 4}, {4, 1}} {
		five.Links = append(five.Links, network.Link{From: ends[0], To: ends[1]})
	}
	return report.Pictures{
		Note: "The scan has lost the report's drawings. The curves have example prices, and the network is the one that the routes of §4.4.1 imply.",
		Figures: []report.Figure{
			curveFigure("3.1", "Figures 3.1 and 4.6: a concave cost, for long-term design", twoPrices(1, 0.4, 40)),
			curveFigure("3.8", "Figures 3.2 and 3.8: the cheapest of several link types", network.Curve{Slopes: []float64{1.2, 0.6, 0.2}, Breakpoints: []float64{25, 60}}),
			curveFigure("4.5", "Figure 4.5: a convex cost, for short-term design", twoPrices(0.4, 1, 40)),
			{Name: "fig-4.7", Figure: plots.Network{Title: "Figure 4.7: the 5-node network", Instance: five}},
		},
	}
}

// curveFigure draws a cost curve, and each piece's line carried on.
func curveFigure(id, title string, c network.Curve) report.Figure {
	const most = 100
	chart := plots.Chart{Title: title, XLabel: "capacity (Mbit/s)", YLabel: "link cost (cost units)"}
	cost, bends := plots.Series{Name: "cost", Line: true}, plots.Series{Name: "breakpoint", Marks: true}
	for k, from := range append([]float64{0}, c.Breakpoints...) {
		if cost.Add(from, c.Cost(from)); k > 0 {
			bends.Add(from, c.Cost(from))
		}
		if k < len(c.Breakpoints) {
			line, to := plots.Series{Name: fmt.Sprintf("slope d%d = %g, carried on", k, c.Slopes[k]), Style: k + 1, Line: true}, c.Breakpoints[k]
			line.Add(to, c.Cost(to))
			line.Add(to+30, c.Cost(to)+30*c.Slopes[k])
			chart.Series = append(chart.Series, line)
		}
	}
	cost.Add(most, c.Cost(most))
	cost.Name = fmt.Sprintf("cost, ending at slope d%d = %g", len(c.Breakpoints), c.Slopes[len(c.Breakpoints)])
	chart.Series = append(chart.Series, cost, bends)
	return report.Figure{Name: "fig-" + id, Figure: chart}
}
