package formats

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const (
	triangle     = "from,to,existing,existing_cost,new_cost\nA,B,1,0,1\nB,C,1,0,1\n"
	triangleWant = "A–B [0 1][1]; B–C [0 1][1]; "
)

// priced returns the options that a bare topology needs, with others on top.
func priced(args ...string) Options {
	return optionsOf(append(strings.Fields("--existing-cost 0 --new-cost 1 --demands uniform:1"), args...))
}

func refuses(t *testing.T, text string, opt Options, want string) {
	t.Helper()
	input, err := Read("net", strings.NewReader(text), opt)
	if err == nil {
		t.Errorf("read %s, want the error %s", describe(input.Instance), want)
	} else if !inOrder(err.Error(), want) {
		t.Errorf("got %v\nwant %s", err, want)
	}
}

// inOrder reports whether a message has the parts that stand between ellipses.
func inOrder(message, parts string) bool {
	found := true
	for part := range strings.SplitSeq(parts, "…") {
		if found {
			_, message, found = strings.Cut(message, part)
		}
	}
	return found
}

func TestACapacityKeepsItsUnitWhereverThatStands(t *testing.T) {
	gml := func(graph, edge string) string {
		return "graph [ " + graph + ` node [ id "A" ] node [ id "B" ] edge [ source "A" target "B" ` + edge + " ] ]"
	}
	for _, c := range []struct{ text, attribute string }{
		{"from,to,existing\nA,B,2.5G\n", ""},
		{"from,to,existing\nA,B,2.5 GbE\n", ""},
		{"from,to,existing\nA,B,2x1.25 Gbit/s\n", ""},
		{"from,to,existing,unit\nA,B,2.5,Gbps\n", ""},
		{"from,to,Existing,Capacity Unit\nA,B,2500000,kbit/s\n", ""},
		{"from,to,existing,unit,length,unit\nA,B,2.5,G,3,km\n", ""},
		{"from,to,existing\n,,[Gbps]\nA,B,2.5\n", ""},
		{"from,to,existing_gbps\nA,B,2.5\n", ""},
		{"from,to,Existing in Gbit/s\nA,B,2.5\n", ""},
		{"from,to,\"existing (2024, Gb/s)\"\nA,B,2.5\n", ""},
		{"All capacities in Gbps\nfrom,to,existing\nA,B,2.5\n", ""},
		{"100 Gbps backbone\nfrom,to,existing\nA,B,2500\n", ""},
		{"from to existing (Gbps)\nA   B\t2.5\n", ""},
		{"from,to,speedGbps\nA,B,2.5\n", "speedGbps"},
		{"from,to,gbps_lit\nA,B,2.5\n", "gbps_lit"},
		{"from,to,Gbps\nA,B,2.5\n", "Gbps"},
		{"from,to,capacity..Gbps.\nA,B,2.5\n", "capacity"},
		{"from,to,cap_gbit_s\nA,B,2.5\n", "cap_gbit_s"},
		{"from,to,capacity,capacity_gbps\nA,B,2500,7\n", "capacity"},
		{gml("", `bw 2.5 bw_unit "Gbps" other_unit "km"`), "bw"},
		{`<graphml><key id="u" for="graph" attr.name="bw_unit"/><key id="bw"/><graph><node id="A"/><node id="B"/>
<edge source="A" target="B"><data key="bw">2.5</data></edge><data key="u">Gbps</data></graph></graphml>`, "bw"},
		{gml(`units "Gbps"`, "bw 2.5"), "bw"},
		{`{"nodes": [{"id": "A"}, {"id": "B"}], "links": [{"source": "A", "target": "B", "rateUnits": "bps", "rate": 2.5e9}]}`, "rate"},
	} {
		t.Run(c.text, func(t *testing.T) {
			reads(t, c.text, priced("--unit", "Mbps", "--existing", c.attribute), "A–B [0 1][2500]; A→B 1")
		})
	}
	refuses(t, "from,to,existing_MBps\nA,B,1\n", priced(), `row 2…unknown unit "MBps"`)
	refuses(t, "from,to,existing,unit\nA,B,1,wavelengths\n", priced(), `row 2…unknown unit "wavelengths"`)
}

func TestWithoutTheFlagAStatedUnitBecomesTheInstances(t *testing.T) {
	input := reads(t, "from,to,existing_gbps\nA,B,10\n", priced("--demands", "uniform:500M"), "A–B [0 1][10]; A→B 0.5", "read as Gbit/s")
	if input.Unit != "Gbit/s" {
		t.Errorf("the unit is %q", input.Unit)
	}
	refuses(t, triangle, Options{Demands: scratch(t, "from,to,bandwidth,unit\nA,B,5,Gbps\nA,C,1,Mbps\n")}, "Gbit/s and in Mbit/s…--unit")
}

func TestAPriceKeepsItsScale(t *testing.T) {
	for header, cell := range map[string]string{
		"new_cost (kEUR)": "2", "new_cost ($000)": "2", "New cost [M€ per Tbps]": "2", "new_cost_keur": "2",
		"new_cost (in thousands)": "2", "new_cost_per_mbps": "2", "new_cost (€/Mbit/s/month)": "2", "new_cost (cents)": "2e5",
		"new_cost": "$2k", "New Cost": "EUR 2000", "new_cost,currency": "2,k€", "new_cost (€/km),length (m)": "4,500000",
	} {
		text := "from,to,existing," + header + "\nA,B,0," + cell + "\n"
		t.Run(header, func(t *testing.T) {
			reads(t, text, Options{Unit: "Gbps", Demands: "uniform:1"}, "A–B [2000][]; A→B 1")
		})
	}
	for prices, want := range map[string]string{"1,2": "", "1,€2": "EUR", "$1,2 usd": "USD", "$1,€2": ""} {
		if input := reads(t, "from,to,existing,existing_cost,new_cost\nA,B,1,"+prices, Options{Demands: "uniform:1"}, "A–B [1 2][1]; A→B 1"); input.Currency != want {
			t.Errorf("%s: the currency is %q", prices, input.Currency)
		}
	}
	reads(t, "from,to,existing,existing_cost,new_cost\nA,B,1,$1,€2\n", Options{Demands: "uniform:1"}, "A–B [1 2][1]; A→B 1", "USD, EUR")
	reads(t, "from,to,existing,Distance (miles)\nA,B,0,100\n", priced("--new-cost", "1+1/km"), "A–B [161.934][]; A→B 1")
}

func TestSNDlibsUnitCoversTheWholeNetwork(t *testing.T) {
	text := strings.Replace(fixture(t, "ring.txt"), "granularity = 5min", "unit = GBITPERSEC", 1)
	reads(t, text, Options{Unit: "Mbps"}, "a.x–b [0.001 0.005][10000]; b–a.x [0.0035][]; b–c [0 0][8000] max 8000; a.x→c 3000; a.x→c 4000")
	reads(t, text, Options{Demands: scratch(t, "from,to,bandwidth\nb,c,500 Mbps\n")}, "a.x–b [1 5][10]; b–a.x [3.5][]; b–c [0 0][8] max 8; b→c 0.5")
}

func TestTheEndsOfALinkUnderTheirManyNames(t *testing.T) {
	for _, header := range []string{
		"A End,Z End", "Termination A,Termination Z", "A End,Termination Z", "a_site,b_site", "Node 1,Node 2", "Source Node,Dest Node",
		"From City,To City", "u,v", "start_node,end_node", "Local Device,Remote Device", "# src,dst", "Endpoint A,Endpoint B",
	} {
		t.Run(header, func(t *testing.T) { reads(t, header+",existing\nP,Q,3\n", priced(), "P–Q [0 1][3]; P→Q 1") })
	}
	reads(t, "Device A,Site A,Site Z,existing\nr1,P,Q,3\n", priced(), "P–Q [0 1][3]; P→Q 1", `"Device A"`)
	reads(t, "Hier,Dort,Menge (G)\nP,Q,3\n", priced("--columns", "from=Hier,to=Dort,existing=Menge", "--unit", "Mbps"), "P–Q [0 1][3000]; P→Q 1")
	reads(t, "# links from here to there\nP Q 3\n", priced("--existing", "weight"), "P–Q [0 1][3]; P→Q 1", "no header")
	reads(t, "| from | to | existing |\n|---|---|---|\n| P | Q | 3 |\n", priced(), "P–Q [0 1][3]; P→Q 1")
}

func TestRowsThatAreNotLinks(t *testing.T) {
	const want = "A–B [0 1][1]; A→B 1"
	for rows, warning := range map[string]string{
		"#A,C,4":            `commented out`,
		"// A,C,4":          `"// A"`,
		"% A,C,4":           `"% A"`,
		"Total,,1":          "totals",
		"Source: our sales": "remarks",
		"from,to,existing":  "",
	} {
		reads(t, "from,to,existing\nA,B,1\n"+rows+"\n", priced(), want, warning)
	}
	for column, values := range map[string][2]string{
		"Status": {"Active", "Out of Service"}, "oper_state": {"up", "down"}, "enabled": {"TRUE", "FALSE"}, "is_disabled": {"0", "1"}, "Circuit status": {"", "ceased"},
	} {
		reads(t, "from,to,existing,"+column+"\nA,B,1,"+values[0]+"\nA,C,4,"+values[1]+"\n", priced(), want, values[1], "--status")
	}
	const planned = "from,to,existing,status\nA,B,1,live\nA,B,4,Planned\n"
	reads(t, planned, priced(), "A–B [0 1][1]; A–B [0 1][4]; A→B 1", `counted 1 row as in service, first in row 3 (status "Planned")`)
	reads(t, planned, priced("--status", "live"), want, "left out 1 row")
	reads(t, `graph [ node [ id "A" ] node [ id "B" ] edge [ source "A" target "B" existing 1 ] edge [ source "A" target "B" status "retired" ] ]`, priced(), want, "retired")

	reads(t, "from,to,existing\n#1,B,1\nB,#1,2\n", priced("--direction", "undirected"), "#1–B [0 1][1]; B–#1 [0 1][2]; #1→B 1")
	reads(t, "name,flow,existing,new_cost\n#1,1,0,1\n#2,2,0,1\n", delayFlags, "#1 flow 1 [1][]; #2 flow 2 [1][]; 0.02 s at 275")
	refuses(t, "time,name,flow,existing,new_cost\n9:00,x,1,0,1\n10:00,x,2,0,1\n", delayFlags, "row 3…time series")
}

func TestDemandTablesAsPeopleKeepThem(t *testing.T) {
	for name, demands := range map[string]string{
		"totals first":       "From/To,Total,A,B,C\nGrand Total,3,0,1,2\nA,2,,,2\nB,0,0,x,0\nC,1,n/a,1,-\n",
		"remarks":            "Forecast\n\n,A,B,C,Owner\nA,–,0,2,Ann\nB,0,–,0,,see below\nC,0,1,–,\n\nNote: busy hour\n",
		"indented":           ",,,\n,,A,B,C\n,A,0,0,2\n,B,0,0,0\n,C,0,1,0\n",
		"names on the right": "C,B,\n2,0,A\n0,1,C\n",
		"numbered rows":      ",site,B,C\n0,A,0,2\n1,C,1,0\n",
		"row of units":       ",B,C\n,kbps,kbps\nA,0,2000\nC,1000,0\n",
		"pandas":             "to,B,C\nfrom,,\nA,,2.0\nC,1.0,\n",
		"R":                  "\"A\" \"B\" \"C\"\n\"A\" 0 0 2\n\"B\" 0 0 0\n\"C\" NA 1 0\n",
		"unit in a corner":   "kbps,B,C\nA,0,2000\nC,1000,0\n",
		"column of units":    ",B,C,Unit\nA,0,2000,kbps\nC,0.001,0,Gbps\n",
		"vague name":         "origin,destination,volume\nA,C,2\nC,B,1\n",
		"unit as the name":   "src;dst;kbps\nA;C;2000\nC;B;1000\n",
		"subtotals":          "from,to,traffic\nA,C,2\nA Total,,2\nC,B,1\nB,A,N/A\nGrand Total,,3\n",
		"no header":          "A C 2\nC B 1\n",
		"one stamp for each": "date,from,to,traffic\n2025-01-01,A,C,2\n2025-02-01,c,b,1\n",
	} {
		t.Run(name, func(t *testing.T) {
			reads(t, triangle, Options{Demands: scratch(t, demands), Unit: "Mbps"}, triangleWant+"A→C 2; C→B 1")
		})
	}
	reads(t, "from,to,existing\nSite A,Site B,1\n", priced("--demands", scratch(t, ",Site A,Site B\nSite A,0,2\nSite B,0,0\n")), "Site A–Site B [0 1][1]; Site A→Site B 2")
	reads(t, "from,to,existing\n1,2,1\n", priced("--demands", scratch(t, ",1,2\n1,0,2\n2,0,0\n")), "1–2 [0 1][1]; 1→2 2")
	reads(t, triangle, Options{Demands: scratch(t, ",A,B,C\n")}, strings.TrimSuffix(triangleWant, "; "), "no demands")
	reads(t, triangle, Options{Demands: scratch(t, "from,to,bandwidth,worst\nA,C,1,2\n"), Columns: "bandwidth=worst"}, triangleWant+"A→C 2")
	refuses(t, triangle, Options{Demands: scratch(t, ",B,C\nA,#REF!,1\n")}, `row 2…column "B"…#REF!`)
	refuses(t, triangle, Options{Demands: scratch(t, ",A,B,D\nA,0,1,2\n")}, `unknown node "D"`)
	refuses(t, triangle, Options{Demands: scratch(t, ",A,B\nA,0,1\n,0,1\n")}, "row 3…no name")
	refuses(t, "from,to,existing\n0,1,1\n1,2,1\n", priced("--demands", scratch(t, "0,1,2\n1,0,2\n2,1,0\n")), "names of the nodes")
}

func TestATimeSeriesIsDesignedForItsStatistic(t *testing.T) {
	long := scratch(t, "when,from,to,traffic,class\n0:00,A,C,1,voice\n0:00,A,C,2,data\n0:00,B,C,8\n0:05,A,C,9\n0:10,A,C,5\n0:15,A,C,7\n")
	wide := scratch(t, "from,to,0:00,0:05,0:10,0:15\nA,C,3,9,5,7\nB,C,8,,,\n")
	for _, path := range []string{long, wide} {
		for statistic, want := range map[string]string{
			"peak": "A→C 9; B→C 8", "75%": "A→C 7; B→C 8", "p50": "A→C 5; B→C 8", "mean": "A→C 6; B→C 8", "sum": "A→C 24; B→C 8", "at:0:10": "A→C 5",
		} {
			reads(t, triangle, Options{Demands: path, Series: statistic}, triangleWant+want)
		}
		refuses(t, triangle, Options{Demands: path}, "time series…4 time stamps…--series peak")
	}
	unnamed := scratch(t, "poll,from,to,traffic\n1,A,C,1\n2,A,C,2\n")
	reads(t, triangle, Options{Demands: unnamed}, triangleWant+"A→C 1; A→C 2", "--columns time=NAME")
	reads(t, triangle, Options{Demands: unnamed, Columns: "time=poll", Series: "peak"}, triangleWant+"A→C 2")
	folder := t.TempDir()
	for name, rows := range map[string]string{"1": "A,C,2\n", "2": "A,C,4\nB,C,6\n"} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte("from,to,bandwidth\n"+rows), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	opt := Options{Demands: folder, Series: "mean"}
	reads(t, triangle, opt, triangleWant+"A→C 3; B→C 3")
	if files := opt.Files(); len(files) != 2 {
		t.Errorf("the options name %q", files)
	}
	refuses(t, triangle, Options{Demands: "uniform", Series: "peak"}, "no time stamps")
}

func TestATableOfNodesGivesLengths(t *testing.T) {
	const links, want = "from,to,existing\nA,B,0\n", "A–B [111.195][]; A→B 1"
	for _, nodes := range []string{
		"name,longitude,latitude\nA,0,0\nB,1,0\n",
		"ID;Site;Lat;Lng\n7;a;-0,500;9\n8;B;0,500;9\n9;C;1;1\n",
		"node,lat,lon\nA,0°30' S,9 W\nB,N 0°30',-9\n",
		"site,x (km),y (km)\nA,0,0\nB,0,111.195\n",
	} {
		reads(t, links, priced("--new-cost", "1/km", "--nodes", scratch(t, nodes)), want)
	}
	plane := scratch(t, "name,x,y\nA,0,0\nB,1,0\n")
	refuses(t, links, priced("--new-cost", "1/km", "--nodes", plane), "not for degrees…--coordinates")
	reads(t, links, priced("--new-cost", "1/km", "--nodes", plane, "--coordinates", "degrees"), want)
	refuses(t, links, priced("--nodes", scratch(t, "name,lat,lon\nA,139,35\n")), "row 2…swapped")
}

func TestGraphFilesOfOtherTools(t *testing.T) {
	const want = "P–Q [0 1][3]; P→Q 1"
	for name, text := range map[string]string{
		"places, though they spell ids": `{"nodes": [{"id": "1", "name": "P"}, {"id": "0", "name": "Q"}], "links": [{"source": 0, "target": 1, "existing": 3}]}`,
		"D3":                            `{"nodes": [{"name": "P"}, {"name": "Q"}], "links": [{"source": 0, "target": 1, "existing": 3}]}`,
		"Python's words": `{"links": [{"source": "P", "target": "Q", "existing": 3, "a": -Infinity, "b": "NaN \" I", "max_capacity": Infinity}],
			"nodes": [{"id": "P", "pos": [NaN, NaN]}, {"id": "Q"}]}`,
		"yEd's GML": `Creator "yFiles" Version "2.14" graph [ node [ id 0 label "all" isGroup 1 ] node [ id 1 gid 0 LabelGraphics [ text "P" ] ]
			node [ id 2 label "Q" lat NAN lon NAN ] edge [ source 1 target 2 existing 3 max_capacity +INF ] ]`,
		"a default under another name": `<graphml><key id="l" for="node" attr.name="label"><default>site</default></key><key id="n" attr.name="name"/>
			<key id="i" for="edge" attr.name="installed"/><key id="e" for="edge" attr.name="existing"><default>9</default></key>
			<graph><node id="0"><data key="n">P</data></node><node id="1"><data key="n">Q</data><port name="x"/></node>
			<edge source="0" target="1"><data key="i">3</data></edge></graph></graphml>`,
	} {
		t.Run(name, func(t *testing.T) { reads(t, text, priced(), want) })
	}
	reads(t, `{"nodes": [{"id": "NaN"}, {"id": "\"-Infinity"}], "links": [{"source": "NaN", "target": "\"-Infinity", "existing": 3}]}`, priced(), `NaN–"-Infinity [0 1][3]; NaN→"-Infinity 1`)
	reads(t, `graph [ node [ id 0 label "a&copy=1&notify;" ] node [ id 1 label "&#252;&amp;" ] edge [ source 0 target 1 existing 3 ] ]`,
		priced(), "a&copy=1&notify;–ü& [0 1][3]; a&copy=1&notify;→ü& 1")
	refuses(t, `{"nodes": [{"id": 0, "pos": [0.1, 0.2]}, {"id": 1, "pos": [0.5, -1]}], "edges": [{"source": 0, "target": 1, "existing": 1}]}`,
		priced("--new-cost", "1/km"), "drawing")
}

func TestDemandsNameNodesByLabelOrByIDButNotBoth(t *testing.T) {
	const text = `graph [ node [ id 0 label "1" ] node [ id 1 label "2" ] node [ id 2 label "3" ] edge [ source 0 target 1 ] edge [ source 1 target 2 ] ]`
	const links = "1–2 [1][]; 2–3 [1][]; "
	with := func(rows, match string) Options {
		return priced("--existing", "0", "--demands", scratch(t, "from,to,bandwidth\n"+rows), "--match", match)
	}
	reads(t, text, with("1,3,5\n", ""), links+"1→3 5")
	reads(t, text, with("1,2,5\n", ""), links+"1→2 5", "--match")
	reads(t, text, with("1,2,5\n", "id"), links+"2→3 5")
	refuses(t, text, with("0,1,5\n1,3,5\n", ""), "could be either…--match")
}

func TestFormatsThatAreNotReadAreNamed(t *testing.T) {
	for text, name := range map[string]string{
		"/* net */\nstrict digraph \"a b\" {\n A -> B\n}\n":         "DOT…gv2gml",
		"# lab\nname: x\ntopology:\n  nodes:\n    a: {}\n":          "YAML",
		"---\nlinks:\n  - from: A\n    to: B\n":                     "YAML",
		"- from: A\n  to: B\n":                                      "YAML",
		"*Vertices 2\n1 a\n2 b\n*Edges\n1 2\n":                      "Pajek",
		`<?xml version="1.0"?><gexf><graph/></gexf>`:                "GEXF…GraphML",
		`<graph label="x" xmlns="http://www.cs.rpi.edu/XGMML"/>`:    "Cytoscape",
		`{"format_version": "1.0", "elements": {"nodes": []}}`:      "Cytoscape",
		`{"type": "FeatureCollection", "features": []}`:             "GeoJSON",
		`{"nodes": [{"id": 0}], "adjacency": [[]]}`:                 "node_link_data",
		`[{"from": "A", "to": "B"}]`:                                "CSV",
		"<!DOCTYPE html>\n<html lang=en>":                           "HTML",
		"?SNDlib native format; type: model; version: 1.0\nA = B\n": "--model",
		fixture(t, "v1/solution.json"):                              "solution…verify",
	} {
		refuses(t, text, Options{}, name)
	}
	reads(t, "LINKS (2024)\nOwner: us\nfrom,to,existing\nA,B,1\n", priced(), "A–B [0 1][1]; A→B 1")
}
