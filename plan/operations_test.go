package plan_test

import (
	"io"
	"math"
	"os"
	"path/filepath"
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

func TestProtectionIsClaimedOnlyAgainstTheFailuresAskedFor(t *testing.T) {
	input := square()
	in := input.Instance
	in.Protection, in.Links = network.Shared, slices.Delete(in.Links, 2, 3) // which leaves D on a spur
	for kinds, want := range map[network.FailureKinds]string{0: "link", network.FailGroups | network.FailNodes: "link, risk group or node"} {
		in.Failures = kinds
		p := solve(t, input, plan.Options{Solver: "search:work=0.1"})
		contains(t, written(t, func(w io.Writer) error { return p.WritePage(t.Context(), w, plan.Page{}) }), "in the failure of one "+want+" at a time. Not protected: 1 of 4 links")
	}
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
	contains(t, failuresText(t, p, 5), "takes its current routes", "Overloaded normally: 1 link", "1 A =B 100 120 120%")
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

func TestAStoredPlanKeepsItsLengths(t *testing.T) {
	p := solve(t, square(), oracle(2))
	file := written(t, p.WriteJSON)
	if diff := cmp.Diff(written(t, p.WriteRoutes), written(t, testkit.Must(read(file))(t).WriteRoutes)); diff != "" {
		t.Error(diff)
	}
	for _, wrong := range []string{`"lengths": [-`, `"lengths": [1,`} {
		if _, err := read(strings.Replace(file, `"lengths": [`, wrong, 1)); err == nil || !strings.Contains(err.Error(), "wrong lengths: want 5 numbers") {
			t.Errorf("with %s: %v", wrong, err)
		}
	}
}
