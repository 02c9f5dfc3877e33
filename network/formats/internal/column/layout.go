package column

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"

	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
)

// Layout is what a table's columns mean.
type Layout struct {
	Kind      Kind
	Uses      []*Use
	Unused    bool     // some column has no role, and no flag says so
	Capacity  string   // the name of such a column that looks like a capacity
	NoLengths error    // why the lengths cannot be read, should they be needed
	Warnings  []string // of what the decision has assumed

	columns  []Column
	why      []string // by column: why it is not used, if there is more to say than that its name is unknown
	statuses []string
}

// Use is a column in one role.
type Use struct {
	Role   string
	Column int
	Name   string
	Rank   Rank
	Why    string
	Unit   string // from its name or a title

	measure         quantity.Measure
	bracket, titled bool  // where Unit stood
	unitColumns     []int // the first that has a value counts
	verdicts        map[string]Verdict
}

// IsNumber reports whether the column holds numbers.
func (u *Use) IsNumber() bool { return u.measure != quantity.Words }

// All returns the columns that have one of the roles.
func (l *Layout) All(roles ...string) []*Use {
	return slices.DeleteFunc(slices.Clone(l.Uses), func(u *Use) bool { return !slices.Contains(roles, u.Role) })
}

// Others returns the names of the first few columns but those of the ends.
func (l *Layout) Others() (names []string) {
	const listed = 20 // names fit into a message
	ends := l.All("from", "to")
	for i, c := range l.columns {
		if len(names) < listed && c.Name != "" && !slices.ContainsFunc(ends, func(u *Use) bool { return u.Column == i }) {
			names = append(names, c.Name)
		}
	}
	return names
}

// Use returns the first column that has a role, or nil.
func (l *Layout) Use(role string) *Use {
	if i := slices.IndexFunc(l.Uses, func(u *Use) bool { return u.Role == role }); i >= 0 {
		return l.Uses[i]
	}
	return nil
}

// String has a line for each column: its role, its unit, and why.
func (l *Layout) String() string {
	var out strings.Builder
	lines := make([]string, len(l.columns))
	for _, u := range l.Uses {
		lines[u.Column] += fmt.Sprintf("  %.60q\t%s\t%s\t%s\n", u.Name, u.Role, l.describeUnit(u), u.Why)
	}
	w := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	fmt.Fprint(w, "  column\trole\tunit\twhy\n")
	for i, c := range l.columns {
		fmt.Fprint(w, cmp.Or(lines[i], fmt.Sprintf("  %.60q\tnot used\t\t%s\n", c.Name, cmp.Or(l.why[i], "its name gives it no role here"))))
	}
	_ = w.Flush() // a builder cannot fail
	return strings.TrimSuffix(out.String(), "\n")
}

func (l *Layout) describeUnit(u *Use) string {
	var sources []string
	for _, i := range u.unitColumns {
		sources = append(sources, fmt.Sprintf("in %.40q", l.columns[i].Name))
	}
	switch {
	case u.titled:
		sources = append(sources, u.Unit+", from the title")
	case u.Unit != "":
		sources = append(sources, strings.Join(strings.Fields(u.Unit), " "))
	case len(sources) == 0 && u.IsNumber():
		return "none is stated"
	}
	return strings.Join(sources, ", or else ")
}

// Row is the cells of one row, or the attributes of one edge, and what they mean.
type Row struct {
	*Layout
	Cells   []sheet.Cell
	Decimal quantity.Decimal
}

// Cell returns the row's cell in a column.
func (r *Row) Cell(u *Use) *sheet.Cell { return &r.Cells[u.Column] }

func decimalPoint(string) byte { return '.' }

// Written returns a cell's number, with the units that the table states for it.
func (r *Row) Written(u *Use) quantity.Written {
	cell := r.Cell(u)
	w := quantity.Written{Text: cell.Text, Above: u.Unit, Bracket: u.bracket, Decimal: r.Decimal, Fault: cell.Fault()}
	if cell.Kind == sheet.Number {
		w.Decimal = decimalPoint
	}
	if cell.Unit != "" && u.measure.Is(cell.Unit) {
		w.Beside = cell.Unit
	}
	for _, i := range u.unitColumns {
		if unit := r.Cells[i].Text; !quantity.IsMissing(unit) && !isBare(unit) {
			w.Beside = unit
			break
		}
	}
	return w
}
