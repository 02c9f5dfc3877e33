package experiments

import (
	"os"
	"runtime"
	"strings"
	"testing"

	"example.com/brownfield/network"
)

// enterReleased works in a copy of the folders that a release wrote.
func enterReleased(t *testing.T, folder string) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/"+folder)); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
}

func TestReleasedShardsMergeToTheSameNumbers(t *testing.T) {
	for _, c := range []struct{ folder, name, table string }{
		{"released", "ca", "summary.csv"},
		{"released", "vpr", "summary.csv"},
		{"released", "tables", "results/tables/3.1.csv"},
		{"e681633", "vpr", "summary.csv"},
	} {
		t.Run(c.folder+"/"+c.name, func(t *testing.T) {
			enterReleased(t, c.folder)
			if err := Merge(t.Context(), []string{c.name + "-1", c.name + "-2"}, Settings{Out: c.name}); err != nil {
				t.Fatal(err)
			}
			got := strings.Split(content(t, c.name, c.table), "\n")
			for i, want := range strings.Split(content(t, c.name+".csv"), "\n") {
				if i >= len(got) || !strings.HasPrefix(got[i], want) { // more columns may follow
					t.Fatalf("the table lacks the line %s", want)
				}
			}
		})
	}
}

func TestReleasedRunsAreReusedWhereTheirCodeIsTheSame(t *testing.T) {
	if runtime.GOOS == "windows" || runtime.GOARCH != "amd64" {
		t.Skip("needs a POSIX shell, and the rounding of the processor that wrote the records")
	}
	enterReleased(t, "released")
	c := Comparison{Problem: network.CA, Nodes: []int{3}, Patterns: 4, Exec: []string{"ample=V=1 sh ample.sh"}}
	if runs := compare(t, c, Settings{Out: "ca-1", Seed: 1, Shard: 1, Shards: 2}); runs != 2 {
		t.Errorf("an unchanged script took %d runs, want only the searches for its two optima", runs)
	}
	if runs := compare(t, c, Settings{Out: "ca-1", Seed: 1, Shard: 1, Shards: 2}); runs != 0 {
		t.Errorf("the new optima took %d runs again", runs)
	}
	// Both sp and the search for the three optima are today's code.
	c = Comparison{Generator: convex, Nodes: []int{4, 5}, Patterns: 2, Files: []string{"net.json"}, Solvers: []string{"sp"}}
	if runs := compare(t, c, Settings{Out: "vpr-1", Seed: 1, Shard: 1, Shards: 2}); runs != 6 {
		t.Errorf("sp took %d runs", runs)
	}
}

func TestAReleasedFolderMayHoldOptimaOfStillOlderCode(t *testing.T) {
	enterReleased(t, "e681633")
	overwrite(t, "vpr-2/optima.jsonl", strings.ReplaceAll(content(t, "vpr-2/optima.jsonl"), `"builtin-`, `"builtin-0`))
	if err := Merge(t.Context(), []string{"vpr-1", "vpr-2"}, Settings{Out: "vpr"}); err != nil {
		t.Error(err)
	}
}
