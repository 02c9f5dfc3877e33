package xlsx

import (
	"bufio"
	"errors"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/sheet"
	"example.com/brownfield/network/formats/internal/source"
	"example.com/brownfield/network/formats/internal/xmlscan"
)

// merge is a range of cells that shows one value.
type merge struct {
	top, bottom int
	left, right int
	value       sheet.Cell
}

// findMerges reads the ranges, which follow the rows. Most sheets have none, and a search for the word is quick.
func (w *worksheet) findMerges() error {
	w.merges = []merge{}
	mentions := 0
	_ = w.read(w.part, func(r *bufio.Reader) error { // reading the rows reports any error
		mentions = source.Count(r, "mergeCell")
		return nil
	})
	if mentions == 0 {
		return nil
	}
	err := w.scan(w.part, func(s *xmlscan.Scanner, e *xmlscan.Element) error {
		if e.Name != "mergeCells" {
			return nil
		}
		return s.Children(w.addMerge)
	})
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

// filler gives every cell of a merged range its value, row after row.
type filler struct {
	waiting []merge // by their top rows
	active  []merge
	width   int // of the widest row so far: a range may reach far beyond the table
}

// fill leaves a row alone whose only value is merged sideways, which is a heading.
func (f *filler) fill(row int, cells []sheet.Cell, single bool) ([]sheet.Cell, error) {
	for ; len(f.waiting) > 0 && f.waiting[0].top <= row; f.waiting = f.waiting[1:] {
		m := f.waiting[0]
		if m.top == row && m.left < len(cells) && cells[m.left].Text != "" && (!single || m.left == m.right) {
			m.value = cells[m.left]
			f.active = append(f.active, m)
		}
	}
	f.active = slices.DeleteFunc(f.active, func(m merge) bool { return m.bottom < row })
	f.width = max(f.width, len(cells))
	covered := 0
	for _, m := range f.active {
		end := min(m.right+1, f.width)
		covered += end - m.left
		if covered > f.width {
			return nil, errors.New("damaged xlsx workbook: merged ranges overlap")
		}
		cells = append(cells, make([]sheet.Cell, max(0, end-len(cells)))...)
		for column := m.left; column < end; column++ {
			cells[column] = m.value
			cells[column].Merged = row > m.top || column > m.left
			cells[column].Beside = column > m.left
		}
	}
	return cells, nil
}
