package formats

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"example.com/brownfield/network"
	"example.com/brownfield/network/formats/internal/limit"
	"example.com/brownfield/network/formats/internal/source"
)

func TestErrorsNameTheFileThePlaceAndTheCause(t *testing.T) {
	const flows, links = "name,flow,existing,existing_cost,new_cost\n", "from,to,existing,existing_cost,new_cost\nBerlin,Bonn,1,1,2\n"
	edit := func(name, old, replacement string) string {
		return strings.Replace(fixture(t, name), old, replacement, 1)
	}
	for _, c := range []struct {
		text string
		opt  Options
		want string // parts of the message, between ellipses
	}{
		{" \n", Options{}, "empty"},
		{"\x89PNG\x00\x00", Options{}, "not a text file"},
		{"hello\n", Options{}, "no known format"},
		{gzipped(cleanTable)[:30], Options{}, "damaged gzip"},
		{"PK\x03\x04junk", Options{}, "xlsx"},

		{edit("v1/vpr.json", "brownfield/1", "brownfield/4"), Options{}, `"brownfield/4"…newer`},
		{edit("v1/vpr.json", "breakpoints", "breakpoint"), Options{}, `line 2…"breakpoint"…"breakpoints"`},
		{edit("v1/vpr.json", "[4, 9]", "[9, 4]"), Options{}, `link "1"…breakpoints`},
		{edit("v1/vpr.json", "0.5", "1e999"), Options{}, `link "1"…1e999`},
		{edit("v1/vpr.json", `"bandwidth": 5`, `"bandwidth": -5`), Options{}, "demand…bandwidth…-5"},
		{edit("v1/vpr.json", `"from": "C"`, `"from": "D"`), Options{}, `link "2"…unknown node "D"`},
		{edit("v1/vpr.json", `"from": "C"`, `"from": "A"`), Options{}, `demand…"C"…path`},
		{edit("v1/ca.json", `"flow": 40`, `"flow": 40, "flow": 4`), Options{}, "line 2…flow"},
		{edit("v1/ca.json", `"flow": 40,`, ""), Options{}, `"north"…flow`},
		{fixture(t, "v1/ca.json") + "{}", Options{}, "line 4"},

		{flows + "a,1,2,x,1\n", delayFlags, `row 2…existing_cost…"x"`},
		{flows + "a,NaN,2,1,1\n", delayFlags, "row 2…flow…finite"},
		{flows + "a,-1,2,1,1\n", delayFlags, "row 2…negative"},
		{flows + "a,1,5,2,1,1\n", delayFlags, "row 2…6 cells under 5"},
		{flows + "a,1,2,1,1\nb,1,2,1,\n", delayFlags, `no new_cost…"b"`},
		{flows + "a,1 GB/s,2,1,1\n", delayFlags, `unknown unit "GB/s"`},
		{flows + "a,1 Gbps,2,1,1\n", delayFlags, "--unit"},
		{strings.ReplaceAll(flows, ",", ";") + "a;1,500;2;1;1\n", delayFlags, `row 2…"1,500" is ambiguous…--decimal`},
		{"name,flow,Flow\n", delayFlags, "twice"},
		{cleanTable, Options{}, "--max-delay"},
		{links, Options{}, "--demands"},
		{links, Options{Demands: scratch(t, "from,to,bandwidth\nBerln,Bonn,1\n")}, `unknown node "Berln"…"Berlin"`},
		{links, Options{Demands: scratch(t, ",Berlin,Bonn\nBerln,0,1\n")}, `row 2…unknown node "Berln"…"Berlin"`},
		{links + "Bonn,,1,1,2\n", Options{}, "row 3…from or to is empty"},
		{edit("v1/ca.json", "north", "\x95\\\x83J"), Options{}, "line 2…--encoding"},
		{"// note\n" + fixture(t, "v1/ca.json"), Options{}, "line 1…invalid JSON"},

		{fixture(t, "zoo.gml"), Options{}, "--existing …LinkSpeedRaw…--existing-cost…--new-cost…--demands"},
		{fixture(t, "zoo.gml"), Options{Existing: "LinkSpeedRaw", NewCost: "1/km"}, "missing on 2 links…ATTRIBUTE:FALLBACK…PRICE/km:FALLBACK"},
		{edit("zoo.gml", "target 2", "target 9"), Options{}, `edge 2…unknown node "9"`},
		{edit("zoo.gml", "id 3", "id 2"), Options{}, "line 7…twice"},
		{edit("zoo.gml", "\n]", ""), Options{}, "] is missing"},
		{edit("zoo.graphml", `key="d7"`, `key="d8"`), Options{}, `line 12…"d8" is not declared`},
		{edit("zoo.graphml", "</graphml>", ""), Options{}, "line…EOF"},
		{edit("ring.txt", "10 30", "10"), Options{}, "line 15…want a link"},
		{edit("ring.txt", "10 30", "0 30"), Options{}, `line 15…"L2"…no capacity`},
		{edit("ring.xml", "<demandValue>4</demandValue>", ""), Options{}, `line 34…"D2"…no value`},

		{"graph [" + strings.Repeat("a [ ", 100), Options{}, "limit of 64"},
		{"<graphml>" + strings.Repeat("<a>", 100), Options{}, "limit of 64"},
		{`{"graph": {"a":` + strings.Repeat("[", 100), Options{}, "limit of 64"},
		{edit("v1/ca.json", "[3]", "["+strings.Repeat("1,", 64)+"1]"), Options{}, "limit of 64"},
		{gzipped(flows + strings.Repeat("\n", 2*limit.Links+1)), Options{}, "limit of 20000000 lines"},
	} {
		refuses(t, c.text, c.opt, "net: …"+c.want)
	}
}

func TestBadOptionsAreToldFromBadFiles(t *testing.T) {
	for _, opt := range []Options{
		{Format: "dot"}, {Encoding: "runes"}, {Decimal: "dot"}, {Unit: "MB"}, {Existing: "-1"}, {NewCost: "1:2"},
		{Growth: "-100%"}, {MaxDelay: "0"}, {MaxDelay: "3 days"}, {PacketRate: "NaN"}, {Demands: "uniform:many"},
		{Direction: "both"}, {Protect: "1:1"}, {Routing: "split", Protect: "shared"}, {MaxUtilization: "80"}, {MaxHops: "0"},
		{Modules: "0=1"}, {Modules: "1=1/Gbps"}, {SetupCost: "1+"}, {Series: "0.95"}, {Columns: "size=x"}, {Coordinates: "miles"},
	} {
		if _, err := Read("net", strings.NewReader(fixture(t, "ring.txt")), opt); !errors.Is(err, ErrOption) {
			t.Errorf("%+v: got %v", opt, err)
		}
	}
}

func TestTooMuchContentIsRefusedAfterDecompression(t *testing.T) {
	if testing.Short() {
		t.Skip("unpacks 2 GiB")
	}
	var members []io.Reader
	for member := gzipped(strings.Repeat("a", 16<<20)); len(members) <= limit.Bytes/(16<<20); {
		members = append(members, strings.NewReader(member))
	}
	if _, err := Read("net", io.MultiReader(members...), Options{}); !errors.Is(err, source.ErrTooLarge) {
		t.Errorf("got %v", err)
	}
}

func TestTooManyLinksAreRefusedBeforeAnyIsRead(t *testing.T) {
	if testing.Short() {
		t.Skip("takes 100 MB")
	}
	// Reading the first of these links would give another error.
	for start, link := range map[string]string{"graph [ ": "edge []", "from,to\n": "a\n"} {
		_, err := Read("net", strings.NewReader(start+strings.Repeat(link, limit.Links+1)), Options{})
		if err == nil || !strings.Contains(err.Error(), "limit of 10000000 links") {
			t.Errorf("%s: got %v", start, err)
		}
	}
}

func TestBadSolutionsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		`{"format": "brownfield/4", "paths": []}`: `"brownfield/4"`,
		`{"cost": 1}`:                           "neither capacities nor routes",
		`{"routes": [[0.5]]}`:                   "not a link index",
		`{"capacities": [null]}`:                "number",
		`{"capacities": [1], "status": "best"}`: `"best"`,
		`{"capacities": [1], "costs": 1}`:       `"costs"`,
	} {
		if _, err := ReadSolution("design", strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
}

func mustRead(t *testing.T, path string, opt Options) *network.Instance {
	input, err := ReadFile(path, opt)
	if err != nil {
		t.Fatal(err)
	}
	return input.Instance
}

func TestALongStreamIsReadFromDisk(t *testing.T) {
	if testing.Short() {
		t.Skip("reads 40 MiB three times")
	}
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	text := strings.Replace(fixture(t, "zoo.gml"), "graph [", "graph ["+strings.Repeat("#"+strings.Repeat("é", 1<<10)+"\n", 20<<10), 1)
	want := describe(mustRead(t, "testdata/zoo.gml", priced("--existing", "1")))
	reads(t, text, priced("--existing", "1"), want)
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Errorf("left %v: %v", left, err)
	}
	if got := describe(mustRead(t, scratch(t, text), priced("--existing", "1"))); got != want {
		t.Errorf("read %s from a file", got)
	}
	refuses(t, "from,to\n\""+text, Options{}, "limit of 16777216 bytes in a row")
}

// The last column repeats the first, so every pair of them matters.
func TestTheWidestHeaderIsChecked(t *testing.T) {
	header := []string{"existing", "from", "to"}
	for i := len(header); i < limit.Columns-1; i++ {
		header = append(header, fmt.Sprint("c", i))
	}
	refuses(t, strings.Join(header, ",")+",Existing\n", Options{}, `"Existing" appears twice`)
	refuses(t, "from,to"+strings.Repeat(",unit", limit.UnitColumns+1), Options{}, "limit of 1024 columns of units")
}
