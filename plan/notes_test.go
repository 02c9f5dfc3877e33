package plan_test

import (
	"context"
	"fmt"
	"html"
	"io"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/plan"
	"example.com/brownfield/plots"
)

// summaries returns the words of every output that has a summary.
func summaries(t *testing.T, p *plan.Plan) map[string]string {
	book := testkit.Must(excelize.OpenReader(strings.NewReader(written(t, func(w io.Writer) error { return p.WriteBill(w, "xlsx") }))))(t)
	defer book.Close()
	page, _, _ := strings.Cut(written(t, func(w io.Writer) error { return p.WritePage(t.Context(), w, plan.Page{}) }), "</header>")
	return map[string]string{
		"text":     textOf(t, p),
		"page":     html.UnescapeString(page),
		"workbook": fmt.Sprint(testkit.Must(book.GetRows("Summary"))(t)),
		"json":     written(t, p.WriteJSON),
		"plot":     written(t, func(w io.Writer) error { return plots.Write(w, "svg", p.Figure()) }),
	}
}

func TestEverySummaryHasWhatQualifiesTheAnswer(t *testing.T) {
	for _, years := range []int{0, 2} {
		input := pair()
		input.Instance.Protection, input.Warnings = network.Shared, []string{"left out 2 rows"}
		stopped, stop := context.WithCancel(t.Context())
		stop()
		p := testkit.Must(plan.Solve(stopped, input, plan.Options{Years: years}))(t)
		all := summaries(t, p)
		if years > 0 {
			all["reopened"] = summaries(t, testkit.Must(plan.Read("", strings.NewReader(all["json"]), ""))(t))["page"]
		}
		for output, words := range all {
			t.Run(fmt.Sprint(output, years), func(t *testing.T) {
				contains(t, words, "left out 2 rows", "The run was interrupted")
				if output != "json" && output != "plot" {
					contains(t, words, "1 of 1 link, which some demands cannot avoid", "explicit paths")
				}
				if strings.Contains(words, "any one link") {
					t.Errorf("it promises too much:\n%s", words)
				}
			})
		}
	}
}

func TestAHeuristicThatWasCutShortGivesNoSaving(t *testing.T) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	contains(t, textOf(t, testkit.Must(plan.Solve(stopped, triangle(2), plan.Options{}))(t)), "unknown: the report's heuristic did not finish")
}

func TestASavingNeedsABaselineWhoseYearsAreSolved(t *testing.T) {
	for solver, saving := range map[string]bool{"enumerate": true, "sp": false} { // the same plans, with proofs and without
		p := solve(t, pair(), plan.Options{Solver: solver, Years: 3})
		reopened := testkit.Must(plan.Read("", strings.NewReader(written(t, p.WriteJSON)), ""))(t)
		all := summaries(t, p)
		for _, words := range []string{all["text"], all["page"], all["workbook"], textOf(t, reopened)} {
			if p.Baseline != 40 || strings.Contains(words, "37.5%") != saving || strings.Contains(words, "may come from a longer search") == saving {
				t.Errorf("%s, with a baseline of %g:\n%s", solver, p.Baseline, words)
			}
		}
	}
}
