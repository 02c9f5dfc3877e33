package column

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"example.com/brownfield/network/formats/internal/quantity"
)

var keyNoise = strings.NewReplacer(" ", "", "_", "", "-", "", ".", "", "\u00a0", "", "\n", "", "\r", "")

// Key makes "Existing Cost" and "existing_cost" the same name.
func Key(name string) string { return strings.ToLower(keyNoise.Replace(norm.NFKC.String(name))) }

// Options is what the flags say about columns.
type Options struct {
	// Attributes has the roles that a flag of their own gives: from the column of that key, or for "" from none.
	Attributes map[string]string
	Statuses   []string // the keys of those that count; nil leaves it to their meaning
	Unit       float64  // of --unit, in bit/s
	Series     bool     // the demands are said to be a time series

	assigned map[string]*assignment // by the key of the column's name
}

// assignment is one item of --columns.
type assignment struct {
	role, name string
	unit       *string // in place of the column's own
	found      bool
}

var (
	listItem = regexp.MustCompile(`(?:\([^()]*\)|[^,])+`)
	roleItem = regexp.MustCompile(`(?s)^\s*(\w+)\s*(\((.*?)\))?\s*=(.+)$`)
)

// Assign reads a list such as from=Origin,existing(Gbps)=Lit.
func (o *Options) Assign(list string) error {
	roles := []string{"from", "to", "unused"}
	for _, e := range names {
		roles = append(roles, e.role)
	}
	roles = slices.Compact(slices.Sorted(slices.Values(roles)))
	o.assigned = map[string]*assignment{}
	for _, item := range listItem.FindAllString(list, -1) {
		m := roleItem.FindStringSubmatch(item)
		if m == nil || !slices.Contains(roles, m[1]) {
			return fmt.Errorf("want ROLE=NAME or ROLE(UNIT)=NAME, with the roles %s", strings.Join(roles, ", "))
		}
		a := &assignment{role: m[1], name: m[4]}
		if m[2] != "" {
			a.unit = &m[3]
		}
		o.assigned[Key(a.name)] = a
	}
	return nil
}

// Unfound returns the names in --columns that no table has had.
func (o *Options) Unfound() (unfound []string) {
	for _, a := range o.assigned {
		if !a.found {
			unfound = append(unfound, a.name)
		}
	}
	slices.Sort(unfound)
	return unfound
}

// Header is the names of a table's columns, and the text that stands above them.
type Header struct {
	Columns []Column
	Titles  []Title
	opt     *Options
}

// Column is a name, taken apart.
type Column struct {
	Name    string
	Default bool   // no edge gives it: all have it from the file
	Role    string // that the format gives it, if any

	label     quantity.Label
	key, stem string      // of the whole name, and of the name without its unit
	flag      *assignment // nil unless --columns names it
}

// NewHeader returns the header that has these names.
func NewHeader(opt *Options, names ...string) *Header {
	h := &Header{opt: opt}
	for i, name := range names {
		c := Column{Name: name, key: Key(name), label: quantity.ParseLabel(name)}
		c.stem = Key(c.label.Stem)
		if c.key == "linkspeedraw" { // the Topology Zoo's
			c.label.Suffix = "bit/s"
		}
		c.flag = cmp.Or(opt.assigned["#"+strconv.Itoa(i+1)], opt.assigned[c.key], opt.assigned[c.stem])
		h.Columns = append(h.Columns, c)
	}
	return h
}

// AddUnit gives a column the unit that stands below its name.
func (c *Column) AddUnit(unit string) {
	if !strings.EqualFold(unit, c.label.Bracket+c.label.Suffix) {
		c.label.Bracket = strings.TrimSpace(c.label.Bracket + " " + unit)
	}
}

// rank returns a column's claim to the role of an entry, by its name alone.
func (c *Column) rank(entry int) Rank {
	e, stem := &names[entry], c.stem
	switch {
	case c.flag != nil && c.flag.role == e.role:
		return Flag
	case c.flag != nil:
		return None
	case c.Role == e.role:
		return Documented
	case c.label.Suffix != "" && !e.measure.Knows(c.label.Suffix): // existing_km is no capacity
		stem = c.key
	case e.in == Modules && quantity.IsPerLength(c.label.Bracket+" "+c.label.Suffix):
		stem += "perkm"
	}
	for rank, pattern := range patterns[entry] {
		if pattern != nil && (pattern.MatchString(c.key) || pattern.MatchString(stem)) {
			return Rank(rank)
		}
	}
	return None
}

// Rank returns the best claim that a column has to one of the roles, in a table of that kind.
func (h *Header) Rank(kind Kind, roles ...string) Rank {
	best := None
	for e := range names {
		for i := 0; i < len(h.Columns) && names[e].in&kind != 0 && slices.Contains(roles, names[e].role); i++ {
			best = min(best, h.Columns[i].rank(e))
		}
	}
	return best
}

// Stamped returns the columns that are named for a date or a time.
func (h *Header) Stamped() (columns []int) {
	for i, c := range h.Columns {
		if c.flag == nil && IsStamp(c.label.Stem) {
			columns = append(columns, i)
		}
	}
	return columns
}

// Axis tells which coordinate a name gives: 0 for longitude, 1 for latitude, 2 for x, 3 for y, and otherwise -1.
func Axis(name string) int {
	h := NewHeader(&Options{}, name)
	east, north := h.Rank(Nodes, "longitude"), h.Rank(Nodes, "latitude")
	return slices.Index([]bool{east < Drawn, north < Drawn, east == Drawn, north == Drawn}, true)
}

// endNames are the words that tell two ends apart.
type endNames struct {
	rank     Rank
	from, to string
	stands   int // whether they are the whole name, or need placeWords around them
}

const (
	alone = iota
	beside
	either
)

var endPatterns = func() (compiled [][2]*regexp.Regexp) {
	around := func(words string) *regexp.Regexp { return whole(placeWords + "(?:" + words + ")" + placeWords) }
	for _, e := range ends {
		compiled = append(compiled, [2]*regexp.Regexp{around(e.from), around(e.to)})
	}
	return compiled
}()

// end is a column that may hold one end.
type end struct {
	column  int
	around  string
	flagged bool
}

// pair is two columns that may hold the ends.
type pair struct {
	columns [2]int
	rank    Rank
}

// Ends returns the columns that have the best claim to from and to, and its rank. Without any, they are -1.
func (h *Header) Ends() (columns [2]int, best Rank) {
	first := append(h.pairs(), pair{[2]int{-1, -1}, None})[0]
	return first.columns, first.rank
}

// pairs returns every pair once, the best first.
func (h *Header) pairs() (pairs []pair) {
	for e, names := range ends {
		tos := h.endsLike(e, 1)
		for _, a := range h.endsLike(e, 0) {
			for _, z := range tos {
				p := pair{[2]int{a.column, z.column}, names.rank}
				if a.flagged && z.flagged {
					p.rank = Flag
				} else if a.around != z.around && !a.flagged && !z.flagged {
					p.rank++
				}
				if a.column != z.column && !slices.ContainsFunc(pairs, func(o pair) bool { return o.columns == p.columns }) {
					pairs = append(pairs, p)
				}
			}
		}
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return int(a.rank - b.rank) })
	return pairs
}

// endsLike returns the columns that a flag gives to one side, or else those that an entry of ends names.
func (h *Header) endsLike(e, side int) (found []end) {
	const most = 8 // every pair of them is tried
	flagged := func(c Column) bool { return c.flag != nil && c.flag.role == [2]string{"from", "to"}[side] }
	byFlag := slices.ContainsFunc(h.Columns, flagged)
	for i, c := range h.Columns {
		if c.label.Suffix == "" {
			c.key = c.stem
		}
		switch m := endPatterns[e][side].FindStringSubmatch(c.key); {
		case len(found) == most:
		case flagged(c):
			found = append(found, end{column: i, flagged: true})
		case byFlag || c.flag != nil || m == nil:
		case ends[e].stands == either, (ends[e].stands == alone) == (m[1]+m[2] == ""):
			found = append(found, end{column: i, around: m[1] + m[2]})
		}
	}
	return found
}
