package formats

import (
	"bytes"
	"compress/gzip"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

const (
	cleanTable = "name,flow,existing,existing_cost,new_cost\nZürich,1250.5,2000,1,0.25\nidle,0,0,0,3\n"
	cleanWant  = "Zürich flow 1250.5 [1 0.25][2000]; idle flow 0 [3][]; 0.02 s at 275"
)

var delayFlags = Options{MaxDelay: "20ms", PacketRate: "275"}

func gzipped(text string) string {
	var packed bytes.Buffer
	z := gzip.NewWriter(&packed)
	_, _ = z.Write([]byte(text)) // a buffer cannot fail
	_ = z.Close()
	return packed.String()
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	encode := func(e encoding.Encoding) string {
		text, err := e.NewEncoder().String(cleanTable)
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	for name, text := range map[string]string{
		"clean":             cleanTable,
		"byte-order mark":   "\ufeff" + cleanTable,
		"UTF-16":            encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16, no mark":   encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252":      encode(charmap.Windows1252),
		"CRLF":              strings.ReplaceAll(cleanTable, "\n", "\r\n"),
		"CR":                strings.ReplaceAll(cleanTable, "\n", "\r"),
		"tabs":              strings.ReplaceAll(cleanTable, ",", "\t"),
		"gzip":              gzipped(cleanTable),
		"title, blank rows": "Plan, draft 2\n\n" + strings.ReplaceAll(cleanTable, "\n", ",\n,,,,\n"),
		"decimal commas":    "New Cost;NAME;Existing;Flow;existing-cost\n0,25;Zürich;2.000;1.250,5;1\n3;idle;0;0;0\n",
		"thousands":         strings.NewReplacer("1250.5", `"1,250.5"`, "2000", `"2,000"`).Replace(cleanTable),
		"units":             strings.NewReplacer("1250.5", "1.2505 Gbps", "existing,", "existing (kbit/s),", "2000", "2e6", "0.25", "€250/Gbps").Replace(cleanTable),
		"xlsx": workbook(t, tab{name: "Plan", rows: [][]any{
			{"Plan"}, {}, {"Name", "Flow", "Existing", "Existing cost", "New cost"}, {"Zürich", 1250.5, "2 Gbps", 1, 0.25}, {"idle", 0, 0, nil, 3},
		}}),
	} {
		opt := delayFlags
		opt.Unit = "Mbps"
		t.Run(name, func(t *testing.T) { reads(t, text, opt, cleanWant) })
	}
}

func TestFlagsSettleWhatAFileLeavesOpen(t *testing.T) {
	const text = "name;flow;existing;new_cost\n\xa3\xf3d\x9f;1,500;0;1\n"
	opt := delayFlags
	opt.Decimal, opt.Encoding = "comma", "windows-1250"
	reads(t, text, opt, "Łódź flow 1.5 [1][]; 0.02 s at 275")
	opt.Decimal, opt.Encoding = "point", ""
	reads(t, text, opt, "£ódŸ flow 1500 [1][]; 0.02 s at 275", "--encoding")
}

func TestSlipsInALinkListAreNamed(t *testing.T) {
	reads(t, cleanTable+"Total,1250.5,2000,1,3.25\n", delayFlags, cleanWant, `"Total" adds up the flows`)
	reads(t, "name,flow,existing,new_cost\na,1,0,1\nTotal,5,0,1\n", delayFlags, "a flow 1 [1][]; Total flow 5 [1][]; 0.02 s at 275")
	reads(t, "from,to,existing,new_cost\nUlm,ULM.,0,1\n", Options{Demands: "uniform"}, "Ulm–ULM. [1][]; Ulm→ULM. 1", "look alike")
}
