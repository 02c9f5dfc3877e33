package plan_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

// pair is one link with modules of 100 for 10 and of 400 for 25, whose traffic is 100, 200, 400, …
func pair() *formats.Input {
	input := triangle(2)
	in := input.Instance
	in.Links, in.Demands = in.Links[:1], []network.Demand{{From: 0, To: 1, Bandwidth: 100}}
	in.Links[0].Equipment.Installed = 0
	return input
}

func TestYearsWorkedByHand(t *testing.T) {
	for name, c := range map[string]struct {
		change         func(*network.Link, *plan.Options)
		cost, baseline float64
	}{
		"one large module":     {func(*network.Link, *plan.Options) {}, 25, 10 + 10 + 20},
		"falling prices":       {func(_ *network.Link, o *plan.Options) { o.PriceFall = 0.5 }, 10 + 5 + 5, 20},
		"discount":             {func(_ *network.Link, o *plan.Options) { o.Discount = 0.25 }, 25, 10 + 8 + 12.8},
		"a setup each time":    {func(l *network.Link, _ *plan.Options) { l.Equipment.SetupCost = 7 }, 32, 40 + 21},
		"a constant, once":     {func(l *network.Link, _ *plan.Options) { l.Equipment.InstalledCost = 7 }, 32, 47},
		"use in every year":    {func(l *network.Link, _ *plan.Options) { l.Slopes[0] = 1 }, 25 + 700, 40 + 700},
		"one module, ever":     {func(l *network.Link, _ *plan.Options) { l.Equipment.OneModule = true }, 25, math.NaN()},
		"the report's own way": {func(l *network.Link, _ *plan.Options) { *l = continuous() }, 50 + 150 + 100 + 300 + 200 + 600, 1400},
	} {
		input, opt := pair(), oracle(3)
		c.change(&input.Instance.Links[0], &opt)
		p := solve(t, input, opt)
		if !testkit.Close(p.Cost, c.cost, 1e-9) || !testkit.Close(p.Baseline, c.baseline, 1e-9) && !(math.IsNaN(p.Baseline) && math.IsNaN(c.baseline)) {
			t.Errorf("%s: cost %g and baseline %g, want %g and %g", name, p.Cost, p.Baseline, c.cost, c.baseline)
		}
	}
}

// continuous has 50 at a price of 1, and more for 3.
func continuous() network.Link {
	return network.Link{From: 0, To: 1, Curve: network.Curve{Slopes: []float64{1, 3}, Breakpoints: []float64{50}}}
}

func TestOfEqualPlansTheOneThatPaysLaterWins(t *testing.T) {
	input := pair()
	input.Instance.Links[0].Equipment.Modules = []network.Module{{Capacity: 100, Cost: 10}, {Capacity: 400, Cost: 40}}
	if first := solve(t, input, oracle(3)).Years[0].Solution.Cost; first != 10 {
		t.Errorf("the first year spends %g", first)
	}
}

func TestAYearThatCannotBeServedIsNamed(t *testing.T) {
	input := pair()
	input.Instance.Links[0].Equipment.OneModule = true
	if _, err := plan.Solve(t.Context(), input, oracle(4)); !errors.Is(err, network.ErrInfeasible) || !strings.HasPrefix(err.Error(), "year 4: ") {
		t.Errorf("got %v", err)
	}
}

func TestYearsUnderADelayLimit(t *testing.T) {
	// The flow f needs f + f/(γT). With γT = f/3 that is f + 3: 9 in the first year and 15 in the second.
	const file = `{"format": "brownfield/1", "problem": "vpr", "nodes": ["A", "B"],
		"links": [{"from": "A", "to": "B", "slopes": [0.5, 1], "breakpoints": [4]}], "demands": [{"from": "A", "to": "B", "bandwidth": 3}]}`
	input := testkit.Must(formats.Read("", strings.NewReader(file), formats.Options{Growth: "2", MaxDelay: "20ms", PacketRate: "100"}))(t)
	p := solve(t, input, oracle(2))
	if want := (2 + 5) + (4.5 + 6); !testkit.Close(p.Cost, want, 1e-9) || p.Status != network.Feasible {
		t.Errorf("it is %s at %g, want %g", p.Status, p.Cost, want)
	}
	contains(t, textOf(t, p), "without foresight")
}

func TestEachYearInTheJSONPassesTheChecker(t *testing.T) {
	p := solve(t, triangle(2), plan.Options{Solver: "enumerate", Years: 3, Discount: 0.1, PriceFall: 0.2})
	var file struct {
		Cost  float64
		Years []struct{ Instance, Solution json.RawMessage }
	}
	if err := json.Unmarshal([]byte(written(t, p.WriteJSON)), &file); err != nil {
		t.Fatal(err)
	}
	total := 0.0
	for year, y := range file.Years {
		input := testkit.Must(formats.Read("", bytes.NewReader(y.Instance), formats.Options{}))(t)
		sol := testkit.Must(formats.ReadSolution("", bytes.NewReader(y.Solution)))(t)
		total += testkit.Must(plan.Check(t.Context(), input, sol))(t).Cost / math.Pow(1.1, float64(year))
	}
	if len(file.Years) != 3 || !testkit.Close(total, file.Cost, 1e-9) {
		t.Errorf("%d years add up to %g, not to %g", len(file.Years), total, file.Cost)
	}
}

func TestPlansAgainstEnumeration(t *testing.T) {
	var plans, optimal, gains int
	rapid.Check(t, func(t *rapid.T) {
		input, opt := drawTriangle(t)
		p, optimum := solve(t, input, opt), cheapestPlan(input, opt)
		const tolerance = 1 + 1e-9
		if p.LowerBound > optimum*tolerance || optimum > p.Cost*tolerance || p.Cost > p.Baseline*tolerance {
			t.Fatalf("bound %g, optimum %g, cost %g, a year at a time %g", p.LowerBound, optimum, p.Cost, p.Baseline)
		}
		for year := 1; year < len(p.Years); year++ {
			before := p.Years[year-1]
			for i, l := range p.Years[year].Instance.Links {
				if left := max(before.Instance.Links[i].Owned(), before.Solution.Capacities[i]); !testkit.Close(l.Owned(), left, 1e-9) {
					t.Fatalf("year %d finds %g on link %d, where %g was left", year+1, l.Owned(), i, left)
				}
			}
		}
		plans++
		if p.Cost <= optimum*tolerance {
			optimal++
		}
		if p.Cost*tolerance < p.Baseline {
			gains++
		}
	})
	t.Logf("of %d plans, %d are optimal and %d gain by foresight", plans, optimal, gains)
	if 100*optimal < 95*plans || gains == 0 {
		t.Fail()
	}
}

func drawTriangle(t *rapid.T) (*formats.Input, plan.Options) {
	pick := func(name string, values ...float64) float64 { return rapid.SampledFrom(values).Draw(t, name) }
	input := triangle(pick("growth", 1.7, 1.3, 2, 1, 0.7))
	for k := range input.Instance.Demands {
		input.Instance.Demands[k].Bandwidth = pick("bandwidth", 70, 45, 20, 110)
	}
	for i := range input.Instance.Links {
		l := &input.Instance.Links[i]
		l.Slopes[0] = pick("use", 0, 0, 0.02)
		l.Equipment.Installed = pick("installed", 0, 50, 100)
		l.Equipment.SetupCost = pick("setup", 0, 6)
		l.Equipment.Modules[1].Cost *= pick("large", 1, 0.7, 1.5)
		if pick("continuous", 0, 0, 1) == 1 {
			l.Curve = network.Curve{Slopes: []float64{l.Slopes[0], pick("new", 0.1, 0.01)}, Breakpoints: []float64{l.Equipment.Installed}}
			l.Equipment.Modules, l.Equipment.Installed = nil, 0
		}
	}
	return input, plan.Options{Solver: "enumerate", Years: 3, Discount: pick("discount", 0, 0.1, 0.5), PriceFall: pick("fall", 0, 0.2)}
}

var triangleRoutes = [2][2][]int{{{0}, {2, 1}}, {{2}, {0, 1}}} // by demand

// cheapestPlan tries every routing of the triangle in each of three years.
func cheapestPlan(input *formats.Input, opt plan.Options) float64 {
	best := math.Inf(1)
	for choice := range 1 << 6 {
		var loads [3][3]float64 // by link and year
		cost := 0.0
		for k, d := range input.Instance.Demands {
			before := input.Instance.CurrentRoute(k)
			for year := range 3 {
				route := triangleRoutes[k][choice>>(2*year+k)&1]
				for _, i := range route {
					loads[i][year] += d.Bandwidth * math.Pow(input.Growth, float64(year))
				}
				if before != nil && before[0] != route[0] {
					cost += input.Instance.MoveCost(k) / math.Pow(1+opt.Discount, float64(year))
				}
				before = route
			}
		}
		for i, l := range input.Instance.Links {
			cost += cheapestLink(l, l.Owned(), loads[i][:], 1, opt)
		}
		best = min(best, cost)
	}
	return best
}

// cheapestLink tries every purchase in every year, in the money of the first of them.
func cheapestLink(l network.Link, owned float64, loads []float64, price float64, opt plan.Options) float64 {
	if len(loads) == 0 {
		return 0
	}
	after := func(bought, cost, used float64) float64 {
		if bought > 1e-9 {
			cost += l.Equipment.SetupCost
		}
		return price*cost + l.Slopes[0]*used + cheapestLink(l, owned+bought, loads[1:], price*(1-opt.PriceFall), opt)/(1+opt.Discount)
	}
	if !l.Modular() {
		bought := max(0, loads[0]-owned)
		return after(bought, bought*l.Slopes[1], loads[0]-bought)
	}
	best, most := math.Inf(1), max(loads[0], loads[len(loads)/2], loads[len(loads)-1])
	for large := 0.0; large == 0 || owned+400*(large-1) < most; large++ {
		for small := 0.0; small == 0 || owned+400*large+100*(small-1) < most; small++ {
			if bought := 400*large + 100*small; loads[0] <= (owned+bought)*(1+1e-9) {
				best = min(best, after(bought, small*l.Equipment.Modules[0].Cost+large*l.Equipment.Modules[1].Cost, loads[0]))
			}
		}
	}
	return best
}
