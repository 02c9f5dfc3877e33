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

// plainEnds finds the columns of a link's nodes by their usual names.
func (h *header) plainEnds() {
	find := func(names ...string) int {
		if i := h.column(names...); i >= 0 && (slices.Contains(names, h.keys[i]) || quantity.ParseLabel(h.names[i]).Bracket) {
			return i
		}
		return -1
	}
	h.from, h.to = find("from", "source", "src", "origin"), find("to", "target", "dst", "destination")
}

// endPair matches the keys of two columns that name the ends of a link. The groups are the words around the end's own.
type endPair struct {
	from, to *regexp.Regexp
	bare     bool // the word is enough by itself
}

func newEndPair(from, to string, bare bool) endPair {
	const around = `((?:node|site|end|side|termination|point|city|name|id|device|router|location|pop|switch|host|loc|vertex|station|office|code|system|hop)*)`
	pattern := func(words string) *regexp.Regexp {
		return regexp.MustCompile("^" + around + "(?:" + words + ")" + around + "$")
	}
	return endPair{pattern(from), pattern(to), bare}
}

var endPairs = []endPair{
	newEndPair("from|source|src|origin|orig|originating|ingress|von|quelle", "to|target|tgt|dst|dest|destination|terminating|egress|sink|nach|ziel", true),
	newEndPair("a", "z", true),
	newEndPair("a", "b", false),
	newEndPair("1", "2", false),
	newEndPair("start|begin", "end", true),
	newEndPair("local|near", "remote|far|peer|neighbou?r", true),
	newEndPair("u", "v", true),
	newEndPair("i", "j", true),
	newEndPair("head", "tail", false),
}

// otherEnds finds the columns of a link's nodes by names such as "A End" and
// "Termination Z". It prefers two that differ only in the end, as "Site A" and "Site Z" do.
func (h *header) otherEnds() {
	for _, alike := range [2]bool{true, false} {
		for _, pair := range endPairs {
			from, to := pair.candidates(pair.from, h.keys), pair.candidates(pair.to, h.keys)
			for _, a := range from {
				for _, z := range to {
					if a.column != z.column && (!alike || a.around == z.around) {
						h.from, h.to = a.column, z.column
						return
					}
				}
			}
		}
	}
}

type endCandidate struct {
	column int
	around string
}

func (p endPair) candidates(side *regexp.Regexp, keys []string) (found []endCandidate) {
	const most = 8 // every pair of them is tried
	for i, key := range keys {
		if m := side.FindStringSubmatch(key); m != nil && (p.bare || m[1]+m[2] != "") && len(found) < most {
			found = append(found, endCandidate{i, m[1] + m[2]})
		}
	}
	return found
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
