package quantity

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

var (
	// A capital B means bytes, unless the whole unit is in capitals.
	rateUnit = regexp.MustCompile(`^(?i:(k|m|g|t|kilo|mega|giga|tera)?bits?(?:(?:/|per|p)?s(?:ec(?:ond)?)?)?)$` +
		`|^((?i:[kmgt]?))(?:b(?i:ps|/s|/sec)|BPS)$` +
		`|^((?i:[kmgt]))(?:b|b?E|ig|igE)?$`)
	dataUnit = regexp.MustCompile(`^(?i)(?:[kmgt]i?|kilo|mega|giga|tera)?(?:bits?|bytes?|b)(?:(?:/|per|p)?s(?:ec(?:ond)?)?)?$`)
	multiple = regexp.MustCompile(`^(\d{1,4})\s*[xX×*]\s*(\d.*[A-Za-z])$`)
	carriers = regexp.MustCompile(`^\d+E[13]$`)
	unspaced = strings.NewReplacer(" ", "", "_", "")
	prefixes = map[string]float64{"": 1, "k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12}
)

// BitsPerSecond returns the size of a unit of rate, such as Mbps, Gbit/s or G, or 0 for any other word.
func BitsPerSecond(unit string) float64 {
	m := rateUnit.FindStringSubmatch(unspaced.Replace(unit))
	if m == nil {
		return 0
	}
	prefix := strings.ToLower(m[1] + m[2] + m[3])
	return prefixes[prefix[:min(1, len(prefix))]]
}

// IsData reports whether the word is meant as a unit of data, even if it is not one that can be read, such as GB.
func IsData(unit string) bool {
	unit = unspaced.Replace(unit)
	return len(unit) > 1 && dataUnit.MatchString(unit) || BitsPerSecond(unit) > 0
}

// unitName spells out a unit of rate.
func unitName(size float64) string {
	return map[float64]string{1: "bit/s", 1e3: "kbit/s", 1e6: "Mbit/s", 1e9: "Gbit/s", 1e12: "Tbit/s"}[size]
}

// Rate parses a flow, capacity or bandwidth, such as 10, 400M or 2x10 Gbps, and converts it to the instance's unit.
func (u *Units) Rate(w Written) (float64, error) {
	v, own, err := Parse(w.Text, w.Decimal)
	if err = cmp.Or(w.Fault, err); err != nil {
		return 0, err
	}
	if n := len(w.Text); n > 2 && w.Text[n-2] == 'E' && carriers.MatchString(w.Text) {
		if w.Text[n-1] == '1' {
			return 0, fmt.Errorf("%q may count E1 lines: write their rate, as in %sx2.048 Mbps, or the plain number", w.Text, w.Text[:n-2])
		}
		u.exponent = cmp.Or(u.exponent, w.Text)
	}
	if own != "" && strings.ContainsAny(own, "xX×*") {
		if m := multiple.FindStringSubmatch(w.Text); m != nil {
			w.Text = m[2]
			each, err := u.Rate(w)
			return v * each, err
		}
	}
	unit := cmp.Or(own, w.Beside, w.Above)
	size, known := u.sizeOf(unit)
	switch {
	case !known:
		return 0, fmt.Errorf("%.40q: unknown unit %.20q; use bps, kbps, Mbps, Gbps or Tbps", w.Text, unit)
	case size == 0:
		u.SawPlain(v)
		return v, nil
	case own != "" || w.Beside == "" && w.Bracket:
		u.sawNamed(v, " "+unit, size)
	default:
		u.Adopt(size)
	}
	return u.Convert(v, size), nil
}

// sizeOf returns zero for a unit that is only a remark, as in "traffic (peak)".
func (u *Units) sizeOf(unit string) (size float64, known bool) {
	if unit == "" {
		return 0, true
	}
	if unit != u.lastUnit {
		bare := withoutRemarks(unit)
		size := BitsPerSecond(bare)
		if size == 0 && bare != "" {
			return 0, false
		}
		u.lastUnit, u.lastSize = unit, size
	}
	return u.lastSize, true
}
