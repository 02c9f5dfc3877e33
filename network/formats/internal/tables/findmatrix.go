package tables

import (
	"cmp"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
)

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
	var names []string
	for _, cell := range top {
		names = append(names, cell.Text)
	}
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
