package formats

import (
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

// Options says how to read a file and what to add to it. Each field is the text
// of the command-line flag of the same name, and empty if that is not given.
// What a field gives replaces what the file says.
type Options struct {
	Format   string // json, nodelink, sndlib, sndlib-xml, dow, repetita, gml, graphml, csv or xlsx
	Encoding string // of text that is not UTF-8 and does not say what it is
	Decimal  string // "point" or "comma", for tables that leave it open
	Unit     string // of plain numbers, such as Mbps; quantities are converted to it

	Demands      string // a file, a folder of files, uniform[:BANDWIDTH] or gravity[:MEAN]
	Existing     string // a quantity, ATTRIBUTE[:FALLBACK] or today
	ExistingCost string // a price, [PRICE+]PRICE/km[:FALLBACK] or ATTRIBUTE[:FALLBACK]
	NewCost      string // as ExistingCost
	Growth       string // a factor, such as 1.5, or an increase, such as 50%
	MaxDelay     string // seconds, or a duration such as 20ms
	PacketRate   string // packets a second

	Model          string `json:",omitempty"` // an SNDlib model: its name, such as U-U-M-N-S-A-N-N, or its file
	Modules        string `json:",omitempty"` // a list such as 100G=21000+35/km,400G=52000, a file, or own
	SetupCost      string `json:",omitempty"` // as ExistingCost, or own
	Direction      string `json:",omitempty"` // undirected, duplex or directed
	Protect        string `json:",omitempty"` // none, dedicated, shared or reroute
	Routing        string `json:",omitempty"` // single, split or igp
	MaxUtilization string `json:",omitempty"` // such as 80% or 0.8
	MaxHops        string `json:",omitempty"` // a number, own or none

	Fail        string `json:",omitempty"` // the kinds of failure to survive, such as links,groups,nodes
	RiskGroups  string `json:",omitempty"` // a file with group,link
	MaxLength   string `json:",omitempty"` // of every route, such as 2000km, or none
	MaxStretch  string `json:",omitempty"` // of every route: a multiple of its shortest path
	Current     string `json:",omitempty"` // a file with today's routes: a solution, or from,to,route
	MoveCost    string `json:",omitempty"` // the price of moving one
	Metric      string `json:",omitempty"` // ATTRIBUTE[:FALLBACK], km[:FALLBACK] or hops
	TuneMetrics string `json:",omitempty"` // how many metrics may change: a number, or all

	Nodes       string `json:",omitempty"` // a file with the nodes' coordinates
	Coordinates string `json:",omitempty"` // what they measure: degrees, km or drawing
	Series      string `json:",omitempty"` // what of a time series to design for: peak, mean, sum, 95% or at:STAMP
	Columns     string `json:",omitempty"` // what a table's columns are, such as from=Origin,bandwidth=Load
	Sheets      string `json:",omitempty"` // of a workbook to read, between commas
	Status      string `json:",omitempty"` // the statuses that count as in service, between commas, or all
	Match       string `json:",omitempty"` // id or label: how other files name the nodes of a graph
	Duplicates  string `json:",omitempty"` // add or samples: what rows are that repeat a pair at one time, or under a repeated header

	Explain bool `json:"-"` // asks for [Input.Explanation], which an error then ends with
}

// Files returns the paths of the files that the options name, but not "-" for standard input.
func (o Options) Files() []string {
	var paths []string
	if inFolder, err := complete.FilesIn(o.Demands); err == nil && !complete.IsTrafficModel(o.Demands) {
		paths = inFolder
	} else if !complete.IsTrafficModel(o.Demands) {
		paths = append(paths, o.Demands)
	}
	if !sndlib.IsModelName(o.Model) {
		paths = append(paths, o.Model)
	}
	if o.Modules != draft.Own && !complete.IsModuleList(o.Modules) {
		paths = append(paths, o.Modules)
	}
	return slices.DeleteFunc(append(paths, o.Nodes, o.RiskGroups, o.Current), func(path string) bool { return path == "" || path == "-" })
}

// ErrOption is wrapped by the errors that blame an option and not the file.
var ErrOption = draft.ErrOption

// parseOptions turns the text of each option into a setting.
func parseOptions(opt Options) (*draft.Settings, error) {
	s := &draft.Settings{Demands: opt.Demands, Nodes: opt.Nodes, Modules: opt.Modules, Growth: 1, Explain: opt.Explain}
	s.RiskGroups, s.Current, s.MoveCost = opt.RiskGroups, opt.Current, opt.MoveCost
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
		{"fail", opt.Fail, intoNew(&s.Failures, draft.ParseFailures)},
		{"risk-groups", opt.RiskGroups, func(string) error { return nil }},
		{"max-length", opt.MaxLength, intoNew(&s.MaxLength, parseLength)},
		{"max-stretch", opt.MaxStretch, into(&s.MaxStretch, parseStretch)},
		{"current", opt.Current, func(string) error { return nil }},
		{"move-cost", opt.MoveCost, func(price string) error { _, err := draft.ParseMoveCost(quantity.Given(price), &s.Units); return err }},
		{"metric", opt.Metric, p.parseMetric},
		{"tune-metrics", opt.TuneMetrics, intoNew(&s.MetricChanges, draft.ParseChanges)},
		{"coordinates", opt.Coordinates, func(word string) error {
			return oneOf((*string)(&s.Coordinates), "degrees", "km", "drawing")(strings.ToLower(word))
		}},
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
