package table

import (
	"math"
	"strings"
)

// Amount formats a cost or capacity to about seven digits.
func Amount(v float64) string {
	const digits, least, most = 7, 1e-4, 1e15 // beyond these, an exponent is shorter
	if v != 0 && (v < least || v >= most) {
		return Significant(v, digits)
	}
	fixed := Fixed(v, max(0, digits-1-int(math.Log10(max(v, least)))))
	if strings.Contains(fixed, ".") {
		fixed = strings.TrimSuffix(strings.TrimRight(fixed, "0"), ".")
	}
	return fixed
}
