package experiments

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"testing"

	"example.com/brownfield/network"
)

// scripted is a comparison of a script that counts its calls, and takes its capacities from another file.
func scripted(t *testing.T) (Comparison, Settings, *strings.Builder) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
	t.Chdir(t.TempDir())
	if err := os.Mkdir("sub", 0o700); err != nil {
		t.Fatal(err)
	}
	overwrite(t, "sub/h.sh", `. ./size.sh; echo call | tee -a calls.txt >&2; echo "{\"capacities\": [$size, $size, $size]}"`)
	overwrite(t, "sub/size.sh", "size=1000")
	notes := &strings.Builder{}
	s := Settings{Out: "out", Workers: 1, Notify: func(message string) { fmt.Fprintln(notes, message) }}
	return Comparison{Problem: network.CA, Nodes: []int{3}, Patterns: 4, Exec: []string{"mine=cd sub && sh h.sh"}}, s, notes
}

func interrupt(t *testing.T, c Comparison, s Settings, after int) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s.Progress = func(_ string, done, _ int) {
		if done == after {
			cancel()
		}
	}
	if err := Compare(ctx, c, s); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
}

func TestAScriptRunsAgainAfterAnEditAndOnlyThen(t *testing.T) {
	c, s, notes := scripted(t)
	interrupt(t, c, s, 4+1)
	other := c
	other.Exec, other.Solvers = nil, []string{"lm"}
	for _, step := range []struct {
		name   string
		change func()
		calls  int
		note   string
	}{
		{"resuming", func() {}, 3, "reusing the results stored in out; to run them again, add --redo"},
		{"another comparison in between", func() { compare(t, other, s) }, 0, "0 runs to do"},
		{"an unrelated file", func() { overwrite(t, "sub/plot.sh", "true") }, 0, "0 runs to do"},
		{"an edit", func() { overwrite(t, "sub/size.sh", "size=2000") }, 4, "mine has changed, in sub/size.sh"},
		{"no edit", func() {}, 0, "0 runs to do"},
		{"a redo that was interrupted", func() {
			redo := c
			redo.RedoSolvers = []string{"mine"}
			interrupt(t, redo, s, 1)
		}, 3, "3 runs to do, 5 already done"},
		{"redoing all", func() { c.Redo = true }, 4, "8 runs to do, 0 already done"},
	} {
		step.change()
		notes.Reset()
		before := strings.Count(content(t, "sub/calls.txt"), "\n")
		compare(t, c, s)
		calls := strings.Count(content(t, "sub/calls.txt"), "\n") - before
		if calls != step.calls || !strings.Contains(notes.String(), step.note) || strings.Contains(notes.String(), "warning") {
			t.Fatalf("%s took %d calls, and said:\n%s", step.name, calls, notes)
		}
	}
	if records := strings.Count(content(t, "out/runs.jsonl"), `"solver":"mine"`); records != 4 {
		t.Errorf("%d records are left", records)
	}
}

func TestAnEditDuringAComparisonIsPointedOut(t *testing.T) {
	c, s, notes := scripted(t)
	s.Progress = func(_ string, done, _ int) {
		if done == 4+2 {
			overwrite(t, "sub/size.sh", "size=50000")
		}
	}
	if err := Compare(t.Context(), c, s); err != nil || !strings.Contains(notes.String(), "sub/size.sh of mine changed during the comparison") {
		t.Errorf("%v\n%s", err, notes)
	}
	if runs := compare(t, c, s); runs != 4 {
		t.Errorf("the next command took %d runs", runs)
	}
}

func TestMergeShowsTheSettingThatDiffers(t *testing.T) {
	c, s, _ := scripted(t)
	overwrite(t, "net.csv", "name,flow,existing,new_cost\na,1,0,1\nb,1,0,1\nc,1,0,1\n")
	c.Files, c.Read.MaxDelay, c.Read.PacketRate = []string{"net.csv"}, "1", "10"
	s.Out, s.Shard, s.Shards = "first", 1, 2
	compare(t, c, s)
	s.Shard = 2
	for i, step := range []struct {
		change func(c *Comparison)
		want   string
	}{
		{func(*Comparison) {}, ""},
		{func(c *Comparison) { c.Patterns = 2 }, "patterns: 2 against 4"},
		{func(c *Comparison) { c.Generator.Pieces = 3 }, "random instances: --cost concave --pieces 3 against --cost concave --pieces 2"},
		{func(c *Comparison) { c.Read.Growth = "2" }, "read with --growth 2 --max-delay 1 --packet-rate 10 against --max-delay 1 --packet-rate 10"},
		{func(c *Comparison) { c.TimeLimit = 3e9 }, "time limit: 3s against 10s"},
		{func(c *Comparison) { c.Solvers = []string{"lm:case=2"} }, "solvers: lm:case=2 mine against mine"},
		{func(c *Comparison) { c.Exec = []string{"mine=exit 1"} }, "solver mine: exit 1 against cd sub && sh h.sh"},
		{func(*Comparison) { overwrite(t, "sub/size.sh", "size=2000") }, "the files that differ are sub/size.sh"},
	} {
		changed := c
		step.change(&changed)
		s.Out = fmt.Sprint("second", i)
		compare(t, changed, s)
		err := Merge(t.Context(), []string{"first", s.Out}, Settings{Out: "whole"})
		if step.want != "" {
			wantError(t, err, step.want)
		} else if err != nil {
			t.Error(err)
		}
	}
}

func TestAWrongProofDoesNotOutliveItsCode(t *testing.T) {
	c, s, _ := scripted(t)
	s.Shard, s.Shards = 1, 2
	compare(t, c, s)
	if err := os.CopyFS("other", os.DirFS("out")); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"other/optima.jsonl", "other/plan.json"} {
		overwrite(t, name, strings.ReplaceAll(content(t, name), `"builtin-`, `"builtin-0`))
	}
	wantError(t, Merge(t.Context(), []string{"out", "other"}, Settings{Out: "whole"}), "code of the search for optima: revision builtin-0")
	s.Out = "other"
	if runs := compare(t, c, s); runs != 2 || strings.Count(content(t, "other/replaced.jsonl"), `"solver":"reference"`) != 2 {
		t.Errorf("%d runs were made, want the two optima", runs)
	}
}

func TestTooManyPatternsAreRefusedWithTheLimit(t *testing.T) {
	c := Comparison{Problem: network.CA, Nodes: []int{3}, Patterns: 50_000_000, Solvers: []string{"lm"}}
	wantError(t, Compare(t.Context(), c, Settings{Out: t.TempDir()}), "GB of memory, and the limit is")
}
