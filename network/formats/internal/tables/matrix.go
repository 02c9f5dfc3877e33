package tables

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
)

// readMatrix makes a demand of every cell that is off the diagonal and not zero.
func (t *table) readMatrix() error {
	t.HasDemands = true
	targets, columns, rows := t.row.All("bandwidth"), map[string]bool{}, map[string]bool{}
	for _, u := range targets {
		if columns[t.identity(u.Name)] {
			return fmt.Errorf("row %d: the column %.40q appears twice", t.line, u.Name)
		}
		columns[t.identity(u.Name)] = true
	}
	if err := t.eachRow(func() error { return t.readMatrixRow(targets, rows) }); err != nil {
		return err
	}
	if i := slices.IndexFunc(targets, func(u *column.Use) bool { return !rows[t.identity(u.Name)] }); i >= 0 {
		t.Warn("the matrix is not square: %.80q has a column but no row, so nothing starts there", targets[i].Name)
	}
	return nil
}

// identity is the same for two spellings of one node, such as a header in capitals.
func (t *table) identity(name string) string {
	if t.Network != nil {
		if n, found := t.Network.Lookup(unguard(name)); found && strings.EqualFold(name, t.Network.In.Nodes[n].Name) {
			return t.Network.In.Nodes[n].Name
		}
	}
	return name
}

// isAside reports whether a column of a matrix is not a node's. One that has numbers under an unknown name is, and so an error.
func (t *table) isAside(i int) bool {
	name := t.Columns[i].Name
	return !t.isNode(name) && (name == "" || i < t.side || isTotal(name) || remarkName.MatchString(name) ||
		t.Network != nil && !slices.ContainsFunc(t.values(i), func(value string) bool { return isNumeric(sheet.Cell{Text: value}) }))
}

func (t *table) readMatrixRow(targets []*column.Use, rows map[string]bool) error {
	cells := t.row.Cells
	from := cells[t.side].Text
	hasNumbers := slices.ContainsFunc(cells, func(c sheet.Cell) bool { return isNumeric(c) || c.Kind == sheet.Formula })
	switch {
	case rowUnit(cells) != "" && !t.isNode(from):
		return errors.New("a row of units belongs right below the names of the nodes")
	case !t.isNode(from) && (isTotal(from) || remarkName.MatchString(from) || !hasNumbers):
		t.skip("totals or remarks", cells)
		return nil
	case from == "":
		return errors.New("the row has numbers but no name: if it is one of totals, call it Total")
	case rows[t.identity(from)]:
		return fmt.Errorf("%.80q has two rows: for several matrices, give --demands a folder with a file for each, and --series", from)
	case t.Network != nil && !t.isNode(from):
		return t.Network.UnknownNode(from)
	}
	rows[strings.Clone(t.identity(from))] = true
	for i := t.side + 1; i < len(cells); i++ {
		if t.Columns[i].Name == "" && cells[i].Text != "0" && isNumeric(cells[i]) {
			return fmt.Errorf("column %d has numbers but no name: if it is one of totals, call it Total", i+1)
		}
	}
	for _, to := range targets {
		if err := t.readMatrixCell(from, to); err != nil {
			return fmt.Errorf("column %.80q: %w", to.Name, err)
		}
	}
	return nil
}

func (t *table) readMatrixCell(from string, to *column.Use) error {
	switch cell := t.row.Cell(to); {
	case cell.Text == "0" || cell.Text == "":
		return nil
	case strings.EqualFold(to.Name, from) && t.identity(to.Name) == t.identity(from):
		if v, _, _ := quantity.Parse(cell.Text, func(string) byte { return '.' }); v > 0 {
			t.Note(draft.Fate{Noun: "cell", Sentence: "left out %s on the diagonal"}, to.Name, cell.Text)
		}
		return nil
	case quantity.IsMissing(cell.Text):
		t.Note(draft.Fate{Noun: "cell", Sentence: "read %s as no traffic"}, to.Name, cell.Text)
		return nil
	}
	bandwidth, err := t.Settings.Units.Rate(t.row.Written(to))
	if err != nil || bandwidth == 0 {
		return err
	}
	source, sourceErr := t.Declare(unguard(from))
	target, targetErr := t.Declare(unguard(to.Name))
	return cmp.Or(sourceErr, targetErr, t.AddDemand(network.Demand{From: source, To: target, Bandwidth: bandwidth}, draft.DemandTerms{}))
}

// matrix tests whether a row holds the node names on top of a matrix.
func (f finder) matrix(i int) *header {
	top, below := f.rows[i].cells, f.firstMatrixRow(i)
	if len(below) == 0 && len(top) > 1 && f.knows(top[1].Text) { // a matrix without rows
		below = padded(top[1:2], len(top))
	}
	side := slices.IndexFunc(below, func(c sheet.Cell) bool { return f.knows(c.Text) && !isNumeric(c) })
	if side < 0 {
		side = slices.IndexFunc(below, func(c sheet.Cell) bool { return c.Text != "" })
	}
	if side == 0 && len(below) == len(top)+1 && (top[0].Text == below[0].Text || f.knows(top[0].Text)) { // R leaves out the corner
		top = append([]sheet.Cell{{}}, top...)
	}
	if side < 0 {
		return nil
	}
	top = padded(top, side+1)
	columns, values := top[side+1:], below[side+1:]
	if len(columns) == 0 { // the rows' names are on the right
		columns, values = top[:side], below[:side]
	}
	if len(columns) == 0 || !f.isMatrix(top[side], columns, below[side], values) {
		return nil
	}
	names := texts(top)
	h := f.newHeader(column.Matrix, names...)
	h.side, h.Titles = side, []column.Title{{Text: rowUnit(f.below(i).cells)}}
	if h.Titles[0].Text != "" && !f.knows(firstText(f.below(i).cells)) {
		h.last = f.below(i).number
	}
	for _, name := range slices.DeleteFunc(names[:side+1], f.knows) {
		h.Titles = append(h.Titles, column.Title{Text: name})
	}
	return h
}

// padded returns a copy of the cells that has at least so many.
func padded(cells []sheet.Cell, width int) []sheet.Cell {
	return slices.Concat(cells, make([]sheet.Cell, max(0, width-len(cells))))
}

// firstMatrixRow passes over a row of totals or of units, and over the one in which pandas names the side.
func (f finder) firstMatrixRow(i int) []sheet.Cell {
	below := f.below(i).cells
	word := firstText(below)
	if i+2 < len(f.rows) && (len(below) == 1 || isTotal(word) || rowUnit(below) != "") && !f.knows(word) {
		return f.below(i + 1).cells
	}
	return below
}

// rowUnit returns the unit that is all that a row has after its first cell, or "".
func rowUnit(cells []sheet.Cell) string {
	unit := ""
	for i := 1; i < len(cells); i++ {
		word := strings.Trim(cells[i].Text, "()[]")
		if word != "" && word != cmp.Or(unit, word) {
			return ""
		}
		unit = cmp.Or(unit, word)
	}
	if len(unit) <= len("GE") || !quantity.IsData(unit) {
		return ""
	}
	return unit
}

func (f finder) isMatrix(corner sheet.Cell, columns []sheet.Cell, rowName sheet.Cell, values []sheet.Cell) bool {
	if isNumeric(corner) || f.knows(corner.Text) { // a list without a header, or a matrix without names
		return false
	}
	names, nodes, repeated := 0, 0, false
	for _, c := range columns {
		if c.Text != "" && !isTotal(c.Text) && !remarkName.MatchString(c.Text) {
			names++
		}
		if f.knows(c.Text) {
			nodes++
		}
		repeated = repeated || strings.EqualFold(c.Text, rowName.Text)
	}
	const diagonalMark = len("xxx")
	startsWithValue := len(values) == 0 || isNumeric(values[0]) || quantity.IsMissing(values[0].Text) ||
		values[0].Kind != sheet.Text || strings.EqualFold(columns[0].Text, rowName.Text) && len(values[0].Text) <= diagonalMark
	switch {
	case f.sheet.Spaced && len(values) != len(columns):
		return false
	case nodes > 1 && 2*nodes > names && (corner.Text == "" || f.knows(rowName.Text)):
		return true
	case !startsWithValue:
		return false
	case repeated && len(columns) > 1, 2*nodes > names && f.knows(rowName.Text):
		return true
	}
	return f.forDemands && corner.Text == "" && len(columns) > 1 && len(values) == len(columns) && nodes > 0
}
