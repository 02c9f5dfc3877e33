// Package quantity parses numbers as people write them, and converts rates and
// prices to the one unit of an instance.
package quantity

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	numberPart = regexp.MustCompile(`^[+-]?[\d.,'’ ]*\d[.,]?(?:[eE][+-]?\d+)?`)
	oddSpaces  = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u2009", " ", "\u2212", "-")
	grouped    = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+(?:\.\d*)?|(?:\.\d{3})+(?:,\d*)?|(?:[ '’]\d{3})+(?:[.,]\d*)?)$`)
	twoWays    = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
)

// Plain parses a finite decimal number as programs write it.
func Plain(s string) (float64, error) {
	v, err := strconv.ParseFloat(s, 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) || strings.ContainsAny(s, "xX_") {
		return 0, fmt.Errorf("%.40q is not a finite number", s)
	}
	return v, nil
}

// isBare reports whether the text has only digits and at most one point, as most cells do.
func isBare(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r != '.' && (r < '0' || r > '9') }) && strings.Count(s, ".") <= 1
}

// Split separates "10 Gbps" into its number and its unit.
func Split(s string) (digits, unit string) {
	if isBare(s) {
		return s, ""
	}
	s = strings.TrimSpace(oddSpaces.Replace(s))
	digits = numberPart.FindString(s)
	return digits, strings.TrimSpace(s[len(digits):])
}

// DecimalMark returns the mark that the digits show to be the decimal one, or 0
// if they have none or, like 1,234, can be read both ways.
func DecimalMark(digits string) byte {
	last := strings.LastIndexAny(digits, ".,")
	switch {
	case last < 0 || ambiguous(digits):
		return 0
	case strings.Count(digits, digits[last:last+1]) == 1:
		return digits[last]
	case !grouped.MatchString(digits):
		return 0
	case digits[last] == '.':
		return ','
	}
	return '.'
}

func ambiguous(digits string) bool {
	n := len(digits)
	return n >= len("1,234") && n <= len("+123,456") && (digits[n-4] == '.' || digits[n-4] == ',') && twoWays.MatchString(digits)
}

// Decimal returns the decimal mark of digits that can be read both ways, or 0 if it is not known.
type Decimal func(digits string) byte

// humanNumber parses digits with either decimal mark and with thousands
// separators. It asks resolve for the mark where the digits leave it open.
func humanNumber(digits string, resolve Decimal) (float64, error) {
	mark := DecimalMark(digits)
	if ambiguous(digits) {
		mark = resolve(digits)
		if mark == 0 {
			return 0, fmt.Errorf("%q is ambiguous: its mark may separate decimals or thousands; give --decimal point or --decimal comma", digits)
		}
	}
	if mark != ',' && !strings.ContainsAny(digits, ", '’") {
		return Plain(digits)
	}
	isGrouped := grouped.MatchString(digits)
	v, err := Plain(strings.Map(func(r rune) rune {
		switch {
		case r == rune(mark):
			return '.'
		case isGrouped && strings.ContainsRune("., '’", r):
			return -1
		}
		return r
	}, digits))
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a number", digits)
	}
	return v, nil
}

// PointOnly reads 1.234 as programs mean it, and leaves 1,234 open.
func PointOnly(digits string) byte {
	if strings.Contains(digits, ".") {
		return '.'
	}
	return 0
}

// Parse parses a number that is not negative, and returns the words after it.
func Parse(s string, resolve Decimal) (v float64, unit string, err error) {
	if isBare(s) && !ambiguous(s) {
		v, err = Plain(s)
		return v, "", err
	}
	digits, unit := Split(s)
	if digits == "" {
		return 0, "", fmt.Errorf("%.40q is not a finite number", s)
	}
	v, err = humanNumber(digits, resolve)
	if err == nil && v < 0 {
		err = fmt.Errorf("%.40q is negative", s)
	}
	return v, unit, err
}

// Exact formats a number so that it reads back unchanged.
func Exact(v float64) string {
	if v == 0 || v >= 1e-4 && v < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

// IsNumber reports whether the text starts as a quantity does.
func IsNumber(s string) bool {
	digits, _ := Split(strings.TrimLeft(s, CurrencySigns+" "))
	return digits != ""
}

var missingWords = []string{"", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "-nan", "null", "none", "nil"}

// IsMissing reports whether the text is one of the ways to say that there is no value.
func IsMissing(s string) bool {
	return !startsWithDigit(s) && slices.Contains(missingWords, strings.ToLower(s))
}

// IsInfinite reports whether the text says that there is no limit.
func IsInfinite(s string) bool {
	return !startsWithDigit(s) && slices.Contains([]string{"inf", "infinity", "∞", "unlimited"}, strings.ToLower(strings.TrimLeft(s, "+-")))
}

func startsWithDigit(s string) bool { return s != "" && s[0] >= '0' && s[0] <= '9' }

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

var angle = regexp.MustCompile(`^(?i)([NSEW]?)\s*([+-]?\d{1,20}(?:[.,]\d+)?)\s*°?` +
	`(?:\s*(\d{1,20}(?:[.,]\d+)?)\s*['′])?(?:\s*(\d{1,20}(?:[.,]\d+)?)\s*(?:"|″|''))?\s*([NSEW]?)$`)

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
		v, _ := Plain(strings.Replace(cmp.Or(m[2+i], "0"), ",", ".", 1)) // the pattern admits only such
		degrees += math.Abs(v) / parts
	}
	if m[2][0] == '-' || strings.ContainsAny(m[1]+m[5], "SWsw") {
		return -degrees, nil
	}
	return degrees, nil
}
