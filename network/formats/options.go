package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sndlib"
	"example.com/brownfield/network/formats/internal/source"
)

// ErrOption is wrapped by the errors that blame an option and not the file.
var ErrOption = draft.ErrOption

// optionParser turns the text of each option into a setting.
type optionParser struct{ *draft.Settings }

func parseOptions(opt Options) (*draft.Settings, error) {
	s := optionParser{&draft.Settings{Encoding: opt.Encoding, Decimal: opt.Decimal, Demands: opt.Demands, Growth: 1}}
	steps := []struct {
		flag, value string
		parse       func(string) error
	}{
		{"format", opt.Format, func(v string) error { return oneOf(v, formatNames()...) }},
		{"encoding", opt.Encoding, func(v string) error { _, err := source.FindEncoding(v); return err }},
		{"decimal", opt.Decimal, func(v string) error { return oneOf(v, "point", "comma") }},
		{"unit", opt.Unit, s.parseUnit},
		{"existing", opt.Existing, func(v string) error { return s.parseSource(draft.Existing, v) }},
		{"existing-cost", opt.ExistingCost, func(v string) error { return s.parseSource(draft.ExistingCost, v) }},
		{"new-cost", opt.NewCost, func(v string) error { return s.parseSource(draft.NewCost, v) }},
		{"model", opt.Model, s.parseModel},
		{"growth", opt.Growth, s.parseGrowth},
		{"max-delay", opt.MaxDelay, func(v string) (err error) {
			s.MaxDelay, err = scaled(v, map[string]float64{"": 1, "s": 1, "ms": 1e3, "us": 1e6, "µs": 1e6, "ns": 1e9})
			return err
		}},
		{"packet-rate", opt.PacketRate, func(v string) (err error) {
			s.PacketRate, err = scaled(v, map[string]float64{"": 1, "/s": 1, "pps": 1, "kpps": 1e-3, "Mpps": 1e-6})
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
	return s.Settings, nil
}

func oneOf(value string, choices ...string) error {
	if !slices.Contains(choices, value) {
		return fmt.Errorf("want one of %s", strings.Join(choices, ", "))
	}
	return nil
}

// scaled parses a positive quantity and divides it by its unit's entry.
func scaled(s string, divisors map[string]float64) (float64, error) {
	v, unit, err := quantity.Parse(s, quantity.PointOnly)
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

func (s optionParser) parseUnit(v string) error {
	if s.Units.Size = quantity.BitsPerSecond(v); s.Units.Size == 0 {
		return errors.New("want bps, kbps, Mbps, Gbps or Tbps")
	}
	return nil
}

func (s optionParser) parseGrowth(v string) (err error) {
	if percent, ok := strings.CutSuffix(v, "%"); ok {
		s.Growth, err = quantity.Plain(strings.TrimSpace(percent))
		s.Growth = 1 + s.Growth/100
	} else {
		s.Growth, err = scaled(v, map[string]float64{"": 1, "x": 1})
	}
	if err == nil && s.Growth <= 0 {
		err = errors.New("no traffic would be left")
	}
	return err
}

func (s optionParser) parseSource(t draft.Term, v string) error {
	src := draft.Source{Given: true, PerKm: math.NaN(), Fallback: math.NaN()}
	main, fallback, hasFallback := strings.Cut(v, ":")
	var err, fallbackErr error
	digits, _ := quantity.Split(strings.TrimLeft(main, "$€£¥"))
	price, perKm := strings.CutSuffix(main, "/km")
	switch {
	case main == "today" && t == draft.Existing:
		src.Today = true
	case digits == "":
		src.Attribute = draft.Key(main)
	case perKm && t != draft.Existing:
		src.PerKm, err = s.Value(t, price, "", quantity.PointOnly)
	case hasFallback:
		return errors.New("only an attribute or a price per km takes a fallback")
	default:
		src.Fallback, err = s.Value(t, main, "", quantity.PointOnly)
	}
	if hasFallback {
		src.Fallback, fallbackErr = s.Value(t, fallback, "", quantity.PointOnly)
	}
	s.Terms[t] = src
	return cmp.Or(err, fallbackErr)
}

func (s optionParser) parseModel(v string) (err error) {
	if sndlib.IsModelName(v) {
		s.Model, err = sndlib.ParseModel(v)
		return err
	}
	data, err := os.ReadFile(v)
	if err == nil {
		s.Model, err = sndlib.ReadModel(data)
	}
	return err
}
