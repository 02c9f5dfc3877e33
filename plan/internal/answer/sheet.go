package answer

import (
	"fmt"
	"slices"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
)

// Sheet is a table whose cells keep their types, so that the terminal, the
// workbook and the page can each show them in their own way. A cell is a
// string, an int, a float64 or a [Share].
type Sheet struct {
	Name   string
	Header []string
	Rows   [][]any
	Total  []any // the last row, if it sums the others
}

// Share is a number that is shown as a percentage.
type Share float64

func wholePercent(share float64) string { return table.Fixed(100*share, 0) + "%" }

func (s *Sheet) add(first []any, rest ...any) { s.Rows = append(s.Rows, slices.Concat(first, rest)) }

// Cells formats a row, with a function for amounts.
func Cells(row []any, amount func(float64) string) []string {
	cells := make([]string, len(row))
	for c, cell := range row {
		switch v := cell.(type) {
		case float64:
			cells[c] = amount(v)
		case Share:
			cells[c] = wholePercent(float64(v))
		default:
			cells[c] = fmt.Sprint(v)
		}
	}
	return cells
}

func (s Sheet) terminal() string {
	t := &table.Table{}
	t.Add(s.Header...)
	for _, row := range s.Rows {
		t.Add(Cells(row, table.Amount)...)
	}
	if s.Total != nil {
		t.Add(Cells(s.Total, table.Amount)...)
	}
	return t.Terminal()
}

// nameHeader heads the columns of names.
func nameHeader(in *network.Instance) []string {
	if len(in.Nodes) == 0 {
		return []string{"link"}
	}
	return []string{"link", "from", "to"}
}

// names returns the name of link i, and those of its nodes if it has any.
func names(in *network.Instance, i int) []any {
	if len(in.Nodes) == 0 {
		return []any{in.LinkName(i)}
	}
	l := &in.Links[i]
	return []any{in.LinkName(i), in.Nodes[l.From].Name, in.Nodes[l.To].Name}
}

// only returns the items if a condition holds.
func only[T any](wanted bool, items ...T) []T {
	if !wanted {
		return nil
	}
	return items
}
