package answer

import (
	"errors"
	"io"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"example.com/brownfield/internal/table"
	"example.com/brownfield/internal/text"
)

// Column widths, in characters.
const (
	narrowest = 10
	widest    = 110
)

// WriteWorkbook writes the bill of materials as an xlsx file. Text is stored as
// text, whatever it starts with, and numbers as numbers.
func (a *Answer) WriteWorkbook(w io.Writer) error {
	book := &workbook{file: excelize.NewFile(), styles: map[look]int{}}
	defer book.file.Close()
	sheets := []Sheet{a.summarySheet(), a.ByItem(), a.ByYear(table.Amount), a.ByLink(), a.networkSheet()}
	if err := book.file.SetSheetName("Sheet1", sheets[0].Name); err != nil {
		return err
	}
	for _, s := range sheets {
		if err := book.add(s); err != nil {
			return err
		}
	}
	return book.file.Write(w)
}

func (a *Answer) summarySheet() Sheet {
	s := Sheet{Name: "Summary", Header: []string{"plan for", a.Subject()}}
	cost := "cost"
	if a.Discounted() {
		cost = "cost, in present value"
	}
	s.add(nil, cost, a.Total.Cost)
	s.add(nil, "proof", a.Proof())
	s.add(nil, "saving", a.Baseline.Saving(&a.Total))
	s.add(nil, "to buy", a.toBuy())
	for _, assumed := range a.Assumptions() {
		s.add(nil, assumed.Topic, assumed.Text)
	}
	for _, remark := range a.Remarks {
		s.add(nil, "remark", remark)
	}
	return s
}

// networkSheet has every link in every year, whether or not it grows.
func (a *Answer) networkSheet() Sheet {
	_, size := a.Scale()
	s := Sheet{Name: "Network", Header: slices.Concat([]string{"year"}, nameHeader(a.First()), []string{"existing", "added", "capacity", "load", "utilization"})}
	for year, d := range a.Years {
		for i := range d.Instance.Links {
			s.add(append([]any{year + 1}, names(d.Instance, i)...),
				d.Instance.Links[i].Owned()/size, d.Added(i)/size, d.Capacity(i)/size, d.Load(i)/size, Share(d.Utilization(i)))
		}
	}
	return s
}

type workbook struct {
	file   *excelize.File
	styles map[look]int
}

// look is how a cell is shown.
type look struct {
	format int
	bold   bool
}

// Number formats that every spreadsheet has built in.
const (
	generalFormat = 0
	wholeFormat   = 3 // 1,234
	centsFormat   = 4 // 1,234.50
	percentFormat = 9
	textFormat    = 49
)

func (b *workbook) add(s Sheet) error {
	if _, err := b.file.NewSheet(s.Name); err != nil {
		return err
	}
	stream, err := b.file.NewStreamWriter(s.Name)
	if err != nil {
		return err
	}
	header := make([]any, len(s.Header))
	for c, name := range s.Header {
		header[c] = name
	}
	rows := slices.Concat([][]any{header}, s.Rows)
	if s.Total != nil {
		rows = append(rows, s.Total)
	}
	err = stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
	for c, width := range widths(rows) {
		err = errors.Join(err, stream.SetColWidth(c+1, c+1, float64(width)))
	}
	for r := 0; r < len(rows) && err == nil; r++ {
		err = b.addRow(stream, r+1, rows[r], r == 0 || r > len(s.Rows))
	}
	return errors.Join(err, stream.Flush())
}

func widths(rows [][]any) []int {
	const padding = 4 // for separators and bold type
	widths := slices.Repeat([]int{narrowest}, len(rows[0]))
	for _, row := range rows {
		for c, cell := range Cells(row, table.Amount) {
			widths[c] = min(max(widths[c], utf8.RuneCountInString(cell)+padding), widest)
		}
	}
	return widths
}

func (b *workbook) addRow(stream *excelize.StreamWriter, number int, row []any, bold bool) error {
	cells := make([]any, len(row))
	for c, value := range row {
		format := generalFormat
		switch v := value.(type) {
		case string:
			value, format = text.Printable(v), textFormat
		case Share:
			value, format = float64(v), percentFormat
		case float64:
			if v == math.Trunc(v) {
				format = wholeFormat
			} else if v > 1 {
				format = centsFormat
			}
		}
		style, err := b.style(look{format: format, bold: bold})
		if err != nil {
			return err
		}
		cells[c] = excelize.Cell{StyleID: style, Value: value}
	}
	start, err := excelize.CoordinatesToCellName(1, number)
	if err != nil {
		return err
	}
	return stream.SetRow(start, cells)
}

func (b *workbook) style(l look) (id int, err error) {
	id, known := b.styles[l]
	if !known {
		id, err = b.file.NewStyle(&excelize.Style{NumFmt: l.format, Font: &excelize.Font{Bold: l.bold}})
		b.styles[l] = id
	}
	return id, err
}
