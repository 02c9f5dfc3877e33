package plan_test

import (
	"encoding/csv"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

// square is the ring A, B, C, D with the chord A–C, whose link and A–B share a duct. Each link has 100 and 100 km, but the chord 150 km.
func square() *formats.Input {
	in := &network.Instance{Problem: network.VPR, Nodes: []network.Node{{Name: "A"}, {Name: "=B"}, {Name: `C>\`}, {Name: "D"}}}
	for _, ends := range [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 0}, {0, 2}} {
		in.Links = append(in.Links, network.Link{
			From: ends[0], To: ends[1], Curve: network.Curve{Slopes: []float64{0}}, Operations: &network.Operations{Length: new(100.)},
			Equipment: &network.Equipment{Modules: []network.Module{{Capacity: 100, Cost: 10}}, Installed: 100},
		})
	}
	in.Links[0].Operations.RiskGroups = []string{"duct"}
	in.Links[4].Operations = &network.Operations{Length: new(150.), RiskGroups: []string{"duct"}}
	in.Demands = []network.Demand{{From: 0, To: 2, Bandwidth: 40}, {From: 1, To: 3, Bandwidth: 30}}
	return &formats.Input{Instance: in, Growth: 1}
}

func check(t *testing.T, input *formats.Input, sol network.Solution) *plan.Plan {
	t.Helper()
	sol.Cost = math.NaN()
	return testkit.Must(plan.Check(t.Context(), input, &sol))(t)
}

func failuresText(t *testing.T, p *plan.Plan, most int) string {
	t.Helper()
	return strings.Join(strings.Fields(written(t, func(w io.Writer) error { return p.WriteFailures(t.Context(), w, most) })), " ")
}

func TestADesignForLinksShowsItsWeakGroupsAndNodes(t *testing.T) {
	input := square()
	input.Instance.Protection = network.Shared
	// The duct has both paths of the first demand. The second passes A on its route, and C on its backup.
	p := check(t, input, network.Solution{Routes: [][]int{{0, 1}, {0, 3}}, Backups: [][]int{{4}, {1, 2}}})
	all := testkit.Must(p.Failures(t.Context(), 1))(t)
	want := []plan.Failure{
		{Link: -1, Name: "duct", Moved: 30, Lost: 40, Fullest: 1, Utilization: 0.7},
		{Link: -1, Name: "=B", Moved: 40, Own: 30, Fullest: 4, Utilization: 0.4},
		{Link: -1, Name: "A", Moved: 30, Own: 40, Fullest: 1, Utilization: 0.7},
	}
	if diff := cmp.Diff(want, slices.Concat(all.Groups, all.Nodes[:2]), cmpopts.EquateApprox(1e-9, 0)); diff != "" || len(all.Worst) != 5 {
		t.Error(diff)
	}
	text := failuresText(t, p, 5)
	contains(t, text, "Planned, with traffic of 70: 0 of 5 single link failures would lose some (risk groups: 1 of 1, nodes: 0 of 4)", "risk group duct 30 40 0")
	if strings.Contains(text, "node A") || !strings.Contains(failuresText(t, p, 0), "node A 30 0 40") {
		t.Errorf("a harmless node is listed among the worst, or not among all:\n%s", text)
	}
	contains(t, written(t, func(w io.Writer) error { return p.WriteFailuresCSV(t.Context(), w) }), "\n1,,,,30,40,2,0.7,backup,risk group,duct,0,0\n")
	contains(t, written(t, func(w io.Writer) error { return p.WriteFailuresJSON(t.Context(), w) }), `"groups":[{"name":"duct","moved":30,"lost":40,`)
	contains(t, textOf(t, p), `stretch mean 1.17 and worst 1.33, in km: A to C>\ takes 200 km for 150 km`)
}

func TestEveryProtectedReferenceSurvivesItsFailures(t *testing.T) {
	for _, c := range testkit.OperationsReferences(t, false) {
		in := c.Instance
		if c.Optimum == 0 || in.Protection == network.Unprotected {
			continue
		}
		p := solve(t, &formats.Input{Instance: in}, plan.Options{Solver: "search:work=0.1", NoSaving: true})
		all := testkit.Must(p.Failures(t.Context(), 1))(t)
		for kind, failures := range map[network.FailureKinds][]plan.Failure{0: all.Worst, network.FailGroups: all.Groups, network.FailNodes: all.Nodes} {
			for _, f := range failures {
				if kind&^in.Failures != 0 {
					continue
				}
				if lost := cutOff(in, f, kind); !testkit.Close(f.Lost+f.Own, lost, 1e-9) || f.Utilization > in.Utilization()+1e-8 {
					t.Errorf("%s: %+v, where %g has no path left", c.Name, f, lost)
				}
			}
		}
	}
}

// cutOff returns the traffic that a failure leaves no path.
func cutOff(in *network.Instance, f plan.Failure, kind network.FailureKinds) (lost float64) {
	for _, d := range in.Demands {
		reached := map[int]bool{d.From: true}
		for range in.Nodes {
			for i, l := range in.Links {
				if i == f.Link || kind == network.FailGroups && slices.Contains(l.RiskGroups(), f.Name) ||
					kind == network.FailNodes && (in.Nodes[l.From].Name == f.Name || in.Nodes[l.To].Name == f.Name) {
					continue
				}
				reached[l.To] = reached[l.To] || reached[l.From]
				reached[l.From] = reached[l.From] || reached[l.To] && in.Direction != network.Directed
			}
		}
		if !reached[d.To] {
			lost += d.Bandwidth
		}
	}
	return lost
}

func TestRoutesAreReadBackAsCurrentOnes(t *testing.T) {
	input := square()
	in := input.Instance
	in.Links = append(in.Links, in.Links[1]) // a parallel link, which only its name tells apart
	in.Demands = append(in.Demands, network.Demand{From: 1, To: 2, Bandwidth: 1}, network.Demand{From: 1, To: 2, Bandwidth: 2}, network.Demand{From: 2, To: 3})
	routes := [][]int{{0, 5}, {0, 3}, {1}, {0, 4}, nil}
	text, path := written(t, check(t, input, network.Solution{Routes: routes}).WriteRoutes), filepath.Join(t.TempDir(), "routes.csv")
	contains(t, text, "from,to,bandwidth,route,links,km,delay_ms,stretch\n", `A,C>\,40,A>=B>C\>\\,1>6,200,1,1.333`, "\n'=B,D,30,'=B>A>D,1>4,200,1,1\n")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	file := written(t, func(w io.Writer) error { return formats.WriteJSON(w, in) })
	again := testkit.Must(formats.Read("", strings.NewReader(file), formats.Options{Current: path}))(t)
	if diff := cmp.Diff(routes, again.Instance.CurrentRoutes, cmpopts.EquateEmpty()); diff != "" {
		t.Error(diff)
	}
}

func TestCurrentRoutesAreTodaysEvenWhereTheyOverload(t *testing.T) {
	input := square()
	in := input.Instance
	in.Demands[0].Bandwidth, in.CurrentRoutes, in.MoveCosts = 90, [][]int{{0, 1}, {0, 3}}, []float64{7, 3}
	// The second demand cannot leave B without meeting the first, so that one moves.
	p := solve(t, input, oracle(0))
	contains(t, textOf(t, p), "cost 7, proven optimal", "moves 1 of today's 2 routes, for 7", "today traffic overloads 1 link (A – =B at 120%) normally")
	contains(t, failuresText(t, p, 5), "takes its current routes", "1 A =B 100 120 120%")
	contains(t, written(t, p.WriteJSON), `"moving": 7`)
	contains(t, written(t, func(w io.Writer) error { return p.WriteBill(w, "csv") }), "\nmoves,1,,,,route move,,1,,7\n", "\ntotal,,,,,,,,,7\n")

	contains(t, strings.Join(strings.Fields(written(t, func(w io.Writer) error { return p.WriteBill(w, "text") })), " "), "purchases moves spending", "nothing 0 7 7")

	input.NeedsToday = true
	for i := range in.Links {
		in.Links[i].Equipment.Installed = 0
	}
	var owned []float64
	for _, l := range solve(t, input, oracle(0)).Years[0].Instance.Links {
		owned = append(owned, l.Owned())
	}
	if !slices.Equal(owned, []float64{200, 100, 0, 100, 0}) {
		t.Errorf("the network made for the current routes has %v", owned)
	}
}

func TestPlansWithMoveCostsAgainstEnumeration(t *testing.T) {
	var plans, optimal, moving int
	rapid.Check(t, func(t *rapid.T) {
		input, opt := drawTriangle(t)
		in := input.Instance
		for k := range in.Demands {
			in.MoveCosts = append(in.MoveCosts, rapid.SampledFrom([]float64{3, 12, 0}).Draw(t, "price"))
			in.CurrentRoutes = append(in.CurrentRoutes, rapid.SampledFrom([][]int{triangleRoutes[k][0], triangleRoutes[k][1], nil}).Draw(t, "current"))
		}
		p, optimum := solve(t, input, opt), cheapestPlan(input, opt)
		const tolerance = 1 + 1e-9
		if p.LowerBound > optimum*tolerance || optimum > p.Cost*tolerance || p.Cost > p.Baseline*tolerance {
			t.Fatalf("bound %g, optimum %g, cost %g, a year at a time %g", p.LowerBound, optimum, p.Cost, p.Baseline)
		}
		var file, bill strings.Builder
		if err := errors.Join(p.WriteJSON(&file), p.WriteBill(&bill, "csv")); err != nil {
			t.Fatal(err)
		}
		if again := testkit.Must(read(file.String()))(t); !testkit.Close(again.Cost, p.Cost, 1e-9) {
			t.Fatalf("read again it costs %g, not %g", again.Cost, p.Cost)
		}
		plans++
		if p.Cost <= optimum*tolerance {
			optimal++
		}
		if rows := testkit.Must(csv.NewReader(strings.NewReader(bill.String())).ReadAll())(t); slices.ContainsFunc(rows, func(row []string) bool { return row[0] == "moves" }) {
			moving++
		}
	})
	t.Logf("of %d plans, %d are optimal and %d pay for moves", plans, optimal, moving)
	if 100*optimal < 95*plans || moving == 0 {
		t.Fail()
	}
}

func TestForesightWeighsMovesAgainstPurchases(t *testing.T) {
	// In year 2, 80 and 40 no longer fit on A–B together. A–C has room for either, but the second would have to move.
	for price, want := range map[float64]float64{9: 9, 11: 10} {
		input := triangle(2)
		in := input.Instance
		in.Demands[0].Bandwidth, in.Demands[1].Bandwidth, in.Links[2].Equipment.Installed = 40, 20, 100
		in.CurrentRoutes, in.MoveCosts = [][]int{{0}, {0, 1}}, []float64{50, price}
		if p := solve(t, input, oracle(2)); p.Cost != want || p.Status != network.Optimal {
			t.Errorf("at a price of %g it is %s at %g, want %g", price, p.Status, p.Cost, want)
		}
	}
	// Over three years, 160 needs a module on A–B anyway, so the move that year 2 by itself would make is wasted.
	input := triangle(2)
	in := input.Instance
	in.Demands[0].Bandwidth, in.Demands[1].Bandwidth, in.Links[2].Equipment.Installed = 40, 8, 100
	in.Links[0].Equipment.Installed, in.CurrentRoutes, in.MoveCosts = 95, [][]int{{0}, {0, 1}}, []float64{50, 9}
	if p := solve(t, input, plan.Options{Solver: "enumerate", Years: 3, Discount: 0.25}); !testkit.Close(p.Cost, 8, 1e-9) || !testkit.Close(p.Baseline, 7.2+6.4, 1e-9) {
		t.Errorf("it costs %g, and %g a year at a time", p.Cost, p.Baseline)
	}
}

func TestAPriceForMovesNeedsRoutesThatCanMove(t *testing.T) {
	input := square()
	input.Instance.MoveCosts = []float64{1, 1}
	contains(t, textOf(t, solve(t, input, oracle(0))), "no route can move")
	input.Instance.Routing = network.Split
	if _, err := plan.Solve(t.Context(), input, plan.Options{Years: 2}); !errors.Is(err, plan.ErrOption) || !strings.Contains(err.Error(), "split routing") {
		t.Errorf("got %v", err)
	}
}

func TestWithoutAPriceRoutesMoveOnlyWhereTheyMust(t *testing.T) {
	moves := 0
	for seed := range 3 {
		in := testkit.Generate(t, network.VPR, "concave", 7, seed+1)
		for i := range in.Links {
			in.Links[i].Curve = network.Curve{Slopes: []float64{0}}
			in.Links[i].Equipment = &network.Equipment{Modules: []network.Module{{Capacity: 20, Cost: float64(3 + i%4)}}}
		}
		p := solve(t, &formats.Input{Instance: in, Growth: 1.4}, plan.Options{Solver: "search:work=0.3", Years: 3, Discount: 0.1})
		for year, y := range p.Years[1:] {
			for k, before := range p.Years[year].Solution.Routes {
				if slices.Equal(before, y.Solution.Routes[k]) {
					continue
				}
				stayed := network.Solution{Routes: slices.Clone(y.Solution.Routes), Modules: y.Solution.Modules}
				stayed.Routes[k] = before
				if _, err := network.Audit(y.Instance, &stayed); err == nil {
					t.Errorf("seed %d: in year %d demand %d leaves %v for nothing", seed+1, year+2, k, before)
				}
				moves++
			}
		}
		if file := written(t, p.WriteJSON); strings.Contains(file, "brownfield/3") || strings.Contains(file, "moving") {
			t.Error("a plan that uses nothing new is written with new fields")
		}
	}
	if moves == 0 {
		t.Error("no route moves, so nothing was tested")
	}
}
