package quantity

import (
	"cmp"
	"fmt"
	"strings"
)

// Units converts rates to the instance's one unit, and notices when plain
// Numbers and quantities are mixed so that this unit is unclear.
type Units struct {
	Size         float64 // of --unit in bit/s; 0 if it is not given
	plain, named string  // a rate seen without and one seen with a unit
}

// Rate parses a flow, capacity or bandwidth. columnUnit applies if it names none itself.
func (u *Units) Rate(s, columnUnit string, resolve func(string) byte) (float64, error) {
	v, unit, err := Parse(s, resolve)
	if unit = cmp.Or(unit, columnUnit); err != nil || unit == "" {
		u.SawPlain(v)
		return v, err
	}
	size := BitsPerSecond(unit)
	if size == 0 {
		return 0, fmt.Errorf("%.40q: unknown unit %.20q; use bps, kbps, Mbps, Gbps or Tbps", s, unit)
	}
	if u.named == "" {
		u.named = fmt.Sprintf("%g %s", v, unit)
	}
	return v * size / cmp.Or(u.Size, 1), nil
}

func (u *Units) SawPlain(v float64) {
	if v != 0 && u.plain == "" {
		u.plain = fmt.Sprint(v)
	}
}

// Price parses a price per unit of capacity, such as 3, €3 or 3/Gbps.
func (u *Units) Price(s, columnUnit string, resolve func(string) byte) (float64, error) {
	const currencies = "$€£¥ "
	v, unit, err := Parse(strings.TrimLeft(s, currencies), resolve)
	if unit = strings.TrimLeft(unit, currencies); unit == "" {
		if i := strings.Index(columnUnit, "/"); i >= 0 {
			unit = columnUnit[i:]
		} else if _, per, ok := strings.Cut(columnUnit, "per "); ok {
			unit = "/" + per
		}
	}
	if err != nil || unit == "" {
		return v, err
	}
	size := BitsPerSecond(strings.TrimSpace(unit[1:]))
	if unit[0] != '/' || size == 0 {
		return 0, fmt.Errorf("%.40q: unknown unit %.20q; give a price as 3 or 3/Gbps", s, unit)
	}
	u.named = cmp.Or(u.named, fmt.Sprintf("%g%s", v, unit))
	return v / size * cmp.Or(u.Size, 1), nil
}

// Settle fixes the unit once everything is read.
func (u *Units) Settle(warn func(string, ...any)) error {
	if u.Size != 0 || u.named == "" {
		return nil
	}
	if u.plain != "" {
		return fmt.Errorf("%s has a unit but %s has none: say what plain numbers mean, as in --unit Mbps", u.named, u.plain)
	}
	u.Size = 1
	warn("quantities such as %s were converted to bit/s, so plain prices are per bit/s; --unit Gbps makes both Gbit/s", u.named)
	return nil
}
