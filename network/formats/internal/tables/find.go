package tables

import (
	"cmp"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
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

func newFinder(d *draft.Draft, s *sample) finder {
	return finder{sample: s, settings: d.Settings, network: d.Network, forDemands: d.Role == draft.ForDemands}
}

// header is the row that names a table's columns.
type header struct {
	*column.Header
	finder
	kind  column.Kind
	line  int   // its number, or 0 if the table has none
	last  int   // the last row before the data, which may be one of units
	side  int   // the column that names a matrix's rows
	above []row // titles and remarks
	scans int   // of the table, for the values of a column
}

func (f finder) newHeader(kind column.Kind, names ...string) *header {
	return &header{Header: column.NewHeader(&f.settings.Columns, names...), finder: f, kind: kind}
}

// headerAt returns a row as a header, or nil where it cannot be one. Where spaces separate the cells, a sentence is none.
func (f finder) headerAt(i int) *header {
	const wide = 64 // columns, most of which are named in words or for a time
	cells, numbers := f.rows[i].cells, 0
	names := make([]string, len(cells))
	for c, cell := range cells {
		if isNumeric(cell) && !column.IsStamp(cell.Text) {
			numbers++
		}
		if !cell.Beside {
			names[c] = cell.Text
		}
	}
	if below := len(f.below(i).cells); f.sheet.Spaced && below != 0 && below != len(cells) || numbers > wide {
		return nil
	}
	if len(names[0]) > 1 {
		names[0] = strings.TrimSpace(strings.TrimLeft(names[0], "#%"))
	}
	return f.newHeader(0, names...)
}

func (h *header) title() (all string) {
	for _, title := range h.Titles {
		all += strings.ReplaceAll(title.Text, "_", " ") + " "
	}
	return all
}

// has reports whether a column has one of the roles by more than a guess.
func (h *header) has(kind column.Kind, roles ...string) bool {
	return h.Rank(kind, roles...) < column.Guess
}

func (h *header) isPriced() bool {
	return h.Rank(column.Links, "existing", "existing_cost", "new_cost") <= column.Documented
}

// find returns the header of the table that a draft's role asks for, or nil.
func (f finder) find(role draft.Role) *header {
	if role != draft.ForNetwork && role != draft.ForDemands {
		return f.first(func(i int) *header { return f.beside(i, role) })
	}
	h := f.first(func(i int) *header { return f.list(i, column.Plain) }, func(i int) *header { return cmp.Or(f.matrix(i), f.list(i, column.None)) })
	if h != nil && f.forDemands && h.kind&column.AnyLink != 0 { // "Source" and "Destination" may be the captions of a matrix
		return cmp.Or(f.first(f.matrix), h)
	}
	return h
}

// first returns the first header that the first of the tests makes of a row. Comments come last.
func (f finder) first(tests ...func(i int) *header) *header {
	for _, commented := range [2]bool{false, true} {
		for _, test := range tests {
			for i, r := range f.rows {
				if isComment(r.cells) != commented {
					continue
				}
				if h := test(i); h != nil {
					return h.place(i)
				}
			}
		}
	}
	return nil
}

// place adds what stands around the header: the titles above, and a row of units below.
func (h *header) place(i int) *header {
	h.line, h.last, h.above = h.rows[i].number, max(h.last, h.rows[i].number), h.rows[:i]
	h.Titles = append(h.Titles, column.Title{Text: h.sheet.Name})
	for _, r := range h.above {
		h.Titles = append(h.Titles, column.Title{Text: strings.Join(texts(r.cells), h.sheet.Between), Comment: isComment(r.cells)})
	}
	if h.kind != column.Matrix {
		h.takeUnits(h.below(i))
	}
	return h
}

// takeUnits gives the columns the units in a row that has neither numbers nor nodes.
func (h *header) takeUnits(below row) {
	ends, _ := h.Ends()
	units := map[int]string{}
	for i, cell := range below.cells {
		switch unit := strings.Trim(cell.Text, "()[]"); {
		case cell.Merged || quantity.IsMissing(cell.Text):
		case i >= len(h.Columns) || slices.Contains(ends[:], i) || isNumeric(cell) || quantity.IsNumber(unit) && !isUnit(unit):
			return
		case isUnit(unit):
			units[i] = unit
		}
	}
	for i, unit := range units {
		h.Columns[i].AddUnit(unit)
		h.last = below.number
	}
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

// list tests whether a row is the header of links or demands whose ends have at least that rank.
func (f finder) list(i int, weakest column.Rank) *header {
	h := f.headerAt(i)
	if h == nil {
		return nil
	}
	pair, ends := h.Ends()
	hasPair := ends != column.None
	hasEnds := hasPair && ends <= weakest && (ends <= column.Documented || !f.isData(i, pair, ends <= column.Plain))
	bandwidth := h.Rank(column.Demands, "bandwidth")
	switch h.kind = h.linkKind(hasPair); {
	case h.kind == column.Circuits && !f.forDemands:
	case hasEnds && f.forDemands && (bandwidth != column.None || h.Stamped() != nil), hasEnds && bandwidth < column.Guess && !h.isPriced():
		h.kind = column.Demands
	case hasEnds:
	case h.kind != column.Flows || f.forDemands && hasPair || !h.isPriced() && !h.has(column.Flows, "name") && !hasPair && len(h.Columns) > 1:
		return nil
	}
	return h
}

// linkKind says which problem a list of links is for. With --demands, it is for routing.
func (h *header) linkKind(hasEnds bool) column.Kind {
	switch routed := hasEnds && h.settings.Demands != ""; {
	case h.has(column.Circuits, "max_blocking") || !routed && h.has(column.Circuits, "overflow") && h.has(column.Circuits, "traffic"):
		return column.Circuits
	case h.has(column.Flows, "flow") && !routed:
		return column.Flows
	}
	return column.Links
}

// isData tells a row from a header such as "u v" by a number, or by a word that is a node's name or comes again.
// Plain names, such as source and target, are doubted only in what may be a list without a header.
func (f finder) isData(i int, ends [2]int, plain bool) bool {
	cells := f.rows[i].cells
	from, to := cells[ends[0]].Text, cells[ends[1]].Text
	hasNumber := slices.ContainsFunc(cells, func(c sheet.Cell) bool { return isNumeric(c) && !column.IsStamp(c.Text) })
	if plain && (len(cells) > 2 || i == 0) {
		return hasNumber && len(cells) == 3
	}
	return hasNumber || f.knows(from) && f.knows(to) && len(cells) == 2 ||
		slices.ContainsFunc(f.rows, func(r row) bool {
			a, z := textAt(r.cells, ends[0]), textAt(r.cells, ends[1])
			return (a != from || z != to) && (a == from || a == to || z == from || z == to)
		})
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
	if len(rows) == 0 {
		return nil
	}
	width, uses := len(rows[0].cells), map[string]int{}
	isBareMatrix := width == len(rows)
	for i, r := range rows {
		isBareMatrix = isBareMatrix && slices.Contains([]string{"0", "0.0"}, textAt(r.cells, i))
		if len(r.cells) != width || width < 2 || width > 3 || width == 3 && !isNumeric(r.cells[2]) || r.cells[0].Text == "" {
			return nil
		}
		uses[r.cells[0].Text]++
		uses[r.cells[1].Text]++
	}
	switch from, to := rows[0].cells[0].Text, rows[0].cells[1].Text; {
	case isBareMatrix:
	case f.forDemands && width == 3 && (f.knows(from) || f.knows(to)):
		return f.newHeader(column.Demands, "from", "to", "bandwidth")
	case !f.forDemands && width == 3:
		return f.newHeader(column.Links, "from", "to", "weight")
	case !f.forDemands && uses[from]+uses[to] > 2: // an unknown header's words would not come again
		return f.newHeader(column.Links, "from", "to")
	}
	return nil
}

// beside tests whether a row is the header of nodes, modules, risk groups or routes.
func (f finder) beside(i int, role draft.Role) *header {
	h := f.headerAt(i)
	if h == nil || slices.ContainsFunc(f.rows[i].cells, isNumeric) {
		return nil
	}
	switch _, ends := h.Ends(); {
	case role == draft.ForNodes && h.has(column.Nodes, "longitude") && h.has(column.Nodes, "latitude") && len(h.Columns) > 2:
		h.kind = column.Nodes
	case role == draft.ForModules && ends > column.Plain && h.has(column.Modules, "capacity") && h.has(column.Modules, "cost", "cost_per_km"):
		h.kind = column.Modules
	case role == draft.ForGroups && h.has(column.Groups, "group") && (h.has(column.Groups, "link") || ends != column.None):
		h.kind = column.Groups
	case role == draft.ForRoutes && h.has(column.Routes, "route"):
		h.kind = column.Routes
	default:
		return nil
	}
	return h
}
