package xlsx

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
	"example.com/brownfield/network/formats/internal/source"
	"example.com/brownfield/network/formats/internal/xmlscan"
)

// worksheet reads the rows of one sheet.
type worksheet struct {
	*book
	part   string
	merges []merge // nil until they have been looked for
	sheet  *sheet.Sheet
}

func (w *worksheet) rows(visit sheet.Visitor) error {
	if err := w.findMerges(); err != nil {
		return err
	} else if w.parts[w.part] == nil {
		return fmt.Errorf("damaged xlsx workbook: the sheet's part %.80q is missing", w.part)
	}
	r := &rowReader{worksheet: w, waiting: w.merges}
	var verdict error // is not about the XML, so it needs no line
	err := w.scan(w.part, func(s *xmlscan.Scanner, _ *xmlscan.Element) error {
		return s.Children(func(row *xmlscan.Element) error {
			if err := r.read(s, row); err != nil {
				return fmt.Errorf("row %d: %w", r.number, err)
			}
			verdict = visit(r.number, r.cells)
			return verdict
		})
	}, "sheetData")
	return cmp.Or(verdict, err)
}

// rowReader holds the row that is being read.
type rowReader struct {
	*worksheet
	number int
	cells  []sheet.Cell

	filled, struckCells int
	waiting, active     []merge // by their top rows
	width               int     // of the widest row so far: a range may reach far beyond the table
}

func (r *rowReader) read(s *xmlscan.Scanner, row *xmlscan.Element) error {
	stated, _ := strconv.Atoi(row.Attr("r")) // without it, rows count on
	r.number = max(r.number+1, stated)
	if r.number > mostRows {
		return limit.Exceeded("rows in a sheet", mostRows)
	}
	r.cells, r.filled, r.struckCells = r.cells[:0], 0, 0
	err := s.Children(func(c *xmlscan.Element) error {
		if err := s.Fill(c); err != nil {
			return err
		}
		return r.addCell(c)
	})
	if err != nil || r.filled == 0 {
		return err
	}
	err = r.fill()
	struck := 2*r.struckCells > r.filled
	if r.sheet.Marked != nil && (struck || isTrue(row.Attr("hidden"))) {
		r.sheet.Marked(r.number, struck, r.cells)
	}
	if struck {
		r.cells = r.cells[:0]
	}
	return err
}

func (r *rowReader) addCell(c *xmlscan.Element) error {
	column, _ := parseReference(c.Attr("r"))
	column = max(column, len(r.cells))
	if column >= limit.Columns {
		return limit.Exceeded("columns", limit.Columns)
	}
	var look style
	if index, _ := strconv.Atoi(c.Attr("s")); index >= 0 && index < len(r.styles) { // without it, the first style
		look = r.styles[index]
	}
	cell, err := r.value(c, look)
	r.cells = append(append(r.cells, make([]sheet.Cell, column-len(r.cells))...), cell)
	if cell.Text != "" {
		r.filled++
		if look.struck {
			r.struckCells++
		}
	}
	return err
}

func (b *book) value(c *xmlscan.Element, look style) (sheet.Cell, error) {
	kind, value, formula := c.Attr("t"), c.Child("v").Value(), c.Child("f")
	switch {
	case kind == "inlineStr":
		text, err := richText(c.Child("is"))
		return sheet.Cell{Text: text}, err
	case formula != nil && (value == "" && (kind != "str" || c.Child("v") == nil) || value == "0" && b.uncalculated):
		return sheet.Cell{Text: "=" + formula.Value(), Kind: sheet.Formula}, nil
	case value == "" || kind == "str" || value == "#N/A":
		return sheet.Cell{Text: sheet.Trim(unescape(value))}, nil
	case kind == "e":
		return sheet.Cell{Text: value, Kind: sheet.Error}, nil
	case kind == "d":
		return sheet.Cell{Text: value, Kind: sheet.Date}, nil
	case kind == "b":
		return sheet.Cell{Text: strconv.FormatBool(isTrue(value))}, nil
	case kind == "s":
		index, err := strconv.Atoi(value)
		if err != nil || index < 0 || index >= len(b.texts) {
			return sheet.Cell{}, fmt.Errorf("damaged xlsx workbook: there is no shared text %.20q", value)
		}
		return sheet.Cell{Text: b.texts[index]}, nil
	}
	if v, err := quantity.Plain(value); err == nil {
		return look.number(v, b.epoch), nil
	}
	return sheet.Cell{Text: value}, nil
}

// parseReference turns B7 into the column 1 and the row 7. What is missing is -1 and 0.
func parseReference(reference string) (column, row int) {
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	for _, letter := range reference[:len(reference)-len(digits)] {
		column = min(26*column+int(letter-'A')+1, limit.Columns+1)
	}
	row, _ = strconv.Atoi(digits)
	return column - 1, row
}

// merge is a range of cells that shows one value.
type merge struct {
	top, bottom int
	left, right int
	value       sheet.Cell
}

// findMerges reads the ranges, which follow the rows. Most sheets have none, and a search for the word is quick.
func (w *worksheet) findMerges() error {
	mentions := 0
	if w.merges == nil {
		w.merges = []merge{}
		_ = w.read(w.part, func(r *bufio.Reader) error { mentions = source.Count(r, "mergeCell"); return nil }) // reading the rows reports any error
	}
	if mentions == 0 {
		return nil
	}
	err := w.scan(w.part, func(s *xmlscan.Scanner, _ *xmlscan.Element) error { return s.Children(w.addMerge) }, "mergeCells")
	slices.SortStableFunc(w.merges, func(a, b merge) int { return a.top - b.top })
	return err
}

func (w *worksheet) addMerge(e *xmlscan.Element) error {
	first, last, _ := strings.Cut(e.Attr("ref"), ":")
	var m merge
	m.left, m.top = parseReference(first)
	m.right, m.bottom = parseReference(last)
	if m.left >= 0 && m.right >= m.left {
		w.merges = append(w.merges, m)
	}
	if len(w.merges) > mostRows {
		return limit.Exceeded("merged ranges", mostRows)
	}
	return nil
}

// fill gives every cell of a merged range its value. It leaves a row alone whose only value is merged sideways, which is a heading.
func (r *rowReader) fill() error {
	for ; len(r.waiting) > 0 && r.waiting[0].top <= r.number; r.waiting = r.waiting[1:] {
		if m := r.waiting[0]; m.top == r.number && m.left < len(r.cells) && r.cells[m.left].Text != "" && (r.filled > 1 || m.left == m.right) {
			m.value = r.cells[m.left]
			r.active = append(r.active, m)
		}
	}
	r.active = slices.DeleteFunc(r.active, func(m merge) bool { return m.bottom < r.number })
	r.width = max(r.width, len(r.cells))
	covered := 0
	for _, m := range r.active {
		end := min(m.right+1, r.width)
		if covered += end - m.left; covered > r.width {
			return errors.New("damaged xlsx workbook: merged ranges overlap")
		}
		r.cells = append(r.cells, make([]sheet.Cell, max(0, end-len(r.cells)))...)
		for column := m.left; column < end; column++ {
			r.cells[column] = m.value
			r.cells[column].Merged, r.cells[column].Beside = r.number > m.top || column > m.left, column > m.left
		}
	}
	return nil
}
