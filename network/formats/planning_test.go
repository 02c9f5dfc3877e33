package formats

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"example.com/brownfield/network"
)

func TestEveryLetterOfAModel(t *testing.T) {
	const (
		all     = "[{40 200} {10 80} {100 400}]"
		rest    = "b–a.x [0.5][] buys [{10 30}]; b–c [0][] has 8 buys [] constant 4; "
		demands = "a.x→c 3; a.x→c 4"
		modular = "a.x–b [1][] has 10 buys " + all + " constant 20; " + rest + demands
	)
	for name, want := range map[string]string{
		"U-U-M-N-S-A-N-N": modular,
		"D-B-M-N-C-A-N-N": modular + "; duplex links, split routing",
		"D-D-M-N-S-A-N-P": modular + "; directed links, dedicated protection",
		"U-U-M-N-S-A-N-S": modular + "; shared protection",
		"U-U-M-Y-S-A-Y-N": "a.x–b [1][] has 10 buys " + all + " constant 25; " + rest + "a.x→c 3 within 3; a.x→c 4",
		"U-U-S-N-S-A-N-N": "a.x–b [1][] has 10 buys [{10 80}] constant 20; " + rest + demands,
		"U-U-E-N-S-A-N-N": strings.ReplaceAll(modular, "buys", "buys one of"),
		"U-U-L-N-S-A-N-N": "a.x–b [1 5][10] constant 20; b–a.x [3.5][]; b–c [0 0][8] max 8 constant 4; " + demands,
	} {
		for _, form := range []string{"ring.txt", "ring.xml"} {
			input := reads(t, fixture(t, form), Options{Model: name}, want)
			if input.Model != name || input.LooseSurvivability != strings.HasSuffix(name, "S") {
				t.Errorf("%s: the model is %s, and loose is %v", name, input.Model, input.LooseSurvivability)
			}
		}
	}
	ring := fixture(t, "ring.txt")
	reads(t, ring, Options{Modules: "own"}, modular, "leaves out setup costs, hop limits")
	reads(t, ring, Options{Model: "U-U-S-Y-S-A-Y-N", Existing: "0", MaxHops: "none", Direction: "duplex", Modules: "9=2,5=1"},
		"a.x–b [1][] buys [{5 1}] setup 5 constant 20; b–a.x [0.5][] buys [{5 1}]; b–c [0][] buys [{5 1}] constant 4; "+demands+"; duplex links")
	for name, want := range map[string]string{
		"U-U-M-N-I-A-N-N": "INTEGER", "U-U-M-N-S-E-N-U": "EXPLICIT_LIST…UNRESTRICTED", "U-B-M-N-S-A-N-N": "U-U, D-B or D-D",
		"U-U-M-N-C-A-N-P": "cannot be combined", "U-U-X-N-S-A-N-N": "letter 3", "U-U-M": "8 letters",
	} {
		refuses(t, ring, Options{Model: name}, want)
	}
}

func TestAModelFileSaysWhatItsNameDoes(t *testing.T) {
	entries := [][3]string{
		{"LINK_MODEL", "linkModel", "BIDIRECTED"},
		{"DEMAND_MODEL", "demandModel", "DIRECTED"},
		{"LINK_CAPACITY_MODEL", "linkCapacityModel", "EXPLICIT_LINK_CAPACITIES"},
		{"ROUTING_MODEL", "routingModel", "SINGLE_PATH"},
		{"ADMISSIBLE_PATH_MODEL", "admissiblePathModel", "ALL_PATHS"},
		{"HOP_LIMIT_MODEL", "hopLimitModel", "INDIVIDUAL_HOP_LIMITS"},
		{"SURVIVABILITY_MODEL", "survivabilityModel", "ONE_PLUS_ONE_PROTECTION"},
		{"FIXED_CHARGE_MODEL", "fixedChargeModel", "YES"},
	}
	plain, markup := "?SNDlib native format; type: model; version: 1.0\n# LINK_MODEL = DIRECTED\n", `<?xml version="1.0"?><model>`
	for _, e := range entries {
		plain += e[0] + " = " + e[2] + "\n"
		markup += fmt.Sprintf("<%[1]s> %[2]s </%[1]s>", e[1], e[2])
	}
	ring := fixture(t, "ring.txt")
	for _, model := range []string{plain, markup + "</model>"} {
		input, err := Read("net", strings.NewReader(ring), Options{Model: scratch(t, model)})
		if err != nil || input.Model != "D-B-E-Y-S-A-Y-P" {
			t.Errorf("got %+v, %v", input, err)
		}
	}
	refuses(t, ring, Options{Model: scratch(t, plain+"NODE_MODEL = NODE_HARDWARE\n")}, "NODE_MODEL…not supported")
	refuses(t, ring, Options{Model: scratch(t, "LINK_MODEL = DIRECTED\n")}, "DEMAND_MODEL is missing")
}

func TestPlanningFlagsOnEveryFormat(t *testing.T) {
	opt := optionsOf(strings.Fields("--unit Gbps --modules 100G=21k+35/km,400G=52000 --setup-cost 2/km --direction duplex " +
		"--protect shared --max-utilization 80% --max-hops 3"))
	opt.Demands, opt.Nodes, opt.Coordinates = scratch(t, "from,to,bandwidth\nA,B,70\n"), scratch(t, "name,x,y\nA,0,0\nB,6,8\n"), "km"
	const want = "A–B [0][] has 10 buys [{100 21350} {400 52000}] setup 20; A→B 70 within 3; duplex links, a maximum utilization, shared protection"
	for name, text := range map[string]string{
		"csv":      "from,to,existing\nA,B,10\nB,A,10\n",
		"gml":      `graph [ directed 1 node [ id "A" ] node [ id "B" ] edge [ source "A" target "B" existing 10 ] edge [ source "B" target "A" existing 10 ] ]`,
		"nodelink": `{"nodes": [{"id": "A"}, {"id": "B"}], "links": [{"source": "A", "target": "B", "existing": 10}, {"source": "B", "target": "A", "existing": 10}]}`,
		"sndlib":   "NODES (\nA\nB\n)\nLINKS (\nx ( A B ) 10 0 0 0 ( 1 1 ) ()\ny ( B A ) 10 0 0 0 ( )\n)\n",
		"json": `{"links": [{"from": "A", "to": "B", "installed": 10, "modules": []}, {"from": "B", "to": "A", "installed": 10, "modules": []}],
			"nodes": ["A", "B"], "problem": "vpr", "format": "brownfield/2"}`,
	} {
		t.Run(name, func(t *testing.T) {
			input := reads(t, text, opt, want, "folded 2 links into 1", "no path can avoid 1 link")
			const summary = "Read 2 nodes, 1 link and 1 demand, with total traffic 70 Gbit/s and existing capacity 10 Gbit/s.\nLinks are duplex"
			if !strings.HasPrefix(input.Summary, summary) {
				t.Errorf("the summary is %s", input.Summary)
			}
		})
	}
}

func TestModulesInEachForm(t *testing.T) {
	const links = "from,to,existing,km\nA,B,4,10\n"
	for _, table := range []string{
		"capacity,cost,cost_per_km\n100,21000,35\n400,52000,\n",
		"Module;Capacity (Tbps);Price (k€);Price per km\nsmall;0,1;21;35\nlarge;0,4;52;0\n",
	} {
		reads(t, links, Options{Demands: "uniform:1", Unit: "Gbps", Modules: scratch(t, table)}, "A–B [0][] has 4 buys [{100 21350} {400 52000}]; A→B 1")
	}
	reads(t, "from,to\nA,B\n", Options{Demands: "uniform:1", Modules: "10=1e+3+1/km:7"}, "A–B [0][] buys [{10 7}]; A→B 1", "starts empty")
	reads(t, links, Options{Demands: "uniform:1", Modules: "10=5", NewCost: "2"}, "A–B [0 2][4] has 4 buys [{10 5}]; A→B 1")
	reads(t, fixture(t, "v1/vpr.json"), Options{Modules: "10=5"},
		"A–B [0.5 1 0.25][4 9] has 4 buys [{10 5}]; C–B [2][] max 7 buys [{10 5}]; A→C 5", "on top of the modules")
	if input := reads(t, links, Options{Demands: "uniform:1", Modules: "10=5", Existing: "today"}, "A–B [0][] buys [{10 5}]; A→B 1"); !input.NeedsToday {
		t.Error("today's design is not asked for")
	}
	refuses(t, "from,to\nA,B\n", Options{Demands: "uniform", Modules: "10=1/km"}, "--modules…no length…FALLBACK")
	refuses(t, links, Options{Demands: "uniform", Modules: "own"}, "has no modules")
	refuses(t, links, Options{Modules: "100G=21,000"}, "invalid option…no commas")
	refuses(t, links, Options{Demands: "uniform", Modules: scratch(t, "capacity,cost,cost_per_km\n1,N/A,2\n")}, `row 2…cost…"N/A"`)
	refuses(t, cleanTable, Options{Modules: "1=1"}, "for routing")
}

func TestTwins(t *testing.T) {
	with := func(direction string) Options {
		return priced("--direction", direction, "--demands", scratch(t, "from,to,bandwidth\nA,B,1\n"))
	}
	const parallel = "from,to,existing\nA,B,1\nA,B,2\nB,A,2\nB,B,7\nB,A,1\n"
	reads(t, parallel, with("duplex"), "A–B [0 1][1]; A–B [0 1][2]; B–B [0 1][7]; A→B 1; duplex links", "folded 4 links into 2")
	reads(t, "from,to,existing\nA,B,1\nB,A,1\nB,C,1\n", with("duplex"), "A–B [0 1][1]; B–A [0 1][1]; B–C [0 1][1]; A→B 1; duplex links", "none were folded")
	reads(t, "from,to,existing\nA,B,1\nB,A,1\nB,C,1\n", with(""), "A–B [0 1][1]; B–A [0 1][1]; B–C [0 1][1]; A→B 1", "2 of the 3", "--direction")

	const unequal = "from,to,existing\nA,B,1\nB,A,2\n"
	refuses(t, unequal, with("duplex"), "unequal…--direction directed")
	if input := reads(t, unequal, with("directed"), "A–B [0 1][1]; B–A [0 1][2]; A→B 1; directed links"); len(input.Warnings) > 0 {
		t.Errorf("warned %q", input.Warnings)
	}
}

// drawInstance draws a ring with any of the planning model's features.
func drawInstance(t *rapid.T) *network.Instance {
	amount := rapid.SampledFrom([]float64{0, 0, 1, 1.125, 2500, 1e-7, 3e18})
	size := rapid.SampledFrom([]float64{2.5, 40, 1e9})
	in := &network.Instance{
		Problem:        network.VPR,
		Nodes:          []network.Node{{Name: "A"}, {Name: "#2"}, {Name: "Total"}},
		Direction:      network.Direction(rapid.IntRange(0, 2).Draw(t, "direction")),
		Protection:     network.Protection(rapid.IntRange(0, 2).Draw(t, "protection")),
		MaxUtilization: rapid.SampledFrom([]float64{0, 0.8}).Draw(t, "utilization"),
		Demands:        []network.Demand{{From: 0, To: 1, Bandwidth: 3}, {From: 1, To: 2, Bandwidth: 1.125}},
		MaxHops:        rapid.SampledFrom([][]int{nil, {0, 2}}).Draw(t, "hops"),
	}
	if in.Protection == network.Unprotected && rapid.Bool().Draw(t, "split") {
		in.Routing = network.Split
	}
	for n := range in.Nodes {
		l := network.Link{Name: fmt.Sprint("L", n), From: n, To: (n + 1) % len(in.Nodes), Curve: network.Curve{Slopes: []float64{amount.Draw(t, "slope")}}}
		e := &network.Equipment{SetupCost: amount.Draw(t, "setup"), InstalledCost: amount.Draw(t, "constant")}
		if modules := rapid.IntRange(-1, 2).Draw(t, "modules"); modules >= 0 {
			e.Modules, e.Installed, e.OneModule = []network.Module{}, amount.Draw(t, "installed"), rapid.Bool().Draw(t, "one")
			for range modules {
				e.Modules = append(e.Modules, network.Module{Capacity: size.Draw(t, "capacity"), Cost: amount.Draw(t, "cost")})
			}
		}
		if e.Modules != nil || e.SetupCost+e.InstalledCost > 0 {
			l.Equipment = e
		}
		in.Links = append(in.Links, l)
	}
	return in
}

func TestJSONAndCSVKeepThePlanningModel(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		in := drawInstance(r)
		var whole, links, demands bytes.Buffer
		if WriteJSON(&whole, in) != nil || WriteCSV(&links, in) != nil || WriteDemandsCSV(&demands, in) != nil {
			r.Fatal("not written")
		}
		if strings.Contains(whole.String(), "brownfield/1") != (in.Features() == 0) {
			r.Fatalf("wrote %s", &whole)
		}
		for text, opt := range map[*bytes.Buffer]Options{&whole: {}, &links: {Demands: scratch(t, demands.String())}} {
			back, err := Read("written", text, opt)
			if err != nil {
				r.Fatal(err)
			}
			if diff := cmp.Diff(in, back.Instance); diff != "" {
				r.Fatal(diff)
			}
		}
	})
}

func TestWhatAFormatCannotHoldIsRefused(t *testing.T) {
	const text = `{"format": "brownfield/2", "problem": "vpr", "nodes": ["A", "B"], "demands": [{"from": "A", "to": "B", "bandwidth": 1}],
		"links": [{"from": "A", "to": "B", "slopes": [1, 2], "breakpoints": [3], "installed": 4, "modules": []}]}`
	in := reads(t, text, Options{}, "A–B [1 2][3] has 4 buys []; A→B 1").Instance
	if err := WriteCSV(&bytes.Buffer{}, in); err == nil || !strings.Contains(err.Error(), "write JSON") {
		t.Errorf("got %v", err)
	}
	refuses(t, strings.Replace(text, "/2", "/1", 1), Options{}, `"installed" needs "format": "brownfield/2"`)
	refuses(t, strings.Replace(text, `"bandwidth": 1`, `"bandwidth": 1, "max_hops": 1.5`, 1), Options{}, "demands[0].max_hops…whole")
	refuses(t, strings.Replace(text, `"nodes"`, `"direction": "both", "nodes"`, 1), Options{}, "direction…undirected, duplex, directed")
}

func TestSolutionsOfThePlanningModel(t *testing.T) {
	for _, sol := range []*network.Solution{
		{Cost: 5, Constant: 2, Modules: [][]int{{0, 1}, {}}, Routes: [][]int{{0}}, Backups: [][]int{{1}}},
		{Cost: 5, Flows: [][]network.Flow{{{Bandwidth: 1.5, Route: []int{0}}, {Bandwidth: 2, Route: []int{1}}}, {}}},
	} {
		var written bytes.Buffer
		if err := WriteSolution(&written, sol); err != nil || !strings.Contains(written.String(), "brownfield/2") {
			t.Fatal(err, &written)
		}
		back, err := ReadSolution("written", &written)
		if diff := cmp.Diff(sol, back, cmpopts.EquateEmpty()); err != nil || diff != "" {
			t.Error(err, diff)
		}
	}
	sol, err := ReadSolution("old", strings.NewReader(`{"format": "brownfield/1", "routes": [[0]], "flows": [2.5], "modules": "mine", "backups": [[1]]}`))
	if err != nil || sol.Flows != nil || sol.Modules != nil || len(sol.Backups) != 1 {
		t.Errorf("got %+v, %v", sol, err)
	}
}
