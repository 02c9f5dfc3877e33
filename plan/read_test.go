package plan_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

func read(file string) (*plan.Plan, error) {
	return plan.Read("plan.json", strings.NewReader(file), "")
}

func released(t testing.TB, name string) string {
	return string(testkit.Must(os.ReadFile("testdata/e681633/" + name))(t))
}

func TestReleasedPlansAreCheckedWhole(t *testing.T) {
	p := testkit.Must(plan.Read("", strings.NewReader(released(t, "plan.json")), "Gbps"))(t)
	if !testkit.Close(p.Cost, 461188.8888888889, 1e-12) || p.LowerBound != 0 || !math.IsNaN(p.Baseline) || len(p.Years) != 3 {
		t.Errorf("%d years cost %g, with the bound %g and the baseline %g", len(p.Years), p.Cost, p.LowerBound, p.Baseline)
	}
	contains(t, textOf(t, p), "lower bound 419718.2, as the file states", "saving unknown", "Gbit/s", "does not record what was assumed")
	contains(t, textOf(t, testkit.Must(read(released(t, "delay.json")))(t)), "the routes are not checked")
}

func TestAPlanReopensAsItWas(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		input, opt := drawTriangle(t)
		if l := &input.Instance.Links[2]; !l.Modular() && l.Owned() == 0 { // its price of use is in no instance until it has capacity
			l.Curve, input.ExistingCosts = network.Curve{Slopes: l.Slopes[1:]}, []float64{0, 0, 0.005}
		}
		p := solve(t, input, opt)
		var file, before, after strings.Builder
		err := p.WriteJSON(&file)
		again := testkit.Must(read(file.String()))(t)
		for p, w := range map[*plan.Plan]io.Writer{p: &before, again: &after} {
			err = errors.Join(err, p.WriteCSV(w), p.WriteBill(w, "csv"), p.WriteFailuresCSV(t.Context(), w))
		}
		if diff := cmp.Diff(before.String(), after.String()); err != nil || diff != "" || again.Status != network.Feasible || !testkit.Close(again.Cost, p.Cost, 1e-12) {
			t.Fatalf("%v; it is %s at %g, and was at %g\n%s", err, again.Status, again.Cost, p.Cost, diff)
		}
	})
}

func TestRoutesUnderADelayLimitAreChecked(t *testing.T) {
	opt := formats.Options{Demands: backbone + "demands.csv", Growth: "30%", MaxDelay: "2ms", PacketRate: "45000"}
	file := written(t, solve(t, testkit.Must(formats.ReadFile(backbone+"links.csv", opt))(t), plan.Options{Solver: "sp", Years: 2}).WriteJSON)
	testkit.Must(testkit.Must(read(file))(t).Failures(t.Context(), 2))(t)
	if _, err := read(strings.Replace(file, `"bandwidth":`, `"bandwidth":1`, 1)); err == nil || !strings.Contains(err.Error(), ".flow is") {
		t.Errorf("with a larger demand: %v", err)
	}
}

// Only the first year's prices and what takes a solver may change unnoticed. This plan has no price that it does not repeat.
func TestEveryNumberOfAPlanIsChecked(t *testing.T) {
	input := pair()
	input.Instance.Links[0].Equipment.InstalledCost, input.Instance.Links[0].Slopes[0] = 3, 0.1
	file := written(t, solve(t, input, plan.Options{Solver: "enumerate", Years: 3, Discount: 0.1, PriceFall: 0.5}).WriteJSON)
	unchecked := []string{"seconds", "lower_bound", "year_at_a_time", "year_at_a_time_slack"}
	numbers := regexp.MustCompile(`[:,\[] ?(\d[\d.e+-]*)`).FindAllStringSubmatchIndex(file, -1)
	for _, at := range numbers {
		names := regexp.MustCompile(`"(\w+)":`).FindAllStringSubmatch(file[:at[2]], -1)
		name, value := names[len(names)-1][1], testkit.Must(strconv.ParseFloat(file[at[2]:at[3]], 64))(t)
		ignored := slices.Contains(unchecked, name) || name == "constant" && strings.Contains(file[:at[2]], `"solution"`) // the checker computes its own
		if _, err := read(file[:at[2]] + strconv.FormatFloat(value+1, 'f', -1, 64) + file[at[3]:]); err == nil && !ignored {
			t.Errorf("%s at byte %d may be 1 more than %g", name, at[2], value)
		}
	}
	if len(numbers) < 60 {
		t.Errorf("only %d numbers were tried", len(numbers))
	}
}

func TestAFaultyPlanIsRefusedWithItsCause(t *testing.T) {
	file := written(t, solve(t, pair(), oracle(3)).WriteJSON)
	for _, c := range [][3]string{
		{`"installed":400`, `"installed":800`, "plan.json: year 2: instance.links[0].installed is 800, but the rest of the plan leads to 400"},
		{`"present_value":25`, `"present_value":24`, "year 1: wrong present_value: the plan states 24, but it comes to 25"},
		{`"lower_bound": 25`, `"lower_bound": 26`, "wrong lower_bound"},
		{`"lower_bound": 25`, `"lower_bound": 0`, "wrong status"},
		{`"bandwidth":200`, `"bandwidth":true`, "year 2: instance: line 14"},
		{`"discount"`, `"discont"`, `"discount" is missing`},
		{`"spending":0`, `"spending":null`, `year 2: "spending" is missing`},
		{`"cost": 25`, `"cost": "25"`, "line 5: cost has a value of the wrong kind"},
		{`"cost": 25`, `"cost": 25, "cost": 1`, "line 5: not valid JSON: duplicate"},
		{`"years": [`, `"years": [], "other": [`, "no years"},
		{`plan/1`, `plan/2`, `format is "brownfield-plan/2"`},
		{`-plan/1`, `/1`, "it is not a plan"},
	} {
		if _, err := read(strings.Replace(file, c[0], c[1], 1)); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("want %q, got %v", c[2], err)
		}
	}
}

func TestAPlanOpensHoweverItWasSaved(t *testing.T) {
	file := released(t, "plan.json")
	var packed, indented bytes.Buffer
	zip := gzip.NewWriter(&packed)
	testkit.Must(io.WriteString(zip, file))(t)
	if err := errors.Join(zip.Close(), json.Indent(&indented, []byte(file), "\r", "\t")); err != nil {
		t.Fatal(err)
	}
	wide := testkit.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(file))(t)
	for _, saved := range []string{"\ufeff" + file, wide, packed.String(), indented.String()} {
		if cost := testkit.Must(read(saved))(t).Cost; !testkit.Close(cost, 461188.8888888889, 1e-12) {
			t.Errorf("it costs %g", cost)
		}
	}
}

func TestThePageOfAFailedDesignNamesEveryLinkThatIsTooSmall(t *testing.T) {
	routes := [][]int{{0}, {0, 1}} // 360 on A–B and 120 on B–C, which have 100
	frozen, limited := triangle(4), triangle(4)
	frozen.Instance.Links[1].Equipment.Modules = []network.Module{}
	limited.Instance.Links[1] = network.Link{From: 1, To: 2, Curve: network.Curve{Slopes: []float64{1}}, MaxCapacity: new(110.)}
	for _, c := range []struct {
		input   *formats.Input
		modules [][]int
		want    string
	}{
		{triangle(4), [][]int{{2, 0}, {}, {}}, "A – =B 1 300 360 =B – C 2 100 120"},
		{triangle(4), [][]int{{0, 1}, {}, {}}, "=B – C 2 100 120"},
		{frozen, nil, "=B – C 2 100 120"},
		{limited, nil, "=B – C 2 110 120"},
	} {
		_, err := plan.Check(t.Context(), c.input, &network.Solution{Cost: math.NaN(), Routes: routes, Modules: c.modules})
		if got := tooSmall(t, err); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
	_, err := read(strings.Replace(written(t, solve(t, pair(), plan.Options{Solver: "enumerate", Years: 3, PriceFall: 0.5}).WriteJSON), `[[2,0]]`, `[[1,0]]`, 1))
	if got := tooSmall(t, err); got != "A – =B 1 300 400" {
		t.Errorf("in year 3, got %q", got)
	}
	if _, err := plan.Check(t.Context(), triangle(4), &network.Solution{Cost: 1, Routes: routes}); err == nil || errors.As(err, new(*plan.TooSmallError)) {
		t.Errorf("a wrong cost gives %#v", err)
	}
}

// tooSmall returns the rows of the page's table of such links.
func tooSmall(t *testing.T, err error) string {
	short, ok := errors.AsType[*plan.TooSmallError](err)
	if !ok {
		t.Fatalf("got %v", err)
	}
	page := written(t, func(w io.Writer) error { return short.WritePage(t.Context(), w, plan.Page{}) })
	if contains(t, page, "This design fails", `class="short"`); strings.Contains(page, "passed the checker") {
		t.Error("the page says that it passed")
	}
	rows := regexp.MustCompile(`(?s)id="too-small".*?<tbody>(.*?)</tbody>`).FindStringSubmatch(page)[1]
	return strings.Join(strings.Fields(regexp.MustCompile(`<.*?>`).ReplaceAllString(rows, " ")), " ")
}

func FuzzRead(f *testing.F) {
	f.Add(released(f, "plan.json"))
	f.Add(released(f, "delay.json"))
	f.Fuzz(func(t *testing.T, file string) {
		if p, err := read(file); err == nil {
			testkit.Must(read(written(t, p.WriteJSON)))(t)
		}
	})
}
