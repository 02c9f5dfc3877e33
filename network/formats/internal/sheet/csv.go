package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"

	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/quantity"
	"example.com/brownfield/network/formats/internal/source"
)

// CSV returns the sheet that a text is with that separator. A space stands for any run of spaces and tabs.
func CSV(t *source.Text, separator rune) *Sheet {
	s := &Sheet{Between: string(separator), Spaced: separator == ' ', Pointy: separator == ',' || separator == ' '}
	s.Rows = func(visit Visitor) error {
		var text io.Reader = t.Buffered()
		if s.Spaced {
			text = source.Replace(text, '\t', ' ')
		}
		input := limit.NewReader(text, "a row")
		r := csv.NewReader(input)
		r.Comma = separator
		r.FieldsPerRecord = -1
		r.ReuseRecord = true
		r.TrimLeadingSpace = separator != '\t'
		return s.visitRecords(r, input, visit)
	}
	return s
}

func (s *Sheet) visitRecords(r *csv.Reader, input *limit.Reader, visit Visitor) error {
	var cells []Cell
	for {
		input.Reset()
		fields, err := r.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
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

// continues reports whether a word belongs to the cell before it, as in "10 Gbps", "existing (Gbps)" and "# from".
func continues(cell, word string) bool {
	const longest = 100 // bytes of a cell that is put together so
	isUnit := len(word) > len("GE") && quantity.IsNumber(cell) && !quantity.IsNumber(word) && quantity.IsData(word)
	return word != "" && len(cell) < longest && (cell == "#" || word[0] == '(' || word[0] == '[' || isUnit)
}
