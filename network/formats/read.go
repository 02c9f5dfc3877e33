// Package formats reads networks from the files that people have, completes
// them into instances, and writes instances and solutions.
// docs/formats.md describes each format.
package formats

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network"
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
}

// Input is a valid instance and what its reader has to say about it.
type Input struct {
	Instance *network.Instance
	Warnings []string // what was assumed or left out

	settings *settings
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
	d := newDraft(s)
	if err = d.read(r, opt.Format); err == nil {
		err = d.complete()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return &Input{Instance: d.in, Warnings: d.warnings, settings: s}, nil
}

var parsers = map[string]func(*draft, []byte) error{
	"json": (*draft).readJSON, "nodelink": (*draft).readNodeLink,
	"sndlib": (*draft).readSNDlib, "sndlib-xml": (*draft).readSNDlibXML,
	"gml": (*draft).readGML, "graphml": (*draft).readGraphML,
	"csv": (*draft).readCSV, "xlsx": (*draft).readXLSX,
}

func formatNames() []string { return slices.Sorted(maps.Keys(parsers)) }

func (d *draft) read(r io.Reader, format string) error {
	data, err := load(r, d.settings.Encoding, d.warn)
	if err != nil {
		return err
	}
	if format == "" {
		format = detect(data)
	}
	if mark := linkMarks[format]; mark != "" && bytes.Count(data, []byte(mark)) > maxLinks {
		return tooMany("links", maxLinks)
	}
	guessed := len(d.warnings) > 0
	if err = parsers[format](d, data); err != nil && guessed {
		return fmt.Errorf("%w (%s)", err, d.warnings[0])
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
	case isZip(data):
		return "xlsx"
	case jsonStart.Match(head) && isNodeLink(data):
		return "nodelink"
	case jsonStart.Match(head):
		return "json"
	case bytes.HasPrefix(head, []byte("<")) && strings.EqualFold(rootElement(data), "graphml"):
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
