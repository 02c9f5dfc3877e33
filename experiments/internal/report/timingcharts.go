package report

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/plots"
)

func (t Timing) charts(s Section, all []times) (figures []Figure) {
	averages := plots.Chart{YLabel: "time of one run (ms)"}
	maxima := averages
	variances := plots.Chart{YLabel: "variance of the time (ms²)", LogX: true, LogY: true}
	together := t.MaximumFigure == t.AverageFigure
	for i, own := range all {
		if own.printed {
			i = 0 // hollow, in the style of ours
		}
		averages.Series = append(averages.Series, withFit(own.series("average", own.averages, milli, i))...)
		variances.Series = append(variances.Series, own.series("variance", own.variances, milli*milli, i))
		if together {
			averages.Series = append(averages.Series, withFit(own.series("maximum", own.maxima, milli, len(t.Solvers)+i))...)
		} else {
			maxima.Series = append(maxima.Series, withFit(own.series("maximum", own.maxima, milli, i))...)
		}
	}
	add := func(number, measure string, chart plots.Chart) {
		if number == "" {
			return
		}
		label := number
		if t.OurFigure {
			label += ourLabel
		}
		chart.Title = "Figure " + label + ": " + s.Title + measure
		chart.XLabel = t.Size
		figures = append(figures, Figure{"fig-" + number, chart})
	}
	if together {
		add(t.AverageFigure, "", averages)
	} else {
		add(t.MaximumFigure, ", maximum", maxima)
		add(t.AverageFigure, ", average", averages)
	}
	add(t.VarianceFigure, ", variance", variances)
	return figures
}

func (t times) series(measure string, values []float64, scale float64, style int) plots.Series {
	s := plots.Series{Name: t.solver + ", " + measure, Style: style, Marks: true, Hollow: t.printed}
	for j, size := range t.sizes {
		s.Add(size, scale*values[j])
	}
	return s
}

// withFit adds the least-squares line through the origin, unless the points are printed ones or lie near no line.
func withFit(points plots.Series) []plots.Series {
	trend := stats.Fit(points.X, points.Y)
	name := points.Name
	points.Name += fmt.Sprintf(": r = %.4f, log-log slope %.2f", trend.R, trend.Exponent.Value)
	if points.Hollow || !(trend.R >= linearR) {
		return []plots.Series{points}
	}
	_, slope := stat.LinearRegression(points.X, points.Y, nil, true)
	line := plots.Series{Name: name + ", if proportional", Style: points.Style, Line: true}
	line.Add(0, 0)
	line.Add(slices.Max(points.X), slope*slices.Max(points.X))
	return []plots.Series{points, line}
}
