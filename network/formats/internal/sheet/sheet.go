// Package sheet is rows of cells, as a CSV file or a worksheet has them. It gives them no meaning.
package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/source"
)

// Cell is the content of one cell.
type Cell struct {
	Text   string // trimmed; a date is in ISO form
	Kind   Kind
	Unit   string // the words that a number is displayed with
	Merged bool   // the value is that of the first cell of its merged range
	Beside bool   // and that cell is further left
}

// Kind says how a workbook stores a cell.
type Kind uint8

// The kinds.
const (
	Text Kind = iota
	Number
	Date
	Formula // one that has no stored value
	Error   // such as #DIV/0!
)

// Fault returns why the cell can be neither a number nor a name, or nil.
func (c *Cell) Fault() error {
	switch c.Kind {
	case Date:
		return fmt.Errorf("the cell is a date or a time, %s: a spreadsheet may have made it from a number such as 1.5; format it as a number and type it again", c.Text)
	case Formula:
		return fmt.Errorf("the formula %.60s has no stored value: open the workbook in a spreadsheet and save it, or write the value", c.Text)
	case Error:
		return fmt.Errorf("the cell holds the error %.20s", c.Text)
	}
	return nil
}

// Trim removes the spaces and the invisible marks around a cell's text.
func Trim(s string) string {
	s = strings.TrimSpace(s)
	if s != "" && (s[0] >= utf8.RuneSelf || s[len(s)-1] >= utf8.RuneSelf) {
		return strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	}
	return s
}

// Visitor is given the number and the cells of a row. The cells are its own only during the call.
type Visitor func(row int, cells []Cell) error

// Sheet is a table that can be read more than once.
type Sheet struct {
	Name    string
	Hidden  bool
	Between string // what joins the cells of a title again
	Spaced  bool   // spaces separate the cells
	Pointy  bool   // a program is likely to have written its numbers, with decimal points

	// Rows visits each row until that returns an error.
	Rows func(visit Visitor) error
	// Marked is told of the rows that are struck through, and so not visited, or hidden. It may be nil.
	Marked func(row int, struck bool, cells []Cell)
}

// ErrStop ends a reading, and is not reported.
var ErrStop = errors.New("stop")

// RowsAfter visits the rows below a line, without their empty last cells and but for blank ones. It adds the row to errors.
func (s *Sheet) RowsAfter(line int, visit Visitor) error {
	err := s.Rows(func(row int, cells []Cell) error {
		for len(cells) > 0 && cells[len(cells)-1].Text == "" {
			cells = cells[:len(cells)-1]
		}
		if row <= line || len(cells) == 0 {
			return nil
		}
		if err := visit(row, cells); err != nil {
			return fmt.Errorf("row %d: %w", row, err)
		}
		return nil
	})
	if errors.Is(err, ErrStop) {
		return nil
	}
	return err
}

// CSV returns the sheet that a text is with that separator. A space stands for any run of spaces and tabs.
func CSV(t *source.Text, separator rune) *Sheet {
	s := &Sheet{Between: string(separator), Spaced: separator == ' ', Pointy: separator == ',' || separator == ' '}
	s.Rows = func(visit Visitor) error {
		var text io.Reader = t.Buffered()
		if s.Spaced {
			text = source.Replace(text, '\t', ' ')
		}
		input := &limit.Reader{Reader: text, What: "a row"}
		r := csv.NewReader(input)
		r.Comma = separator
		r.FieldsPerRecord = -1
		r.ReuseRecord = true
		r.TrimLeadingSpace = separator != '\t'
		for cells := []Cell(nil); ; {
			input.Reset()
			fields, err := r.Read()
			if errors.Is(err, io.EOF) {
				return nil
			} else if err != nil {
				return err
			}
			row, _ := r.FieldPos(0)
			if len(fields) > limit.Columns {
				return fmt.Errorf("row %d: %w", row, limit.Exceeded("columns", limit.Columns))
			}
			cells = cells[:0]
			for _, field := range fields {
				if last := len(cells) - 1; s.Spaced && last >= 0 && continues(cells[last].Text, field) {
					cells[last].Text += " " + field
				} else {
					cells = append(cells, Cell{Text: Trim(field)})
				}
			}
			if err := visit(row, cells); err != nil {
				return err
			}
		}
	}
	return s
}

// continues reports whether a word belongs to the cell before it, as in "10 Gbps", "existing (Gbps)" and "# from".
func continues(cell, word string) bool {
	const longest = 100 // bytes of a cell that is put together so
	isUnit := len(word) > len("GE") && quantity.IsNumber(cell) && !quantity.IsNumber(word) && quantity.IsData(word)
	return word != "" && len(cell) < longest && (cell == "#" || word[0] == '(' || word[0] == '[' || isUnit)
}
