package formats

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"
)

// lines makes a table of a text whose rows stand between bars.
func lines(rows string) string { return strings.ReplaceAll(rows, "|", "\n") + "\n" }

// A ruling is a table, the flags beside those that price it, and what comes of it.
type ruling struct {
	rows, flags string
	want        string // the existing capacities or the bandwidths; "" if the table is refused
	says        string // parts of the warnings or the error, between ellipses; "" if there is none
}

func (c ruling) check(t *testing.T, forDemands bool) {
	t.Helper()
	text, opt := lines(c.rows), priced(append([]string{"--unit", "Gbps"}, strings.Fields(c.flags)...)...)
	if forDemands {
		text, opt.Demands = triangle, scratch(t, text)
	}
	if c.want == "" {
		refuses(t, text, opt, c.says)
		return
	}
	input, err := Read("net", strings.NewReader(text), opt)
	if err != nil {
		t.Errorf("%s: %v", c.rows, err)
		return
	}
	var got []float64
	for _, l := range input.Instance.Links {
		got = append(got, l.Owned())
	}
	if forDemands {
		got = nil
		for _, d := range input.Instance.Demands {
			got = append(got, d.Bandwidth)
		}
	}
	said := strings.Join(input.Warnings, "\n")
	if fmt.Sprint(got) != "["+c.want+"]" || !inOrder(said, c.says) || c.says == "" && said != "" {
		t.Errorf("%s: read %v with %q\nwant [%s] with %q", c.rows, got, said, c.want, c.says)
	}
}

func TestTheRulesOnLinks(t *testing.T) {
	for _, c := range []ruling{
		// A flag beats a documented name, that beats a synonym, and that a guess.
		{"from,to,existing,lit|A,B,1,2", "--columns existing=lit", "2", `not used: "existing"`},
		{"from,to,existing,lit|A,B,1,2", "--existing lit", "2", ""},
		{"from,to,Installed,existing (Gbps)|A,B,2019,1", "", "1", `not used: "Installed"`},
		{"from,to,Capacity,Installed|A,B,9,1", "", "1", `"Installed" was read as existing, and not "Capacity"`},
		{"from,to,existing (2019),existing|A,B,9,1", "", "1", `and not "existing (2019)"`},
		{"from,to,installed|A,B,1|B,C,", "--existing existing:4", "1 4", ""},
		{"from,to,Capacity,Speed|A,B,1,2", "", "", `"Capacity" and "Speed"…--columns existing=NAME`},
		{"from,to,Installed,Capacity (Gbps)|A,B,2019,2", "", "", "--columns existing=NAME"},
		{"from,to,existing,existing|A,B,1,2", "", "", "twice…--columns existing=#4"},
		{"from,to,existing,existing|A,B,1,2", "--columns existing=#4", "2", "not used"},
		{"from,to,existing|A,B,1", "--columns existing=Lit", "1", `--columns names ["Lit"]`},
		{"Source,Origin,Destination,existing|NMS,A,B,1", "", "", "--columns from=NAME,to=NAME"},
		{"Source,Origin,Destination,existing|NMS,A,B,1", "--columns from=Origin,unused=Source", "1", ""},
		{"A End,Z End,Start,End,existing|A,B,2020,2021,1", "", "1", `not used: "Start", "End"`},
		{"from,to,Installed (year),Capacity (Gbps)|A,B,2019,2", "", "2", "was read as existing"},

		{"Device A,Site A,Device Z,Site Z,existing|r1,A,r2,B,1", "", "1", `from "Site A" and "Site Z", and not from "Device A"…--columns`},
		{"A End,Z End,existing,Source,Target|A,B,1,NMS,80%", "", "1", `and not from "A End"…--columns`},
		{"Site A,Site Z,existing,From,To|A,B,1,2020-01-01,2030-01-01", "", "1", `not used: "From", "To"`},

		// Nodes may have any names.
		{"from,to,existing,existing_cost,new_cost|A,?,1,0,1|TBD,?,2,0,1", "", "1 2", `"?" was read as the name of a node…"TBD"`},
		{"from,to,existing,existing_cost,new_cost|A,—,1,0,1", "", "", "missing value"},
		{"from,to,existing|All,Sum,1|Sum,Max,2", "", "1 2", ""},
		{"from,to|Source,Target|Source,A", "--existing 1", "1 1", ""},
		{"source a|a target|source target", "--existing 1", "1 1 1", "no header"},
		{"src dst 3|src a 4", "--existing weight", "3 4", "no header"},

		// A capacity is not passed over.
		{"from,to,Capacity (Mbps)|A,B,500", "--modules 10=1", "0.5", "was read as existing…--existing 0"},
		{"from,to,Kapazität|A,B,5", "--modules 10=1", "", `--existing "Kapazität"`},
		{"from,to,Provisioned (Gbps)|A,B,5", "--modules 10=1", "", `--existing "Provisioned (Gbps)"`},
		{"from,to,ifHighSpeed|A,B,5", "--modules 10=1", "", `--existing "ifHighSpeed"`},
		{"from,to,Leitung|A,B,10G", "--modules 10=1", "", `--existing "Leitung"`},
		{"from,to,Span,Budget|A,B,300 m,5k", "--modules 10=1", "0", "starts empty"},
		{"from,to,existing,Source,Target|1200000001,1200000002,1,x,y|1200000002,1200000003,2,z,z", "", "1 2", `not used: "Source"`},
		{"from,to,existing (Mbps),Traffic unit|A,B,500,Gbps", "", "0.5", "not used"},
		{"from,to,Peak load (Gbps)|A,B,5", "--modules 10=1", "0", "starts empty"},

		// A unit counts where it is understood, and belongs to the number.
		{"from,to,existing (Mbps full duplex)|A,B,500", "", "0.5", ""},
		{"from,to,existing (Mbps)|,,Mbps|A,B,500", "", "0.5", ""},
		{"from,to,existing (see note 2)|A,B,5", "", "5", `"see note 2"…not understood`},
		{"from,to,existing (x100 Mbps)|A,B,5", "", "", `--columns "existing(UNIT)=NAME"`},
		{"from,to,existing (x100 Mbps)|A,B,5", "--columns existing(Tbps)=existing", "5000", ""},
		{"from,to,existing,Unit|A,B,5,Retail", "", "5", `not used: "Unit"`},
		{"from,to,existing,Unit|A,B,5,G|B,C,6,H", "", "5 6", `not used: "Unit"`},
		{"from,to,existing,Business unit|A,B,5,M", "", "5", `not used: "Business unit"`},
		{"from,to,Unit,existing|A,B,M,500", "", "0.5", ""},
		{"from,to,existing,unit,length|A,B,5,m,300", "", "5", ""},
		{"from,to,existing,length,unit|A,B,5,300,M", "", "5", ""},
		{"from,to,existing,Unit|A,B,5,Mbps|B,C,6,Retail", "", "", `"Retail"…--columns unused=NAME`},
		{"from,to,existing,Load,Unit|A,B,5,3,Mbps", "", "", `follows "Load"…--columns unit=NAME`},
		{"from,to,existing,Load,Unit|A,B,500,3,Mbps", "--columns unit=Unit", "0.5", `not used: "Load"`},
		{"from,to,existing,Load,Unit|A,B,5,3 Mbps,Mbps", "", "", `follows "Load"`},
		{"from,to,existing,Fibre pairs,Unit|A,B,500,3,Mbps", "", "0.5", `read as the unit of "existing"…--columns`},
		{"from,to,existing,,Unit,Factor|A,B,5,,Mbps,1", "", "", "stands apart…--columns"},
		{"from,to,existing (Gbps),Unit|A,B,500,Mbps", "", "", "contradicts…--columns unit=NAME"},
		{"from,to,existing (Gbps),Unit|A,B,500,Mbps", "--columns unit=Unit", "0.5", ""},
		{"Links in Mbps (x1000)|from,to,existing|A,B,500", "", "0.5", `"x1000", which was not applied`},
		{"from,to,existing,setup_cost|A,B,1,(3)", "", "", `"(3)"`},
		{"from,to,existing|A,B,2E3", "", "2000", "E3 lines"},
		{"Backbone links (Mbps)|from,to,existing|A,B,500", "", "0.5", "the title names"},
		{"# unit: Mbps|from,to,existing|A,B,5", "", "5", "the remark…--unit"},
		{"Last year's were in Mbps|from,to,existing|A,B,5", "", "5", "the remark"},
		{"Traffic in Mbps|from,to,existing|A,B,5", "", "5", "the remark"},

		// So does a status.
		{"from,to,existing,State|A,B,1,OK|B,C,2,TX", "--status active", "1 2", `not used: "State"`},
		{"from,to,existing,State|A,B,1,up|B,C,2,down", "", "1", "left out 1 row"},
		{"from,to,existing,Status (order)|A,B,1,Closed", "", "1", "not used"},
		{"from,to,existing,Active|A,B,1,0|B,C,2,5", "", "1 2", `not used: "Active"`},
		{"from,to,existing,Admin status,Oper status|A,B,1,enabled,up|B,C,2,enabled,testing|A,C,3,disabled,up", "--status up", "1", "left out 2 rows"},

		// Nothing goes without a word.
		{"A,B,3|from,to,existing|B,C,1", "", "1", "left out 1 row as standing above the header"},
		{"from,to,existing,max_capacity|A,B,1,#N/A", "", "1", `not given…max_capacity "#N/A"`},
		{"from,to,existing|A,TBD,1", "", "", `row 2…"TBD" stands for a missing value`},
		{"from,to,existing|A,#REF!,1", "", "", `"#REF!"`},
		{"from,to,existing|A,'?,1", "", "1", ""},
		{"from,to,existing|A,unknown,1", "", "1", `"unknown" was read as the name of a node`},
		{"from,to,existing|A,B,1|Total,1 link,1", "", "1", "as totals"},
		{"from,to,existing|A,B,1|from,to,existing|B,C,2", "", "1 2", "repeated header"},
		{"from,to,existing|A,B,1|From,To,Existing|A,B,2", "", "", "row 4…--duplicates add"},
		{"from,to,existing|A,B,1|Source,Target,Demand|A,B,2", "--existing 1", "", "row 3…another table"},

		// What is not needed cannot fail the read.
		{"from,to,existing,,Legend,|A,B,1,,red,late|,,,,green,fine", "", "1", "to the right…nothing in the columns that are read"},
		{"from,to,existing,,Legend|A,B,1,500,,red", "", "", "needs quotes"},
		{"from,to,existing,km,distance|A,B,1,2,3", "", "1", ""},
		{"from,to,existing,km,distance|A,B,1,2,3", "--new-cost 1/km", "", "--columns length=NAME"},
		{"from,to,existing,Length (months)|A,B,1,24", "--new-cost 1/km", "", `"months"`},
		{"from,to,existing,length (ft)|A,B,1,24", "--new-cost 1/km", "", `"ft"`},
		{"from,to,existing,new_cost (per 10G)|A,B,1,x", "", "1", ""},
		{"from,to,existing,Flow,Overflow,Traffic|A,B,1,north,no,high", "", "1", "not used"},

		{"from,to,existing|A,B,1", "--growth 30", "1", "30 times…--growth 30%"},
		{"from,to,existing|A,B,1", "--growth 30x", "1", ""},
	} {
		c.check(t, false)
	}
}

func TestTheRulesOnDemands(t *testing.T) {
	const clocksGoBack = "time,from,to,bandwidth|02:00,A,B,4|02:00,A,B,3|03:00,A,B,5"
	for _, c := range []ruling{
		{"ID,From,To,Traffic (Mbps)|1,A,B,500", "", "0.5", ""},
		{"Demand,From,To,Rate (Mbps)|1,A,B,5", "", "", "--columns bandwidth=NAME"},
		{"from,to,bandwidth,Existing|A,B,1,yes", "", "1", "not used"},
		{"from,to,bandwidth,Time|A,B,1,3 ms|A,B,2,5 ms", "", "1 2", "not used"},
		{"from,to,bandwidth,Start date|A,B,1,2020-01-01|A,B,2,2021-01-01", "", "1 2", "--columns time=NAME"},
		{"from,to,bandwidth,Date|A,B,1,2020-01-01|A,B,2,2020-01-01", "", "1 2", "several rows at that time…--duplicates add"},
		{"date,time,from,to,bandwidth|2020-01-01,08:00,A,B,1|2020-01-02,08:00,A,B,3", "--series peak", "3", ""},
		{"Fecha,from,to,bandwidth|2031-01-01,A,B,1|2031-01-02,A,B,2", "", "", "row 3…time series…--series peak…--duplicates add"},
		{"Fecha,from,to,bandwidth|2031-01-01,A,B,1|2031-01-02,A,B,2", "--series peak", "2", `"Fecha" was read as time`},
		{"Fecha,from,to,bandwidth|2031-01-01,A,B,1|2031-01-02,A,B,2", "--duplicates add", "1 2", "not used"},
		{",from,to,bandwidth|2031-01-01 08:00,A,B,1|2031-01-01 09:00,A,B,2", "", "", "--series peak"},
		{"from,to,bandwidth,clock|A,B,1,1924992000|A,B,2,1924992300", "", "", "--series peak"},
		{"Tag,Uhr,from,to,bandwidth|2031-01-01,08:00,A,B,1|2031-01-01,09:00,A,B,2", "", "", `"2031-01-01 09:00"…--series peak`},
		{"Tag,Uhr,from,to,bandwidth|2031-01-01,08:00,A,B,1|2031-01-01,09:00,A,B,2", "--series peak", "2", "read as time"},
		{"from,to,2030,2035|A,B,4,|A,B,,5", "", "", "time series"},
		{"Low case|from,to,bandwidth|A,B,1|High case|from,to,bandwidth|A,C,2", "", "", "row 5…second table…--duplicates add"},
		{"from,to,bandwidth|A,B,1|Page 2|from,to,bandwidth|A,C,2", "", "1 2", "read as one table"},
		{"Order,from,to,bandwidth|2031-001,A,B,1|2031-002,A,B,2", "", "1 2", "all count"},
		{"name,from,to,bandwidth,Date|x,A,B,1,2031-01-01|y,A,B,2,2032-01-01", "", "1 2", "different names all count"},
		{"time,from,to,bandwidth|02:00,A,B,4|02:00,A,B,3", "", "", `"02:00"…--duplicates add`},
		{clocksGoBack, "--series peak", "", `"02:00"…--duplicates add…--duplicates samples`},
		{clocksGoBack, "--series at:02:00", "", "--duplicates add"},
		{clocksGoBack, "--series peak --duplicates add", "7", ""},
		{clocksGoBack, "--series mean --duplicates samples", "4", ""},
		{clocksGoBack, "--series sum", "12", ""},
		{"from,to,02:00,02:00,03:00|A,B,4,3,5", "--series peak", "", `"02:00"`},
		{"from,to,02:00,03:00|A,B,4,1|A,B,3,5", "--series peak", "7", ""},
		{"2025|from,to,bandwidth|A,B,1|2030|from,to,bandwidth|A,B,2", "", "", "row 6…header in row 5"},
		{"from,to,bandwidth|A,B,1|from,to,bandwidth|A,B,2", "--duplicates add", "1 2", "repeated header"},
		{"time,from,to,bandwidth|1,A,B,1|time,from,to,bandwidth|2,A,B,2", "--series peak", "2", "repeated header"},
		{",A,B,C|A,-,1,n/a|B,,7,|C,,,", "", "1", `no traffic…C "n/a"…diagonal…B "7"`},
		{"Sum of Mbps,Column Labels|Row Labels,B,C|A,500,0|B,0,0|C,0,0", "", "0.5", "the title names"},
		{",A,B,C|A,-,1,0|B,,0,|C,,,x", "", "1", ""},
	} {
		c.check(t, true)
	}
}

func TestAPricesBracketsAreReadWholeOrNotAtAll(t *testing.T) {
	for brackets, want := range map[string]string{
		"EUR p.m.": "3", "kSEK p.a.": "3000", "monthly k€": "3000", "k€ excl. VAT": "3000", "$1,000": "3000", "MXN": "3", "MMXN": "3e+06", "T&M": "3", "Mrd. €": "3e+09", "R$": "3",
		"k€ or so": "", "€ per 10G": "",
	} {
		text, opt := lines(`from,to,existing,"new_cost (`+brackets+`)"|A,B,0,3`), Options{Demands: "uniform:1"}
		if want == "" {
			refuses(t, text, opt, "--columns")
		} else {
			reads(t, text, opt, "A–B ["+want+"][]; A→B 1")
		}
	}
}

func TestALaterEdgeBearsOnTheEarlierOnes(t *testing.T) {
	gml := func(first, second string) string {
		return `graph [ node [ id "A" ] node [ id "B" ] edge [ source "A" target "B" ` + first + ` ] edge [ source "A" target "B" ` + second + " ] ]"
	}
	opt := priced("--unit", "Gbps", "--existing", "existing:7")
	reads(t, gml(`installed "May"`, "existing 2"), opt, "A–B [0 1][7]; A–B [0 1][2]; A→B 1")
	reads(t, gml("installed 2019", "existing 2"), priced("--existing", "existing:7"), "A–B [0 1][7]; A–B [0 1][2]; A→B 1")
	if input := reads(t, gml("existing 1 active 0", "existing 2 active 4"), opt, "A–B [0 1][1]; A–B [0 1][2]; A→B 1"); len(input.Warnings) > 0 {
		t.Errorf("warned %q", input.Warnings)
	}
	reads(t, gml("existing 1", "existing 2 ] units \"Tbps\" x ["), opt, "A–B [0 1][1000]; A–B [0 1][2000]; A→B 1")
	refuses(t, gml(`existing "many"`, "existing 2"), opt, `line 1…existing…"many"`)
	reads(t, triangle, priced("--nodes", scratch(t, strings.Replace(gml(`existing "many"`, ""), `"A"`, `"A" lon 1 lat 2`, 1))), triangleWant+"A→B 1; A→C 1; B→C 1")
}

func TestTheDecisionIsExplained(t *testing.T) {
	opt := priced("--unit", "Gbps", "--demands", scratch(t, lines("Traffic in Mbps|,A,B,Total|A,0,5,5|B,0,0,0|Total,0,5,5")))
	opt.Explain = true
	const links = "Plan|A End,Z End,Lit,Unit,new_cost,Owner,Status|A,B,1,Tbps,3,us,up|# old|A,B,2,Tbps,3,us,down"
	opt.Existing = "lit"
	input := reads(t, lines(links), opt, "A–B [0 1][1000]; A→B 0.005")
	explanation := strings.Join(strings.Fields(input.Explanation), " ")
	const want = `net: read as csv…header in row 2…"A End" from a synonym…"Lit" existing in "Unit" a flag names it…"new_cost" not used --new-cost replaces it` +
		`…"Owner" not used…"Status" status its documented name…row 1: left out as a title…row 4: left out as a comment…row 5: left out this row as not in service` +
		`…a matrix…"B" bandwidth Mbps, from the title…"Total" not used…row 5: left out this row as totals`
	if !inOrder(explanation, want) {
		t.Error(input.Explanation)
	}
	refuses(t, lines("from,to,Capacity,Speed|A,B,1,2"), Options{Explain: true}, `--columns…"Capacity"…the same claim`)
}

func TestWorkbooksAsOtherProgramsPackThem(t *testing.T) {
	opt := Options{Demands: "uniform:1"}
	for name, want := range map[string]string{
		"renamed": "A–B [0 2][10]; A→B 1", "utf16": "A–B [0 2][10]; A→B 1", "backslash": "A–B [0 2][10]; A→B 1", "surrogate": "A😀–B [0 2][10]; A😀→B 1",
		"strx": "A_x0041_–B [0 2][10]; A_x0041_–C [0 2][10]; A_x0041_→B 1; A_x0041_→C 1; B→C 1",
	} {
		reads(t, fixture(t, "workbooks/xlsx-"+name+".xlsx"), opt, want)
	}
	refuses(t, fixture(t, "workbooks/xlsx-missing.xlsx"), opt, "part…missing")
	locked, err := excelize.Encrypt([]byte(workbook(t, linksTab)), &excelize.Options{Password: "word"})
	if err != nil {
		t.Fatal(err)
	}
	refuses(t, string(locked), opt, "password")
	refuses(t, "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", opt, "old .xls")

	sites := tab{name: "Sites", rows: [][]any{{"site", "lat", "lon"}, {"A", "north", 0}}}
	reads(t, workbook(t, linksTab, sites), opt, "A–B [2 3][1]; A→B 1", "no coordinates were read")
	reads(t, withSheet(t, "", 0, linksTab), opt, "A–B [2 3][1]; A→B 1", "Sheet1")
}

func TestWhatIsNoTableIsNamed(t *testing.T) {
	for _, separator := range []string{",", ";"} {
		if _, err := Read("net", strings.NewReader("from"+separator+"to"+strings.Repeat(separator+"c", 1<<14)), Options{}); err == nil || err.Error() != "net: row 1: more than the limit of 16384 columns" {
			t.Errorf("got %v", err)
		}
	}
	refuses(t, `{"type": "Feature", "geometry": {}}`, Options{}, "GeoJSON")
	refuses(t, triangle, priced("--nodes", scratch(t, `{"name": "sites", "crs": {}, "features": []}`)), "GeoJSON")
	refuses(t, triangle, Options{Demands: scratch(t, "<NUMBER OF ZONES> 2\n<TOTAL OD FLOW> 3\nOrigin 1\n2 : 3;\n")}, "TNTP")
}

func TestCircuitsTakeTheirUnitFromAColumn(t *testing.T) {
	in := mustRead(t, "testdata/inputs/circuit-unit-column/a.csv", Options{})
	if got := in.Links[0].Circuits.Traffic; got != 12 {
		t.Errorf("432 CCS are %v Erlangs", got)
	}
}

// bystanders are columns that planners keep beside ours, with values that they may hold.
var bystanders = map[string][]string{
	"Status": {"Active", "Approved", "Green", ""}, "Upgrade status": {"Cancelled", "Closed", "No"}, "State": {"TX", "OK", "ON", "NO", "Bavaria"},
	"Date": {"2031-01-05", "05/01/2031", "2019"}, "Contract date": {"2030-01-01", "2029-05-02"}, "Time": {"3 ms", "12", "08:00"},
	"Unit": {"Retail", "Wholesale", "North", "7", "kW"}, "Business unit": {"M", "G", "k"}, "Cost centre": {"4711", "k€", "EUR"}, "Currency": {"EUR"},
	"Installed": {"2019", "2021-03-01"}, "Capacity": {"high", "40"}, "In use": {"4", "12"}, "Source": {"NMS", "survey"}, "Target": {"80%"},
	"Demand": {"1", "2"}, "Value": {"9", "#REF!"}, "Distance": {"far", "1,5"}, "Start": {"2020"}, "End": {"2030"}, "Type": {"Total", "—"},
	"Note": {"in Mbps", "see, e.g., 1,000", "#N/A"}, "Year": {"2030", "2031"}, "Price": {"on request"}, "Load (Mbps)": {"17"},
}

var remarks = []string{"# links below 1000 Mbps are left out", "# in kbps until 2019", "Draft of May", "Source: our own survey", "// costs in thousands?", "The old tool used Mbps"}

// clutter adds to a table what should not matter.
func clutter(t *rapid.T, table [][]string) (rows [][]string) {
	for _, row := range table {
		rows = append(rows, slices.Clone(row))
	}
	names := make([]string, 0, len(bystanders))
	for name := range bystanders {
		names = append(names, name)
	}
	slices.Sort(names)
	for _, name := range rapid.SliceOfNDistinct(rapid.SampledFrom(names), 0, 5, rapid.ID).Draw(t, "columns") {
		rows[0] = append(rows[0], name)
		for r := 1; r < len(rows); r++ {
			rows[r] = append(rows[r], rapid.SampledFrom(bystanders[name]).Draw(t, name))
		}
	}
	order := rapid.Permutation(slices.Clone(rows[0])).Draw(t, "order")
	header := rows[0]
	for r, row := range rows {
		rows[r] = nil
		for _, name := range order {
			rows[r] = append(rows[r], row[slices.Index(header, name)])
		}
	}
	for _, remark := range rapid.SliceOfN(rapid.SampledFrom(remarks), 0, 2).Draw(t, "remarks") {
		rows = slices.Insert(rows, rapid.IntRange(0, len(rows)).Draw(t, "place"), []string{remark})
	}
	return rows
}

func asCSV(rows [][]string) string {
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a buffer cannot fail
	return text.String()
}

func asTab(name string, rows [][]string) tab {
	sheet := tab{name: name}
	for _, row := range rows {
		var cells []any
		for _, cell := range row {
			cells = append(cells, cell)
		}
		sheet.rows = append(sheet.rows, cells)
	}
	return sheet
}

func TestWhatShouldNotMatterChangesNothing(t *testing.T) {
	split := func(rows string) (table [][]string) {
		for row := range strings.SplitSeq(rows, "|") {
			table = append(table, strings.Split(row, ","))
		}
		return table
	}
	links := split("from,to,existing,existing_cost,new_cost,length|Ash,Bay,10,0,1.5,80|Bay,Cove,20,1,2,30|Ash,Bay,40,0,3,95")
	demands := split("from,to,bandwidth|Ash,Cove,7|Bay,Cove,2.5|Ash,Cove,4")
	sides := []tab{
		asTab("Offices", split("office,longitude,latitude|Depot,1,2")), asTab("Changes", split("from,to,by|May,June,us")),
		asTab("Latency", split(",Ash,Bay|Ash,0,3|Bay,3,0")), asTab("Prices", split("capacity,cost|lots,on request")), asTab("Notes in Mbps", split("Ask first")),
	}
	opt := Options{Unit: "Gbps", SetupCost: "2/km", Demands: scratch(t, asCSV(demands))}
	const want = "Ash–Bay [0 1.5][10] setup 160; Bay–Cove [1 2][20] setup 60; Ash–Bay [0 3][40] setup 190; Ash→Cove 7; Bay→Cove 2.5; Ash→Cove 4"
	clean := reads(t, asCSV(links), opt, want)
	if len(clean.Warnings) > 0 {
		t.Errorf("a clean table gets %q", clean.Warnings)
	}
	tries, refusals := 0, 0
	rapid.Check(t, func(r *rapid.T) {
		links, demands := clutter(r, links), clutter(r, demands)
		text := asCSV(links)
		opt.Demands = scratch(t, asCSV(demands))
		if rapid.IntRange(0, 3).Draw(r, "workbook") == 3 {
			tabs := append(rapid.SliceOfNDistinct(rapid.SampledFrom(sides), 0, 3, func(s tab) string { return s.name }).Draw(r, "sheets"), asTab("One", links), asTab("Two", demands))
			text, opt.Demands = workbook(t, rapid.Permutation(tabs).Draw(r, "tabs")...), ""
		}
		input, err := Read("net", strings.NewReader(text), opt)
		if tries++; err != nil {
			if cause, _, _ := strings.Cut(err.Error(), "note:"); !strings.Contains(cause, "--columns") && !strings.Contains(cause, "--duplicates") {
				r.Fatalf("%s\n%s\nrefused without the flag that settles it: %v", asCSV(links), asCSV(demands), err)
			}
			refusals++
		} else if diff := cmp.Diff(clean.Instance, input.Instance); diff != "" {
			r.Fatalf("%s\n%s\n%s\n%q", asCSV(links), asCSV(demands), diff, input.Warnings)
		}
	})
	if 2*refusals > tries {
		t.Errorf("%d of %d were refused", refusals, tries)
	}
}

func TestAMultiplierAfterAnotherNumberIsNotGuessed(t *testing.T) {
	const header = "from,to,existing,existing_cost,new_cost,Budget,Currency\n"
	opt := Options{Demands: "uniform:1"}
	refuses(t, header+"A,B,5,0,3,500,kEUR\n", opt, `follows "Budget"…--columns unit=NAME`)
	reads(t, header+"A,B,5,0,3,500,EUR\n", opt, "A–B [0 3][5]; A→B 1")
}
