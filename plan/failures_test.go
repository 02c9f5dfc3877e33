package plan_test

import (
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/plan"
)

func TestFailuresWorkedByHand(t *testing.T) {
	// Both demands, of 120 and 60, take A–B, which grows to 200. A–C has 70.
	input := triangle(2)
	input.Instance.Links[2].Equipment.Installed = 70
	p := testkit.Must(plan.Check(t.Context(), input, &network.Solution{Cost: 10, Routes: [][]int{{0}, {0, 1}}}))(t)
	for year, want := range [][]plan.Failure{
		// Today's 60 goes round by C, and leaves no room on A–C for the 30.
		plan.Today: {
			{Link: 0, Moved: 60, Lost: 30, Fullest: 2, Utilization: 60. / 70},
			{Link: 1, Moved: 30, Fullest: 0, Utilization: 0.6},
			{Link: 2, Fullest: 0, Utilization: 0.9},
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

func TestTodaysTrafficThatDoesNotFitIsReported(t *testing.T) {
	input := triangle(1)
	input.Instance.Demands[0].Bandwidth = 80 // leaves 20 on A–B, and A–C has nothing
	if unserved := testkit.Must(solve(t, input, oracle(0)).Failures(t.Context(), plan.Today))(t).Unserved; unserved != 30 {
		t.Errorf("%g is not served", unserved)
	}
}
