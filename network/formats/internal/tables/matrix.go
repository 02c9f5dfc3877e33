package tables

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/tables/internal/sheet"
)

// matrixReader makes a demand of every cell that is off the diagonal and not zero.
type matrixReader struct {
	*table
	isPlace []bool   // by column: it is a node's, and not one of totals or remarks
	units   int      // the column that gives each row's unit, or -1
	asides  []string // the columns that were left out
	rows    map[string]bool
}

func (t *table) readMatrix() error {
	t.HasDemands = true
	r := &matrixReader{table: t, isPlace: make([]bool, len(t.names)), units: -1, rows: map[string]bool{}}
	if err := r.sortColumns(); err != nil {
		return fmt.Errorf("row %d: %w", t.row, err)
	}
	if err := t.eachRow(func(i int) bool { return r.isPlace[i] }, r.readRow); err != nil {
		return err
	}
	if len(r.asides) > 0 {
		t.warn("left out %s of the matrix as totals or remarks, first %.40q", text.Count(len(r.asides), "column"), r.asides[0])
	}
	for i, name := range t.names {
		if r.isPlace[i] && !r.rows[r.identity(name)] {
			t.warn("the matrix is not square: %.80q has a column but no row, so nothing starts there", name)
			break
		}
	}
	return nil
}

// identity is the same for two spellings of one node, such as a header in capitals.
func (r *matrixReader) identity(name string) string {
	if r.Network != nil {
		if n, found := r.Network.Lookup(unguard(name)); found && strings.EqualFold(name, r.Network.In.Nodes[n].Name) {
			return r.Network.In.Nodes[n].Name
		}
	}
	return name
}

// isAside reports whether a row or a column is known not to be a node's.
func (r *matrixReader) isAside(name string) bool {
	return !r.isNode(name) && (isTotal(name) || remarkName.MatchString(name))
}

func (r *matrixReader) sortColumns() error {
	seen := map[string]bool{}
	for i, name := range r.names {
		switch {
		case name == "", i == r.from, i < r.from && !r.isNode(name):
		case r.isAside(name) && strings.HasPrefix(draft.Key(name), "unit"):
			r.units = i
		case r.isAside(name):
			r.asides = append(r.asides, name)
		case seen[r.identity(name)]:
			return fmt.Errorf("the column %.40q appears twice", name)
		default:
			seen[r.identity(name)] = true
			r.isPlace[i] = true
		}
	}
	return nil
}

func (r *matrixReader) readRow(number int, cells []sheet.Cell) error {
	from := cells[r.from].Text
	hasNumbers := slices.ContainsFunc(cells, func(c sheet.Cell) bool { return isNumeric(c) || c.Kind == sheet.Formula })
	switch unit := rowUnit(cells); {
	case unit != "" && !r.isNode(from):
		r.record.Unit = unit
		return nil
	case r.isAside(from), !hasNumbers && !r.isNode(from):
		r.skip("totals or remarks", number, cells)
		return nil
	case from == "":
		return errors.New("the row has numbers but no name: if it is one of totals, call it Total")
	case r.rows[r.identity(from)]:
		return fmt.Errorf("%.80q has two rows: for several matrices, give --demands a folder with a file for each, and --series", from)
	case r.Network != nil && !r.isNode(from):
		return r.Network.UnknownNode(from)
	}
	r.rows[strings.Clone(r.identity(from))] = true
	unit := ""
	if r.units >= 0 {
		unit = cells[r.units].Text
	}
	for column := range cells {
		if err := r.readCell(from, column, &cells[column], unit); err != nil {
			return fmt.Errorf("column %.80q: %w", r.names[column], err)
		}
	}
	return nil
}

func (r *matrixReader) readCell(from string, column int, cell *sheet.Cell, unit string) error {
	to := r.names[column]
	switch {
	case column <= r.from && !r.isPlace[column], cell.Text == "0" || quantity.IsMissing(cell.Text):
		return nil
	case to == "" && isNumeric(*cell):
		return errors.New("it has numbers but no name: if it is one of totals, call it Total")
	case !r.isPlace[column], to == from, strings.EqualFold(to, from) && r.identity(to) == r.identity(from):
		return nil
	case r.Network != nil && !r.isNode(to) && !isNumeric(*cell):
		r.isPlace[column] = false
		r.asides = append(r.asides, to)
		return nil
	}
	a := attributeOf(&draft.Field{Label: quantity.Label{Unit: unit}}, cell)
	bandwidth, err := r.rate(&a)
	if err != nil || bandwidth == 0 {
		return err
	}
	source, sourceErr := r.Declare(unguard(from))
	target, targetErr := r.Declare(unguard(to))
	return cmp.Or(sourceErr, targetErr, r.AddDemand(network.Demand{From: source, To: target, Bandwidth: bandwidth}, 0))
}
