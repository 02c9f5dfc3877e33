package plan_test

import (
	"encoding/csv"
	"errors"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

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

func TestARouteMovesToPutOffAPurchaseOnlyIfThatSavesMoney(t *testing.T) {
	// Year 2 must buy for A–B, and then has no room for the second demand on the way round. Year 1 has, and so can put that purchase off.
	input := triangle(2)
	in := input.Instance
	in.Links[2].Equipment.Installed, in.Demands = 100, []network.Demand{{From: 0, To: 1, Bandwidth: 70}, {From: 0, To: 1, Bandwidth: 70}}
	in.Links[0].Equipment.Modules = []network.Module{{Capacity: 400, Cost: 10}}
	for discount, want := range map[float64]string{0: "moves no route changes", 0.25: "moves 1 route in year 2"} {
		p := solve(t, input, plan.Options{Solver: "auto:work=1", Years: 2, Discount: discount})
		if contains(t, textOf(t, p), want); !testkit.Close(p.Cost, 10/(1+discount), 1e-9) {
			t.Errorf("at a discount of %g it costs %g", discount, p.Cost)
		}
	}
}

func TestRoutesMoveOnlyWhereTheyMust(t *testing.T) {
	moves := 0
	for seed := range 4 {
		in := testkit.Generate(t, network.VPR, "concave", 10, seed+1)
		for i := range in.Links {
			in.Links[i].Curve = network.Curve{Slopes: []float64{0}}
			in.Links[i].Equipment = &network.Equipment{Modules: []network.Module{{Capacity: 20, Cost: float64(3 + i%4)}}}
		}
		if seed%2 == 1 {
			in.CurrentRoutes, in.MoveCosts = testkit.Solve(t, in, "sp").Routes, slices.Repeat([]float64{0.01}, len(in.Demands))
		}
		p := solve(t, &formats.Input{Instance: in, Growth: 1.4}, plan.Options{Solver: "search:work=0.1", Years: 3, Discount: 0.1})
		for k := range in.Demands {
			routes := [][]int{in.CurrentRoute(k)} // today's, and then each year's
			for _, y := range p.Years {
				routes = append(routes, y.Solution.Routes[k])
			}
			for year := 1; year < len(routes); year++ {
				before, after := routes[year-1], routes[year]
				if before == nil || slices.Equal(before, after) {
					continue
				}
				moves++
				if fitsInstead(p.Years[year-1:], k, after, before) {
					t.Errorf("seed %d: in year %d demand %d leaves %v for nothing", seed+1, year, k, before)
				}
				if year > 1 && !slices.Equal(before, routes[0]) && fitsInstead(p.Years[:year-1], k, before, after) {
					t.Errorf("seed %d: demand %d could have had %v before year %d", seed+1, k, after, year)
				}
			}
		}
		graph.EachShortest(in, slices.Repeat([]float64{1}, len(in.Links)), func(k int, tree *graph.Tree) {
			shortest := graph.LinksOf(tree.Path(nil, in.Demands[k].To))
			for _, y := range p.Years {
				if route := y.Solution.Routes[k]; len(shortest) < len(route) && !slices.Equal(route, in.CurrentRoute(k)) && fitsInstead(p.Years, k, route, shortest) {
					t.Errorf("seed %d: demand %d takes %v, though %v has room", seed+1, k, route, shortest)
				}
			}
		})
		if file := written(t, p.WriteJSON); in.MoveCosts == nil && (strings.Contains(file, "brownfield/3") || strings.Contains(file, "moving")) {
			t.Error("a plan that uses nothing new is written in the new format")
		}
	}
	if moves == 0 {
		t.Error("no route moves, so nothing was tested")
	}
}

// fitsInstead reports whether what the years buy has room for another route of demand k, wherever that takes a given one.
func fitsInstead(years []plan.Year, k int, given, other []int) bool {
	return !slices.ContainsFunc(years, func(y plan.Year) bool {
		changed := network.Solution{Routes: slices.Clone(y.Solution.Routes), Modules: y.Solution.Modules}
		changed.Routes[k] = other
		_, err := network.Audit(y.Instance, &changed)
		return err != nil && slices.Equal(y.Solution.Routes[k], given)
	})
}
