// Package tables reads links, demands, nodes and modules from CSV files and
// workbooks as people keep them, and writes CSV. It finds a table's header, has
// the package column decide what that means, and reads the rows by the decision.
package tables

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
)

// table reads the rows below a header into a draft.
type table struct {
	*draft.Draft
	*header
	row column.Row // the one that is being read, and the layout

	from, to, name *column.Use // nil where the table has none
	hashes         *hashes     // nil until a row starts with #
	stacked        bool        // the header has come again
}

var kindNames = map[column.Kind]string{
	column.Links: "a list of links", column.Flows: "a list of links with their flows", column.Circuits: "a list of circuit groups",
	column.Demands: "a list of demands", column.Matrix: "a matrix of demands", column.Nodes: "a list of nodes", column.Modules: "a list of modules",
	column.Groups: "a list of risk groups", column.Routes: "a list of routes",
}

// readTable decides what the columns mean, and then reads the rows.
func readTable(d *draft.Draft, h *header) error {
	t := &table{Draft: d, header: h}
	defer func() { d.Report(); d.About = "" }()
	d.About = map[draft.Role]string{draft.ForDemands: "demands: ", draft.ForNodes: "nodes: ", draft.ForModules: "modules: "}[d.Role]
	if h.sheet.Name != "" {
		d.About = fmt.Sprintf("sheet %.80q: ", h.sheet.Name)
	}
	if err := t.decide(); err != nil {
		return fmt.Errorf("row %d: %w", h.line, err)
	}
	switch h.kind {
	case column.Matrix:
		return t.readMatrix()
	case column.Demands:
		return t.readDemands()
	case column.Nodes:
		return t.readNodes()
	case column.Modules:
		return t.readModules()
	case column.Groups:
		return t.readGroups()
	case column.Routes:
		return t.readRoutes()
	}
	return t.readLinks()
}

func (t *table) decide() (err error) {
	content := column.Content{Values: t.values, Foreign: t.isAside}
	if t.kind == column.Nodes {
		content.Foreign = t.namesFewerNodes()
	}
	if t.kind == column.Matrix {
		t.row.Layout, err = t.DecideMatrix(t.side, content)
	} else {
		t.row.Layout, err = t.Decide(t.kind, content)
	}
	where := fmt.Sprint("under the header in row ", t.line)
	if t.line == 0 {
		where = "without a header"
		t.Warn("the list has no header, so its columns were read as %s", strings.Join(append([]string{"from", "to"}, t.row.Others()...), ","))
	}
	t.Adopt(t.row.Layout, kindNames[t.kind]+", "+where)
	t.from, t.to, t.name = t.row.Use("from"), t.row.Use("to"), t.row.Use("name")
	for _, r := range t.above {
		t.Place = draft.Place{Noun: "row", Number: r.number}
		if isFull := len(r.cells) == len(t.Columns) && !slices.ContainsFunc(r.cells, isEmpty); isFull && len(r.cells) > 1 && !isComment(r.cells) {
			t.skip("standing above the header", r.cells)
		} else {
			t.Explain("  %v: left out as a title: %.40q", t.Place, firstText(r.cells))
		}
	}
	return err
}

// scan looks ahead at the rows that are not comments, until visit returns false. Reading the table reports any error.
func (t *table) scan(visit func(number int, cells []sheet.Cell) (more bool)) {
	defer func(marked func(int, bool, []sheet.Cell)) { t.sheet.Marked = marked }(t.sheet.Marked)
	t.sheet.Marked = nil
	_ = t.sheet.RowsAfter(t.last, func(number int, cells []sheet.Cell) error {
		if isComment(cells) || visit(number, cells) {
			return nil
		}
		return sheet.ErrStop
	})
}

// values returns the first different values of a column.
func (t *table) values(i int) (values []string) {
	const mostScans = 64 // of the whole table; further columns are judged by their first rows
	t.scans++
	t.scan(func(number int, cells []sheet.Cell) bool {
		if value := textAt(cells, i); !slices.Contains(values, value) && !quantity.IsMissing(value) && value != t.Columns[i].Name {
			values = append(values, strings.Clone(value))
		}
		return len(values) < column.MostValues && (t.scans <= mostScans || number < t.last+column.MostValues)
	})
	return values
}

// skip notes a row that is not data.
func (t *table) skip(what string, cells []sheet.Cell) {
	t.Note(draft.Fate{Noun: "row", Sentence: "left out %s as " + what}, "", firstText(cells))
}

// eachRow visits the rows of data that are in service, each as t.row.
func (t *table) eachRow(visit func() error) error {
	t.row.Decimal = t.decimalRule()
	t.sheet.Marked = func(number int, struck bool, cells []sheet.Cell) {
		if t.Place.Number = number; struck {
			t.skip("struck-through", cells)
		} else if number > t.last {
			t.Note(draft.Fate{Noun: "hidden row", Sentence: "read %s too"}, "", firstText(cells))
		}
	}
	t.Place.Noun = "row"
	return t.sheet.RowsAfter(t.last, func(number int, cells []sheet.Cell) error {
		t.Place.Number = number
		if what, err := t.whatElse(cells); what != "" || err != nil {
			t.leaveOut(what, cells)
			return err
		}
		if err := t.fill(cells); err != nil || !t.InService(&t.row) {
			return err
		}
		return visit()
	})
}

// fill makes the cells t.row. Only in a text can cells beyond the header mean that the others have shifted.
func (t *table) fill(cells []sheet.Cell) error {
	width := len(t.Columns)
	if beyond := cells[min(width, len(cells)):]; len(beyond) > 0 {
		gap := slices.IndexFunc(t.Columns[1:], func(c column.Column) bool { return c.Name == "" }) + 1 // before a side table
		usedBeyond := slices.ContainsFunc(t.row.Uses, func(u *column.Use) bool { return u.Column > gap })
		if t.kind == column.Matrix && slices.ContainsFunc(beyond, isNumeric) || t.kind != column.Matrix && t.sheet.Name == "" && (gap == 0 || cells[gap].Text != "" || usedBeyond) {
			return fmt.Errorf("%d cells under %d column names: a name or a number that contains the separator needs quotes", len(cells), width)
		}
		t.Note(draft.Fate{Noun: "remark", Sentence: "left out %s to the right of the table"}, "", firstText(beyond))
	}
	t.row.Cells = append(cells, make([]sheet.Cell, max(0, width-len(cells)))...)[:width]
	for _, u := range t.row.Uses {
		if cell := t.row.Cell(u); cell.Merged && u.IsNumber() {
			t.Note(draft.Fate{Noun: "cell", Sentence: "gave %s the value of the merged range"}, u.Name, cell.Text)
		}
	}
	return nil
}

// at names the column in an error.
func at(u *column.Use, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%.40s: %w", u.Name, err)
}

// ends returns the nodes that the row names, and adds those that are new.
func (t *table) ends() (from, to int, err error) {
	var nodes [2]int
	for end, u := range [2]*column.Use{t.from, t.to} {
		cell, known := t.row.Cell(u), false
		nodes[end], known = t.FindNode(unguard(cell.Text))
		switch {
		case cell.Text == "":
			return 0, 0, errors.New("from or to is empty")
		case known || cell.Kind > sheet.Number:
		case t.isBlank(cell.Text) && !t.isNode(cell.Text):
			err = fmt.Errorf("%.40q stands for a missing value, not for a node: fill it in, or write '%.40[1]s if it is a name", cell.Text)
		case isPlaceholder(cell.Text) && t.Network == nil:
			t.Warn("%.40q was read as the name of a node; if it is none, fill it in, and otherwise write '%.40[1]s", cell.Text)
			fallthrough
		default:
			nodes[end], err = t.Declare(unguard(cell.Text))
		}
		if err := cmp.Or(cell.Fault(), err); err != nil {
			return 0, 0, at(u, err)
		}
	}
	return nodes[0], nodes[1], nil
}

// isBlank reports whether a placeholder is one. Releases wrote such names as ? and TBD without a guard, in tables with these columns.
func (t *table) isBlank(word string) bool {
	return isPlaceholder(word) && (strings.ContainsAny(word, "#-–—") || t.line != 1 || t.sheet.Between != "," || t.row.Unused ||
		!strings.Contains(strings.Join(t.row.Others(), ","), "existing,existing_cost,new_cost"))
}

// isNode reports whether a word names a node of the network, as far as that has been read.
func (t *table) isNode(word string) bool {
	if t.Network != nil {
		return t.knows(word)
	}
	_, found := t.FindNode(unguard(word))
	return found
}

// decimalRule settles numbers such as 1,234: by the flag, or by the other
// texts in the sheet, or, where programs write it, as they do.
func (t *table) decimalRule() quantity.Decimal {
	var marks map[byte]bool
	return func(digits string) byte {
		if flag := t.Settings.Decimal; flag != "" {
			return map[string]byte{"point": '.', "comma": ','}[flag]
		}
		if marks == nil {
			marks = t.decimalMarks()
		}
		switch {
		case marks['.'] && !marks[',']:
			return '.'
		case marks[','] && !marks['.']:
			return ','
		case t.sheet.Pointy && !marks[',']:
			return quantity.PointOnly(digits)
		}
		return 0
	}
}

// decimalMarks returns those that the texts show beyond doubt. How a workbook stores a number says nothing of how its texts were typed.
func (t *table) decimalMarks() map[byte]bool {
	marks := map[byte]bool{}
	t.scan(func(_ int, cells []sheet.Cell) bool {
		for _, u := range t.row.Uses {
			if u.IsNumber() && u.Column < len(cells) && cells[u.Column].Kind == sheet.Text {
				digits, _ := quantity.Split(strings.TrimLeft(cells[u.Column].Text, quantity.CurrencySigns+" "))
				marks[quantity.DecimalMark(digits)] = true
			}
		}
		return true
	})
	return marks
}
