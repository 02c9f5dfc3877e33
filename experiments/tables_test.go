package experiments

import (
	"encoding/csv"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"example.com/brownfield/experiments/internal/report"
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
var unchecked = []string{"B.3", "B.4", "B.5", "C.1", "mutation", "ties", "gap-ca", "smoothing"}

// Slow experiments are recomputed in part only, and those that depend on the clock not at all.
func TestCommittedTablesAreWhatTheCodeComputes(t *testing.T) {
	if testing.Short() || runtime.GOARCH != "amd64" {
		t.Skip("takes a quarter of a minute, and other processors round differently")
	}
	whole, document := t.TempDir(), content(t, "../REPORT.md")
	r := Reproduction{Full: strings.Contains(document, " --full")}
	for _, p := range []part{chapters(), appendices(), circuits()} {
		for _, s := range testkit.Must(p.sections())(t) {
			if _, timed := s.Body.(report.Timing); !timed && !slices.Contains(unchecked, s.ID) {
				r.Only = append(r.Only, s.ID)
			}
		}
	}
	r.Only = append(r.Only, "gap-vpr-convex", "gap-vpr-concave")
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
	for _, b := range testkit.Must(build(p, runner.Settings{}))(t) {
		for _, o := range b.outputs {
			_, hasTimes := o.Body.(report.Gaps)
			if hasTimes || slices.ContainsFunc(o.Body.Experiments(), func(name string) bool { return cut[name] }) {
				checkRows(t, o)
			} else {
				checkTexts(t, o, document)
				testkit.Must(0, o.Save(whole, []string{"svg"}))(t)
			}
		}
	}
	for name, text := range generated(t, whole) {
		if text != content(t, "..", name) {
			t.Errorf("%s is stale: run make tables appendices-full", name)
		}
	}
}

func checkTexts(t *testing.T, o report.Output, document string) {
	texts := append(slices.Clone(o.Notes), o.Conclusion)
	for _, c := range o.Claims {
		texts = append(texts, c.Markdown())
	}
	for _, text := range texts {
		if !strings.Contains(document, strings.TrimSpace(text)) {
			t.Errorf("REPORT.md lacks %s", text)
		}
	}
}

// shrink cuts a slow experiment down to its smallest sizes, and reports whether it is one.
func shrink(e *experiment) bool {
	if e.Name == "metaheuristics" {
		e.Solvers = slices.DeleteFunc(e.Solvers, func(s entry) bool { return s.Label != "ga0" && s.Label != "restarts" })
	}
	switch {
	case e.Quick > 0, strings.HasSuffix(e.Name, "-pieces") && e.Solvers != nil:
		e.Nodes = e.Nodes[:1]
	case e.Name == "vpr-convex", e.Name == "ca-5000":
		e.Nodes = e.Nodes[:4]
	default:
		return false
	}
	return true
}

// checkRows looks for each row in the committed table, times aside.
func checkRows(t *testing.T, o report.Output) {
	committed := testkit.Must(csv.NewReader(strings.NewReader(content(t, filepath.Join("../results/tables", o.ID+".csv")))).ReadAll())(t)
	for _, row := range o.Table.Data {
		found := slices.ContainsFunc(committed, func(other []string) bool {
			for j, column := range committed[0] {
				if len(row) != len(other) || row[j] != other[j] && !strings.Contains(column, "seconds") {
					return false
				}
			}
			return true
		})
		if !found {
			t.Errorf("%s lacks the row %v: run make tables appendices-full", o.ID, row)
		}
	}
}
