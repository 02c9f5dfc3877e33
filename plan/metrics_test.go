package plan_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

func TestGivenMetricsGiveTheReferenceOptima(t *testing.T) {
	for _, c := range testkit.OperationsReferences(t, true) {
		if c.Instance.MaxMetricChanges > 0 || c.Optimum == 0 {
			continue
		}
		if p := solve(t, &formats.Input{Instance: c.Instance}, plan.Options{}); p.Status != network.Optimal || !testkit.Close(p.Cost, c.Optimum, 1e-6) {
			t.Errorf("%s: %s at %g, want %g", c.Name, p.Status, p.Cost, c.Optimum)
		}
	}
}

func TestRoutersWorkedByHand(t *testing.T) {
	input := square()
	in := input.Instance
	in.Routing, in.Protection, in.Failures, in.Demands[0].Bandwidth = network.IGP, network.Reroute, network.FailGroups, 90
	// B to D divides between A and C. Without the duct, all of it goes by C, and A to C goes by D.
	p := solve(t, input, plan.Options{})
	contains(t, textOf(t, p), "cost 10, proven optimal", "stretch 1: every", "today traffic overloads no link normally, and 1 link (C>\\ – D at 120%) when a link or risk group fails",
		`3 C>\ D 100 1 × 100 200 15 120 60% risk group duct 10`)
	contains(t, failuresText(t, p, 5), "0 of 5 single link failures would leave a link overloaded (risk groups: 1 of 1, nodes: 0 of 4)", `3 C>\ D 100 15 15% 120 120% risk group duct`)
	contains(t, written(t, p.WriteRoutes), ",stretch,share,paths\n", "'=B,D,15,'=B>A>D,1>4,200,1,1,0.5,2\n", `,D,15,'=B>C\>\\>D,2>3,`)

	in.Links[2].Operations.Length = new(200.) // half of B to D goes 300 km, for 200
	contains(t, textOf(t, solve(t, input, plan.Options{})), "stretch mean 1.12 and worst 1.50")

	in.Links = append(in.Links[:2], in.Links[3]) // D hangs on A
	contains(t, textOf(t, solve(t, input, plan.Options{})), "unprotected 3 of 3 links and 1 of 1 risk group", "at most 120, when A – =B fails")
}

// cheapestByMetrics returns the cost of the cheapest plan for the triangle with some metrics.
func cheapestByMetrics(t *rapid.T, input *formats.Input, opt plan.Options, metrics []int) (cost float64) {
	in := input.Instance.Clone()
	in.MaxMetricChanges = len(metrics)
	for i, load := range testkit.Must(network.Audit(in, &network.Solution{Metrics: metrics}))(t).Loads {
		cost += cheapestLink(in.Links[i], in.Links[i].Owned(), []float64{load, load * input.Growth, load * input.Growth * input.Growth}, 1, opt)
	}
	return cost
}

func drawRouters(t *rapid.T) (*formats.Input, plan.Options) {
	input, opt := drawTriangle(t)
	in := input.Instance
	in.Routing, in.Protection, opt.Solver = network.IGP, rapid.SampledFrom([]network.Protection{network.Unprotected, network.Reroute}).Draw(t, "protection"), "auto:work=0.05"
	for i := range in.Links {
		in.Links[i].Operations = &network.Operations{Metric: rapid.IntRange(1, 3).Draw(t, "metric")}
	}
	return input, opt
}

func readAgain(t *rapid.T, p *plan.Plan) string {
	var file strings.Builder
	if err := p.WriteJSON(&file); err != nil {
		t.Fatal(err)
	}
	if again := testkit.Must(read(file.String()))(t); !testkit.Close(again.Cost, p.Cost, 1e-9) {
		t.Fatalf("read again it costs %g, not %g", again.Cost, p.Cost)
	}
	return file.String()
}

func TestTunedYearsLieBetweenTheBestMetricsAndTodays(t *testing.T) {
	var plans, optimal, gains int
	rapid.Check(t, func(t *rapid.T) {
		input, opt := drawRouters(t)
		input.Instance.MaxMetricChanges = 3
		p, optimum, todays := solve(t, input, opt), math.Inf(1), cheapestByMetrics(t, input, opt, input.Instance.Metrics())
		for n := range 27 { // which has every way to route a triangle
			optimum = min(optimum, cheapestByMetrics(t, input, opt, []int{1 + n%3, 1 + n/3%3, 1 + n/9}))
		}
		const tolerance = 1 + 1e-9
		if p.LowerBound > optimum*tolerance || optimum > p.Cost*tolerance || p.Cost > todays*tolerance || !testkit.Close(p.Baseline, todays, 1e-9) {
			t.Fatalf("bound %g, optimum %g, cost %g, baseline %g, with today's metrics %g", p.LowerBound, optimum, p.Cost, p.Baseline, todays)
		}
		for _, year := range p.Years {
			if !slices.Equal(year.Solution.Metrics, p.Years[0].Solution.Metrics) {
				t.Fatalf("the metrics change from %v to %v", p.Years[0].Solution.Metrics, year.Solution.Metrics)
			}
		}
		file, saves := readAgain(t, p), p.Cost*tolerance < todays
		if _, err := read(strings.Replace(file, `"old": `, `"old": 1`, 1)); saves != (err != nil) {
			t.Fatalf("it costs %g for %g, and with a wrong change it reads as: %v", p.Cost, todays, err)
		}
		if plans++; saves {
			gains++
		}
		if p.Cost <= optimum*tolerance {
			optimal++
		}
	})
	t.Logf("of %d plans, %d are optimal and %d gain by tuning", plans, optimal, gains)
	if 100*optimal < 90*plans || gains == 0 {
		t.Fail()
	}
}

func TestTuningListsItsChanges(t *testing.T) {
	input := triangle(1) // A–C has no capacity, and its metric draws traffic
	input.Instance.Routing, input.Instance.MaxMetricChanges = network.IGP, 1
	p := solve(t, input, plan.Options{Solver: "auto:work=0.05"})
	changed := fmt.Sprint(p.Solution().Metrics[2])
	contains(t, textOf(t, p), "cost 0, proven optimal", "saving 20 (100%) over keeping today's metrics", "old metric new metric", "- 3 A C 1 "+changed+" ")
	data := written(t, p.WriteJSON)
	contains(t, data, `"changed_metrics": [{"link":2,"old":1,"new":`+changed)
	testkit.Must(plan.Check(t.Context(), input, testkit.Must(formats.ReadSolution("", strings.NewReader(data)))(t)))(t)
}

func TestGivenMetricsNeedNoTime(t *testing.T) {
	input := triangle(2)
	input.Instance.Routing = network.IGP
	for years := range 4 {
		p := solve(t, input, plan.Options{TimeLimit: time.Nanosecond, Years: years})
		if p.Status != network.Optimal || p.Remarks != nil || p.Cost != solve(t, input, plan.Options{Years: years}).Cost {
			t.Errorf("%d years are %s at %g: %q", years, p.Status, p.Cost, p.Remarks)
		}
	}
	input.Instance.Links[0].Equipment.OneModule = true
	if _, err := plan.Solve(t.Context(), input, plan.Options{Years: 4}); !errors.Is(err, network.ErrInfeasible) || !strings.HasPrefix(err.Error(), "year 4: ") {
		t.Errorf("got %v", err)
	}
}

func TestYearsWithGivenMetricsAreOptimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		input, opt := drawRouters(t)
		p, optimum := solve(t, input, opt), cheapestByMetrics(t, input, opt, input.Instance.Metrics())
		if p.Status != network.Optimal || !testkit.Close(p.Cost, optimum, 1e-9) {
			t.Fatalf("%s at %g, want %g", p.Status, p.Cost, optimum)
		}
		readAgain(t, p)
	})
}

func TestABaselineThatHadNoTimeSaysSo(t *testing.T) {
	input := square()
	input.Instance.Routing = network.IGP
	contains(t, textOf(t, solve(t, input, plan.Options{Years: 2, TimeLimit: 1})), "saving unknown: there was no time left to plan a year at a time")
}

func TestParallelLinksAreToldApartUnderIGPRouting(t *testing.T) {
	input := square()
	in := input.Instance
	in.Routing, in.Protection, in.Links, in.Demands = network.IGP, network.Reroute, append(in.Links, in.Links[4]), in.Demands[:1]
	in.Links[5].From, in.Links[5].To = 2, 0
	contains(t, textOf(t, solve(t, input, plan.Options{})), `at most 40%, on A – C>\ (5), when C>\ – A (6) fails`)
}
