package table

import (
	"math"
	"strconv"
	"strings"
)

// Missing stands for a number that there is not.
const Missing = "n/a"

// Fixed formats a number with so many decimals.
func Fixed(v float64, decimals int) string { return format(v, 'f', decimals, Missing) }

// Significant formats a number with so many digits.
func Significant(v float64, digits int) string { return format(v, 'g', digits, Missing) }

// Datum formats a number for CSV, where a missing one is empty.
func Datum(v float64) string { return format(v, 'g', 10, "") }

func format(v float64, verb byte, precision int, missing string) string {
	if math.IsNaN(v) {
		return missing
	}
	digits := strconv.FormatFloat(v, verb, precision, 64)
	if strings.Trim(digits, "-0.") == "" { // what rounds to zero has no sign
		return strings.TrimPrefix(digits, "-")
	}
	return strings.TrimPrefix(digits, "+")
}

// Decimals returns [Fixed] for one precision.
func Decimals(n int) func(float64) string { return func(v float64) string { return Fixed(v, n) } }

// Milliseconds formats seconds as milliseconds, to about three digits and without an exponent.
func Milliseconds(seconds float64) string {
	if seconds <= 0 || math.IsNaN(seconds) {
		return Fixed(seconds, 0)
	}
	return Fixed(1e3*seconds, max(0, 2-int(math.Floor(math.Log10(1e3*seconds)))))
}

// leastP is the smallest p-value that four decimals show.
const leastP = 1e-4

// PValue formats a p-value, without pretending to know a tiny one.
func PValue(p float64) string {
	if p < leastP {
		return "<0.0001"
	}
	return Fixed(p, 4)
}
