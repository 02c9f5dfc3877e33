package formats

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/complete"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sndlib"
	"example.com/brownfield/network/formats/internal/source"
)

// parseOptions turns the text of each option into a setting.
func parseOptions(opt Options) (*draft.Settings, error) {
	s := &draft.Settings{Demands: opt.Demands, Nodes: opt.Nodes, Modules: opt.Modules, Growth: 1, Explain: opt.Explain}
	s.Columns = column.Options{Attributes: map[string]string{}, Series: opt.Series != ""}
	p := optionParser{s}
	for _, o := range []struct {
		flag, value string
		parse       func(string) error
	}{
		{"format", opt.Format, oneOf(new(string), slices.Sorted(maps.Keys(parsers))...)},
		{"encoding", opt.Encoding, func(name string) error { s.Encoding = name; _, err := source.FindEncoding(name); return err }},
		{"decimal", opt.Decimal, oneOf(&s.Decimal, "point", "comma")},
		{"unit", opt.Unit, p.parseUnit},
		{"demands", opt.Demands, func(string) error { return nil }},
		{"existing", opt.Existing, p.sourceOf(draft.Existing)},
		{"existing-cost", opt.ExistingCost, p.sourceOf(draft.ExistingCost)},
		{"new-cost", opt.NewCost, p.sourceOf(draft.NewCost)},
		{"setup-cost", opt.SetupCost, p.sourceOf(draft.SetupCost)},
		{"growth", opt.Growth, p.parseGrowth},
		{"max-delay", opt.MaxDelay, into(&s.MaxDelay, perUnit(secondParts))},
		{"packet-rate", opt.PacketRate, into(&s.PacketRate, perUnit(packetRateParts))},
		{"model", opt.Model, p.parseModelName},
		{"modules", opt.Modules, checkModules},
		{"direction", opt.Direction, intoNew(&s.Direction, draft.ParseDirection)},
		{"protect", opt.Protect, intoNew(&s.Protection, draft.ParseProtection)},
		{"routing", opt.Routing, intoNew(&s.Routing, draft.ParseRouting)},
		{"max-utilization", opt.MaxUtilization, into(&s.MaxUtilization, draft.ParseUtilization)},
		{"max-hops", opt.MaxHops, p.parseHops},
		{"coordinates", opt.Coordinates, into(&s.Coordinates, draft.ParseCoordinates)},
		{"series", opt.Series, into(&s.Series, draft.ParseStatistic)},
		{"columns", opt.Columns, s.Columns.Assign},
		{"sheets", opt.Sheets, func(list string) error { s.Sheets = strings.Split(list, ","); return nil }},
		{"status", opt.Status, func(list string) error { s.Columns.Statuses = strings.Split(column.Key(list), ","); return nil }},
		{"duplicates", opt.Duplicates, oneOf(&s.Duplicates, "add", "samples")},
		{"match", opt.Match, oneOf(&s.Match, "id", "label")},
	} {
		if o.value == "" {
			continue
		}
		if err := o.parse(strings.TrimSpace(o.value)); err != nil {
			return nil, fmt.Errorf("%w --%s %q: %w", ErrOption, o.flag, o.value, err)
		}
		s.Given = append(s.Given, o.flag)
	}
	if s.Routing != nil && *s.Routing == network.Split && s.Protection != nil && *s.Protection != network.Unprotected {
		return nil, fmt.Errorf("%w --routing split: it cannot be combined with --protect %v", ErrOption, *s.Protection)
	}
	if opt.Model == "" || s.Model != nil {
		return s, nil
	}
	if err := loadFile(opt.Model, "", func(content *source.Text) (err error) { s.Model, err = sndlib.ReadModel(content.Head()); return err }); err != nil {
		return nil, fmt.Errorf("the model in %s: %w; --model takes a model's file, or a name such as U-U-M-N-S-A-N-N", opt.Model, err)
	}
	return s, nil
}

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
	return func(text string) error {
		*setting = new(T)
		return into(*setting, parse)(text)
	}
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
