package experiments

import (
	"os"
	"runtime"
	"strings"
	"testing"

	"example.com/brownfield/network"
)

// enterReleased works in a copy of the folders that the released commit wrote.
func enterReleased(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS("testdata/released")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
}

func TestReleasedShardsMergeToTheSameNumbers(t *testing.T) {
	enterReleased(t)
	for name, table := range map[string]string{"ca": "summary.csv", "vpr": "summary.csv", "tables": "results/tables/3.1.csv"} {
		if err := Merge(t.Context(), []string{name + "-1", name + "-2"}, Settings{Out: name}); err != nil {
			t.Fatal(err)
		}
		got := strings.Split(content(t, name, table), "\n")
		for i, want := range strings.Split(content(t, name+".csv"), "\n") {
			if i >= len(got) || !strings.HasPrefix(got[i], want) { // more columns may follow
				t.Fatalf("%s lacks the line %s", name, want)
			}
		}
	}
}

func TestReleasedRunsAreReusedWhereTheirCodeIsTheSame(t *testing.T) {
	if runtime.GOOS == "windows" || runtime.GOARCH != "amd64" {
		t.Skip("needs a POSIX shell, and the rounding of the processor that wrote the records")
	}
	enterReleased(t)
	c := Comparison{Problem: network.CA, Nodes: []int{3}, Patterns: 4, Exec: []string{"ample=V=1 sh ample.sh"}}
	if runs := compare(t, c, Settings{Out: "ca-1", Seed: 1, Shard: 1, Shards: 2}); runs != 0 {
		t.Errorf("an unchanged script took %d runs", runs)
	}
	// The three instances keep their optima, while sp is today's code.
	c = Comparison{Generator: convex, Nodes: []int{4, 5}, Patterns: 2, Files: []string{"net.json"}, Solvers: []string{"sp"}}
	if runs := compare(t, c, Settings{Out: "vpr-1", Seed: 1, Shard: 1, Shards: 2}); runs != 3 {
		t.Errorf("sp took %d runs", runs)
	}
}
