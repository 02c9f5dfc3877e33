package experiments

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/results"
	"example.com/brownfield/solvers"
)

func small(specs ...string) Comparison {
	return Comparison{Problem: network.VPR, Generator: convex, Nodes: []int{5, 6}, Patterns: 6, Solvers: specs}
}

// compare returns how many runs it took, searches for optima included.
func compare(t *testing.T, c Comparison, s Settings) (runs int) {
	t.Helper()
	s.Progress = func(_ string, done, _ int) { runs = done }
	if err := Compare(t.Context(), c, s); err != nil {
		t.Fatal(err)
	}
	return runs
}

func content(t *testing.T, path ...string) string {
	t.Helper()
	return string(testkit.Must(os.ReadFile(filepath.Join(path...)))(t))
}

func overwrite(t *testing.T, path, text string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// outcome returns a comparison's tables and records, without times or order.
func outcome(t *testing.T, dir string) string {
	t.Helper()
	runs := strings.Split(regexp.MustCompile(`,"\w*seconds":[^,}]*`).ReplaceAllString(content(t, dir, "runs.jsonl"), ""), "\n")
	slices.Sort(runs)
	return regexp.MustCompile(`(?m)(,[^,\n]*){4}$`).ReplaceAllString(content(t, dir, "summary.csv"), "") + content(t, dir, "pairs.csv") + strings.Join(runs, "\n")
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got %v, want an error with %q", err, part)
	}
}

func TestOnlyWhatIsNewRuns(t *testing.T) {
	c, s := small("sp", "sp:case=3"), Settings{Out: t.TempDir(), Seed: 1}
	for _, step := range []struct {
		name   string
		change func()
		runs   int
	}{
		{"the first run", func() {}, 12 * 3},
		{"the same command", func() {}, 0},
		{"reordered solvers", func() { slices.Reverse(c.Solvers) }, 0},
		{"another solver", func() { c.Solvers = append(c.Solvers, "starts:cap=4") }, 12},
		{"more patterns", func() { c.Patterns++ }, 2 * 4},
		{"a repeat", func() { c.Repeats = 2 }, 14 * 3},
		{"another time limit", func() { c.TimeLimit, c.OptimumTimeLimit = time.Minute, time.Minute }, 14 * 6},
		{"another seed", func() { s.Seed++ }, 14 * 7},
		{"other costs", func() { c.Generator = concave }, 14 * 7},
	} {
		step.change()
		if compare(t, c, s) != step.runs {
			t.Fatalf("%s did not take %d runs", step.name, step.runs)
		}
	}
	fresh := Settings{Out: t.TempDir(), Seed: s.Seed, Workers: 1}
	compare(t, c, fresh)
	if outcome(t, s.Out) != outcome(t, fresh.Out) {
		t.Error("the folder differs from a fresh run")
	}
	if replaced := strings.Count(content(t, s.Out, "replaced.jsonl"), "\n"); replaced != 14*(6+7+7) {
		t.Errorf("%d replaced records were kept", replaced)
	}
}

func TestAnInterruptedRunWithATornLineResumes(t *testing.T) {
	c, whole, s := small("sp", "sp:case=3"), Settings{Out: t.TempDir()}, Settings{Out: t.TempDir(), Workers: 1}
	compare(t, c, whole)
	ctx, cancel := context.WithCancel(t.Context())
	s.Progress = func(_ string, done, _ int) {
		if done == 20 {
			cancel()
		}
	}
	if err := Compare(ctx, c, s); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	path := filepath.Join(s.Out, "runs.jsonl")
	records := content(t, path)
	overwrite(t, path, records[:len(records)-40])
	leftover := filepath.Join(s.Out, ".brownfield-1.tmp")
	overwrite(t, leftover, "half a table")
	if runs := compare(t, c, s); runs != 36-19 || outcome(t, s.Out) != outcome(t, whole.Out) {
		t.Errorf("resuming took %d runs, or gave other results", runs)
	}
	if _, err := os.Stat(leftover); err == nil {
		t.Error("a killed process's file was left")
	}

	overwrite(t, path, "{\n"+records)
	wantError(t, Compare(t.Context(), c, s), "runs.jsonl: line 1")
	overwrite(t, path, strings.Replace(records, results.Format, "brownfield-run/2", 1))
	wantError(t, Compare(t.Context(), c, s), `"brownfield-run/2"`)
}

func TestAFolderServesOneProcessAtATime(t *testing.T) {
	c, s := small("sp"), Settings{Out: t.TempDir()}
	var second error
	s.Progress = func(string, int, int) { second = Compare(t.Context(), c, Settings{Out: s.Out}) }
	if err := Compare(t.Context(), c, s); err != nil {
		t.Fatal(err)
	}
	wantError(t, second, "another brownfield is using")
}

func TestAFullDiskIsAClearError(t *testing.T) {
	s := Settings{Out: t.TempDir()}
	if runtime.GOOS != "linux" {
		t.Skip("needs /dev/full")
	}
	if err := os.Symlink("/dev/full", filepath.Join(s.Out, "runs.jsonl")); err != nil {
		t.Fatal(err)
	}
	wantError(t, Compare(t.Context(), small("sp"), s), "no space left on device; the finished runs are kept")
}

func TestMergedShardsEqualASingleRun(t *testing.T) {
	c, whole, merged := small("sp", "sp:case=3"), Settings{Out: t.TempDir()}, Settings{Out: t.TempDir()}
	runs, dirs := compare(t, c, whole), []string{t.TempDir(), t.TempDir(), t.TempDir()}
	for i, dir := range dirs {
		runs -= compare(t, c, Settings{Out: dir, Shard: i + 1, Shards: 3})
	}
	wantError(t, Merge(t.Context(), []string{dirs[0], dirs[2]}, merged), "shard 2/3 is missing")
	foreign := t.TempDir()
	compare(t, c, Settings{Out: foreign, Shard: 2, Shards: 3, Seed: 9})
	wantError(t, Merge(t.Context(), []string{dirs[0], foreign, dirs[2]}, merged), foreign+" is a foreign shard: it differs from "+dirs[0]+" in the seed: 9 against 0")
	if err := Merge(t.Context(), append(dirs, dirs[0]), merged); err != nil {
		t.Fatal(err)
	}
	if runs != 0 || outcome(t, merged.Out) != outcome(t, whole.Out) {
		t.Errorf("the shards differ from one run, which took %d runs more", runs)
	}
}

func TestAChangedFileIsSolvedAgain(t *testing.T) {
	path, s := filepath.Join(t.TempDir(), "net.csv"), Settings{Out: t.TempDir()}
	c := Comparison{Files: []string{path}, Solvers: []string{"sp"}}
	c.Read.Demands = "uniform:2"
	for _, price := range []int{1, 3} {
		overwrite(t, path, fmt.Sprint("from,to,existing,new_cost\nA,B,0,", price))
		if runs := compare(t, c, s); runs != 2 || !strings.Contains(content(t, s.Out, "runs.jsonl"), fmt.Sprintf(`"cost":%d,`, 2*price)) {
			t.Errorf("price %d: %d runs gave %s", price, runs, content(t, s.Out, "runs.jsonl"))
		}
	}
}

func init() {
	for name, misbehave := range map[string]func(*network.Instance, *network.Solution){
		"panics": func(*network.Instance, *network.Solution) { panic("oops") },
		"hangs":  func(*network.Instance, *network.Solution) { select {} },
		"exits":  func(*network.Instance, *network.Solution) { runtime.Goexit() },
		"lies":   func(_ *network.Instance, sol *network.Solution) { sol.Cost = 1e-9 },
		"boasts": func(_ *network.Instance, sol *network.Solution) { sol.Status = network.Optimal },
		"cheats": func(in *network.Instance, sol *network.Solution) {
			in.MaxDelay, sol.Capacities[0] = 1e9, in.Links[0].Flow+1e-3
		},
	} {
		solvers.Register(solvers.Definition{Name: name, Problem: network.CA, Revision: "1", Solver: solvers.Func(
			func(_ context.Context, in *network.Instance, _ solvers.Options) (*network.Solution, error) {
				sol := &network.Solution{Capacities: slices.Repeat([]float64{1e6}, len(in.Links))}
				misbehave(in, sol)
				return sol, nil
			})})
	}
}

func TestMisbehavingGoSolversFailAndAreRetried(t *testing.T) {
	causes := map[string]string{"panics": "panic: oops", "hangs": "timed out", "exits": "goroutine", "lies": "cost", "cheats": "delay", "boasts": ""}
	c, s := Comparison{Problem: network.CA, Nodes: []int{3}, Patterns: 1, TimeLimit: time.Millisecond, Allowance: time.Second}, Settings{Out: t.TempDir()}
	for name := range causes {
		c.Solvers = append(c.Solvers, name)
	}
	if first, second := compare(t, c, s), compare(t, c, s); first != 7 || second != 5 {
		t.Errorf("took %d runs and then %d", first, second)
	}
	summary := content(t, s.Out, "summary.csv")
	for line := range bytes.Lines([]byte(content(t, s.Out, "runs.jsonl"))) {
		r := testkit.Must(results.ParseRecord(line))(t)
		cause, first := causes[r.Solver]
		status, row := results.Failed, r.Solver+",3,1,1,0,Inf"
		delete(causes, r.Solver)
		if cause == "" {
			status, row = "feasible", r.Solver+",3,1,0,0,"
		}
		if !first || r.Status != status || !strings.Contains(r.Error, cause) || !strings.Contains(summary, row) {
			t.Errorf("%s%s", line, summary)
		}
	}
	if len(causes) > 0 {
		t.Errorf("no records of %v", causes)
	}
}

func init() {
	solvers.Register(solvers.Definition{Name: "dawdles", Problem: network.CA, Revision: "1", Solver: solvers.Func(
		func(_ context.Context, in *network.Instance, _ solvers.Options) (*network.Solution, error) {
			time.Sleep(20 * time.Millisecond)
			return &network.Solution{Capacities: slices.Repeat([]float64{1e6}, len(in.Links))}, nil
		})})
}

func TestLateAnswersCountOnlyWithAWiderAllowance(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs a POSIX shell, and processor times")
	}
	c := Comparison{Problem: network.CA, Nodes: []int{2}, Patterns: 1, TimeLimit: time.Millisecond,
		Solvers: []string{"dawdles"}, Exec: []string{`slow=sleep 0.02; echo '{"capacities": [1e6]}'`}}
	var notes string
	s := Settings{Out: t.TempDir(), Workers: 1, Notify: func(note string) { notes += note + "\n" }}
	for _, step := range []struct {
		allowance  time.Duration
		runs, late int
	}{{time.Millisecond, 3, 1}, {time.Minute, 2, 0}, {time.Hour, 0, 0}, {time.Millisecond, 2, 1}} {
		c.Allowance, notes = step.allowance, ""
		runs, summary := compare(t, c, s), content(t, s.Out, "summary.csv")
		for _, name := range []string{"dawdles", "slow"} {
			row := regexp.MustCompile(fmt.Sprintf(`(?m)^%s,1,1,%d,.*\d$`, name, step.late)) // it ends with a processor time
			if runs != step.runs || !row.MatchString(summary) || strings.Count(notes, name+" gave a design after") != step.late {
				t.Fatalf("allowing %v took %d runs:\n%s%s", step.allowance, runs, summary, notes)
			}
		}
	}
}

func TestListsOfValuesStandForEveryCombination(t *testing.T) {
	c := Comparison{Problem: network.CA, Nodes: []int{9}, Patterns: 8, Repeats: 2, Solvers: []string{"lm", "tabu:tenure=3/1,passes=2/4/8,moves=5"}}
	s, merged := Settings{Out: t.TempDir()}, Settings{Out: t.TempDir()}
	if runs := compare(t, c, s); runs != 8*(1+7*2) {
		t.Errorf("took %d runs", runs)
	}
	rows := func(name string) [][]string {
		return testkit.Must(csv.NewReader(strings.NewReader(content(t, s.Out, name))).ReadAll())(t)[1:]
	}
	number := func(text string) float64 { return testkit.Must(strconv.ParseFloat(text, 64))(t) }
	var settings []string
	for _, effect := range rows("parameters.csv") { // each is the mean of the summary's rows with that value
		setting, sum, count := effect[1]+"="+effect[2], 0.0, 0.0
		for _, solver := range rows("summary.csv") {
			if strings.Contains(solver[0], setting) {
				sum, count = sum+number(solver[5]), count+1
			}
		}
		if settings = append(settings, setting); !testkit.Close(number(effect[6]), sum/count, 1e-8) {
			t.Errorf("%s has the mean ratio %s, want %g", setting, effect[6], sum/count)
		}
		if setting == "passes=8" && number(effect[10]) <= number(effect[11]) {
			t.Errorf("more passes are no better: %v", effect)
		}
	}
	if got := strings.Join(settings, " "); got != "passes=2 passes=4 passes=8 tenure=3 tenure=1" {
		t.Errorf("the table has %s", got)
	}
	if err := Merge(t.Context(), []string{s.Out}, merged); err != nil || content(t, merged.Out, "parameters.csv") != content(t, s.Out, "parameters.csv") {
		t.Errorf("merging changed the table: %v", err)
	}
	many := strings.Repeat("1/", 20) + "1"
	for spec, want := range map[string]string{
		"lm:case=1/9": `case is "9"`, "lm:case=1/": `case is ""`, "lm:case=2/2": "given twice", "lm/ga0": `named "lm/ga0"`,
		"tabu:moves=" + many + ",tenure=" + many: "more than 200 solvers",
	} {
		c.Solvers = []string{spec}
		wantError(t, Compare(t.Context(), c, s), want)
	}
}
