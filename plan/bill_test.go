package plan_test

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/plan"
)

// bill is for 100, 200, 400 and 800 on one link, at prices that halve each year:
// 1, 1 and 2 small modules, and then a large one, each with a setup.
func bill(t *testing.T, format string) string {
	input := pair()
	input.Instance.Links[0].Name, input.Unit, input.Currency = "=SUM(A1:A9)", "Gbit/s", "EUR"
	input.Instance.Links[0].Equipment.SetupCost = 0.5
	p := solve(t, input, plan.Options{Solver: "enumerate", Years: 4, PriceFall: 0.5})
	return written(t, func(w io.Writer) error { return p.WriteBill(w, format) })
}

func TestTheBillAsCSV(t *testing.T) {
	const want = `line,year,link,from,to,item,module_capacity,quantity,unit_price,cost
link,1,'=SUM(A1:A9),A,'=B,module,100,1,10,10
link,1,'=SUM(A1:A9),A,'=B,setup,,1,0.5,0.5
link,2,'=SUM(A1:A9),A,'=B,module,100,1,5,5
link,2,'=SUM(A1:A9),A,'=B,setup,,1,0.25,0.25
link,3,'=SUM(A1:A9),A,'=B,module,100,2,2.5,5
link,3,'=SUM(A1:A9),A,'=B,setup,,1,0.125,0.125
link,4,'=SUM(A1:A9),A,'=B,module,400,1,3.125,3.125
link,4,'=SUM(A1:A9),A,'=B,setup,,1,0.0625,0.0625
module total,,,,,module,400,1,,3.125
module total,,,,,module,100,4,,20
module total,,,,,setup,,4,,0.9375
year total,1,,,,,,,,10.5
year total,2,,,,,,,,5.25
year total,3,,,,,,,,5.125
year total,4,,,,,,,,3.1875
total,,,,,,,,,24.0625
`
	if diff := cmp.Diff(want, bill(t, "csv")); diff != "" {
		t.Error(diff)
	}
}

func TestTheBillAsText(t *testing.T) {
	contains(t, strings.Join(strings.Fields(bill(t, "text")), " "),
		"module of 100 Gbit/s 1 1 2 0 4 20", "total 24.0625", "3 800% 2 × 100 5.125", "4 =SUM(A1:A9) A =B module of 400 Gbit/s 1 3.125 3.125")
}

func TestTheWorkbookKeepsTextAndNumbersApart(t *testing.T) {
	book := testkit.Must(excelize.OpenReader(strings.NewReader(bill(t, "xlsx"))))(t)
	defer book.Close()
	if sheets := book.GetSheetList(); !slices.Equal(sheets, []string{"Summary", "By module", "By year", "By link", "Network", "Failures", "Group and node failures"}) {
		t.Fatalf("the sheets are %q", sheets)
	}
	rows := testkit.Must(book.GetRows("By link", excelize.Options{RawCellValue: true}))(t)
	if want := []string{"3", "=SUM(A1:A9)", "A", "=B", "module of 100 Gbit/s", "2", "2.5", "5"}; !slices.Equal(rows[5], want) {
		t.Errorf("the row is %q", rows[5])
	}
	name, cost := testkit.Must(book.GetCellType("By link", "B6"))(t), testkit.Must(book.GetCellType("By link", "H6"))(t)
	if formula := testkit.Must(book.GetCellFormula("By link", "B6"))(t); formula != "" || name != excelize.CellTypeInlineString || cost == name {
		t.Errorf("the name has type %v and formula %q, and the cost has type %v", name, formula, cost)
	}
}

func TestTotalsAreFormulasWithTheirValues(t *testing.T) {
	book := testkit.Must(excelize.OpenReader(strings.NewReader(bill(t, "xlsx"))))(t)
	defer book.Close()
	raw := excelize.Options{RawCellValue: true}
	for sheet, cell := range map[string]string{"Summary": "B2", "By module": "G5", "By year": "D6", "By link": "H10"} {
		formula, stored := testkit.Must(book.GetCellFormula(sheet, cell))(t), testkit.Must(book.GetCellValue(sheet, cell, raw))(t)
		if computed := testkit.Must(book.CalcCellValue(sheet, cell, raw))(t); formula == "" || stored != "24.0625" || computed != stored {
			t.Errorf("%s: %q stores %s, and comes to %s", sheet, formula, stored, computed)
		}
	}
	if header := testkit.Must(book.GetCellValue("By link", "H1"))(t); header != "cost (EUR)" {
		t.Errorf("the cost is headed %q", header)
	}
	if lost := testkit.Must(book.GetRows("Failures", raw))(t)[4]; lost[0] != "Year 4" || lost[5] != "800" {
		t.Errorf("the last failure is %q", lost)
	}
}

// A spreadsheet ignores the widths of columns that are out of order.
func TestEverySheetIsLaidOut(t *testing.T) {
	book := testkit.Must(excelize.OpenReader(strings.NewReader(bill(t, "xlsx"))))(t)
	defer book.Close()
	for n, sheet := range book.GetSheetList() {
		part, _ := book.Pkg.Load("xl/worksheets/sheet" + strconv.Itoa(n+1) + ".xml")
		xml := string(part.([]byte))
		contains(t, xml, `fitToPage="true"`, `fitToHeight="0"`, `state="frozen"`, `<col min="1"`)
		for c, column := range regexp.MustCompile(`<col min="(\d+)"`).FindAllStringSubmatch(xml, -1) {
			if column[1] != strconv.Itoa(c+1) {
				t.Errorf("%s: column %s is listed in place %d", sheet, column[1], c+1)
			}
		}
		if strings.Contains(xml, "<autoFilter") != (n > 0) {
			t.Errorf("%s lacks filters, or has them", sheet)
		}
	}
}

func TestAnInterruptCostsTheWorkbookOnlyItsFailures(t *testing.T) {
	p := solve(t, pair(), plan.Options{Solver: "enumerate"})
	stopped, stop := context.WithCancel(t.Context())
	stop()
	book := testkit.Must(excelize.OpenReader(strings.NewReader(written(t, func(w io.Writer) error { return p.WriteWorkbook(stopped, w) }))))(t)
	defer book.Close()
	if sheets := book.GetSheetList(); len(sheets) != 5 || slices.Contains(sheets, "Failures") {
		t.Errorf("the sheets are %q", sheets)
	}
	contains(t, fmt.Sprint(testkit.Must(book.GetRows("Summary"))(t)), "their analysis was interrupted")
}

func TestEverySheetPrintsOnOnePage(t *testing.T) {
	if testing.Short() {
		t.Skip("starts LibreOffice")
	}
	testkit.NeedProgram(t, "soffice")
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "bill.xlsx"), []byte(bill(t, "xlsx")), 0o600); err != nil {
		t.Fatal(err)
	}
	convert := exec.Command("soffice", "-env:UserInstallation=file://"+dir, "--headless", "--convert-to", "pdf", "bill.xlsx")
	convert.Dir = dir
	testkit.Must(convert.Output())(t)
	if pages := regexp.MustCompile(`/Type ?/Page\b`).FindAll(testkit.Must(os.ReadFile(filepath.Join(dir, "bill.pdf")))(t), -1); len(pages) != 7 {
		t.Errorf("7 sheets print on %d pages", len(pages))
	}
}
