package formats

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/complete"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sndlib"
)

// optionParser reads the values of single options.
type optionParser struct{ *draft.Settings }

// into stores what a parser returns.
func into[T any](setting *T, parse func(string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*setting, err = parse(text)
		return err
	}
}

// intoNew is [into] for a setting that is nil until it is given.
func intoNew[T any](setting **T, parse func(string) (T, error)) func(string) error {
	return into(setting, func(text string) (*T, error) { v, err := parse(text); return &v, err })
}

func oneOf(setting *string, choices ...string) func(string) error {
	return func(text string) error {
		if *setting = text; !slices.Contains(choices, text) {
			return fmt.Errorf("want one of %s", strings.Join(choices, ", "))
		}
		return nil
	}
}

// How many of each unit make a second, a packet a second, and a factor.
var (
	secondParts     = map[string]float64{"": 1, "s": 1, "ms": 1e3, "us": 1e6, "µs": 1e6, "ns": 1e9}
	packetRateParts = map[string]float64{"": 1, "/s": 1, "pps": 1, "kpps": 1e-3, "Mpps": 1e-6}
	factorParts     = map[string]float64{"": 1, "x": 1}
)

// perUnit parses a positive quantity and divides it by its unit's entry.
func perUnit(divisors map[string]float64) func(string) (float64, error) {
	return func(text string) (float64, error) {
		v, unit, err := quantity.Parse(text, quantity.PointOnly)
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
}

func checkModules(spec string) error {
	if !complete.IsModuleList(spec) {
		return nil
	}
	_, err := draft.ParseOffers(spec, &quantity.Units{})
	return err
}

func (s optionParser) parseUnit(text string) error {
	size := quantity.BitsPerSecond(text)
	if size == 0 {
		return errors.New("want bps, kbps, Mbps, Gbps or Tbps")
	}
	s.Units.SetFlag(size)
	s.Columns.Unit = size
	return nil
}

func (s optionParser) parseGrowth(text string) (err error) {
	if percent, ok := strings.CutSuffix(text, "%"); ok {
		s.Growth, err = quantity.Plain(strings.TrimSpace(percent))
		s.Growth = 1 + s.Growth/100
	} else {
		s.Growth, err = perUnit(factorParts)(text)
		s.BareGrowth = !strings.HasSuffix(text, "x")
	}
	if err == nil && s.Growth <= 0 {
		err = errors.New("no traffic would be left")
	}
	return err
}

func (s optionParser) sourceOf(t draft.Term) func(string) error {
	return func(text string) error {
		main, fallback, hasFallback := strings.Cut(text, ":")
		src := draft.Source{Given: true, Fallback: fallback}
		switch {
		case hasFallback && fallback == "", main == "":
			return errors.New("a value is missing beside the colon")
		case text == draft.Own && t == draft.SetupCost:
			s.OwnSetup = true
			return nil
		case main == "today" && t == draft.Existing:
			src = draft.Source{Given: true, Today: true}
		case quantity.IsNumber(main):
			src.Value = main
		default:
			src.Attribute = column.Key(main)
		}
		s.Sources[t], s.Columns.Attributes[t.String()] = src, src.Attribute
		_, err := complete.Tariff(t, src, &quantity.Units{})
		return err
	}
}

// parseModelName leaves a file for later, since its errors are not the option's.
func (s optionParser) parseModelName(text string) (err error) {
	if sndlib.IsModelName(text) {
		s.Model, err = sndlib.ParseModel(text)
	}
	return err
}

func (s optionParser) parseHops(text string) error {
	if text == draft.Own {
		s.OwnHops = true
		return nil
	}
	return intoNew(&s.MaxHops, draft.ParseHops)(text)
}

func parseLength(text string) (float64, error) {
	if text == "none" {
		return math.Inf(1), nil
	}
	return quantity.Kilometres(quantity.Given(text))
}

func parseStretch(text string) (float64, error) {
	stretch, err := perUnit(factorParts)(text)
	if err != nil || stretch < 1 {
		return 0, errors.New("want a multiple of the shortest path that is at least 1, such as 1.5")
	}
	return stretch, nil
}

func (s optionParser) parseMetric(text string) (err error) {
	main, fallback, hasFallback := strings.Cut(text, ":")
	s.Metric = draft.Source{Given: true, Fallback: fallback}
	switch {
	case main == "km" || main == "hops":
		s.Metric.Value = main
	case main == "" || quantity.IsNumber(main):
		return errors.New("want km, hops or the name of a link's attribute")
	default:
		s.Metric.Attribute = column.Key(main)
	}
	if s.Columns.Attributes["metric"] = s.Metric.Attribute; hasFallback {
		_, err = draft.ParseMetric(quantity.Given(fallback))
	}
	return err
}
