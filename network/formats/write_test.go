package formats

import (
	"bytes"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"example.com/brownfield/gen"
	"example.com/brownfield/network"
)

// Never regenerate testdata/v1: users have such files, and every release must open them whole.
func TestVersion1FilesOpenWhole(t *testing.T) {
	reads(t, fixture(t, "v1/ca.json"), Options{}, "north flow 40 [1 0.2][52];  flow 0 [3][]; 0.02 s at 275")
	in := reads(t, fixture(t, "v1/vpr.json"), Options{}, "A–B [0.5 1 0.25][4 9]; C–B [2][] max 7; A→C 5").Instance
	if at := in.Nodes[0].Position; at == nil || *at != (network.Point{X: 6.5, Y: 50}) {
		t.Errorf("A is at %v", at)
	}
	got, err := ReadSolution("v1", strings.NewReader(fixture(t, "v1/solution.json")))
	want := &network.Solution{Solver: "exact", Status: network.Optimal, Cost: 13, LowerBound: 13, Seconds: 0.0001, Capacities: []float64{5, 5}, Routes: [][]int{{0, 1}}}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

// Commit e681633 wrote testdata/v2, which is never regenerated either.
func TestVersion2FilesOpenWhole(t *testing.T) {
	const buys = " buys [{10 7} {40 20}]"
	const links = "A–B [0][] has 10" + buys + " setup 5; B–C [0][] max 80" + buys + "; C–A [0][] has 10" + buys + "; A→B 12 within 2; B→C 3; "
	reads(t, fixture(t, "v2/vpr.json"), Options{}, links+"duplex links, a maximum utilization, dedicated protection")
	reads(t, fixture(t, "v2/split.json"), Options{}, links+"split routing")
	for name, want := range map[string]float64{"vpr": 33, "split": 7, "cd": 36.6} {
		sol, err := ReadSolution(name, strings.NewReader(fixture(t, "v2/"+name+"-solution.json")))
		if err != nil {
			t.Fatal(err)
		}
		if cost, _, err := network.Verify(mustRead(t, "testdata/v2/"+name+".json", Options{}), sol); err != nil || math.Abs(cost-want) > 1e-9 {
			t.Errorf("%s costs %v: %v", name, cost, err)
		}
	}
}

func TestCSVKeepsEveryDigitAndEveryName(t *testing.T) {
	for seed := range uint64(20) {
		in, err := gen.New(network.VPR, gen.Options{Nodes: 6, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		for n, name := range []string{"=1+1", `a "b", c`, "two\nlines", "東京;x", "'@x", "#1"} {
			in.Nodes[n].Name = name
		}
		var links, demands bytes.Buffer
		if WriteCSV(&links, in) != nil || WriteDemandsCSV(&demands, in) != nil || strings.Contains(links.String(), ",=") {
			t.Fatalf("wrote %s", &links)
		}
		back := reads(t, links.String(), Options{Demands: scratch(t, demands.String())}, describe(in)).Instance
		for i, l := range back.Links {
			if diff := cmp.Diff(in.Links[i].Curve, l.Curve); diff != "" {
				t.Error(diff)
			}
		}
	}
}

// FuzzRead checks that no input panics a parser, and that JSON holds all of whatever one accepts.
func FuzzRead(f *testing.F) {
	for _, name := range []string{"ring.txt", "ring.xml", "detour.dow", "zoo.gml", "zoo.graphml", "hub.json", "v1/ca.json", "v1/vpr.json", "line.graph", "v3/paths.json", "v3/igp.json"} {
		f.Add(fixture(f, name), false)
		f.Add(fixture(f, name), true)
	}
	f.Add(cleanTable, false)
	f.Add("Title\nfrom;to;existing (Gbps);km\nA;B;1.000,5;3\n", true)
	f.Add(",A,B\nA,0,1\nB,1,0\n", true)
	f.Add("A End,Z End,existing_gbps,status,modules\n,,G\nA,B,2x5G,up,10=1\n#A,C,1\n", true)
	f.Add(workbook(f, linksTab), true)
	f.Fuzz(func(t *testing.T, text string, complete bool) {
		opt := Options{MaxDelay: "1"}
		if complete {
			opt = Options{Existing: "today", ExistingCost: "1", NewCost: "2/km:3", Demands: "gravity"}
		}
		input, err := Read("net", strings.NewReader(text), opt)
		if err != nil {
			return
		}
		var written bytes.Buffer
		if err := WriteJSON(&written, input.Instance); err != nil {
			t.Fatal(err)
		}
		back, err := Read("written", &written, Options{})
		if err != nil {
			t.Fatal(err)
		}
		for i := range input.Instance.Links {
			input.Instance.Links[i].Name, back.Instance.Links[i].Name = input.Instance.LinkName(i), back.Instance.LinkName(i)
		}
		if diff := cmp.Diff(withoutIdleLengths(input.Instance), withoutIdleLengths(back.Instance), cmpopts.EquateEmpty()); diff != "" {
			t.Error(diff)
		}
	})
}

// FuzzReadBeside checks that no file of demands, nodes, modules, risk groups or routes panics its reader.
func FuzzReadBeside(f *testing.F) {
	f.Add("time,from,to,bandwidth,unit\n1:00,A,B,1,G\n2:00,A,B,2,M\n")
	f.Add("Mbps,A,B,Total\nA,-,1,1\nB,n/a,0,0\nTotal,0,1,1\n")
	f.Add("name;lat;lon\nA;1°2' N;3,5\n")
	f.Add("capacity cost cost_per_km\n10G 2k 1\n")
	f.Add("year,from,to,route,links,group,link\n1,A,C,A>B>C,1>2,duct,1\n")
	f.Add("DEMANDS 1\nlabel src dest bw\nd 0 1 5\n")
	f.Fuzz(func(t *testing.T, text string) {
		path := scratch(t, text)
		for _, opt := range []Options{{Demands: path}, {Demands: path, Series: "95%"}, priced("--nodes", path), priced("--modules", path), priced("--current", path), priced("--risk-groups", path)} {
			if input, err := Read("net", strings.NewReader(triangle), opt); err == nil && input.Instance.Validate() != nil {
				t.Errorf("%+v gives an invalid instance", opt)
			}
		}
	})
}

func FuzzReadSolution(f *testing.F) {
	f.Add(fixture(f, "v1/solution.json"))
	f.Add(`{"routes": [[]], "cost": null}`)
	f.Fuzz(func(t *testing.T, text string) {
		sol, err := ReadSolution("design", strings.NewReader(text))
		if err != nil {
			return
		}
		var written bytes.Buffer
		if err := WriteSolution(&written, sol); err != nil {
			t.Fatal(err)
		}
		back, err := ReadSolution("written", &written)
		if diff := cmp.Diff(sol, back, cmpopts.EquateEmpty(), cmpopts.EquateNaNs()); err != nil || diff != "" {
			t.Error(err, diff)
		}
	})
}
