package formats

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/complete"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/sndlib"
	"example.com/brownfield/network/formats/internal/source"
)

// Options says how to read a file and what to add to it. Each field is the text
// of the command-line flag of the same name, and empty if that is not given.
// What a field gives replaces what the file says.
type Options struct {
	Format   string // json, nodelink, sndlib, sndlib-xml, gml, graphml, csv or xlsx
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
	Protect        string `json:",omitempty"` // none, dedicated or shared
	Routing        string `json:",omitempty"` // single or split
	MaxUtilization string `json:",omitempty"` // such as 80% or 0.8
	MaxHops        string `json:",omitempty"` // a number, own or none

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
	return slices.DeleteFunc(append(paths, o.Nodes), func(path string) bool { return path == "" || path == "-" })
}

// ErrOption is wrapped by the errors that blame an option and not the file.
var ErrOption = draft.ErrOption

// option is a flag, its text, and what makes a setting of that.
type option struct {
	flag  string
	value string
	parse func(string) error
}

func (s optionParser) options(opt Options) []option {
	return []option{
		{"format", opt.Format, oneOf(slices.Sorted(maps.Keys(parsers))...)},
		{"encoding", opt.Encoding, checkEncoding},
		{"decimal", opt.Decimal, oneOf("point", "comma")},
		{"unit", opt.Unit, s.parseUnit},
		{"existing", opt.Existing, s.sourceOf(draft.Existing)},
		{"existing-cost", opt.ExistingCost, s.sourceOf(draft.ExistingCost)},
		{"new-cost", opt.NewCost, s.sourceOf(draft.NewCost)},
		{"setup-cost", opt.SetupCost, s.sourceOf(draft.SetupCost)},
		{"growth", opt.Growth, s.parseGrowth},
		{"max-delay", opt.MaxDelay, into(&s.MaxDelay, perUnit(secondParts))},
		{"packet-rate", opt.PacketRate, into(&s.PacketRate, perUnit(packetRateParts))},
		{"model", opt.Model, s.parseModelName},
		{"modules", opt.Modules, checkModules},
		{"direction", opt.Direction, intoNew(&s.Direction, draft.ParseDirection)},
		{"protect", opt.Protect, intoNew(&s.Protection, draft.ParseProtection)},
		{"routing", opt.Routing, intoNew(&s.Routing, draft.ParseRouting)},
		{"max-utilization", opt.MaxUtilization, into(&s.MaxUtilization, draft.ParseUtilization)},
		{"max-hops", opt.MaxHops, s.parseHops},
		{"coordinates", opt.Coordinates, s.parseCoordinates},
		{"series", opt.Series, into(&s.Series, draft.ParseStatistic)},
		{"columns", opt.Columns, s.Columns.Assign},
		{"sheets", opt.Sheets, s.parseSheets},
		{"status", opt.Status, s.parseStatuses},
		{"duplicates", opt.Duplicates, oneOf("add", "samples")},
		{"match", opt.Match, oneOf("id", "label")},
	}
}

func parseOptions(opt Options) (*draft.Settings, error) {
	s := &draft.Settings{
		Encoding:   strings.TrimSpace(opt.Encoding),
		Decimal:    strings.TrimSpace(opt.Decimal),
		Match:      strings.TrimSpace(opt.Match),
		Duplicates: strings.TrimSpace(opt.Duplicates),
		Explain:    opt.Explain,
		Columns:    column.Options{Attributes: map[string]string{}, Series: opt.Series != ""},
		Demands:    opt.Demands,
		Nodes:      opt.Nodes,
		Modules:    opt.Modules,
		Growth:     1,
	}
	for _, o := range (optionParser{s}).options(opt) {
		if o.value == "" {
			continue
		}
		if err := o.parse(strings.TrimSpace(o.value)); err != nil {
			return nil, fmt.Errorf("%w --%s %q: %w", ErrOption, o.flag, o.value, err)
		}
	}
	if s.Routing != nil && *s.Routing == network.Split && s.Protection != nil && *s.Protection != network.Unprotected {
		return nil, fmt.Errorf("%w --routing split: it cannot be combined with --protect %v", ErrOption, *s.Protection)
	}
	if opt.Model == "" || s.Model != nil {
		return s, nil
	}
	var err error
	s.Model, err = readModel(opt.Model)
	if err != nil {
		return nil, fmt.Errorf("the model in %s: %w", opt.Model, err)
	}
	return s, nil
}

func readModel(path string) (*draft.Model, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("%w; a model's name looks like U-U-M-N-S-A-N-N", errors.Unwrap(err))
	}
	defer f.Close()
	content, err := source.Load(f, "")
	if err != nil {
		return nil, err
	}
	defer content.Close()
	return sndlib.ReadModel(content.Head())
}
