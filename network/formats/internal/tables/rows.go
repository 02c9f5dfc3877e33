package tables

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network/formats/internal/column"
	"example.com/brownfield/network/formats/internal/draft"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
)

var (
	totalName   = regexp.MustCompile(`(?i)^(((grand|sub|row|col|column)[ _-]?)?(totals?|sums?)|all|summe|gesamt|gesamtergebnis|[Σ∑]|(sub)?total .*|.* total):?$`)
	remarkName  = regexp.MustCompile(`(?i)^(notes?|comments?|remarks?|description|source|units?|avg|average|mean|min|max|share|%)\b`)
	endNames    = []string{"from", "to", "source", "target", "destination", "src", "dst"}
	cellError   = regexp.MustCompile(`^#(N/A|NAME\?|[A-Z/0]+!)$`)
	placeholder = regexp.MustCompile(`^([-\p{Pd}−?.…*_/ 〃]+|NULL|null|nan|NaN|\\N|(?i:n/a|n\.a\.|tbd|t\.b\.d\.|<(na|null|none)>|\((blank|empty|none|null)\)))$`)
)

func isTotal(word string) bool { return totalName.MatchString(word) }

// isPlaceholder reports whether a text is surely no name. NA and None may be names.
func isPlaceholder(word string) bool {
	return !strings.ContainsAny(word, "123456789") && (placeholder.MatchString(word) || cellError.MatchString(word))
}

func isEmpty(c sheet.Cell) bool { return c.Text == "" }

func isNumeric(c sheet.Cell) bool {
	if c.Kind != sheet.Text {
		return c.Kind == sheet.Number
	}
	digits, unit := quantity.Split(strings.TrimLeft(c.Text, quantity.CurrencySigns+" "))
	return digits != "" && (unit == "" || isUnit(unit))
}

func isUnit(word string) bool {
	return quantity.IsData(word) || quantity.IsMoney(word) || quantity.IsLength(word)
}

func texts(cells []sheet.Cell) (all []string) {
	for _, cell := range cells {
		all = append(all, cell.Text)
	}
	return all
}

func firstText(cells []sheet.Cell) string {
	return textAt(cells, slices.IndexFunc(cells, func(c sheet.Cell) bool { return c.Text != "" }))
}

func textAt(cells []sheet.Cell, i int) string {
	if i < 0 || i >= len(cells) {
		return ""
	}
	return cells[i].Text
}

func startsComment(word string) bool {
	return len(word) > 0 && strings.IndexByte("#%;", word[0]) >= 0 || strings.HasPrefix(word, "//") || strings.HasPrefix(word, "-- ")
}

// isComment does not take a spreadsheet's error, such as #REF!, for one.
func isComment(cells []sheet.Cell) bool {
	first := firstText(cells)
	return startsComment(first) && !cellError.MatchString(first)
}

func needsGuard(name string) bool {
	name = strings.TrimLeft(name, "'")
	return startsComment(name) || isPlaceholder(name)
}

// guard keeps a name from being read as a formula, a comment or a missing value.
func guard(name string) string {
	if needsGuard(name) {
		return "'" + name
	}
	return text.GuardCell(name)
}

func unguard(cell string) string {
	if strings.HasPrefix(cell, "'") && needsGuard(cell) {
		return cell[1:]
	}
	return text.UnguardCell(cell)
}

// What a row may be that is not data.
const aComment, aRule, aHeader, aRemark = "a comment", "a ruled line", "a repeated header", "remarks"

// whatElse returns "" for a row of data, and otherwise what it is.
func (t *table) whatElse(cells []sheet.Cell) (string, error) {
	const ruleMarks = "-=:+`" // of the lines in and around a table in Markdown
	isText := func(c sheet.Cell) bool { return strings.Trim(c.Text, ruleMarks) != "" }
	names := func(u *column.Use) bool {
		word := textAt(cells, u.Column)
		same := func(name string) bool { return strings.EqualFold(word, name) }
		return (same(u.Name) || slices.ContainsFunc(endNames, same)) && !t.isNode(word)
	}
	first := firstText(cells)
	switch {
	case t.repeatsHeader(cells):
		return aHeader, nil
	case isComment(cells) && (len(cells) == 1 || !t.isHashedName(first)):
		if slices.ContainsFunc(cells, isNumeric) || len(cells) == len(t.Columns) && len(cells) > 1 {
			return "commented out (a name that starts so needs a ' before it)", nil
		}
		return aComment, nil
	case !slices.ContainsFunc(cells, isText):
		return aRule, nil
	case t.kind == column.Matrix:
	case t.to != nil && len(t.In.Nodes) > 0 && names(t.from) && names(t.to) && !slices.ContainsFunc(cells, isNumeric):
		return "", errors.New("the header of another table: give each table a file or a sheet of its own")
	case len(t.Columns) > 1 && t.isRemark(cells):
		return aRemark, nil
	case t.isTotalRow(cells):
		return "totals", nil
	case slices.ContainsFunc(t.row.Uses, func(u *column.Use) bool { return textAt(cells, u.Column) != "" }):
	default:
		return "having nothing in the columns that are read", nil
	}
	return "", nil
}

// leaveOut warns of a row, unless it can hold no data.
func (t *table) leaveOut(what string, cells []sheet.Cell) {
	t.stacked = t.stacked || what == aHeader
	if what == aComment || what == aRule {
		t.Explain("  %v: left out as %s", t.Place, what)
	} else if what == aHeader {
		t.Note(draft.Fate{Noun: "repeated header", Sentence: "left out %s", Advice: "; the rows above and below were read as one table"}, "", firstText(cells))
	} else if what != "" {
		t.skip(what, cells)
	}
}

func (t *table) repeatsHeader(cells []sheet.Cell) bool {
	for i := range cells {
		if !cells[i].Merged && (i >= len(t.Columns) || !strings.EqualFold(cells[i].Text, t.Columns[i].Name)) {
			return false
		}
	}
	return len(cells) > 1 || len(t.Columns) == 1
}

// isRemark reports whether a row is one cell of several words, or a date. One word may be what is left of a row of data.
func (t *table) isRemark(cells []sheet.Cell) bool {
	last := cells[len(cells)-1].Text
	return firstText(cells[:len(cells)-1]) == "" && (strings.Contains(last, " ") || column.IsStamp(last)) && !t.isNode(last)
}

// isTotalRow leaves the flows to dropTotal, since their links have no nodes to tell a name from a total by.
func (t *table) isTotalRow(cells []sheet.Cell) bool {
	addsUp := func(word string) bool { return !t.isNode(word) && isTotal(word) }
	if t.to == nil {
		return t.kind&(column.Nodes|column.Modules) != 0 && addsUp(firstText(cells))
	}
	from, to := textAt(cells, t.from.Column), textAt(cells, t.to.Column)
	switch {
	case t.isNode(from) && t.isNode(to) && from != to:
		return false
	case from == "" || to == "" || from == to || isPlaceholder(from) || isPlaceholder(to):
		return addsUp(firstText(cells)) || addsUp(from) || addsUp(to)
	}
	return addsUp(from) && doubtfulName.MatchString(from) && (addsUp(to) || strings.Contains(to, " ") && quantity.IsNumber(to)) || t.Network != nil && (addsUp(from) || addsUp(to))
}

// hashes is what the table shows about its words that start as comments do.
type hashes struct {
	nodes     map[string]bool // those that rows without a comment name as nodes
	numbering bool            // every row starts with one, in a column that is not of nodes
}

func (t *table) isHashedName(word string) bool {
	if t.hashes == nil {
		ends := t.row.All("from", "to")
		t.hashes = &hashes{map[string]bool{}, t.kind&(column.AnyLink|column.Demands) != 0 && !slices.ContainsFunc(ends, func(u *column.Use) bool { return u.Column == 0 })}
		t.scan(func(_ int, cells []sheet.Cell) bool {
			t.hashes.numbering = false
			for _, u := range ends {
				if name := textAt(cells, u.Column); startsComment(name) {
					t.hashes.nodes[strings.Clone(name)] = true
				}
			}
			return len(t.hashes.nodes) < limit.Nodes
		})
	}
	return t.hashes.numbering || t.hashes.nodes[word] || t.isNode(word)
}
