package plan_test

import (
	"io"
	"slices"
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
	input.Instance.Links[0].Name, input.Unit = "=SUM(A1:A9)", "Gbit/s"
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
	if sheets := book.GetSheetList(); !slices.Equal(sheets, []string{"Summary", "By module", "By year", "By link", "Network"}) {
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
