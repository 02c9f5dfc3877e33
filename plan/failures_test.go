package plan_test

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

const backbone = "../examples/backbone/"

func TestFailuresWorkedByHand(t *testing.T) {
	// Both demands, of 120 and 60, take A–B, which grows to 200. A–C has 70.
	input := triangle(2)
	input.Instance.Links[2].Equipment.Installed = 70
	p := testkit.Must(plan.Check(t.Context(), input, &network.Solution{Cost: 10, Routes: [][]int{{0}, {0, 1}}}))(t)
	for year, want := range [][]plan.Failure{
		// Today each demand has its own link. The 60 finds only 40 free on A–C.
		plan.Today: {
			{Link: 0, Lost: 60, Fullest: 2, Utilization: 30. / 70},
			{Link: 2, Moved: 30, Fullest: 0, Utilization: 0.9},
			{Link: 1, Fullest: 0, Utilization: 0.6},
		},
		1: {
			{Link: 0, Moved: 60, Lost: 120, Fullest: 2, Utilization: 60. / 70},
			{Link: 1, Moved: 60, Fullest: 2, Utilization: 60. / 70},
			{Link: 2, Fullest: 0, Utilization: 0.9},
		},
	} {
		if diff := cmp.Diff(want, testkit.Must(p.Failures(t.Context(), year))(t).Worst, cmpopts.EquateApprox(1e-9, 0)); diff != "" {
			t.Errorf("year %d: %s", year, diff)
		}
	}
	text := written(t, func(w io.Writer) error { return p.WriteFailures(t.Context(), w, 1) })
	contains(t, strings.Join(strings.Fields(text), " "), "Today, with traffic of 90: 1 of 3", "1 A =B 60 120 A – C 86%", "path of fewest links")
	contains(t, written(t, func(w io.Writer) error { return p.WriteFailuresCSV(t.Context(), w) }), "\n1,1,A,'=B,60,120,3,0.857")
	if _, err := p.Failures(t.Context(), 2); err == nil {
		t.Error("a second year was found")
	}
}

func TestTrafficThatDoesNotFitTodayIsLostInEveryFailure(t *testing.T) {
	input := triangle(1)
	input.Instance.Demands[0].Bandwidth = 80 // leaves 20 on A–B, and A–C has nothing
	today := testkit.Must(solve(t, input, oracle(0)).Failures(t.Context(), plan.Today))(t)
	if lost := []float64{today.Worst[0].Lost, today.Worst[1].Lost, today.Worst[2].Lost}; today.Unserved != 30 || !slices.Equal(lost, []float64{110, 30, 30}) {
		t.Errorf("%g is not served, and the failures lose %v", today.Unserved, lost)
	}
	for _, node := range today.Nodes { // unless it is the failed node's own
		if want := map[string]float64{"=B": 30}[node.Name]; node.Lost != want {
			t.Errorf("%+v, want %g lost", node, want)
		}
	}
}

func TestTodayDoesNotDependOnThePlan(t *testing.T) {
	var first *plan.Failures
	for _, opt := range []formats.Options{{}, {Growth: "10%"}, {Growth: "70%", Protect: "shared"}, {Growth: "0.3", Protect: "dedicated", MaxUtilization: "70%"}} {
		opt.Demands, opt.Modules, opt.Unit, opt.Direction = backbone+"traffic.csv", backbone+"modules.csv", "Gbps", "duplex"
		p := solve(t, testkit.Must(formats.ReadFile(backbone+"fibres.csv", opt))(t), plan.Options{Solver: "search:work=0.01", NoSaving: true})
		today := testkit.Must(p.Failures(t.Context(), plan.Today))(t)
		if first == nil {
			first = today
		}
		if diff := cmp.Diff(first, today); diff != "" || today.Worst[0].Lost != 80 {
			t.Errorf("%+v: the worst cut loses %g\n%s", opt, today.Worst[0].Lost, diff)
		}
	}
}

func TestTodaysRoutesAreSearchedForWhereTheShortestDoNotFit(t *testing.T) {
	// The 60 must go round by C, or one of the two 50s finds no room.
	input := triangle(1)
	input.Instance.Links[2].Equipment.Installed = 60
	input.Instance.Demands = []network.Demand{{From: 0, To: 1, Bandwidth: 60}, {From: 0, To: 1, Bandwidth: 50}, {From: 0, To: 1, Bandwidth: 50}}
	if unserved := testkit.Must(solve(t, input, oracle(0)).Failures(t.Context(), plan.Today))(t).Unserved; unserved != 0 {
		t.Errorf("%g is not served", unserved)
	}
}

func TestADesignThatStandsInForTodayCarriesToday(t *testing.T) {
	in := testkit.Generate(t, network.VPR, "concave", 16, 1) // with free routes, modules are packed tightly
	for i := range in.Links {
		in.Links[i].Curve, in.Links[i].Equipment = network.Curve{Slopes: []float64{0}}, &network.Equipment{Modules: []network.Module{{Capacity: 20, Cost: 1}}}
	}
	p := solve(t, &formats.Input{Instance: in, Growth: 1.3, NeedsToday: true}, plan.Options{Solver: "sp", Years: 1})
	file := written(t, p.WriteJSON)
	for _, p := range []*plan.Plan{p, testkit.Must(read(file))(t)} {
		if unserved := testkit.Must(p.Failures(t.Context(), plan.Today))(t).Unserved; unserved != 0 {
			t.Errorf("%g is not served", unserved)
		}
	}
	if _, err := read(strings.Replace(file, `"routes":[[`, `"routes":[[999,`, 1)); err == nil || !strings.Contains(err.Error(), "today: ") {
		t.Errorf("with a broken route: %v", err)
	}
}

func TestANetworkOfCheapestPathsCarriesToday(t *testing.T) {
	const side = 7
	links := "from,to,new_cost\n"
	for n := range side * side { // a grid, wound into a ring
		links += fmt.Sprintf("n%d,n%d,%d\nn%[1]d,n%[4]d,%d\n", n, (n+1)%(side*side), 1+n*n%11, (n+side)%(side*side), 1+n*5%13)
	}
	read := formats.Options{Demands: "gravity:10", Existing: "today", ExistingCost: "0", Growth: "30%"}
	p := solve(t, testkit.Must(formats.Read("grid", strings.NewReader(links), read))(t), plan.Options{Solver: "sp", NoSaving: true})
	if today := testkit.Must(p.Failures(t.Context(), plan.Today))(t); today.Unserved != 0 {
		t.Errorf("%g finds no room in the network that was made for it", today.Unserved)
	}
}

func TestACheckedDesignsTrafficIsTodaysOnlyIfItsGrowthIsKnown(t *testing.T) {
	for growth, today := range map[float64]bool{1: false, 2: true} {
		input := triangle(2)
		input.Growth = growth
		p := testkit.Must(plan.Check(t.Context(), input, &network.Solution{Cost: 10, Routes: [][]int{{0}, {0, 1}}}))(t)
		text := written(t, func(w io.Writer) error {
			return errors.Join(p.WriteFailures(t.Context(), w, 0), p.WriteBill(w, "text"))
		})
		if strings.Contains(strings.ToLower(text), "today") != today {
			t.Errorf("with growth %g:\n%s", growth, text)
		}
	}
}

func TestNormalAndWorstLoadsStandApart(t *testing.T) {
	// 60 and 30 take their own links. A–B gets 30 more if A–C fails, and the others 60 more if A–B does.
	input := triangle(1)
	input.Instance.Protection = network.Shared
	sol := &network.Solution{Cost: 20, Routes: [][]int{{0}, {2}}, Backups: [][]int{{2, 1}, {0, 1}}}
	p := testkit.Must(plan.Check(t.Context(), input, sol))(t)
	contains(t, textOf(t, p), "explicit paths", "30% of all capacity normally, and at most 90%, on A – =B, when A – C fails",
		"normal load worst load worst utilization worst failure", "3 A C 0 1 × 100 100 30 90 90% A – =B 20", "2 =B C 100 100 0 60 60% A – =B 0")
	contains(t, written(t, p.WriteCSV), ",normal_load,worst_load,worst_failure\n", ",60,90,3\n")
	data := written(t, func(w io.Writer) error { return p.WriteFailuresJSON(t.Context(), w) })
	contains(t, data, `"normal_load":60,"worst_load":90,"worst_failure":2`, `{"link":0,"moved":60,"lost":0,"fullest_link":2,`)
	testkit.Must(plan.Check(t.Context(), input, testkit.Must(formats.ReadSolution("", strings.NewReader(data)))(t)))(t)
}
