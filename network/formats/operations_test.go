package formats

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"example.com/brownfield/gen"
	"example.com/brownfield/network"
)

// withoutIdleLengths drops the lengths that no limit uses, as the writers do.
func withoutIdleLengths(in *network.Instance) *network.Instance {
	for i := 0; i < len(in.Links) && in.Features()&network.FeatureLengthLimits == 0; i++ {
		if o := in.Links[i].Operations; o != nil && o.Metric == 0 && o.RiskGroups == nil {
			in.Links[i].Operations = nil
		} else if o != nil {
			o.Length = nil
		}
	}
	if in.Features()&network.FeatureLengthLimits == 0 {
		in.MaxLengths = nil
	}
	return in
}

func written(t *testing.T, write func(io.Writer, *network.Instance) error, in *network.Instance) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, in); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func readText(t *testing.T, text string, opt Options, warnings ...string) *network.Instance {
	t.Helper()
	input, err := Read("net", strings.NewReader(text), opt)
	if err != nil {
		t.Fatal(err)
	}
	if all := strings.Join(input.Warnings, "\n"); len(input.Warnings) != len(warnings) || !inOrder(all, strings.Join(warnings, "…")) {
		t.Errorf("the warnings are %q, want %q", input.Warnings, warnings)
	}
	return input.Instance
}

func expect(t *testing.T, got any, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("got %s, want %s", text, want)
	}
}

func groupsOf(in *network.Instance) (groups [][]string) {
	for i := range in.Links {
		groups = append(groups, in.Links[i].RiskGroups())
	}
	return groups
}

func TestVersion3FilesAreWrittenAsTheyWereRead(t *testing.T) {
	for _, name := range []string{"v3/paths.json", "v3/igp.json"} {
		if diff := cmp.Diff(fixture(t, name), written(t, WriteJSON, readText(t, fixture(t, name), Options{}))); diff != "" {
			t.Error(diff)
		}
		refuses(t, strings.Replace(fixture(t, name), "brownfield/3", "brownfield/2", 1), Options{}, `needs "format": "brownfield/3"`)
	}
}

func TestJSONAndCSVHoldTheWholeOperationsModel(t *testing.T) {
	for seed := range 24 {
		o := gen.Options{Nodes: 5, Seed: uint64(seed), Direction: []string{"undirected", "duplex", "directed"}[seed%3], Fail: "groups,nodes"}
		if o.Protect, o.MaxStretch, o.MoveCost = "shared", 1.25, 0.5; seed%2 == 0 {
			o.Protect, o.MaxStretch, o.MoveCost, o.Routing, o.TuneMetrics = "reroute", 0, 0, "igp", 3
		}
		in, err := gen.New(network.VPR, o)
		if err != nil {
			t.Fatal(err)
		}
		for n, name := range []string{"=1+1", `a>b\`, "#1", "東京;x", "-"} {
			in.Nodes[n].Name = name
		}
		want := written(t, WriteJSON, in)
		back, err := Read("json", strings.NewReader(want), Options{})
		if err != nil || written(t, WriteJSON, back.Instance) != want {
			t.Fatalf("%v: JSON does not hold %s", err, want)
		}
		back, err = Read("csv", strings.NewReader(written(t, WriteCSV, in)), Options{Demands: scratch(t, written(t, WriteDemandsCSV, in))})
		if err != nil {
			t.Fatal(err)
		}
		ignored := cmp.Options{cmpopts.IgnoreFields(network.Link{}, "From", "To", "Name"), cmpopts.IgnoreFields(network.Demand{}, "From", "To"), cmpopts.IgnoreTypes([]network.Node{}), cmpopts.EquateEmpty()}
		if diff := cmp.Diff(in, back.Instance, ignored); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestWhatUsesNothingNewIsWrittenAsBefore(t *testing.T) {
	const table = "from,to,existing,length,metric\nA,B,1,30,x\nB,C,1,40,7\n"
	in := readText(t, table, priced(), "metrics are not used")
	expect(t, in.Lengths(), "[30 40]")
	if text := written(t, WriteJSON, in) + written(t, WriteCSV, in); !strings.Contains(text, "brownfield/1") || strings.Contains(text, "length") || strings.Contains(text, "metric") {
		t.Errorf("wrote %s", text)
	}
}

const ducts = "name,from,to,existing,km,SRLG\nab,A,B,1,100,d1; d2\nbc,B,C,1,100,\nca,C,A,1,500,d2\nca2,C,A,1,600,\n"

func TestRiskGroupsComeFromColumnsListsFilesAndSheets(t *testing.T) {
	asked := func(args ...string) Options {
		return priced(append(args, "--fail", "groups", "--protect", "shared")...)
	}
	expect(t, groupsOf(readText(t, ducts, priced(), "2 risk groups…--fail groups")), "[[d1 d2] [] [d2] []]")
	expect(t, groupsOf(readText(t, ducts, asked("--risk-groups", scratch(t, "group,link\nd3,bc\nd1,ab\n")))), "[[d1 d2] [d3] [d2] []]")
	expect(t, groupsOf(readText(t, ducts, asked("--risk-groups", scratch(t, "Duct;A End;Z End\nd3;A;C\n")))), "[[d1 d2] [] [d2 d3] [d3]]")
	expect(t, groupsOf(readText(t, "from,to,existing,srlg\nA,B,1,none\nA,B,1,\"x, y\"\nA,B,1,X;x\n", asked(), "not given", "one risk group", "look alike")), "[[] [x, y] [X x]]")
	const gml = `graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 existing 1 srlg "a" srlg "b" ] edge [ source 0 target 1 existing 2 ] ]`
	expect(t, groupsOf(readText(t, gml, asked())), "[[a b] []]")
	const nodeLink = `{"nodes": [{"id": 0}, {"id": 1}], "edges": [{"source": 0, "target": 1, "existing": 1, "srlgs": [7, "b"]}, {"source": 0, "target": 1, "existing": 1, "srlgs": []}]}`
	expect(t, groupsOf(readText(t, nodeLink, asked())), "[[7 b] []]")
	book := workbook(t, tab{name: "Ducts", rows: [][]any{{"group", "from", "to"}, {101, "B", "A"}}}, tab{name: "Plant", rows: [][]any{{"from", "to", "capacity_gbps"}, {"A", "B", 1}, {"A", "C", 1}, {"B", "C", 1}}})
	expect(t, groupsOf(readText(t, book, asked("--existing", "capacity_gbps", "--unit", "Gbps"))), "[[101] [] []]")
	twins := "from,to,existing,srlg\nA,B,1,x\nB,A,1,y\n"
	expect(t, groupsOf(readText(t, twins, priced("--direction", "duplex"), "one direction", "folded", "2 risk groups")), "[[x y]]")
	readText(t, triangle, priced("--fail", "groups"), "no link is in one", "no protection")

	refuses(t, ducts, asked("--risk-groups", scratch(t, "group,link\nd3,bc\nd3,abb\n")), `risk groups in …row 3: group "d3": unknown link "abb"`)
	refuses(t, ducts, asked("--risk-groups", scratch(t, "group,from,to\nd3,A,X\n")), `row 2: group "d3": unknown node "X"`)
	refuses(t, ducts, asked("--risk-groups", scratch(t, "group,link\nd3,\n")), "row 2…empty")
	refuses(t, ducts, priced("--fail", "ducts"), `--fail "ducts"…links, groups, nodes`)
}

func TestLimitsOnLength(t *testing.T) {
	net := strings.ReplaceAll(ducts, ",SRLG", ",unused")
	limits := func(args ...string) []float64 {
		return readText(t, net, priced(append(args, "--columns", "unused=unused")...)).MaxLengths
	}
	own := scratch(t, "from,to,bandwidth,Max length (miles)\nA,C,1,1000\nA,B,1,\nB,C,1,110km\n")
	expect(t, limits("--max-stretch", "1.5"), "[150 300 150]")
	expect(t, limits("--max-stretch", "1.5", "--max-length", "250km"), "[150 250 150]")
	expect(t, limits("--demands", own), "[1609.344 +Inf 110]")
	expect(t, limits("--demands", own, "--max-stretch", "2"), "[400 200 110]")
	expect(t, limits("--demands", own, "--max-length", "none"), "[+Inf +Inf +Inf]")
	refuses(t, net, priced("--max-length", "199"), `demand from "A" to "C"…max_length is 199 km, but its shortest path has 200`)
	refuses(t, triangle, priced("--max-stretch", "2"), `no length in km…first link "1" from "A" to "B"`)
	refuses(t, net, priced("--max-stretch", "0.5"), "at least 1")
	refuses(t, net, priced("--max-stretch", "2", "--routing", "igp"), "igp routing cannot be combined with length limits")
}

func TestCurrentRoutes(t *testing.T) {
	net := strings.ReplaceAll(strings.ReplaceAll(ducts, "d1; d2", ""), "d2", "")
	current := func(text string, args ...string) Options {
		return priced(append(args, "--current", scratch(t, text))...)
	}
	const all = "from,to,route,links,km\nB,C,B > C,,1\nC,A,C>A,ca2,2\nA,B,A>C>B,ca>bc,3\n"
	in := readText(t, net, current(all, "--move-cost", "2k"))
	expect(t, []any{in.CurrentRoutes, in.MoveCosts}, "[[[2 1] [3] [1]] [2000 2000 2000]]")
	expect(t, readText(t, net, current(`{"routes": [[0], [0, 1], [1]]}`)).CurrentRoutes, "[[0] [0 1] [1]]")
	expect(t, readText(t, net, current("year,route\n1,A>B>C\n2,C>B>A\n2,A>B\n2,A>B\n1,B>C\n"), "several years", "1 current route…row 5", `1 demand, first from "B" to "C"`).CurrentRoutes, "[[0] [0 1] []]")
	const sndlib = "?SNDlib native format; type: solution; version: 1.0\nROUTINGS NOS ( D1 ( 0.5 ( ab ) ) D2 ( 0.5 ( ca2 ) ) D3 ( 0.5 ( bc ) ) )\n"
	expect(t, readText(t, net, current(sndlib)).CurrentRoutes, "[[0] [3] [1]]")
	const twins = `{"format": "brownfield/3", "problem": "vpr", "direction": "directed", "nodes": ["A", "B", "C"], "demands": [{"from": "C", "to": "A", "bandwidth": 1, "current_route": [3, 1]}],
		"links": [{"from": "A", "to": "B", "slopes": [1]}, {"from": "B", "to": "A", "slopes": [1]}, {"from": "B", "to": "C", "slopes": [1]}, {"from": "C", "to": "B", "slopes": [1]}]}`
	expect(t, readText(t, twins, Options{Direction: "duplex"}, "folded").CurrentRoutes, "[[1 0]]")
	expect(t, readText(t, net, priced("--demands", scratch(t, twins))).CurrentRoutes, "[[1 0]]")

	for text, want := range map[string]string{
		"from,to,route\nA,C,A>C\n":         `row 2…2 links lead from "A" to "C"…column links`,
		"route,links\nA>C,ab\n":            `0 of the links from "A" to "C" are called "ab"`,
		"from,to,route\nA,C,A>X>C\n":       `row 2…unknown node "X"`,
		"from,to,route\nA,C,A>B\n":         `row 2…does not lead from "A" to "C"`,
		"from,to,route\nA,C,A-B-C\n":       "row 2…with > between them",
		"from,to,route\nA,C,A>B>A>B>C\n":   `comes to "A" twice`,
		"from,to,bandwidth\nA,C,1\n":       "from,to,route",
		`{"routes": [[0]]}`:                "1 route for 3 demands",
		`{"routes": [[0], [1], [1]]}`:      `today's routes in …demand from "A" to "C"…current_route is at "A", where link "bc"`,
		`{"routes": [[0], [9], [1]]}`:      "link index 9",
		`{"metrics": [1, 1, 1, 1]}`:        "no routes",
		`{"format": "brownfield-plan/1"}`:  "--routes",
		`{"routes": [[2, 3, 0], [2], []]}`: `comes to "A" twice`,
	} {
		refuses(t, net, current(text), want)
	}
	refuses(t, triangle, current("route\nA>C\n"), `no link leads from "A" to "C"`)
	refuses(t, net, current(all, "--routing", "split"), "cannot be combined with split routing")
	refuses(t, net, priced("--move-cost", "3/km"), "per km")
}

func TestMetrics(t *testing.T) {
	const net = "name,from,to,existing,km,OSPF cost,weight\nab,A,B,1,0.2,10,3\nbc,B,C,1,99.6,20,4\n"
	igp := func(args ...string) Options {
		return priced(append(args, "--routing", "igp", "--columns", "unused=weight")...)
	}
	expect(t, readText(t, net, igp()).Metrics(), "[10 20]")
	expect(t, readText(t, net, igp("--metric", "km")).Metrics(), "[1 100]")
	expect(t, readText(t, strings.Replace(net, ",10,", ",x,", 1), igp("--metric", "hops")).Metrics(), "[1 1]")
	expect(t, readText(t, strings.Replace(net, ",10,", ",,", 1), igp(), `1 where it is not given…"ab"`).Metrics(), "[1 20]")
	expect(t, readText(t, strings.Replace(net, ",3\n", ",\n", 1), igp("--metric", "weight:7")).Metrics(), "[7 4]")
	expect(t, readText(t, triangle, priced("--routing", "igp", "--tune-metrics", "all"), "fewest hops").MaxMetricChanges, "2")
	for _, bad := range []string{"0", "2.5", "65536", "-1", "ten", "10G"} {
		refuses(t, strings.Replace(net, ",20,", ","+bad+",", 1), igp(), `link "bc" from "B" to "C": OSPF cost, in row 3…not a whole number from 1 to 65535`)
	}
	refuses(t, `graph [ node [ id 0 ] node [ id 1 ] edge [ source 1 target 0 existing 1 metric 0.5 ] ]`, priced("--routing", "igp"), `link "1" from "1" to "0"…0.5 is not`)
	refuses(t, strings.Replace(fixture(t, "v3/igp.json"), "25", "0", 1), Options{}, `link "2"…not a whole number`)
	refuses(t, net, igp("--metric", "wieght"), `missing on 2 links…"weight"`)
	refuses(t, net, priced("--metric", "km"), "--routing igp")
	refuses(t, net, priced("--protect", "reroute"), "reroute needs igp")
	refuses(t, net, priced("--tune-metrics", "1"), "needs igp")
	refuses(t, net, igp("--protect", "shared", "--max-hops", "3"), "hop limits, shared protection")
}

func TestMetricsOfASolversOwnAreStillIgnored(t *testing.T) {
	for text, want := range map[string][]int{
		`{"metrics": [3, 4]}`:                          {3, 4},
		`{"routes": [[0]], "metrics": [3, 4]}`:         nil,
		`{"routes": [[0]], "metrics": {"steps": 1}}`:   nil,
		`{"format": "brownfield/3", "metrics": [3.0]}`: {3},
	} {
		if sol, err := ReadSolution("design", strings.NewReader(text)); err != nil || !slices.Equal(sol.Metrics, want) {
			t.Errorf("%s: %+v, %v", text, sol, err)
		}
	}
}

func TestREPETITA(t *testing.T) {
	net, demands := fixture(t, "line.graph"), "DEMANDS 2\nlabel src dest bw\nd0 2 0 30\nd1 0 1 5\n"
	with := func(demands string, args ...string) Options {
		return priced(append(args, "--routing", "igp", "--demands", scratch(t, demands))...)
	}
	const want = "0_Ulm–1_Bonn [0 1][400]; 1_Bonn–0_Ulm [0 1][400]; 1_Bonn–2_Jena [0 1][100]; 2_Jena–1_Bonn [0 1][100]; 2_Jena→0_Ulm 30; 0_Ulm→1_Bonn 5; directed links, IGP routing"
	expect(t, reads(t, net, with(demands), want).Instance.Metrics(), "[10 10 5 8]")
	reads(t, net+demands, Options{ExistingCost: "0", NewCost: "1", Routing: "igp"}, want)
	expect(t, readText(t, net, with(demands, "--metric", "delay", "--existing", "bw")).Metrics(), "[7 7 3 3]")
	expect(t, readText(t, strings.Replace(net, "1 8 ", "1 5 ", 1), with(demands, "--direction", "duplex"), "folded").Metrics(), "[10 5]")
	refuses(t, net, with(demands, "--direction", "duplex"), `link "e2"…metric 5…"e3" has 8…directed`)
	refuses(t, net, with(strings.Replace(demands, "d0 2", "d0 3", 1)), `line 3…demand "d0": unknown node "3"`)
	refuses(t, net, with(strings.TrimSuffix(demands, "d1 0 1 5\n")), "ends after 1 of its 2 demands")
	refuses(t, net+"e4 0 2 1 1 1\n", with(demands), "line 13…goes on after the 4 edges")
	refuses(t, strings.Replace(net, "e2 1 2 5 100 3", "e2 1 2 5 100", 1), with(demands), "line 11…edge 3 of 4: found 5 fields")
	refuses(t, strings.Replace(net, "e2 1 2 5 ", "e2 1 2 0 ", 1), with(demands), `link "e2"…line 11…not a whole number`)
	refuses(t, strings.Replace(net, "weight bw", "bw weight", 1), with(demands), "line 8…column names")
	refuses(t, demands, Options{}, "give it to --demands")
}

func TestListsOfRiskGroupsAsOtherProgramsWriteThem(t *testing.T) {
	asked := func(args ...string) Options {
		return priced(append(args, "--fail", "groups", "--protect", "shared")...)
	}
	const networkX = `graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 existing 1 srlg "_networkx_list_start" srlg "a" ]
		edge [ source 0 target 1 existing 2 srlg "_networkx_list_start" srlg "b" ] edge [ source 0 target 1 existing 3 srlg "[]" ] ]`
	expect(t, groupsOf(readText(t, networkX, asked())), "[[a] [b] []]")
	expect(t, groupsOf(readText(t, networkX, asked("--risk-groups", scratch(t, "link,srlg\n3,x; y\n2,x\n")), `no names…link "3" from "0" to "1"`)), "[[a] [b x] [x y]]")
	readText(t, networkX, asked("--risk-groups", scratch(t, "group,link\n")), "the table has none")
	readText(t, "from,to,existing,srlg\nA,B,1,101 102\nA,B,1,duct 7\n", asked(), `read 1 text as the name of one risk group…"101 102"`)
}

func TestFailuresThatNoDesignSurvivesAreNamed(t *testing.T) {
	const bowTie = "from,to,existing,srlg\nA,B,1,in\nA,C,1,out;in\nB,C,1,out\nC,D,1,spare\nD,E,1,\nE,C,1,\n"
	traffic := scratch(t, "from,to,bandwidth\nA,C,1\nB,D,5\n")
	readText(t, bowTie, priced("--demands", traffic, "--protect", "shared", "--fail", "groups,nodes"), `2 risk groups…: "out", "in"`, `1 node…other nodes…: "C"`)
	readText(t, bowTie, priced("--demands", scratch(t, "from,to,bandwidth\nC,D,1\nD,C,2\n"), "--protect", "shared", "--fail", "groups,nodes"))

	star := "from,to,existing\n"
	for n := range 103 {
		star += fmt.Sprintf("hub,n%d,1\n", n)
	}
	opt := priced("--protect", "dedicated")
	opt.Explain = true
	input, err := Read("net", strings.NewReader(star), opt)
	if err != nil || !inOrder(input.Warnings[0], `103 links…"8" (hub–n7), "9", "10"…"100", and 3 more…--explain`) || !strings.Contains(input.Explanation, `"103" (hub–n102)`) {
		t.Errorf("got %+v, %v", input, err)
	}
}

func TestRoutesAsRoutersPrintThem(t *testing.T) {
	const net = "name,from,to,existing\nab,A,B-,1\nbc,B-,C,1\nbc2,B-,C,1\n"
	current := func(text string) Options {
		return priced("--current", scratch(t, text), "--demands", scratch(t, "from,to,bandwidth\nA,C,1\n"))
	}
	for _, text := range []string{"route,links\nA -> B- -> C,ab -> bc2\n", "route,links\nA→B-→C,ab→bc2\n", "route,links,km,backup_km,share,paths\nA>B->C,ab>bc2,1,1,1,1\n"} {
		expect(t, readText(t, net, current(text)).CurrentRoutes, "[[0 2]]")
	}
	readText(t, net, current("route,links,move_cost\nA>B->C,ab>bc2,5\n"), `not used: "move_cost"`)
	readText(t, net, current("route\nB->A\n"), "no demand", "no current route")
	refuses(t, net, current("route,links\nA>B->C,bc\n"), "takes 2 links, but the column links names 1")
	refuses(t, net, current("route,links,share,paths\nA>B->C,ab>bc,0.5,2\n"), "row 2…divided among 2 paths")
}

func TestRowsWithADateKeepTheirOwnTerms(t *testing.T) {
	const net = "name,from,to,existing\nx,A,B,1\ny,A,B,1\n"
	rows := scratch(t, "date,name,from,to,bandwidth,move_cost,current_route,links\n2026-01-01,p,A,B,1,5,A>B,x\n2026-01-01,q,A,B,2,5,A>B,y\n2026-01-01,r,A,B,2,7,A>B,y\n")
	in := readText(t, net, priced("--demands", rows))
	expect(t, []any{in.CurrentRoutes, in.MoveCosts}, "[[[0] [1] [1]] [5 5 7]]")
	readText(t, net, priced("--demands", rows, "--series", "peak"), `samples of a pair differ…"A" to "B"`)
	readText(t, net, priced("--demands", scratch(t, "date,from,to,bandwidth,current_route,links\n2026-01-01,A,B,1,A>B,x\n2026-01-02,A,B,2,A>B,x\n"), "--series", "peak"))
}

func TestANegativeLengthIsRefusedBeforeAnyPathIsSought(t *testing.T) {
	const net = `{"format": "brownfield/3", "problem": "vpr", "nodes": ["A", "B"], "links": [{"from": "A", "to": "B", "slopes": [1], "length": -3}], "demands": [{"from": "A", "to": "B", "bandwidth": 1}]}`
	refuses(t, net, Options{MaxStretch: "2"}, "length: -3")
}

func TestREPETITAIsExplainedByItsOwnColumns(t *testing.T) {
	opt := priced("--routing", "igp")
	opt.Explain = true
	input, err := Read("net", strings.NewReader(fixture(t, "line.graph")), opt)
	if err != nil || !inOrder(input.Explanation, `"weight"  metric…"bw"      existing…"delay"   not used`) || strings.Count(input.Explanation, "not used") != 1 {
		t.Errorf("got %+v, %v", input, err)
	}
	if table := written(t, WriteCSV, readText(t, fixture(t, "line.graph"), priced(), "one direction", "metrics are not used")); !strings.Contains(table, ",metric") {
		t.Errorf("the metrics are lost: %s", table)
	}
}

func TestGroupsAndRoutesOnDirectedLinks(t *testing.T) {
	const net = "name,from,to,existing\nx,A,B,1\nx,B,A,1\n"
	directed := func(flag, table string) Options {
		return priced("--direction", "directed", "--demands", scratch(t, "from,to,bandwidth\nA,B,1\n"), flag, scratch(t, table))
	}
	expect(t, groupsOf(readText(t, net, directed("--risk-groups", "group,from,to\nd,A,B\n"), "1 risk group")), "[[d] [d]]")
	expect(t, readText(t, net, directed("--current", "route\nB>A\n"), "no demand", "no current route").CurrentRoutes, "[[]]")
	refuses(t, net, directed("--risk-groups", "group,link\nd,x\n"), `2 links are called "x"`)
}

func TestFlagsOfTheOperationsModelMeetTheFile(t *testing.T) {
	refuses(t, "from,to,existing,km\nA,B,1,65536\n", priced("--routing", "igp", "--metric", "km"), "65536 km, but a metric is at most 65535")
	if tuned := fixture(t, "v3/igp.json"); readText(t, tuned, Options{}).MaxMetricChanges == 0 {
		t.Error("the sample tunes no metrics")
	} else if input, err := Read("net", strings.NewReader(tuned), Options{Routing: "single", Protect: "none"}); err != nil || input.Instance.MaxMetricChanges != 0 {
		t.Errorf("got %+v, %v", input, err)
	}
	input, err := Read("net", strings.NewReader(triangle), priced("--existing", "today", "--current", scratch(t, "route\nA>B\n")))
	if err != nil || !input.NeedsToday {
		t.Errorf("today's capacities must follow today's routes: got %+v, %v", input, err)
	}
}
