package tables

import (
	"regexp"
	"slices"
	"strings"

	"example.com/brownfield/internal/text"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/tables/internal/sheet"
)

var (
	totalName        = regexp.MustCompile(`(?i)^(((grand|sub|row|col|column)[ _-]?)?(totals?|sums?)|all|summe|gesamt|gesamtergebnis|[Σ∑]|total .*|.* total):?$`)
	spreadsheetError = regexp.MustCompile(`^#(N/A|NAME\?|[A-Z/0]+!)$`)
	remarkName       = regexp.MustCompile(`(?i)^(notes?|comments?|remarks?|description|source|units?|avg|average|mean|min|max|share|%)\b`)
)

func isTotal(word string) bool { return totalName.MatchString(word) }

func isNumeric(c sheet.Cell) bool {
	if c.Kind != sheet.Text {
		return c.Kind == sheet.Number
	}
	digits, unit := quantity.Split(strings.TrimLeft(c.Text, quantity.CurrencySigns+" "))
	return digits != "" && (unit == "" || quantity.IsData(unit) || quantity.IsMoney(unit) || quantity.IsLength(unit))
}

func firstText(cells []sheet.Cell) string {
	for i := range cells {
		if cells[i].Text != "" {
			return cells[i].Text
		}
	}
	return ""
}

func startsComment(word string) bool {
	return len(word) > 0 && strings.IndexByte("#%;", word[0]) >= 0 || strings.HasPrefix(word, "//") || strings.HasPrefix(word, "-- ")
}

// isComment does not take a spreadsheet's error, such as #REF!, for one.
func isComment(cells []sheet.Cell) bool {
	first := firstText(cells)
	return startsComment(first) && !spreadsheetError.MatchString(first)
}

// guard keeps a name from being read as a formula or as a comment.
func guard(name string) string {
	if startsComment(strings.TrimLeft(name, "'")) {
		return "'" + name
	}
	return text.GuardCell(name)
}

func unguard(cell string) string {
	if strings.HasPrefix(cell, "'") && startsComment(strings.TrimLeft(cell, "'")) {
		return cell[1:]
	}
	return text.UnguardCell(cell)
}

// isData tells a row of the table from comments, rules, headings, repeated headers and totals.
func (t *table) isData(number int, cells []sheet.Cell) bool {
	first := firstText(cells)
	switch {
	case isComment(cells) && (len(cells) == 1 || !t.isHashedName(first)):
		if slices.ContainsFunc(cells, isNumeric) || len(cells) == len(t.names) && len(cells) > 1 {
			t.skip("commented out (a name that starts so needs a ' before it)", number, cells)
		}
	case strings.Trim(first, ruleMarks) == "" && isRule(cells), t.repeatsHeader(cells):
	case t.kind == demandMatrix:
		return true
	case len(t.names) > 1 && first == cells[len(cells)-1].Text && t.isRemark(cells):
		t.skip("remarks", number, cells)
	case t.isTotalRow(cells):
		t.skip("totals", number, cells)
	default:
		return true
	}
	return false
}

// ruleMarks are what the lines in and around a table in Markdown consist of.
const ruleMarks = "-=:+`"

func isRule(cells []sheet.Cell) bool {
	return !slices.ContainsFunc(cells, func(c sheet.Cell) bool { return strings.Trim(c.Text, ruleMarks) != "" })
}

func (t *table) repeatsHeader(cells []sheet.Cell) bool {
	for i := range cells {
		if !cells[i].Merged && (i >= len(t.names) || cells[i].Text != t.names[i]) {
			return false
		}
	}
	return true
}

// isRemark reports whether a row is one cell of several words. One word may be what is left of a row of data.
func (t *table) isRemark(cells []sheet.Cell) bool {
	last := cells[len(cells)-1].Text
	alone := !slices.ContainsFunc(cells[:len(cells)-1], func(c sheet.Cell) bool { return c.Text != "" })
	return alone && strings.Contains(last, " ") && !t.isNode(last)
}

func (t *table) isTotalRow(cells []sheet.Cell) bool {
	if t.from < 0 || t.to < 0 {
		return false
	}
	word := func(column int) string {
		if column >= len(cells) {
			return ""
		}
		return cells[column].Text
	}
	addsUp := func(word string) bool { return !t.isNode(word) && isTotal(word) }
	from, to := word(t.from), word(t.to)
	if from == "" || to == "" || from == to {
		return addsUp(firstText(cells))
	}
	return t.kind == demandList && t.Network != nil && (addsUp(from) || addsUp(to))
}

// hashes is what the table shows about its words that start as comments do.
type hashes struct {
	nodes     map[string]bool // those that rows without a comment name as nodes
	numbering bool            // every row starts with one, in a column that is not of nodes
}

func (t *table) isHashedName(word string) bool {
	if t.hashes == nil {
		t.hashes = t.findHashes()
	}
	return t.hashes.numbering || t.hashes.nodes[word] || t.isNode(word)
}

func (t *table) findHashes() *hashes {
	found := &hashes{nodes: map[string]bool{}, numbering: t.from != 0 && t.to != 0 && t.kind != moduleList}
	_ = t.sheet.RowsAfter(t.row, func(_ int, cells []sheet.Cell) error { // reading the table reports any error
		if isComment(cells) {
			return nil
		}
		found.numbering = false
		for _, column := range [2]int{t.from, t.to} {
			if column >= 0 && column < len(cells) && startsComment(cells[column].Text) && len(found.nodes) < limit.Nodes {
				found.nodes[strings.Clone(cells[column].Text)] = true
			}
		}
		return nil
	})
	return found
}
