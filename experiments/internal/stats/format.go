package stats

import (
	"math"
	"strings"
)

// Interval formats an estimate's interval, or nothing if it has none.
func Interval(e Estimate, number func(float64) string) string {
	if math.IsNaN(e.Low) {
		return ""
	}
	return number(e.Low) + "–" + number(e.High)
}

// WithInterval formats an estimate as "value (low–high)".
func WithInterval(e Estimate, number func(float64) string) string {
	return strings.TrimSuffix(number(e.Value)+" ("+Interval(e, number)+")", " ()")
}
