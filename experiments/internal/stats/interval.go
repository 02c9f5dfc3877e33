// Package stats has the estimates and tests behind every table. Intervals are
// 95% ones, and tests are two-sided.
package stats

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Level is the significance level.
const Level = 0.05

// Estimate is a value with its confidence interval. Either is NaN where the sample cannot give it.
type Estimate struct{ Value, Low, High float64 }

// Unknown is the estimate from no data.
func Unknown() Estimate { return Estimate{math.NaN(), math.NaN(), math.NaN()} }

// Percent returns hits out of n, with Wilson's score interval.
func Percent(hits float64, n int) Estimate {
	if n == 0 {
		return Unknown()
	}
	z, size := distuv.UnitNormal.Quantile(1-Level/2), float64(n)
	p := hits / size
	centre, half := p+z*z/(2*size), z*math.Sqrt(p*(1-p)/size+z*z/(4*size*size))
	scale := 100 / (1 + z*z/size)
	return Estimate{100 * p, max(0, scale*(centre-half)), min(100, scale*(centre+half))}
}

// Mean returns the mean with Student's interval, cut off at the least possible value.
func Mean(sample []float64, least float64) Estimate {
	e := Unknown()
	if len(sample) > 0 {
		e.Value = stat.Mean(sample, nil)
	}
	if n := float64(len(sample)); n > 1 && !math.IsInf(e.Value, 0) {
		half := studentQuantile(n-1) * math.Sqrt(Variance(sample)/n)
		e.Low, e.High = max(least, e.Value-half), e.Value+half
	}
	return e
}

// Variance returns the sample variance, or 0 for fewer than two values.
func Variance(sample []float64) float64 {
	if len(sample) < 2 {
		return 0
	}
	return max(0, stat.Variance(sample, nil))
}

func studentQuantile(freedom float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(1 - Level/2)
}

// Trend describes how y grows with x.
type Trend struct {
	Intercept, Slope, R float64  // of the least-squares line
	Exponent            Estimate // the slope of log y against log x
}

// Fit needs three or more positive points.
func Fit(x, y []float64) Trend {
	t := Trend{R: stat.Correlation(x, y, nil)}
	t.Intercept, t.Slope = stat.LinearRegression(x, y, nil, false)
	logX, logY := make([]float64, len(x)), make([]float64, len(x))
	for i := range x {
		logX[i], logY[i] = math.Log(x[i]), math.Log(y[i])
	}
	_, exponent := stat.LinearRegression(logX, logY, nil, false)
	r, freedom := stat.Correlation(logX, logY, nil), float64(len(x)-2)
	half := studentQuantile(freedom) * math.Sqrt(max(0, 1-r*r)/freedom*Variance(logY)/Variance(logX))
	t.Exponent = Estimate{exponent, exponent - half, exponent + half}
	return t
}
