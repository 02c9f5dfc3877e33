package report

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/brownfield/experiments/internal/stats"
)

func TestVerdictsFollowTheStatedRule(t *testing.T) {
	cells := func(n int, ours ...float64) (list []*cell) {
		for _, percent := range ours {
			list = append(list, percentCell(stats.Percent(percent*float64(n)/100, n), n, printedValue{value: 50}, n))
		}
		return list
	}
	for i, c := range []struct {
		cells []*cell
		want  Verdict
	}{
		{cells(100, 40, 60, 50, 55), Reproduced},   // within sampling error
		{cells(100, 66), NotReproduced},            // p is 0.03
		{cells(100, 66, 50, 50), Reproduced},       // but not after Holm's correction
		{cells(100, 90, 50, 50, 50), Partly},       // few cells
		{cells(10_000, 54, 54, 54), Partly},        // small differences
		{cells(10_000, 56, 56, 50), NotReproduced}, // neither
		{append(cells(100, 50), percentCell(stats.Percent(0, 100), 100, printedValue{value: math.NaN()}, 100)), Reproduced},
	} {
		if got := judge(Main, "", c.cells); got.Verdict != c.want {
			t.Errorf("case %d: %s (%s), want %s", i, got.Verdict, got.Evidence, c.want)
		}
	}
}

func TestRatiosAllowForRoundingAndForThePrintedSample(t *testing.T) {
	constant := []float64{1.000004, 1.000004, 1.000004}
	rounded := ratioCell(constant, 1, printedValue{"1.00000", 1}, 0, 100)
	oneMiss := ratioCell([]float64{1, 1, 1}, 1, printedValue{"1.00030", 1.0003}, 0.01, 100)
	manyMisses := ratioCell([]float64{1, 1, 1}, 1, printedValue{"1.00030", 1.0003}, 0.5, 100)
	if rounded.p != 1 || oneMiss.p < 0.3 || manyMisses.p > 1e-6 {
		t.Errorf("p-values %g, %g and %g", rounded.p, oneMiss.p, manyMisses.p)
	}
}

func TestPrintedTablesAreWhole(t *testing.T) {
	files, err := printedFiles.ReadDir("printed")
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range files {
		rows := printed(strings.TrimSuffix(f.Name(), ".csv"))
		for _, row := range rows[1:] {
			for _, text := range row {
				if _, err := strconv.ParseFloat(text, 64); err != nil && text != "" {
					t.Errorf("%s: %v", f.Name(), err)
				}
			}
		}
	}
}

func TestPrintedValuesArePlacedAgainstOurRange(t *testing.T) {
	var cells []*cell
	for value, want := range map[printedValue]string{
		{"59.9", 59.9}:   "below",
		{"60.0", 60}:     "inside", // it may have been rounded from 60.04
		{"70.0", 70}:     "inside",
		{"70.1", 70.1}:   "above",
		{"", math.NaN()}: "",
	} {
		c := &cell{printed: value, least: 60.04, most: 70}
		cells = append(cells, c)
		if got := c.place(); got != want {
			t.Errorf("%s lies %q, want %q", value.text, got, want)
		}
	}
	if claim := untestable(Main, "", cells); claim.Verdict != Untestable || !strings.HasPrefix(claim.Evidence, "2 of 4 ") {
		t.Errorf("got %+v", claim)
	}
}

// printedTimes returns one of the report's timing tables as if we had measured it.
func printedTimes(id string) times {
	own, theirs := times{}, printed(id)
	for _, row := range theirs[1:] {
		size, _ := strconv.Atoi(row[0])
		own.sizes = append(own.sizes, float64(size))
		own.averages = append(own.averages, theirs.at(size, "average").value)
		own.maxima = append(own.maxima, theirs.at(size, "maximum").value)
		own.variances = append(own.variances, theirs.at(size, "variance").value)
	}
	return own
}

func TestTheReportsOwnTimesPassOurTestsAndQuadraticOnesFail(t *testing.T) {
	timing := Timing{MaximumFigure: "1", VarianceFigure: "2"}
	verdicts := func(own times) (all []Verdict) {
		for _, c := range timing.claims([]times{own}) {
			all = append(all, c.Verdict)
		}
		return all
	}
	for _, id := range []string{"3.5", "4.5", "4.6"} {
		own := printedTimes(id)
		if got := verdicts(own); !slices.Equal(got, []Verdict{Reproduced, Reproduced, Reproduced}) {
			t.Errorf("the printed Table %s is %v", id, got)
		}
		for i, size := range own.sizes {
			own.averages[i], own.maxima[i] = size*size, size*size
			own.variances[i] = size * size * size * size
		}
		if got := verdicts(own); !slices.Equal(got, []Verdict{NotReproduced, NotReproduced, NotReproduced}) {
			t.Errorf("quadratic times at the sizes of Table %s are %v", id, got)
		}
	}
}

func TestEveryVerdictButReproducedGetsACause(t *testing.T) {
	claims := []Claim{{Verdict: Reproduced}, {Verdict: Partly}, {Kind: Maximum, Verdict: NotReproduced}}
	out := Section{
		Body:   Ready{Claims: claims, Facts: map[string]string{"sp:case=5": "42%"}},
		Causes: map[Kind]string{Main: "known"},
		Note:   "It is ${sp:case=5} off.",
	}.Build(nil)
	got := []string{out.Claims[0].Cause, out.Claims[1].Cause, out.Claims[2].Cause, out.Notes[0]}
	if want := []string{"", "known", unknownCause, "It is 42% off."}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
