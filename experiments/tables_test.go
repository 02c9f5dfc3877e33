package experiments

import (
	"cmp"
	"encoding/csv"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/report/paper"
	"example.com/brownfield/experiments/internal/runner"
	"example.com/brownfield/internal/testkit"
)

func tables(t *testing.T, r Reproduction, s Settings) map[string]string {
	t.Helper()
	s.Out = t.TempDir()
	if err := Tables(t.Context(), r, s); err != nil {
		t.Fatal(err)
	}
	return generated(t, s.Out)
}

// generated returns the tables and figures below dir, by name.
func generated(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	for _, name := range testkit.Must(fs.Glob(os.DirFS(dir), "*/*/*.*"))(t) {
		files[name] = content(t, dir, name)
	}
	return files
}

func TestNoResultDependsOnWorkersOnlyOrShards(t *testing.T) {
	r := Reproduction{Only: []string{"3.2", "4.2", "A.2"}, Patterns: 10}
	want, merged, dirs := tables(t, r, Settings{Workers: 1}), t.TempDir(), []string{t.TempDir(), t.TempDir()}
	for i, dir := range dirs {
		if err := Tables(t.Context(), r, Settings{Out: dir, Shard: i + 1, Shards: 2}); err != nil {
			t.Fatal(err)
		}
	}
	if err := Merge(t.Context(), dirs, Settings{Out: merged}); err != nil {
		t.Fatal(err)
	}
	alone := Reproduction{Only: []string{"4.2"}, Patterns: 10}
	for how, got := range map[string]map[string]string{"5 workers": tables(t, r, Settings{Workers: 5}), "one table": tables(t, alone, Settings{}), "shards": generated(t, merged)} {
		for name, text := range got {
			if text != want[name] {
				t.Errorf("%s changed %s", how, name)
			}
		}
		if len(got) < 4 {
			t.Errorf("%s gave only %d files", how, len(got))
		}
	}
	if name := "results/tables/4.2.csv"; tables(t, alone, Settings{Seed: 2})[name] == want[name] {
		t.Error("the seed changes nothing")
	}
}

// unchecked are the tables whose smallest size is slow too, or gives no row.
var unchecked = []string{"B.3", "B.4", "B.5", "C.1", "mutation", "ties", "gap-ca", "smoothing", "first-population", "crand"}

// committedRequest returns the request that a committed page names.
func committedRequest(page string) (r Reproduction) {
	command := regexp.MustCompile("From `(.*?)`").FindString(page)
	_, patterns, _ := strings.Cut(command, "--patterns ")
	r.Patterns, _ = strconv.Atoi(strings.Trim(patterns, "`")) // zero if there is none
	r.Full = strings.Contains(command, " --full")
	return r
}

// Slow experiments are recomputed in part only, and those that depend on the clock not at all.
func TestCommittedTablesAreWhatTheCodeComputes(t *testing.T) {
	if testing.Short() || runtime.GOARCH != "amd64" {
		t.Skip("takes a quarter of a minute, and other processors round differently")
	}
	for _, p := range []part{chapters(), routingGaps(), appendices(), circuits()} {
		t.Run(p.Name, func(t *testing.T) {
			if p.Name == appendices().Name && !testkit.Slow() {
				t.Skip("takes twenty seconds more: set BROWNFIELD_SLOW_TESTS, as .ci/run does")
			}
			checkPart(t, p)
		})
	}
}

func checkPart(t *testing.T, part part) {
	whole, page := t.TempDir(), content(t, "..", part.Page())
	r := committedRequest(page)
	for _, s := range testkit.Must(part.sections())(t) {
		if _, timed := s.Body.(report.Timing); !timed && !slices.Contains(unchecked, s.ID) {
			r.Only = append(r.Only, s.ID)
		}
	}
	p := testkit.Must(r.plan(Settings{Seed: 1}))(t)
	cut := map[string]bool{}
	p.Experiments = slices.DeleteFunc(p.Experiments, func(e *experiment) bool {
		cut[e.Name] = strings.HasPrefix(e.Name, "readings-")
		return cut[e.Name] && !strings.HasSuffix(e.Name, "-chosen")
	})
	for _, e := range p.Experiments {
		if shrink(e) {
			cut[e.Name] = true
			e.Prepare(p.Seed)
		}
	}
	if err := runner.Execute(t.Context(), p, runner.Settings{}, "", renderNothing); err != nil {
		t.Fatal(err)
	}
	for _, o := range testkit.Must(build(t.Context(), p, runner.Settings{}))(t)[0].outputs {
		if slices.ContainsFunc(o.Body.Experiments(), func(name string) bool { return cut[name] }) {
			checkRows(t, o)
		} else {
			checkTexts(t, o, content(t, "../REPORT.md")+page)
			testkit.Must(0, o.Save(whole, []string{"svg"}))(t)
		}
	}
	for name, text := range generated(t, whole) {
		if text != content(t, "..", name) {
			t.Errorf("%s is stale: run make report", name)
		}
	}
}

var linkTarget = regexp.MustCompile(`\]\(([^)#]*)(#[^)]*)?\)`)

func checkTexts(t *testing.T, o report.Output, document string) {
	texts := append(slices.Clone(o.Notes), o.Conclusion)
	for _, c := range o.Claims {
		texts = append(texts, c.Markdown())
	}
	document = linkTarget.ReplaceAllString(document, "]($2)")
	for _, text := range texts {
		if !strings.Contains(document, strings.TrimSpace(text)) {
			t.Errorf("REPORT.md and the part's page lack %s", text)
		}
	}
}

// checkPaper looks for facts that were not filled in, and follows every link and anchor of the paper and its pages.
func checkPaper(t *testing.T, dir string) {
	t.Helper()
	notInAnchor := regexp.MustCompile(`[^\pL\pN #_\n-]`)
	for _, page := range append(testkit.Must(fs.Glob(os.DirFS(dir), "results/*.md"))(t), "REPORT.md") {
		text := content(t, dir, page)
		if missing := regexp.MustCompile(`(?m)^[^|\n].*(n/a|NaN|\$\{).*`).FindString(text); missing != "" {
			t.Errorf("%s lacks a fact: %s", page, missing)
		}
		for _, link := range linkTarget.FindAllStringSubmatch(text, -1) {
			target := filepath.Join(dir, filepath.Dir(page), cmp.Or(link[1], filepath.Base(page)))
			data, err := os.ReadFile(target)
			headings := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(string(data)), ""), " ", "-")
			if err != nil || link[2] != "" && !strings.Contains(headings, "#-"+link[2][1:]+"\n") {
				t.Errorf("%s: the link %s leads nowhere", page, link[0])
			}
		}
	}
}

func TestThePaperIsShortAndItsLinksLeadSomewhere(t *testing.T) {
	if lines := strings.Count(content(t, "../REPORT.md"), "\n"); lines > 900 {
		t.Errorf("REPORT.md has %d lines", lines)
	}
	checkPaper(t, "..")
	dir := t.TempDir()
	if err := Tables(t.Context(), Reproduction{Parts: []string{"moves"}, Patterns: 1}, Settings{Out: dir}); err != nil {
		t.Fatal(err)
	}
	checkPaper(t, dir)
}

// Each part's page must work by itself, as in a folder where no other was run.
func TestNoPageLinksIntoAnotherPart(t *testing.T) {
	for _, p := range parts() {
		dir := t.TempDir()
		var outputs []report.Output
		for _, s := range testkit.Must(p.sections())(t) {
			unfilled := func(string) string { return "" }
			outputs = append(outputs, report.Output{Section: s, Notes: []string{os.Expand(s.Note, unfilled)}})
			outputs[len(outputs)-1].Conclusion = os.Expand(s.Conclusion, unfilled)
		}
		var all []paper.Part
		for _, other := range parts() {
			other.Lead = "" // it has only facts, and links within its part
			all = append(all, other.Part)
		}
		if err := paper.Write(dir, all, map[string]paper.Result{p.Name: {Outputs: outputs}}); err != nil {
			t.Fatal(err)
		}
		checkPaper(t, dir)
	}
}

// shrink cuts a slow experiment down to its smallest sizes, and reports whether it is one.
func shrink(e *experiment) bool {
	if e.Name == "metaheuristics" {
		e.Solvers = slices.DeleteFunc(e.Solvers, func(s entry) bool { return s.Label != "ga0" && s.Label != "restarts" })
	}
	switch {
	case e.Quick > 0, strings.HasSuffix(e.Name, "-large"), strings.Contains(e.Name, "-pieces") && e.Solvers != nil:
		e.Nodes = e.Nodes[:1]
	case e.Name == "vpr-convex", e.Name == "ca-5000":
		e.Nodes = e.Nodes[:4]
	default:
		return false
	}
	return true
}

// checkRows looks for each row in the committed table.
func checkRows(t *testing.T, o report.Output) {
	committed := testkit.Must(csv.NewReader(strings.NewReader(content(t, filepath.Join("../results/tables", o.ID+".csv")))).ReadAll())(t)
	for _, row := range o.Table.Data {
		if !slices.ContainsFunc(committed, func(other []string) bool { return slices.Equal(row, other) }) {
			t.Errorf("%s lacks the row %v: run make report", o.ID, row)
		}
	}
}
