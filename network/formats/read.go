// Package formats reads networks from the files that people have, completes
// them into instances, and writes instances and solutions.
// docs/formats.md describes each format.
package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/complete"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/graphfile"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/native"
	"example.com/brownfield/network/formats/internal/sndlib"
	"example.com/brownfield/network/formats/internal/source"
	"example.com/brownfield/network/formats/internal/tables"
	"example.com/brownfield/network/formats/internal/xmlscan"
)

// Options says how to read a file and what to add to it. Each field is the text
// of the command-line flag of the same name, and empty if that is not given.
// What a field gives replaces what the file says.
type Options struct {
	Format   string // json, nodelink, sndlib, sndlib-xml, gml, graphml, csv or xlsx
	Encoding string // of text that is not UTF-8 and does not say what it is
	Decimal  string // "point" or "comma", for tables that leave it open
	Unit     string // of plain numbers, such as Mbps; quantities are converted to it

	Demands      string // a file, uniform[:BANDWIDTH] or gravity[:MEAN]
	Existing     string // a quantity, ATTRIBUTE[:FALLBACK] or today
	ExistingCost string // a price, PRICE/km[:FALLBACK] or ATTRIBUTE[:FALLBACK]
	NewCost      string // as ExistingCost
	Growth       string // a factor, such as 1.5, or an increase, such as 50%
	MaxDelay     string // seconds, or a duration such as 20ms
	PacketRate   string // packets a second

	Model string `json:",omitempty"` // an SNDlib model: its name, such as U-U-M-N-S-A-N-N, or its file
}

// Input is a valid instance and what its reader has to say about it.
type Input struct {
	Instance *network.Instance
	Warnings []string // what was assumed or left out

	Summary string  // how the input was understood: counts, total traffic, unit and direction
	Unit    string  // of capacities and traffic, such as Gbit/s; empty if unknown
	Growth  float64 // the factor by which the traffic has been scaled

	// ExistingCosts is each link's price for existing capacity, which the curve of
	// a link that has none does not hold. It is nil if no such price was given.
	ExistingCosts []float64
	// NeedsToday says that Existing is "today" on an instance of the planning
	// model. That design takes a solver, so the links have no capacity yet: the
	// plan package makes it.
	NeedsToday bool
	// LooseSurvivability says that the model is SNDlib's shared protection, in which
	// a backup may depend on the failure, and the failed route is freed. A design of
	// the instance is valid there, but its bound and its proof are not.
	LooseSurvivability bool

	settings *draft.Settings
}

// ReadFile is [Read] for the file at path.
func ReadFile(path string, opt Options) (*Input, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return Read(path, f, opt)
}

// Read detects the format from the content, which may be gzipped, and returns
// the instance. Errors start with name and give the place and the cause.
func Read(name string, r io.Reader, opt Options) (*Input, error) {
	s, err := parseOptions(opt)
	if err != nil {
		return nil, err
	}
	d := draft.New(s)
	if err = read(d, r, opt.Format); err == nil {
		err = complete.Draft(d, func(path string) (*draft.Draft, error) { return readDemands(s, path) })
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	input := &Input{Instance: d.In, Warnings: d.Warnings, settings: s}
	input.Growth = s.Growth
	input.LooseSurvivability = s.Model != nil && s.Model.Protection == network.Shared
	return input, nil
}

var parsers = map[string]func(*draft.Draft, []byte) error{
	"json":       native.ReadJSON,
	"nodelink":   graphfile.ReadNodeLink,
	"sndlib":     sndlib.ReadNative,
	"sndlib-xml": sndlib.ReadXML,
	"gml":        graphfile.ReadGML,
	"graphml":    graphfile.ReadGraphML,
	"csv":        tables.ReadCSV,
	"xlsx":       tables.ReadXLSX,
}

func formatNames() []string { return slices.Sorted(maps.Keys(parsers)) }

func read(d *draft.Draft, r io.Reader, format string) error {
	data, err := source.Load(r, d.Settings.Encoding, d.Warn)
	if err != nil {
		return err
	}
	if format == "" {
		format = detect(data)
	}
	if mark := linkMarks[format]; mark != "" && bytes.Count(data, []byte(mark)) > limit.Links {
		return limit.Exceeded("links", limit.Links)
	}
	guessed := len(d.Warnings) > 0
	if err = parsers[format](d, data); err != nil && guessed {
		return fmt.Errorf("%w (%s)", err, d.Warnings[0])
	}
	return err
}

var (
	sndlibStart = regexp.MustCompile(`(?m)^\s*(\?SNDlib|(META|NODES|LINKS|DEMANDS)\s*\()`)
	gmlStart    = regexp.MustCompile(`(?mi)(^|\s)graph\s*\[`)
	jsonStart   = regexp.MustCompile(`^(?://.*\s*)*(\{|\[\s*[\[{])`)
)

func detect(data []byte) string {
	head := bytes.TrimSpace(data)
	head = head[:min(len(head), 1<<16)]
	switch {
	case source.IsZip(data):
		return "xlsx"
	case jsonStart.Match(head) && graphfile.IsNodeLink(data):
		return "nodelink"
	case jsonStart.Match(head):
		return "json"
	case bytes.HasPrefix(head, []byte("<")) && strings.EqualFold(xmlscan.Root(data), "graphml"):
		return "graphml"
	case bytes.HasPrefix(head, []byte("<")):
		return "sndlib-xml"
	case sndlibStart.Match(head):
		return "sndlib"
	case gmlStart.Match(head):
		return "gml"
	}
	return "csv"
}

// linkMarks is what each link has once, so that too many can be refused before any is built.
var linkMarks = map[string]string{"json": `"slopes"`, "nodelink": `"source"`, "gml": "edge [", "graphml": "<edge ", "sndlib-xml": "<link "}

// Assignment returns the capacity assignment problem of a routed network: the
// loads become the flows, under the options' delay limit and packet rate.
func (p *Input) Assignment(loads []float64) (*Input, error) {
	if p.Instance.Problem != network.VPR || p.settings == nil || len(loads) != len(p.Instance.Links) {
		return nil, errors.New("capacity assignment follows a routing problem that was read, with one load per link")
	}
	next := draft.New(p.settings)
	in := p.Instance.Clone()
	in.PacketRate = complete.PacketRate(p.settings, 0, complete.TotalTraffic(in), next.Warn)
	in.Problem, in.Demands, in.MaxDelay = network.CA, nil, p.settings.MaxDelay
	for i := range in.Links {
		in.Links[i].Flow = loads[i]
	}
	if err := in.Validate(); err != nil {
		return nil, fmt.Errorf("capacity assignment for the routed loads: %w", err)
	}
	return &Input{Instance: in, Warnings: next.Warnings, settings: p.settings}, nil
}

func readDemands(s *draft.Settings, path string) (*draft.Draft, error) {
	f := os.Stdin
	if path != "-" {
		var err error
		if f, err = os.Open(path); err != nil {
			return nil, errors.Unwrap(err)
		}
		defer f.Close()
	}
	other := draft.New(s)
	other.DemandsOnly = true
	if err := read(other, f, ""); err != nil {
		return nil, err
	}
	return other, nil
}
