package tables

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
)

type tableKind int

const (
	noTable tableKind = iota
	linkList
	demandList
	demandMatrix
	nodeList
	moduleList
)

// header is the row that names a table's columns.
type header struct {
	kind    tableKind
	row     int    // the last one that is not data
	title   string // the text above
	unnamed bool   // the table has no header, and this one is made up
	names   []string
	keys    []string // of the names
	stems   []string // of the names without their units

	// The columns with a fixed meaning, or -1. A matrix has its rows' names in from.
	from, to, name int
	bandwidths     []int // one, or one for each time stamp
	vague          bool  // the name of the bandwidth, such as "value", could mean anything
}

func newHeader(r row, s *draft.Settings) *header {
	h := &header{row: r.number, from: -1, to: -1, name: -1}
	for _, cell := range r.cells {
		name := cell.Text
		if cell.Beside {
			name = ""
		}
		if len(h.names) == 0 && len(name) > 1 {
			name = strings.TrimSpace(strings.TrimLeft(name, "#%"))
		}
		h.add(name)
	}
	h.assignRoles(s.Columns)
	return h
}

func (h *header) add(name string) {
	h.names, h.keys, h.stems = append(h.names, ""), append(h.keys, ""), append(h.stems, "")
	h.rename(len(h.names)-1, name)
}

func (h *header) rename(column int, name string) {
	h.names[column] = name
	h.keys[column] = draft.Key(name)
	h.stems[column] = draft.Key(quantity.ParseLabel(name).Stem)
}

// assignRoles applies --columns. A column that has the name of another's role loses it.
func (h *header) assignRoles(roles map[string]string) {
	taken := map[string]bool{}
	assigned := make([]bool, len(h.names))
	for i, name := range h.names {
		role := cmp.Or(roles[h.keys[i]], roles[h.stems[i]])
		if role == "" {
			continue
		}
		taken[draft.Key(role)], assigned[i] = true, true
		switch label := quantity.ParseLabel(name); {
		case label.Bracket:
			h.rename(i, role+" ("+label.Unit+")")
		case label.Unit != "":
			h.rename(i, role+" "+label.Unit)
		default:
			h.rename(i, role)
		}
	}
	for i, name := range h.names {
		if taken[h.stems[i]] && !assigned[i] {
			h.rename(i, "the other "+name)
		}
	}
}

// column returns the first column that has one of the names, which are in order of preference, or -1.
func (h *header) column(names ...string) int {
	for _, name := range names {
		if i := slices.Index(h.keys, name); i >= 0 {
			return i
		}
		if i := slices.Index(h.stems, name); i >= 0 {
			return i
		}
	}
	return -1
}

var (
	bandwidthNames = []string{"bandwidth", "demand", "traffic"}
	vagueNames     = []string{"bw", "demandvalue", "volume", "rate", "bitrate", "throughput", "load", "flow", "value", "amount", "size", "weight"}
	bandwidthWord  = regexp.MustCompile(`^(peak|avg|average|mean|busyhour|offered|required|requested|total|forecast)?(bandwidth|demand|traffic)(peak|avg|volume|value|rate)?$`)
	stampName      = regexp.MustCompile(`^((19|20)\d\d$|\d{4}-\d\d|\d{1,2}:\d\d|\d{1,2}[./]\d{1,2}[./]\d{2,4})`)
)

// classifyList says what kind of list the columns make, once from and to have been looked for.
func (h *header) classifyList(forDemands bool) {
	h.name = h.column("name", "link", "id", "linkname", "linkid", "circuit", "circuitid")
	priced := h.column("existing", "existingcost", "newcost") >= 0
	hasEnds := h.from >= 0 && h.to >= 0
	if !forDemands && h.circuitColumns().present() {
		h.kind = linkList
		return
	}
	if hasEnds && !priced {
		h.findBandwidths(forDemands)
	}
	switch {
	case len(h.bandwidths) > 0:
		h.kind = demandList
	case hasEnds, h.column("flow") >= 0 && (priced || h.name >= 0 || len(h.names) == 1):
		h.kind = linkList
	}
}

func (h *header) findBandwidths(forDemands bool) {
	column := h.column(bandwidthNames...)
	if column < 0 {
		column = slices.IndexFunc(h.stems, bandwidthWord.MatchString)
	}
	if column < 0 && forDemands {
		h.vague = true
		column = h.column(vagueNames...)
	}
	if column < 0 && forDemands {
		column = slices.IndexFunc(h.names, func(name string) bool { return quantity.IsData(strings.Trim(name, "()[]")) && len(name) > len("GE") })
	}
	if column >= 0 {
		h.bandwidths = []int{column}
		return
	}
	for i, name := range h.names {
		if forDemands && stampName.MatchString(quantity.ParseLabel(name).Stem) {
			h.bandwidths = append(h.bandwidths, i)
		}
	}
}

// takeUnits adds to the names the units that stand in a row of their own below them.
func (h *header) takeUnits(below row) {
	units := map[int]string{}
	for i, cell := range below.cells {
		switch unit := strings.Trim(cell.Text, "()[]"); {
		case cell.Merged || quantity.IsMissing(cell.Text):
		case i >= len(h.names) || i == h.from || i == h.to || i == h.name:
			return
		case quantity.IsData(unit) || quantity.IsMoney(unit) || quantity.IsLength(unit):
			units[i] = unit
		case quantity.IsNumber(unit):
			return
		}
	}
	for i, unit := range units {
		h.rename(i, h.names[i]+" ("+unit+")")
		h.row = below.number
	}
}

// nameUnitColumns ties each of several columns that are called unit to the one before it.
func (h *header) nameUnitColumns() {
	var columns []int
	for i, key := range h.keys {
		if i > 0 && (key == "unit" || key == "units") {
			columns = append(columns, i)
		}
	}
	if len(columns) < 2 {
		return
	}
	for _, i := range columns {
		h.rename(i, h.names[i-1]+" unit")
	}
}
