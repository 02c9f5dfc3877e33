package tables

import (
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/tables/internal/sheet"
)

// row is a row that is kept for a closer look.
type row struct {
	number int
	cells  []sheet.Cell
}

// sample is the first rows of a sheet, among which its header is looked for.
type sample struct {
	sheet *sheet.Sheet
	rows  []row
	err   error // that ended it early
}

func sampleOf(s *sheet.Sheet) *sample {
	const (
		mostRows  = 52 // fifty of titles and notes, the header, and one more
		mostBytes = 2 * limit.Record
		cellBytes = 40
	)
	top, size, comments := &sample{sheet: s}, 0, 0
	top.err = s.RowsAfter(0, func(number int, cells []sheet.Cell) error {
		switch last := len(top.rows) - 1; {
		case !isComment(cells):
		case comments >= mostRows && isComment(top.rows[last].cells): // of a long comment, the last line may be the header
			top.rows = top.rows[:last]
		default:
			comments++
		}
		top.rows = append(top.rows, row{number, slices.Clone(cells)})
		for i := 0; i < len(cells) && (comments < mostRows || !isComment(cells)); i++ {
			size += len(cells[i].Text) + cellBytes
		}
		if len(top.rows)-comments == mostRows || size > mostBytes {
			return sheet.ErrStop
		}
		return nil
	})
	return top
}

// finder looks for a table's header.
type finder struct {
	*sample
	settings   *draft.Settings
	network    *draft.Draft // whose nodes the table may name; nil if they are not known yet
	forDemands bool
}

// table returns the header of a list of links or demands, or of a matrix. Its kind is noTable if there is none.
func (f finder) table() *header {
	for _, commented := range [2]bool{false, true} {
		if h := f.first(commented, f.plainList); h.kind != noTable {
			return h
		}
		if h := f.first(commented, f.matrix, f.otherList); h.kind != noTable {
			return h
		}
	}
	return &header{}
}

// first returns the first header that one of the tests makes of a row, or of a row that is a comment.
func (f finder) first(commented bool, tests ...func(i int) *header) *header {
	for i, r := range f.rows {
		if isComment(r.cells) != commented {
			continue
		}
		for _, test := range tests {
			if h := test(i); h != nil && h.kind != noTable {
				return f.finish(h, i)
			}
		}
	}
	return &header{}
}

func (f finder) finish(h *header, i int) *header {
	var title []string
	for _, r := range f.rows[:i] {
		for _, cell := range r.cells {
			title = append(title, cell.Text)
		}
	}
	h.title = strings.Join(append(title, h.title), " ")
	if h.kind != demandMatrix && !h.unnamed {
		h.nameUnitColumns()
		h.takeUnits(f.below(i))
	}
	return h
}

// below returns the next row that is not a comment, or an empty one.
func (f finder) below(i int) row {
	for _, r := range f.rows[i+1:] {
		if !isComment(r.cells) {
			return r
		}
	}
	return row{}
}

// couldBeHeader keeps a sentence from being one where spaces separate the cells.
func (f finder) couldBeHeader(i int) bool {
	below := len(f.below(i).cells)
	return !f.sheet.Spaced || below == 0 || below == len(f.rows[i].cells)
}

var plainWord = regexp.MustCompile(`(?i)from|source|src|origin|flow|blocking`)

func (f finder) plainList(i int) *header {
	mentions := slices.ContainsFunc(f.rows[i].cells, func(c sheet.Cell) bool { return plainWord.MatchString(c.Text) })
	if !mentions && len(f.settings.Columns) == 0 || !f.couldBeHeader(i) {
		return nil
	}
	h := newHeader(f.rows[i], f.settings)
	h.plainEnds()
	if (h.from < 0 || h.to < 0) && h.column("flow") >= 0 {
		h.otherEnds()
	}
	h.classifyList(f.forDemands)
	return h
}

func (f finder) otherList(i int) *header {
	isData := slices.ContainsFunc(f.rows[i].cells, func(c sheet.Cell) bool { return isNumeric(c) && !stampName.MatchString(c.Text) })
	if isData || !f.couldBeHeader(i) {
		return nil
	}
	h := newHeader(f.rows[i], f.settings)
	h.otherEnds()
	if h.from < 0 || f.knows(h.names[h.from]) && f.knows(h.names[h.to]) && len(h.names) == 2 {
		return nil
	}
	h.classifyList(f.forDemands)
	return h
}

func (f finder) knows(word string) bool {
	if f.network == nil || word == "" {
		return false
	}
	_, found := f.network.Lookup(unguard(word))
	return found
}

// unnamed returns a header for a list that has none: two nodes in every row, and perhaps a number.
func (f finder) unnamed() *header {
	rows := slices.DeleteFunc(slices.Clone(f.rows), func(r row) bool { return isComment(r.cells) })
	if len(rows) == 0 || isBareMatrix(rows) {
		return &header{}
	}
	width, uses := len(rows[0].cells), map[string]int{}
	for _, r := range rows {
		if len(r.cells) != width || width < 2 || width > 3 || width == 3 && !isNumeric(r.cells[2]) {
			return &header{}
		}
		uses[r.cells[0].Text]++
		uses[r.cells[1].Text]++
	}
	h := &header{from: 0, to: 1, name: -1, unnamed: true}
	h.add("from")
	h.add("to")
	switch from, to := rows[0].cells[0].Text, rows[0].cells[1].Text; {
	case f.forDemands && width == 3 && (f.knows(from) || f.knows(to)):
		h.add("bandwidth")
		h.kind, h.bandwidths = demandList, []int{2}
	case !f.forDemands && width == 3:
		h.add("weight")
		h.kind = linkList
	case !f.forDemands && uses[from]+uses[to] > 2: // an unknown header's words would not come again
		h.kind = linkList
	}
	return h
}

func isBareMatrix(rows []row) bool {
	for i, r := range rows {
		if len(r.cells) != len(rows) || r.cells[i].Text != "0" && r.cells[i].Text != "0.0" {
			return false
		}
	}
	return true
}

// withColumns returns the first header that a test accepts, for the tables of nodes and of modules.
func (f finder) withColumns(kind tableKind, accepts func(h *header) bool) *header {
	test := func(i int) *header {
		if !f.couldBeHeader(i) || slices.ContainsFunc(f.rows[i].cells, isNumeric) {
			return nil
		}
		h := newHeader(f.rows[i], f.settings)
		if accepts(h) {
			h.kind = kind
		}
		return h
	}
	if h := f.first(false, test); h.kind != noTable {
		return h
	}
	return f.first(true, test)
}

// find returns the header of the table that a draft's role asks for.
func (f finder) find(role draft.Role) *header {
	switch role {
	case draft.ForNodes:
		return f.withColumns(nodeList, hasCoordinates)
	case draft.ForModules:
		return f.withColumns(moduleList, hasModules)
	}
	return f.table()
}
