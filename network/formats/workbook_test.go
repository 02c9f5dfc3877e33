package formats

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// tab is a worksheet, and what is done to it once its rows are in.
type tab struct {
	name string
	rows [][]any
	edit func(book *excelize.File, name string) error
}

func workbook(t testing.TB, tabs ...tab) string {
	book := excelize.NewFile()
	for _, tab := range tabs {
		_, err := book.NewSheet(tab.name)
		for r := 0; r < len(tab.rows) && err == nil; r++ {
			err = book.SetSheetRow(tab.name, fmt.Sprint("A", r+1), &tab.rows[r])
		}
		if err == nil && tab.edit != nil {
			err = tab.edit(book, tab.name)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	saved, err := book.WriteToBuffer()
	if err != nil {
		t.Fatal(err)
	}
	return saved.String()
}

func styled(cell, last string, style *excelize.Style) func(*excelize.File, string) error {
	return func(book *excelize.File, name string) error {
		id, err := book.NewStyle(style)
		if err != nil {
			return err
		}
		return book.SetCellStyle(name, cell, last, id)
	}
}

func merged(ranges ...string) func(*excelize.File, string) error {
	return func(book *excelize.File, name string) (err error) {
		for i := 0; i < len(ranges) && err == nil; i += 2 {
			err = book.MergeCell(name, ranges[i], ranges[i+1])
		}
		return err
	}
}

var linksTab = tab{name: "Tab 1", rows: [][]any{{"from", "to", "existing", "existing_cost", "new_cost"}, {"A", "B", 1, 2, 3}}}

func TestAWorkbookMayHoldLinksAndDemands(t *testing.T) {
	book := workbook(t, tab{name: "Tab 0", rows: [][]any{{nil, "A", "B"}, {"A", nil, 2}, {"B"}}}, linksTab)
	reads(t, book, Options{}, "A–B [2 3][1]; A→B 2", "read as traffic")
	reads(t, "from,to,existing,new_cost\nB,A,0,1\n", Options{Demands: scratch(t, book)}, "B–A [1][]; A→B 2")
}

func TestSheetsAreChosenByWhatTheySay(t *testing.T) {
	matrix := func(name, corner string, v float64) tab {
		return tab{name: name, rows: [][]any{{corner, "A", "B"}, {"A", 0, v}, {"B", 0, 0}}}
	}
	lengths := tab{name: "km", rows: [][]any{{"from", "to", "length"}, {"A", "B", 80}}}
	reads(t, workbook(t, lengths, linksTab, matrix("Latency", "", 9), matrix("X", "km", 8), matrix("Y", "", 2)), Options{}, "A–B [2 3][1]; A→B 2", `"Latency"`)
	years := workbook(t, linksTab, matrix("Traffic 2025", "", 2), matrix("Traffic 2030 (kbps)", "", 5000))
	refuses(t, years, Options{}, "same kind of table…--sheets")
	reads(t, years, Options{Sheets: "Tab 1,Traffic 2030 (kbps)", Unit: "Mbps"}, "A–B [2 3][1]; A→B 5")

	sites := tab{name: "Sites", rows: [][]any{{"site", "lat", "lon"}, {"A", 0, 0}, {"B", 0, -1}}}
	prices := tab{name: "Prices", rows: [][]any{{"capacity", "cost", "cost_per_km"}, {10, 1000, 1}}}
	reads(t, workbook(t, prices, sites, linksTab), priced("--modules", "own", "--new-cost", "0"), "A–B [0][] has 1 buys [{10 1111.19}]; A→B 1")
}

func TestACellsFormatIsPartOfItsValue(t *testing.T) {
	book := func(v any, edit func(*excelize.File, string) error) string {
		return workbook(t, tab{"L", [][]any{{"from", "to", "existing", "note"}, {"A", "B", v}, {"A", "B", 1}}, edit})
	}
	opt := priced("--unit", "Mbps")
	for format, v := range map[string]float64{
		`0.0 "Gbps"`: 2.5, `0.0\ \G\b\p\s`: 2.5, `0.0,,, "Gbit/s"`: 2.5e9, `#,##0,`: 2500,
		`[Red]#,##0.00_);(0)`: 2500, `0 "lit"`: 2500, `0.0E+00`: 2500, `0.0 Gbit/s`: 2.5,
	} {
		reads(t, book(v, styled("C2", "C2", &excelize.Style{CustomNumFmt: &format})), opt, "A–B [0 1][2500]; A–B [0 1][1]; A→B 1")
	}
	refuses(t, book(45413, styled("C2", "C2", &excelize.Style{NumFmt: 16})), opt, "row 2…existing…date…2024-05-01")
	formula := func(cell string) func(*excelize.File, string) error {
		return func(b *excelize.File, name string) error { return b.SetCellFormula(name, cell, "1+1") }
	}
	refuses(t, book(nil, formula("C2")), opt, "row 2…formula =1+1")
	reads(t, book(2, formula("D2")), opt, "A–B [0 1][2]; A–B [0 1][1]; A→B 1")
	reads(t, book(2, styled("A2", "C2", &excelize.Style{Font: &excelize.Font{Strike: true}})), opt, "A–B [0 1][1]; A→B 1", "struck-through")
	reads(t, book(2, func(b *excelize.File, name string) error { return b.SetRowVisible(name, 2, false) }), opt, "A–B [0 1][2]; A–B [0 1][1]; A→B 1", "hidden")
}

func TestMergedCellsCoverTheirRange(t *testing.T) {
	book := workbook(t, tab{"L", [][]any{
		{"Our backbone"},
		{"from", "to", "existing", "existing_cost", "new_cost"},
		{nil, nil, "Gbps"},
		{"A", "B", 1, 2},
		{nil, "C", 3, 4, 5},
		{"The south"},
	}, merged("A1", "E1", "A2", "A3", "B2", "B3", "A4", "A5", "D4", "E4", "A6", "E6")})
	reads(t, book, Options{Demands: scratch(t, "from,to,bandwidth\nB,C,1\n"), Unit: "Mbps"}, "A–B [2 2][1000]; A–C [4 5][3000]; B→C 1", "merged")
}

// withSheet returns a workbook whose first sheet opens a row, and then has that XML so many times over.
func withSheet(t *testing.T, repeated string, times int, others ...tab) string {
	plain := workbook(t, others...)
	in, err := zip.NewReader(strings.NewReader(plain), int64(len(plain)))
	var packed bytes.Buffer
	out := zip.NewWriter(&packed)
	for i := 0; err == nil && i < len(in.File); i++ {
		if !strings.HasSuffix(in.File[i].Name, "sheet1.xml") {
			err = out.Copy(in.File[i])
			continue
		}
		var w io.Writer
		w, err = out.Create(in.File[i].Name)
		for n, text := 0, "<worksheet><sheetData><row>"; n <= times && err == nil; n, text = n+1, repeated {
			_, err = io.WriteString(w, text)
		}
	}
	if err != nil || out.Close() != nil {
		t.Fatal(err)
	}
	return packed.String()
}

func TestAWorkbookThatExpandsIsRefused(t *testing.T) {
	refuses(t, withSheet(t, "<c/>", 20_000), Options{}, "limit of 16384 columns")
	refuses(t, withSheet(t, `</row><row r="9999999">`, 1), Options{}, "limit of 1048576 rows")
	if testing.Short() {
		t.Skip("packs 260 MiB")
	}
	refuses(t, withSheet(t, strings.Repeat(" ", 1<<20), 260), Options{}, "unpacks to 260 MiB…limit")
}
