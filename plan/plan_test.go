package plan_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

func TestMain(m *testing.M) {
	testkit.Seed()
	m.Run()
}

// triangle has 100 on A–B and on B–C, and nothing on A–C, whose modules cost double.
func triangle(growth float64) *formats.Input {
	link := func(from, to int, installed, price float64) network.Link {
		modules := []network.Module{{Capacity: 100, Cost: 10 * price}, {Capacity: 400, Cost: 25 * price}}
		return network.Link{From: from, To: to, Curve: network.Curve{Slopes: []float64{0}}, Equipment: &network.Equipment{Modules: modules, Installed: installed}}
	}
	return &formats.Input{Growth: growth, Instance: &network.Instance{
		Problem: network.VPR,
		Nodes:   []network.Node{{Name: "A"}, {Name: "=B"}, {Name: "C"}},
		Links:   []network.Link{link(0, 1, 100, 1), link(1, 2, 100, 1), link(0, 2, 0, 2)},
		Demands: []network.Demand{{From: 0, To: 1, Bandwidth: 60 * growth}, {From: 0, To: 2, Bandwidth: 30 * growth}},
	}}
}

// oracle enumerates, so that these tests do not depend on the luck of a search.
func oracle(years int) plan.Options { return plan.Options{Solver: "enumerate", Years: years} }

func solve(t testkit.T, input *formats.Input, opt plan.Options) *plan.Plan {
	t.Helper()
	return testkit.Must(plan.Solve(context.Background(), input, opt))(t)
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func textOf(t *testing.T, p *plan.Plan) string {
	t.Helper()
	return strings.Join(strings.Fields(written(t, func(w io.Writer) error { return p.WriteText(w, 0) })), " ")
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is missing from:\n%s", want, text)
		}
	}
}

func TestADesignSaysWhatToBuy(t *testing.T) {
	p := solve(t, triangle(2), oracle(0)) // 180 on A–B and 60 on B–C
	if want := []plan.Purchase{{Link: 0, Item: "module", Size: 100, Quantity: 1, Cost: 10}}; !slices.Equal(p.Years[0].Purchases, want) {
		t.Errorf("it buys %v", p.Years[0].Purchases)
	}
	contains(t, textOf(t, p), "cost 10, proven optimal", "to buy 1 × 100 on 1 link, for 10",
		"utilization 80% of all capacity, and at most 90%, on A – =B", "1 A =B 100 1 × 100 200 180 90% 10")
	contains(t, written(t, p.WriteCSV), "1,A,'=B,100,180,100,20,10,1 × 100,200,180,0.9\n")
}

func TestTheGapLeavesTheConstantOut(t *testing.T) {
	gap := func(constant float64) float64 {
		input := triangle(2)
		input.Instance.Links[1].Equipment.InstalledCost = constant
		p := solve(t, input, plan.Options{Solver: "enumerate", Years: 3, Discount: 0.1})
		return p.Gap
	}
	if plain, dear := gap(0), gap(1e4); plain == 0 || !testkit.Close(plain, dear, 1e-9) {
		t.Errorf("the gap is %g, and %g with a constant", plain, dear)
	}
}

func TestSNDlibsSurvivabilityGetsNoBoundAndNoProof(t *testing.T) {
	for years := range 3 {
		input := triangle(2)
		input.Instance.Protection, input.LooseSurvivability = network.Shared, true
		p := solve(t, input, oracle(years))
		text, data := textOf(t, p), written(t, p.WriteJSON)
		contains(t, text, "not proven optimal", "This plan is for our shared protection")
		contains(t, data, "it claims no bound and no proof")
		if p.Status != network.Feasible || p.LowerBound != 0 || strings.Contains(data, `"optimal"`) || strings.Contains(text, "it is proven") {
			t.Errorf("it claims too much:\n%s\n%s", text, data)
		}
		if years == 0 {
			testkit.Must(plan.Check(t.Context(), input, testkit.Must(formats.ReadSolution("", strings.NewReader(data)))(t)))(t)
		}
	}
}

func TestACheaperBaselineIsReturnedUnlessASolverIsAskedForByName(t *testing.T) {
	// With next to no work, the search stops at its first design. Shorter routes happen to make the baseline's cheaper still.
	input := &formats.Input{Instance: testkit.Generate(t, network.VPR, "concave", 12, 1)}
	own := testkit.Solve(t, input.Instance, "search:work=0.000001")
	p := solve(t, input, plan.Options{Solver: "search:work=0.000001", Seed: 1, NoSaving: true})
	if !(p.Baseline < own.Cost) || p.Cost >= p.Baseline || p.LowerBound != own.LowerBound {
		t.Errorf("own design %g (bound %g), baseline %g, returned %g (bound %g)", own.Cost, own.LowerBound, p.Baseline, p.Cost, p.LowerBound)
	}
	contains(t, textOf(t, p), "found a cheaper design")
	if p := solve(t, input, plan.Options{Solver: "sp", Seed: 1}); !(p.Cost > p.Baseline) {
		t.Errorf("sp gave %g, beside the baseline %g", p.Cost, p.Baseline)
	}
}

func TestWithoutTimeTheQuickestDesignIsFinished(t *testing.T) {
	for _, input := range []*formats.Input{triangle(2), {Instance: testkit.Generate(t, network.VPR, "convex", 8, 1)}} {
		for _, years := range []int{0, 3} {
			p := solve(t, input, plan.Options{TimeLimit: time.Nanosecond, Years: years})
			contains(t, textOf(t, p), "so the quickest one was finished")
			for _, year := range p.Years {
				testkit.Must(network.Audit(year.Instance, year.Solution))(t)
			}
		}
	}
}

func TestTodayIsADesignForTheTrafficBeforeGrowth(t *testing.T) {
	input := triangle(4)
	input.NeedsToday = true
	for i := range input.Instance.Links {
		input.Instance.Links[i].Equipment.Installed = 0
	}
	// Today 90 and 30 need a small module each. Then 360 and 120 need a large and a small one.
	p := solve(t, input, oracle(0))
	links := p.Years[0].Instance.Links
	if links[0].Owned() != 100 || links[1].Owned() != 100 || links[2].Owned() != 0 || p.Cost != 35 {
		t.Errorf("it starts from %g, %g and %g, and costs %g", links[0].Owned(), links[1].Owned(), links[2].Owned(), p.Cost)
	}
	if checked := testkit.Must(plan.Check(t.Context(), input, p.Solution()))(t); checked.Cost != 35 || checked.Status != network.Feasible {
		t.Errorf("checked, it is %s at %g", checked.Status, checked.Cost)
	}
}

func TestAnInvalidInstanceIsRefused(t *testing.T) {
	input := triangle(1)
	input.Instance.Demands[0].To = 9
	if _, err := plan.Solve(t.Context(), input, plan.Options{}); err == nil || !strings.Contains(err.Error(), "unknown node 9") {
		t.Errorf("got %v", err)
	}
}

func TestBadOptionsAreNamed(t *testing.T) {
	for want, opt := range map[string]plan.Options{
		"no solver":           {Solver: "nope"},
		"--years is 2030":     {Years: 2030},
		"need --years":        {Discount: 0.1},
		"--discount is 800%":  {Years: 2, Discount: 8},
		"--discount is NaN":   {Years: 2, Discount: math.NaN()},
		"--price-fall is -5%": {Years: 2, PriceFall: -0.05},
	} {
		if _, err := plan.Solve(t.Context(), triangle(2), opt); !errors.Is(err, plan.ErrOption) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
