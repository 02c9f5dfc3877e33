package paper

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"example.com/brownfield/experiments/internal/report"
)

func output(id string, claims ...report.Claim) report.Output {
	return report.Output{Section: report.Section{ID: id}, Claims: claims}
}

func TestWritingOnePartKeepsTheOthers(t *testing.T) {
	dir := t.TempDir()
	findings := []Finding{{Sections: []string{"x"}}}
	parts := []Part{{Name: "a", InPaper: true, Findings: findings}, {Name: "b", Findings: findings}, {Name: "c", Command: "make c"}}
	for _, step := range [][2]string{{"b", "alpha"}, {"a", "beta"}, {"a", "gamma"}} {
		word := step[1]
		o := output("x", report.Claim{Text: word + " claim"})
		o.Notes, o.Conclusion = []string{word + " note"}, word+" conclusion"
		result := Result{Outputs: []report.Output{o}, Provenance: word + " seed"}
		if err := Write(dir, parts, map[string]Result{step[0]: result}); err != nil {
			t.Fatal(err)
		}
	}
	document, err := os.ReadFile(filepath.Join(dir, File))
	page, _ := os.ReadFile(filepath.Join(dir, parts[1].Page()))
	document = append(document, strings.Replace(string(page), "alpha seed", "", 1)...)
	count := func(text string) int { return strings.Count(string(document), text) }
	for _, kind := range []string{" claim", " note", " conclusion", " seed"} {
		if err != nil || count("alpha"+kind) != 1 || count("beta"+kind) != 0 || count("gamma"+kind) != 1 || count("`make c`") != 1 {
			t.Fatalf("%s: %v\n%s", kind, err, document)
		}
	}
}

func TestTheSummarySaysNoMoreThanTheVerdicts(t *testing.T) {
	outputs := []report.Output{
		output("good", report.Claim{Verdict: report.Reproduced}),
		output("bad", report.Claim{Verdict: report.NotReproduced}, report.Claim{Kind: report.BestStart, Verdict: report.Reproduced}),
	}
	outputs[0].Facts = map[string]string{"margin": "3"}
	got := summary([]Finding{
		{Text: "Bad.", Sections: []string{"bad"}, Why: "a."},
		{Text: "Both.", Sections: []string{"good", "bad"}, Why: "b."},
		{Text: "Good.", Sections: []string{"good"}, Why: "c.", Remark: "By ${good/margin}."},
		{Text: "Not run.", Sections: []string{"absent"}},
	}, outputs)
	want := "**Claims that hold**\n\n- Good. By 3.\n\n**Claims that hold in part**\n\n- *Claim:* Both. *We find:* b.\n\n**Claims that do not hold**\n\n- *Claim:* Bad. *We find:* a.\n"
	if got != want {
		t.Errorf("got\n%s", got)
	}
}
