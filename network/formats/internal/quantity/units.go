package quantity

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"example.com/brownfield/network/formats/internal/limit"
)

// Units converts rates and prices to the instance's one unit, and notices when
// plain numbers and quantities are mixed so that this unit is unclear.
//
// The unit is that of --unit. Without that flag it is the first one that a file
// states for its plain numbers, or bit/s once a quantity such as 10G has been read.
type Units struct {
	size   float64 // in bit/s; 0 while it is not known
	origin origin
	other  float64 // a second unit that was met, if any

	plain string // the first rate without a unit
	named string // the first quantity with one

	// PlainPrices says that some price per unit of capacity does not name that unit.
	PlainPrices bool
	exponent    string // the first rate that may count E3 lines

	sizes limit.Memo[float64]

	priceUnits          [2]limit.Memo[*priceUnit] // for the words in a cell, and for those around it
	currencies, periods []string
}

// origin says where the instance's unit comes from.
type origin int

const (
	unsettled origin = iota
	fromFlag
	fromNetwork // the file of the network states it for all its numbers
	fromField   // a column, an attribute or a file of demands states it for its own
)

// SetFlag fixes the unit, in bit/s.
func (u *Units) SetFlag(size float64) { u.size, u.origin = size, fromFlag }

// Size returns the unit in bit/s, or 0 if it is not known.
func (u *Units) Size() float64 { return u.size }

// Name returns the unit in words, or "" if it is not known.
func (u *Units) Name() string { return unitName(u.size) }

// Adopt notes that some plain numbers are in this unit, which becomes the instance's if that is still open.
func (u *Units) Adopt(size float64) { u.adopt(size, fromField) }

// AdoptForNetwork is [Units.Adopt] for a unit that holds for all of a network.
func (u *Units) AdoptForNetwork(size float64) { u.adopt(size, fromNetwork) }

func (u *Units) adopt(size float64, from origin) {
	if u.origin == unsettled && u.named == "" {
		u.size, u.origin = size, from
	}
	if size != u.size {
		u.other = size
	}
}

// Convert returns a rate of the given unit in that of the instance.
func (u *Units) Convert(v, size float64) float64 {
	if size == u.size {
		return v
	}
	return v * size / cmp.Or(u.size, 1)
}

// SawPlain notes a rate that has no unit.
func (u *Units) SawPlain(v float64) {
	if v != 0 && u.plain == "" {
		u.plain = Exact(v)
	}
}

func (u *Units) sawNamed(v float64, unit string, size float64) {
	if u.named == "" {
		u.named = Exact(v) + unit
	}
	if size != u.size {
		u.other = size
	}
}

// Settle fixes the unit once everything is read.
func (u *Units) Settle(warn func(string, ...any)) error {
	const advice = "say what plain numbers mean, as in --unit Mbps"
	if len(u.currencies) > 1 {
		warn("prices are in more than one currency (%s), and were not converted", strings.ToUpper(strings.Join(u.currencies, ", ")))
	}
	if len(u.periods) > 1 {
		warn("some prices are per month and others per year, and they were not converted")
	}
	if u.exponent != "" {
		warn("%s was read as a number with an exponent; if it counts E3 lines, write their rate, as in 2x34 Mbps", u.exponent)
	}
	switch {
	case u.origin == fromField && u.plain != "" && u.other != 0:
		return fmt.Errorf("the input has rates in %s and in %s, but %s has no unit: %s", u.Name(), unitName(u.other), u.plain, advice)
	case u.origin == fromField && (u.plain != "" || u.PlainPrices):
		warn("some rates are in %[1]s, so all other plain numbers were read as %[1]s and prices as per %[1]s; --unit Gbps, or another unit, says otherwise", u.Name())
	case u.origin != unsettled || u.named == "":
	case u.plain != "":
		return fmt.Errorf("%s has a unit but %s has none: %s", u.named, u.plain, advice)
	case u.PlainPrices:
		warn("quantities such as %s were converted to bit/s, so plain prices are per bit/s; --unit Gbps makes both Gbit/s", u.named)
		fallthrough
	default:
		u.size = 1
	}
	return nil
}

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
	size := u.sizes.Get(unit, sizeOf)
	switch {
	case size < 0:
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

// sizeOf returns zero for a unit that is only a remark, as in "traffic (peak)", and -1 for one that is not known.
func sizeOf(unit string) float64 {
	if IsRemark(unit) {
		return 0
	}
	return cmp.Or(BitsPerSecond(withoutRemarks(unit)), -1)
}
