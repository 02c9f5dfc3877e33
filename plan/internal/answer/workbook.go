package answer

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/olekukonko/tablewriter/pkg/twwarp"
	"github.com/olekukonko/tablewriter/pkg/twwidth"
	"github.com/xuri/excelize/v2"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
)

// Widths, in characters. Longer text wraps.
const (
	padding      = 4 // for indents, bold type and a filter's button
	widestName   = 36
	widestProse  = 66
	portraitPage = 100 // a wider sheet is printed in landscape
)

const (
	textFormat  = "@" // keeps a name from becoming a formula when its cell is edited
	longestText = 255 // Excel may show a longer cell of that format as ####
)

// workbook lays sheets out for the screen and for paper.
type workbook struct {
	file           *excelize.File
	unit, currency string
	sheets         int
	styles         map[look]int
}

func newWorkbook(unit, currency string) *workbook {
	return &workbook{file: excelize.NewFile(), unit: unit, currency: currency, styles: map[look]int{}}
}

// formula is a cell that a spreadsheet computes, with the value for programs that do not.
type formula struct {
	text  string
	value float64
}

// look is how a cell is shown.
type look struct {
	format, align string
	header, total bool
}

// column is the look and the width that all cells of a column share.
type column struct {
	look
	width int
}

func withUnit(name, unit string) string {
	if unit == "" {
		return name
	}
	return name + " (" + unit + ")"
}

func letters(column int) string {
	name, _ := excelize.ColumnNumberToName(column + 1) // no sheet has 16,384 columns
	return name
}

// span names the cells of a column, from 0, in so many rows under the header.
func span(column, rows int) string { return fmt.Sprintf("%s2:%[1]s%d", letters(column), rows+1) }

// add writes a sheet: a list with filters, or else labels and their values.
func (b *workbook) add(s Sheet, list bool) error {
	rows := slices.Concat([][]any{b.header(s, list)}, s.Rows)
	if s.Total != nil && len(s.Rows) > 0 {
		total := slices.Clone(s.Total)
		for c, name := range s.Header {
			if slices.Contains(sumColumns, name) { // SUBTOTAL follows the filters, and stays out of them
				total[c] = formula{"SUBTOTAL(9," + span(c, len(s.Rows)) + ")", total[c].(float64)}
			}
		}
		rows = append(rows, total)
	}
	columns, width := make([]column, len(s.Header)), 0
	for c := range columns {
		columns[c] = newColumn(rows, c, list)
		width += columns[c].width
	}
	if err := b.setUp(s, list, width); err != nil {
		return err
	}
	stream, err := b.file.NewStreamWriter(s.Name)
	if err != nil {
		return err
	}
	err = stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	for c := len(columns) - 1; c >= 0; c-- { // the library lists each before the others, and spreadsheets need them in order
		err = errors.Join(err, stream.SetColWidth(c+1, c+1, float64(columns[c].width)))
	}
	for r := 0; r < len(rows) && err == nil; r++ {
		cells := make([]any, len(columns))
		for c, column := range columns {
			column.header, column.total = r == 0, r > len(s.Rows)
			cell, failed := b.cell(rows[r][c], column.look)
			cells[c], err = cell, errors.Join(err, failed)
		}
		err = errors.Join(err, stream.SetRow(fmt.Sprint("A", r+1), cells, excelize.RowOpts{Height: height(rows[r], columns, list && r == 0)}))
	}
	return errors.Join(err, stream.Flush())
}

// height returns the points that a row needs for its wrapped text, which not every spreadsheet works out.
func height(row []any, columns []column, filters bool) float64 {
	const line, air = 13, 2
	lines := 1
	if filters { // their buttons get a line
		lines = 2
	}
	for c, cell := range row {
		if words, ok := cell.(string); ok && len(words) > columns[c].width-padding {
			room := columns[c].width - padding
			wrapped, _ := twwarp.WrapString(words, room)
			lines = max(lines, len(wrapped), (twwidth.Width(words)+room-1)/room)
		}
	}
	return min(float64(line*lines+air), excelize.MaxRowHeight)
}

func (b *workbook) header(s Sheet, list bool) (header []any) {
	for _, name := range s.Header {
		switch {
		case list && slices.Contains(rateColumns, name):
			name = withUnit(name, b.unit)
		case list && (slices.Contains(sumColumns, name) || name == "unit price"):
			name = withUnit(name, b.currency)
		}
		header = append(header, name)
	}
	return header
}

// setUp makes a sheet that prints one page wide, with its header on every page.
func (b *workbook) setUp(s Sheet, list bool, width int) (err error) {
	const a4, margin = 9, 0.6 // inches
	f, orientation := b.file, "portrait"
	if b.sheets++; b.sheets == 1 {
		err = f.SetSheetName("Sheet1", s.Name)
	} else {
		_, err = f.NewSheet(s.Name)
	}
	if width > portraitPage {
		orientation = "landscape"
	}
	if list && len(s.Rows) > 0 { // first, since it resets the sheet's properties
		err = errors.Join(err, f.AutoFilter(s.Name, fmt.Sprintf("A1:%s%d", letters(len(s.Header)-1), len(s.Rows)+1), nil))
	}
	return errors.Join(err,
		f.SetSheetProps(s.Name, &excelize.SheetPropsOptions{FitToPage: new(true)}),
		f.SetPageLayout(s.Name, &excelize.PageLayoutOptions{Size: new(a4), Orientation: &orientation, FitToWidth: new(1), FitToHeight: new(0)}),
		f.SetPageMargins(s.Name, &excelize.PageLayoutMarginsOptions{
			Left: new(margin), Right: new(margin), Top: new(1.5 * margin), Bottom: new(1.5 * margin), Header: new(margin), Footer: new(margin),
		}),
		f.SetHeaderFooter(s.Name, &excelize.HeaderFooterOptions{OddHeader: "&L&B&A", OddFooter: "&RPage &P of &N"}),
		f.SetDefinedName(&excelize.DefinedName{Name: "_xlnm.Print_Titles", RefersTo: "'" + s.Name + "'!$1:$1", Scope: s.Name}))
}

// newColumn gives all numbers of a column the same decimals: none, two, or enough for the smallest.
func newColumn(rows [][]any, c int, list bool) column {
	const mostDecimals = 8
	col, decimals, largest, widest := column{look: look{align: "left"}}, 0, 0.0, widestProse
	for _, word := range strings.Fields(rows[0][c].(string)) { // a header wraps
		col.width = max(col.width, twwidth.Width(word))
	}
	for _, row := range rows[1:] {
		value := row[c]
		if sum, ok := value.(formula); ok {
			value = sum.value
		}
		switch v := value.(type) {
		case string:
			col.width = max(col.width, twwidth.Width(v))
			continue
		case Share:
			col.format, largest = "0%", 1e3
		case float64:
			if largest = max(largest, v); math.Abs(v-math.Round(v)) > 1e-9*v {
				decimals = max(decimals, 2, min(mostDecimals, 1-int(math.Floor(math.Log10(v)))))
			}
			col.format = strings.TrimSuffix("#,##0."+strings.Repeat("0", decimals), ".")
		}
		if list {
			col.align = "right"
		}
	}
	if list {
		widest = widestName
	}
	digits := len(table.Fixed(largest, 0))
	col.width = max(min(col.width, widest), digits+digits/3+1+decimals) + padding
	return col
}

func (b *workbook) cell(value any, l look) (cell excelize.Cell, err error) {
	switch v := value.(type) {
	case string:
		cell.Value, l.format = text.Printable(v), textFormat
		if len(v) > longestText {
			l.format = "General"
		}
	case Share:
		cell.Value = float64(v)
	case formula:
		cell.Formula, cell.Value = v.text, v.value
	default:
		cell.Value = v
	}
	if _, known := b.styles[l]; !known {
		b.styles[l], err = b.file.NewStyle(l.style())
	}
	cell.StyleID = b.styles[l]
	return cell, err
}

func (l look) style() *excelize.Style {
	style := &excelize.Style{
		Font:      &excelize.Font{Family: "Arial", Size: 10, Bold: l.header || l.total},
		Alignment: &excelize.Alignment{Horizontal: l.align, Vertical: "top", WrapText: true},
		Border:    []excelize.Border{{Type: "bottom", Color: "DDE3EA", Style: 1}},
	}
	if l.align == "left" {
		style.Alignment.Indent = 1
	}
	if l.format != "" {
		style.CustomNumFmt = &l.format
	}
	if l.header || l.total {
		style.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E4EAF2"}}
	}
	return style
}
