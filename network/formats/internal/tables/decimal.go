package tables

import (
	"strings"

	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/tables/internal/sheet"
)

// decimalRule settles numbers such as 1,234: by the flag, or by the other
// texts in the sheet, or, where programs write it, as they do.
func (t *table) decimalRule(numeric func(column int) bool) quantity.Decimal {
	var marks map[byte]bool
	return func(digits string) byte {
		if flag := t.Settings.Decimal; flag != "" {
			return map[string]byte{"point": '.', "comma": ','}[flag]
		}
		if marks == nil {
			marks = t.decimalMarks(numeric)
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
func (t *table) decimalMarks(numeric func(column int) bool) map[byte]bool {
	marks := map[byte]bool{}
	_ = t.sheet.RowsAfter(t.row, func(_ int, cells []sheet.Cell) error { // reading the table reports any error
		for i, cell := range cells[:min(len(cells), len(t.names))] {
			if cell.Kind == sheet.Text && numeric(i) && !isComment(cells) {
				digits, _ := quantity.Split(strings.TrimLeft(cell.Text, quantity.CurrencySigns+" "))
				marks[quantity.DecimalMark(digits)] = true
			}
		}
		return nil
	})
	return marks
}
