package tables

import (
	"strings"

	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/sheet"
)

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
