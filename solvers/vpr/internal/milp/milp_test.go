package milp_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	_ "example.com/brownfield/solvers/vpr"
)

const tolerance = 1e-6 // of the references

// quickCases take CBC a moment, and have each direction and each kind of routing and protection.
var quickCases = []string{
	"undirected-single-none-N6-1",
	"undirected-split-none-N7-3",
	"duplex-single-none-N6-2",
	"duplex-single-shared-N5-1",
	"directed-split-none-N7-3",
	"directed-single-dedicated-N6-3",
	"vpr-convex-p2-N5-0",
	"vpr-concave-p2-N5-0",
}

// With BROWNFIELD_ALL_REFERENCES set, this tries all 60 modular cases, which takes minutes.
func TestCBCReachesTheReferenceOptima(t *testing.T) {
	testkit.NeedProgram(t, "cbc")
	all, tried := os.Getenv("BROWNFIELD_ALL_REFERENCES") != "", 0
	for _, c := range append(testkit.ModularReferences(t), testkit.References(t, network.VPR)...) {
		if !slices.Contains(quickCases, c.Name) && (!all || c.Instance.Features() == 0) {
			continue
		}
		tried++
		sol := testkit.Must(runMILP(t, c.Instance, 10*time.Minute))(t)
		if sol.Status != network.Optimal || !testkit.Close(sol.Cost, c.Optimum, tolerance) {
			t.Errorf("%s: %s at %.10g, want %.10g", c.Name, sol.Status, sol.Cost, c.Optimum)
		}
	}
	if tried < len(quickCases) {
		t.Errorf("only %d cases were found", tried)
	}
}

// triangle has two ways from A to C. The direct link has 10 installed, and the others sell 10 for 3 each.
func triangle(bandwidth float64) *network.Instance {
	link := func(from, to int, e network.Equipment) network.Link {
		return network.Link{From: from, To: to, Curve: network.Curve{Slopes: []float64{0}}, Equipment: &e}
	}
	modules := []network.Module{{Capacity: 10, Cost: 3}}
	return &network.Instance{
		Problem: network.VPR,
		Nodes:   []network.Node{{Name: "A"}, {Name: "B"}, {Name: "C"}},
		Demands: []network.Demand{{From: 0, To: 2, Bandwidth: bandwidth}, {From: 1, To: 1, Bandwidth: 1}, {From: 0, To: 1}},
		Links: []network.Link{
			link(0, 2, network.Equipment{Modules: []network.Module{{Capacity: 10, Cost: 20}}, Installed: 10, InstalledCost: 100}),
			link(0, 1, network.Equipment{Modules: modules}),
			link(1, 2, network.Equipment{Modules: modules}),
			link(1, 1, network.Equipment{Modules: modules}),
		},
	}
}

// withSpur moves the target to a node D behind C, on a link that no path avoids.
func withSpur(in *network.Instance) {
	spur := in.Clone().Links[1]
	spur.From, spur.To = 2, 3
	in.Nodes, in.Links = append(in.Nodes, network.Node{Name: "D"}), append(in.Links, spur)
	in.Demands[0].To = 3
}

func TestEachFeatureCostsWhatItShould(t *testing.T) {
	testkit.NeedProgram(t, "cbc")
	continuous := func(in *network.Instance, slopes ...float64) {
		in.Links[0].Equipment = &network.Equipment{InstalledCost: 100, SetupCost: 2}
		in.Links[0].Curve = network.Curve{Slopes: slopes, Breakpoints: []float64{10}}
	}
	for _, c := range []struct {
		name   string
		change func(in *network.Instance)
		cost   float64 // without the constant
	}{
		{"two modules on each link of the detour", func(*network.Instance) {}, 12},
		{"split", func(in *network.Instance) { in.Routing = network.Split }, 6},
		{"a hop limit", func(in *network.Instance) { in.MaxHops = []int{1, 0, 0} }, 20},
		{"split with a hop limit", func(in *network.Instance) {
			withSpur(in)
			in.Routing, in.MaxHops = network.Split, []int{2, 0, 0}
		}, 20 + 6},
		{"utilization", func(in *network.Instance) { in.MaxUtilization = 0.7 }, 18},
		{"a setup cost", func(in *network.Instance) { in.Links[1].Equipment.SetupCost = 5 }, 17},
		{"one module", func(in *network.Instance) { in.Links[1].Equipment.OneModule = true }, 20},
		{"a link that cannot grow", func(in *network.Instance) { in.Links[1].Equipment.Modules = []network.Module{} }, 20},
		{"a maximum capacity", func(in *network.Instance) { in.Links[1].MaxCapacity = new(12.0) }, 20},
		{"a maximum capacity that rules out the cheapest module", func(in *network.Instance) {
			in.Links[1].Equipment.Modules = []network.Module{{Capacity: 40, Cost: 1}, {Capacity: 10, Cost: 3}}
			in.Links[0].MaxCapacity, in.Links[1].MaxCapacity = new(5.0), new(39.0)
		}, 12},
		{"a maximum capacity between two purchases", func(in *network.Instance) { in.Links[1].MaxCapacity = new(19.0) }, 20},
		{"a convex curve with a setup cost", func(in *network.Instance) { continuous(in, 0.1, 1) }, 1 + 5 + 2},
		{"a concave curve with a setup cost", func(in *network.Instance) { continuous(in, 0.5, 0.2) }, 5 + 1 + 2},
		{"1+1 with an unavoidable link", func(in *network.Instance) {
			withSpur(in)
			in.Protection = network.Dedicated
		}, 20 + 12 + 6},
		{"1+1 with a hop limit", func(in *network.Instance) {
			withSpur(in)
			in.Nodes = append(in.Nodes, network.Node{Name: "E"}) // so that a limit of 3 is one
			in.Protection, in.MaxHops = network.Dedicated, []int{3, 0, 0}
		}, 20 + 12 + 6},
		{"shared with an unavoidable link", func(in *network.Instance) {
			withSpur(in)
			in.Protection = network.Shared
		}, 20 + 12 + 6},
	} {
		t.Run(c.name, func(t *testing.T) {
			in := triangle(15)
			c.change(in)
			testkit.Proves(t, in, "milp:program=cbc", 100+c.cost, network.Tolerance)
		})
	}
}

// Each case has modules or curves of some shape, and other features in turn.
func TestCBCAgreesWithOurOptimumOnEachFeature(t *testing.T) {
	testkit.NeedProgram(t, "cbc")
	for seed, o := range []gen.Options{
		{Modules: "random", SetupCost: 7},
		{Modules: "random", Direction: "duplex", MaxUtilization: 0.7},
		{Modules: "10=4,25=8", Direction: "directed", MaxHops: 2},
		{Modules: "random", Protect: "dedicated"},
		{Modules: "40=9", Protect: "shared", Direction: "duplex", MaxHops: 2},
		{Cost: "convex", Protect: "shared"},
		{Cost: "concave", Protect: "dedicated", Direction: "directed", MaxHops: 2},
		{Cost: "mixed", Pieces: 3, SetupCost: 5, Direction: "duplex"},
	} {
		o.Nodes, o.Seed = 4, uint64(seed)
		in := testkit.Must(gen.New(network.VPR, o))(t)
		in.Demands = in.Demands[:4] // so that enumeration is quick
		in.MaxHops = in.MaxHops[:min(len(in.MaxHops), 4)]
		testkit.Proves(t, in, "milp:program=cbc", testkit.Solve(t, in, "enumerate").Cost, tolerance)
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	testkit.NeedProgram(t, "cbc")
	in := triangle(15)
	in.Routing = network.Split
	for _, unit := range [][2]float64{{1e-9, 1}, {1e12, 1e-6}, {1, 1e-9}} {
		testkit.Proves(t, testkit.Rescaled(in, unit[0], unit[1]), "milp:program=cbc", 106*unit[0]*unit[1], network.Tolerance)
	}
}

func runMILP(t *testing.T, in *network.Instance, limit time.Duration) (*network.Solution, error) {
	return testkit.Must(solvers.Parse(network.VPR, "milp"))(t).Run(t.Context(), in, solvers.Options{TimeLimit: limit})
}

func TestAnInfeasibleInstanceIsCalledThat(t *testing.T) {
	testkit.NeedProgram(t, "cbc")
	in := triangle(25)
	in.Links[0].Equipment.OneModule, in.Links[1].Equipment.OneModule = true, true
	if _, err := runMILP(t, in, time.Minute); !errors.Is(err, network.ErrInfeasible) {
		t.Errorf("got %v", err)
	}
}

// standIn makes a shell script the only program on the PATH.
func standIn(t *testing.T, name, script string) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
	dir := t.TempDir()
	script = fmt.Sprintf("#!/bin/sh\nPATH='%s'\n%s", os.Getenv("PATH"), script)
	if err := os.WriteFile(filepath.Join(dir, name), []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir)
}

func TestProgramsThatAreMissingStuckOrBroken(t *testing.T) {
	for _, c := range []struct {
		name, script string
		limit        time.Duration
		want         string
	}{
		{"other", "", time.Minute, "needs cbc or highs on the PATH; install CBC with `apt-get install coinor-cbc`"},
		{"cbc", "trap '' INT; sleep 3600", 100 * time.Millisecond, "no design found: cbc gave none within the time limit"},
		{"cbc", "exit 3", time.Minute, "cbc failed: exit status 3"},
		{"cbc", "echo hello > solution.txt", time.Minute, `its solution starts with "hello"`},
		{"highs", highsScript("Optimal", "", `x_0_1_0 1\nx_0_2_0 0`), time.Minute, "the checker rejects the answer of highs"},
	} {
		t.Run(c.want, func(t *testing.T) {
			standIn(t, c.name, c.script)
			if _, err := runMILP(t, triangle(15), c.limit); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v", err)
			}
		})
	}
}

// highsScript answers in HiGHS's formats, with an objective of 120: the triangle's prices are scaled by ten.
func highsScript(status, bound, column string) string {
	return fmt.Sprintf(`
while [ "$1" != --solution_file ]; do shift; done
printf 'Solving report\n  Status            %[1]s\n  Primal bound      120\n  Dual bound        %[2]s\n'
printf 'Model status\n%[1]s\n\n# Primal solution values\nFeasible\nObjective 120\n# Columns 3\nconstant 1\n%[3]s\n# Rows 1\nx_0_0_0 7\n' > "$2"
exit 1`, status, bound, column)
}

func TestWhatHiGHSSaysIsChecked(t *testing.T) {
	const detour, direct = `x_0_1_0 1\nx_0_2_0 0.9999999`, `x_0_0_0 1\nx_0_1_0 0`
	for script, want := range map[string]string{
		highsScript("Optimal", "120", detour):             "optimal 112 112",
		highsScript("Optimal", "120", direct):             "feasible 120 112",
		highsScript("Time limit reached", "95", detour):   "feasible 112 109.5",
		highsScript("Time limit reached", "150", detour):  "feasible 112 100",
		highsScript("Time limit reached", "-inf", detour): "feasible 112 100",
	} {
		t.Run(want, func(t *testing.T) {
			standIn(t, "highs", script)
			sol := testkit.Must(runMILP(t, triangle(15), time.Minute))(t)
			if got := fmt.Sprintf("%s %.6g %.6g", sol.Status, sol.Cost, sol.LowerBound); got != want {
				t.Errorf("got %s", got)
			}
		})
	}
}
