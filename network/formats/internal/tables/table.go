// Package tables reads links, demands, nodes and modules from CSV files and
// workbooks as people keep them, and writes CSV.
package tables

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/tables/internal/sheet"
)

// table reads the rows below a header into a draft.
type table struct {
	*draft.Draft
	*header
	sheet  *sheet.Sheet
	record draft.Record // the row that is being read

	skipped map[string]*skippedRows // by what they were taken for
	unused  []string                // the first columns that mean nothing here, quoted
	hashes  *hashes                 // nil until a row starts with #
}

type skippedRows struct {
	count   int
	example string
}

func newTable(d *draft.Draft, s *sheet.Sheet, h *header) *table {
	return &table{Draft: d, header: h, sheet: s, skipped: map[string]*skippedRows{}}
}

func (t *table) read() (err error) {
	t.readTitle()
	switch t.kind {
	case demandMatrix:
		err = t.readMatrix()
	case demandList:
		err = t.readDemands()
	case nodeList:
		err = t.readNodes()
	case moduleList:
		err = t.readModules()
	default:
		err = t.readLinks()
	}
	for _, what := range slices.Sorted(maps.Keys(t.skipped)) {
		t.warn("left out %s as %s, first %s", text.Count(t.skipped[what].count, "row"), what, t.skipped[what].example)
	}
	if t.sheet.Notes != nil {
		for _, note := range t.sheet.Notes() {
			t.warn("%s", note)
		}
	}
	return err
}

// warn says which table a warning is about.
func (t *table) warn(format string, args ...any) {
	place := map[draft.Role]string{draft.ForDemands: "demands: ", draft.ForNodes: "nodes: ", draft.ForModules: "modules: "}[t.Role]
	if t.sheet.Name != "" {
		place = fmt.Sprintf("sheet %.80q: ", t.sheet.Name)
	}
	t.Warn("%s%s", place, fmt.Sprintf(format, args...))
}

// readTitle takes the unit from the text above the table, from its corner or from the sheet's name.
func (t *table) readTitle() {
	title := t.sheet.Name + " " + t.title
	t.record.Unit = quantity.RateIn(title)
	if t.record.Unit != "" && t.kind != nodeList {
		t.warn("numbers without a unit of their own were read as %s, which the title names", t.record.Unit)
	}
	if scale := quantity.ScaleIn(title); scale != "" {
		t.warn("the title says %q, which was not applied: put it into the names of the columns, as in new_cost (k€)", scale)
	}
	if t.unnamed {
		t.warn("the list has no header, so its columns were read as %s", strings.Join(t.names, ","))
	}
}

// skip notes a row that is not data.
func (t *table) skip(what string, number int, cells []sheet.Cell) {
	if t.skipped[what] == nil {
		t.skipped[what] = &skippedRows{example: fmt.Sprintf("row %d, %.40q", number, firstText(cells))}
	}
	t.skipped[what].count++
}

// eachRow visits the rows of data, padded to the header's width. It also settles
// the decimal mark, from the columns that hold numbers.
func (t *table) eachRow(numeric func(column int) bool, visit sheet.Visitor) error {
	t.record.Decimal = t.decimalRule(numeric)
	merged := false
	return t.sheet.RowsAfter(t.row, func(number int, cells []sheet.Cell) error {
		if !t.isData(number, cells) {
			return nil
		}
		if len(cells) > len(t.names) && (t.kind != demandMatrix || slices.ContainsFunc(cells[len(t.names):], isNumeric)) {
			return fmt.Errorf("%d cells under %d column names: a name or a number that contains the separator needs quotes", len(cells), len(t.names))
		}
		if len(cells) > len(t.names) {
			t.warn("the remarks to the right of the matrix were not used")
		}
		cells = append(cells, make([]sheet.Cell, max(0, len(t.names)-len(cells)))...)[:len(t.names)]
		for column := 0; column < len(cells) && !merged; column++ {
			if cells[column].Merged && numeric(column) {
				merged = true
				t.warn("a merged cell gives its value to every cell that it covers, first in row %d under %.40q", number, t.names[column])
			}
		}
		return visit(number, cells)
	})
}

// fields makes the record's fields from the columns. Two that are used may not share a name.
func (t *table) fields(interpret func(name string) *draft.Field, used func(column int, f *draft.Field) bool) error {
	seen := map[string]bool{} // whether the column of that key is used
	t.record.Attributes = make([]draft.Attribute, len(t.names))
	for i, name := range t.names {
		f := &draft.Field{Name: name}
		isFixed := i == t.from || i == t.to || i == t.name
		if !isFixed && name != "" {
			f = interpret(name)
		}
		t.record.Attributes[i].Field = f
		isUsed := isFixed || used(i, f)
		if before, twice := seen[t.keys[i]]; twice && (before || isUsed) && name != "" {
			return fmt.Errorf("row %d: the column %.40q appears twice", t.row, name)
		}
		seen[t.keys[i]] = isUsed
		const listed = 10 // names fit into a warning
		if !isUsed && name != "" && len(t.unused) < listed {
			t.unused = append(t.unused, fmt.Sprintf("%.40q%s", name, t.suggestion(name)))
		}
	}
	t.record.Unitless = !slices.ContainsFunc(t.record.Attributes, func(a draft.Attribute) bool { return a.Qualifies() })
	if len(t.unused) > 0 {
		t.warn("columns that were not used: %s", t.unused)
	}
	return nil
}

func (t *table) suggestion(name string) string {
	if t.kind != linkList {
		return ""
	}
	return text.Suggest(name, draft.TermNames[:])
}

// fill makes a row the record.
func (t *table) fill(cells []sheet.Cell) {
	for i := range cells {
		a := &t.record.Attributes[i]
		*a = attributeOf(a.Field, &cells[i])
	}
}

func attributeOf(f *draft.Field, c *sheet.Cell) draft.Attribute {
	return draft.Attribute{Field: f, Text: c.Text, Unit: c.Unit, Exact: c.Kind == sheet.Number, Fault: c.Fault()}
}

// rate parses the record's value in a column.
func (t *table) rate(a *draft.Attribute) (float64, error) {
	if a.Fault != nil {
		return 0, a.Fault
	}
	return t.Settings.Units.Rate(t.record.Written(a, draft.Rate))
}

// ends returns the nodes that a row names, and adds those that are new.
func (t *table) ends(cells []sheet.Cell) (from, to int, err error) {
	var nodes [2]int
	for end, column := range [2]int{t.from, t.to} {
		cell := &cells[column]
		if cell.Text == "" {
			return 0, 0, errors.New("from or to is empty")
		}
		nodes[end], err = t.Declare(unguard(cell.Text))
		if err := cmp.Or(cell.Fault(), err); err != nil {
			return 0, 0, fmt.Errorf("%.40s: %w", t.names[column], err)
		}
	}
	return nodes[0], nodes[1], nil
}

// isNode reports whether a word names a node of the network, as far as that has been read.
func (t *table) isNode(word string) (found bool) {
	if t.Network == nil {
		_, found = t.FindNode(unguard(word))
	} else {
		_, found = t.Network.Lookup(unguard(word))
	}
	return found
}
