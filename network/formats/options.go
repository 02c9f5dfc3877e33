package formats

import (
	"slices"

	"example.com/brownfield/network/formats/internal/complete"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/sndlib"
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
