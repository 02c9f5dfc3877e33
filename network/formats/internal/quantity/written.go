package quantity

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strings"
)

// Written is a number as a file has it, with the units that stand around it.
// The nearest unit counts: the one in the text, then Beside, then Above.
type Written struct {
	Text    string
	Beside  string // from the same record: a second attribute, or the cell's format
	Above   string // from the name of the column or attribute
	Bracket bool   // Above stood in brackets
	Decimal Decimal
	Fault   error // why the cell is no number, whatever its text
}

// Given returns the value of an option as something written.
func Given(text string) Written { return Written{Text: strings.TrimSpace(text), Decimal: PointOnly} }

var kilometres = map[string]float64{
	"km": 1, "kilometres": 1, "kilometers": 1,
	"m": 1e-3, "metres": 1e-3, "meters": 1e-3,
	"mi": kmPerMile, "mile": kmPerMile, "miles": kmPerMile,
}

const kmPerMile = 1.609344

// IsLength reports whether the word is a unit of length.
func IsLength(unit string) bool { return kilometres[strings.ToLower(unit)] > 0 }

// Kilometres parses a length.
func Kilometres(w Written) (float64, error) {
	v, own, err := Parse(w.Text, w.Decimal)
	unit := cmp.Or(own, w.Beside, w.Above, "km")
	if err = cmp.Or(w.Fault, err); err == nil && !IsLength(unit) {
		err = fmt.Errorf("%.40q: unknown unit %.20q; use km, m or miles", w.Text, unit)
	}
	return v * kilometres[strings.ToLower(unit)], err
}

var angle = regexp.MustCompile(`^(?i)([NSEW]?)\s*([+-]?\d+(?:[.,]\d+)?)\s*°?` +
	`(?:\s*(\d+(?:[.,]\d+)?)\s*['′])?(?:\s*(\d+(?:[.,]\d+)?)\s*(?:"|″|''))?\s*([NSEW]?)$`)

// Coordinate parses a signed number with either decimal mark, or an angle such as 52°31'12" N.
func Coordinate(s string) (float64, error) {
	if v, err := Plain(s); err == nil {
		return v, nil
	}
	m := angle.FindStringSubmatch(oddSpaces.Replace(s))
	if m == nil {
		return 0, fmt.Errorf("%.40q is not a coordinate", s)
	}
	degrees := 0.0
	for i, parts := range []float64{1, 60, 3600} {
		v, err := Plain(strings.Replace(cmp.Or(m[2+i], "0"), ",", ".", 1))
		if err != nil {
			return 0, err
		}
		degrees += math.Abs(v) / parts
	}
	if m[2][0] == '-' || strings.ContainsAny(m[1]+m[5], "SWsw") {
		return -degrees, nil
	}
	return degrees, nil
}
