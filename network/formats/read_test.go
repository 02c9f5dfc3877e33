package formats

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/brownfield/network"
)

// describe puts an instance into a few words that a test can spell out.
func describe(in *network.Instance) string {
	var parts []string
	for _, l := range in.Links {
		text := fmt.Sprintf("%s flow %.6g", l.Name, l.Flow)
		if in.Problem == network.VPR {
			text = in.Nodes[l.From].Name + "–" + in.Nodes[l.To].Name
		}
		text += fmt.Sprintf(" %.6g%.6g", l.Slopes, l.Breakpoints)
		if l.MaxCapacity != nil {
			text += fmt.Sprint(" max ", *l.MaxCapacity)
		}
		parts = append(parts, text+describeEquipment(l.Equipment))
	}
	for k, d := range in.Demands {
		parts = append(parts, fmt.Sprintf("%s→%s %.6g", in.Nodes[d.From].Name, in.Nodes[d.To].Name, d.Bandwidth))
		if in.HopLimit(k) > 0 {
			parts[len(parts)-1] += fmt.Sprint(" within ", in.HopLimit(k))
		}
	}
	if rest := in.Features() &^ (network.FeatureModules | network.FeatureSetupCosts | network.FeatureInstalledCosts | network.FeatureHopLimits); rest != 0 {
		parts = append(parts, rest.String())
	}
	if in.Problem == network.CA {
		parts = append(parts, fmt.Sprintf("%.6g s at %.6g", in.MaxDelay, in.PacketRate))
	}
	return strings.Join(parts, "; ")
}

func describeEquipment(e *network.Equipment) (text string) {
	if e == nil {
		return ""
	}
	add := func(present bool, format string, v any) {
		if present {
			text += fmt.Sprintf(format, v)
		}
	}
	add(e.Installed > 0, " has %.6g", e.Installed)
	add(e.Modules != nil && !e.OneModule, " buys %.6g", e.Modules)
	add(e.OneModule, " buys one of %.6g", e.Modules)
	add(e.SetupCost > 0, " setup %.6g", e.SetupCost)
	add(e.InstalledCost > 0, " constant %.6g", e.InstalledCost)
	return text
}

func fixture(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func scratch(t testing.TB, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "demands")
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// reads checks the instance that a text gives, and that each of the warnings is among its own.
func reads(t *testing.T, text string, opt Options, want string, warnings ...string) *Input {
	t.Helper()
	input, err := Read("net", strings.NewReader(text), opt)
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(input.Instance); got != want {
		t.Errorf("read %s\nwant %s", got, want)
	}
	for _, warning := range warnings {
		if !strings.Contains(strings.Join(input.Warnings, "\n"), warning) {
			t.Errorf("the warnings %q lack %q", input.Warnings, warning)
		}
	}
	return input
}

func TestSNDlibMapsToTheModelInBothForms(t *testing.T) {
	const want = "a.x–b [1 5][10]; b–a.x [3.5][]; b–c [0 0][8] max 8; a.x→c 3; a.x→c 4"
	warnings := []string{"whole modules", "setup costs, hop limits, admissible paths, direction", "1 link with no modules cannot grow"}
	native, xml := reads(t, fixture(t, "ring.txt"), Options{}, want, warnings...), reads(t, fixture(t, "ring.xml"), Options{}, want, warnings...)
	if diff := cmp.Diff(native.Instance, xml.Instance); diff != "" {
		t.Error(diff)
	}
	reads(t, fixture(t, "ring.txt"), Options{Existing: "0", NewCost: "2"}, "a.x–b [2][]; b–a.x [2][]; b–c [2][]; a.x→c 3; a.x→c 4", "just shortest paths")
}

func TestZooFilesKeepEveryLinkInBothForms(t *testing.T) {
	opt := Options{Existing: "LinkSpeedRaw:1", Unit: "Gbps", ExistingCost: "0", NewCost: "2/km:50", Demands: "uniform:3"}
	// One degree of the equator is 111.195 km.
	const want = "Süd & Ost–Twin (1) [0 222.39][2.5]; Süd & Ost–Twin (1) [0 222.39][10]; Twin (1)–Twin (2) [0 50][1]; Twin (2)–Twin (2) [0 50][1]; " +
		"Süd & Ost→Twin (1) 3; Süd & Ost→Twin (2) 3; Twin (1)→Twin (2) 3"
	gml, graphml := reads(t, fixture(t, "zoo.gml"), opt, want, "2 parts"), reads(t, fixture(t, "zoo.graphml"), opt, want)
	if diff := cmp.Diff(gml.Instance, graphml.Instance); diff != "" {
		t.Error(diff)
	}
}

func TestRawLinkSpeedsSetTheUnit(t *testing.T) {
	const text = "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 LinkSpeedRaw 1e9 ] ]"
	reads(t, text, Options{Existing: "LinkSpeedRaw", ExistingCost: "0", NewCost: "1", Demands: "uniform"}, "0–1 [0 1][1e+09]; 0→1 1", "--unit Gbps")
}

func TestNodeLinkInEachDialect(t *testing.T) {
	hub := fixture(t, "hub.json")
	named := strings.NewReplacer(`"edges"`, `"links"`, `": 0,`, `": "w",`, `"0"`, `"w"`).Replace(hub)
	for _, text := range []string{hub, named} {
		reads(t, text, Options{Existing: "5", ExistingCost: "1", NewCost: "0.5/km", Growth: "50%"}, "West–East [1 60][5]; West→East 10.5")
	}
}

func TestDemandFilesInEveryForm(t *testing.T) {
	const links, want = "from,to,existing,existing_cost,new_cost\nA,B,0,,1\nB,C,4,0,1\n", "A–B [1][]; B–C [0 1][4]; A→C 2.5; C→B 1"
	for name, demands := range map[string]string{
		"list":   "Source,Target,Demand\nA,C,2.5\nC,B,1\n",
		"matrix": "Forecast\n;a;b;C\nA;-;0;2,5\nB;;;\nC;0;1;9\n",
		"SNDlib": `<network><networkStructure><nodes><node id="C"/><node id="B"/><node id="A"/></nodes></networkStructure><demands>
			<demand id="1"><source>A</source><target>C</target><demandValue> 2.5 </demandValue></demand>
			<demand id="2"><source>C</source><target>B</target><demandValue>1</demandValue></demand></demands></network>`,
	} {
		t.Run(name, func(t *testing.T) { reads(t, links, Options{Demands: scratch(t, demands)}, want) })
	}
	reads(t, links, Options{Demands: scratch(t, "<network><demands/></network>")}, "A–B [1][]; B–C [0 1][4]")
	reads(t, links, Options{Demands: scratch(t, ",A,B\nA,0,2\nB,2,0\n")}, "A–B [1][]; B–C [0 1][4]; A→B 2; B→A 2", "symmetric")
}

func TestExistingTodayIsTheDesignBeforeGrowth(t *testing.T) {
	opt := Options{Existing: "today", ExistingCost: "0", Growth: "2", Demands: scratch(t, "from,to,bandwidth\nA,C,3\nA,B,1\n")}
	reads(t, "from,to,new_cost\nA,B,1\nB,C,1\nA,C,5\n", opt, "A–B [0 1][4]; B–C [0 1][3]; A–C [5][]; A→C 6; A→B 2")

	// Today 4/(6−4) + 1/(2−1) = 3, which is half the packet rate times the delay.
	opt.Demands, opt.MaxDelay, opt.PacketRate = "", "20ms", "300"
	reads(t, "name,flow,new_cost\nx,4,1\ny,1,1\n", opt, "x flow 8 [0 1][6]; y flow 2 [0 1][2]; 0.02 s at 300")
}

func TestLoadsBecomeFlows(t *testing.T) {
	routing := reads(t, "from,to,existing,new_cost\nA,B,0,1\n", Options{Demands: "uniform:8", MaxDelay: "0.1", Unit: "Mbps"}, "A–B [1][]; A→B 8")
	next, err := routing.Assignment([]float64{8})
	if err != nil {
		t.Fatal(err)
	}
	if got := describe(next.Instance); got != " flow 8 [1][]; 0.1 s at 20000" || len(next.Warnings) != 1 {
		t.Errorf("got %s, with the warnings %q", got, next.Warnings)
	}
}

// BROWNFIELD_NETWORKS may name a folder of SNDlib, Topology Zoo and TopoHub files, which are not ours to ship.
func TestRealCollections(t *testing.T) {
	dir := os.Getenv("BROWNFIELD_NETWORKS")
	if dir == "" {
		t.Skip("BROWNFIELD_NETWORKS is not set")
	}
	paths, _ := filepath.Glob(filepath.Join(dir, "*", "*.*"))
	forms := map[string]*network.Instance{}
	for _, path := range paths {
		input, err := ReadFile(path, Options{Existing: "1", ExistingCost: "1", NewCost: "2", Demands: "uniform"})
		if err != nil {
			t.Fatal(err)
		}
		name := strings.TrimSuffix(path, filepath.Ext(path))
		if other := forms[name]; other != nil && describe(other) != describe(input.Instance) {
			t.Errorf("the two forms of %s differ", name)
		}
		forms[name] = input.Instance
	}
	if len(forms) == 0 {
		t.Errorf("no folder in %s has a network", dir)
	}
}
