package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// ErrOption is wrapped by the errors that blame an option and not the file.
var ErrOption = errors.New("invalid option")

// settings are the options, parsed.
type settings struct {
	Options
	units                        units
	terms                        [3]source // by term
	growth, maxDelay, packetRate float64
}

// source says where one term of every link comes from.
type source struct {
	given     bool    // by a flag
	attribute string  // the key of a link attribute
	perKm     float64 // NaN unless the term is this times the link's length
	today     bool
	fallback  float64 // for links that the above do not cover; NaN if there is none
}

func parseOptions(opt Options) (*settings, error) {
	s := &settings{Options: opt, growth: 1}
	steps := []struct {
		flag, value string
		parse       func(string) error
	}{
		{"format", opt.Format, func(v string) error { return oneOf(v, formatNames()...) }},
		{"encoding", opt.Encoding, func(v string) error { _, err := findEncoding(v); return err }},
		{"decimal", opt.Decimal, func(v string) error { return oneOf(v, "point", "comma") }},
		{"unit", opt.Unit, s.parseUnit},
		{"existing", opt.Existing, func(v string) error { return s.parseSource(existing, v) }},
		{"existing-cost", opt.ExistingCost, func(v string) error { return s.parseSource(existingCost, v) }},
		{"new-cost", opt.NewCost, func(v string) error { return s.parseSource(newCost, v) }},
		{"growth", opt.Growth, s.parseGrowth},
		{"max-delay", opt.MaxDelay, func(v string) (err error) {
			s.maxDelay, err = scaled(v, map[string]float64{"": 1, "s": 1, "ms": 1e3, "us": 1e6, "µs": 1e6, "ns": 1e9})
			return err
		}},
		{"packet-rate", opt.PacketRate, func(v string) (err error) {
			s.packetRate, err = scaled(v, map[string]float64{"": 1, "/s": 1, "pps": 1, "kpps": 1e-3, "Mpps": 1e-6})
			return err
		}},
	}
	for _, step := range steps {
		if step.value == "" {
			continue
		}
		if err := step.parse(strings.TrimSpace(step.value)); err != nil {
			return nil, fmt.Errorf("%w --%s %q: %w", ErrOption, step.flag, step.value, err)
		}
	}
	return s, nil
}

func oneOf(value string, choices ...string) error {
	if !slices.Contains(choices, value) {
		return fmt.Errorf("want one of %s", strings.Join(choices, ", "))
	}
	return nil
}

// scaled parses a positive quantity and divides it by its unit's entry.
func scaled(s string, divisors map[string]float64) (float64, error) {
	v, unit, err := quantity(s, pointOnly)
	switch {
	case err != nil:
		return 0, err
	case divisors[unit] == 0:
		return 0, fmt.Errorf("unknown unit %q", unit)
	case v == 0:
		return 0, errors.New("must be above zero")
	}
	return v / divisors[unit], nil
}

func (s *settings) parseUnit(v string) error {
	if s.units.size = bitsPerSecond(v); s.units.size == 0 {
		return errors.New("want bps, kbps, Mbps, Gbps or Tbps")
	}
	return nil
}

func (s *settings) parseGrowth(v string) (err error) {
	if percent, ok := strings.CutSuffix(v, "%"); ok {
		s.growth, err = plainNumber(strings.TrimSpace(percent))
		s.growth = 1 + s.growth/100
	} else {
		s.growth, err = scaled(v, map[string]float64{"": 1, "x": 1})
	}
	if err == nil && s.growth <= 0 {
		err = errors.New("no traffic would be left")
	}
	return err
}

func (s *settings) parseSource(t term, v string) error {
	src := source{given: true, perKm: math.NaN(), fallback: math.NaN()}
	main, fallback, hasFallback := strings.Cut(v, ":")
	var err, fallbackErr error
	digits, _ := splitQuantity(strings.TrimLeft(main, "$€£¥"))
	price, perKm := strings.CutSuffix(main, "/km")
	switch {
	case main == "today" && t == existing:
		src.today = true
	case digits == "":
		src.attribute = attributeKey(main)
	case perKm && t != existing:
		src.perKm, err = s.value(t, price, "", pointOnly)
	case hasFallback:
		return errors.New("only an attribute or a price per km takes a fallback")
	default:
		src.fallback, err = s.value(t, main, "", pointOnly)
	}
	if hasFallback {
		src.fallback, fallbackErr = s.value(t, fallback, "", pointOnly)
	}
	s.terms[t] = src
	return cmp.Or(err, fallbackErr)
}

// value parses the text of a term.
func (s *settings) value(t term, text, columnUnit string, resolve func(string) byte) (float64, error) {
	if t == existingCost || t == newCost {
		return s.units.price(text, columnUnit, resolve)
	}
	return s.units.rate(text, columnUnit, resolve)
}
