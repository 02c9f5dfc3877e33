package experiments

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"example.com/brownfield/experiments/internal/runner"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/network/formats"
)

// twoLinks carries 15 on either of two links, for 2 × 10 or for 2 × 15, beside a constant of 1000.
const twoLinks = `{"format": "brownfield/2", "problem": "vpr", "nodes": ["A", "B"], "demands": [{"from": "A", "to": "B", "bandwidth": 15}],
	"links": [{"from": "A", "to": "B", "installed_cost": 1000, "modules": [{"capacity": 10, "cost": 10}]},
	          {"from": "A", "to": "B", "modules": [{"capacity": 10, "cost": 15}]}]}`

func TestAComparisonOnModulesWithBestKnownCostsAndProgress(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
	t.Chdir(t.TempDir())
	overwrite(t, "pair.json", twoLinks)
	c := Comparison{
		Files: []string{"pair.json"},
		Exec:  []string{`dear=echo '{"routes": [[1]]}'`, `anytime=echo '{"routes": [[1]]}'; sleep 0.05; echo '{"routes": [[0]]}'`},
	}
	var printed strings.Builder
	compare(t, c, Settings{Out: "out"})

	// The values come later, and need no run.
	c.BestKnown = "known.csv"
	overwrite(t, "known.csv", "name,model,cost\npair,U-U-M-N-S-A-N-N,1\npair,,1025\nother,,2\n")
	if runs := compare(t, c, Settings{Out: "out", Stdout: &printed}); runs != 0 {
		t.Errorf("%d runs were made", runs)
	}
	for file, want := range map[string]string{
		"summary.csv":    "\ndear,1,1,0,",
		"best-known.csv": "pair.json,dear,1025,1030,20,\npair.json,anytime,1025,1020,-20,beats it\n",
		"runs.jsonl":     `"cost":1030,`,
		"progress.jsonl": `"cost":1030},{"seconds":`,
		"gap-time.svg":   "anytime",
		"index.html":     "anytime beats the best known cost of pair.json",
	} {
		if got := content(t, "out", file); !strings.Contains(got, want) {
			t.Errorf("%s lacks %s:\n%.2000s", file, want, got)
		}
	}
	if row := strings.Split(strings.Split(content(t, "out/summary.csv"), "\n")[1], ","); row[5] != "1.5" {
		t.Errorf("the ratio of 30 to 20 is %s", row[5])
	}
	saved := testkit.Must(filepath.Glob("out/new-best/pair-*"))(t)
	if len(saved) != 2 || !strings.Contains(printed.String(), "saved as "+saved[1]) {
		t.Fatalf("saved %q, and printed:\n%s", saved, &printed)
	}
	in := testkit.Must(formats.ReadFile(saved[0], formats.Options{}))(t).Instance
	sol := testkit.Must(formats.ReadSolution("saved", strings.NewReader(content(t, saved[1]))))(t)
	if cost, _, err := network.Verify(in, sol); cost != 1020 || err != nil {
		t.Errorf("the saved design costs %g: %v", cost, err)
	}

	// Merging keeps the design and the progress.
	if err := Merge(t.Context(), []string{"out", "out"}, Settings{Out: "whole"}); err != nil {
		t.Fatal(err)
	}
	_, err := os.Stat(strings.Replace(saved[1], "out", "whole", 1))
	if err != nil || content(t, "whole/gap-time.svg") != content(t, "out/gap-time.svg") {
		t.Errorf("merging changed the plot, or lost the design: %v", err)
	}
}

func TestEveryFieldOfThePlanningModelChangesTheDigest(t *testing.T) {
	seen := map[string]int{}
	for i, change := range []func(*network.Instance, *network.Equipment){
		func(*network.Instance, *network.Equipment) {},
		func(in *network.Instance, _ *network.Equipment) { in.Direction = network.Duplex },
		func(in *network.Instance, _ *network.Equipment) { in.Protection = network.Dedicated },
		func(in *network.Instance, _ *network.Equipment) { in.Routing = network.Split },
		func(in *network.Instance, _ *network.Equipment) { in.MaxUtilization = 0.5 },
		func(in *network.Instance, _ *network.Equipment) { in.MaxHops = []int{1} },
		func(_ *network.Instance, e *network.Equipment) { e.Modules = nil },
		func(_ *network.Instance, e *network.Equipment) { e.Modules = []network.Module{} },
		func(_ *network.Instance, e *network.Equipment) { e.Modules[0].Cost++ },
		func(_ *network.Instance, e *network.Equipment) { e.Modules[0].Capacity++ },
		func(_ *network.Instance, e *network.Equipment) { e.OneModule = true },
		func(_ *network.Instance, e *network.Equipment) { e.Installed++ },
		func(_ *network.Instance, e *network.Equipment) { e.InstalledCost++ },
		func(_ *network.Instance, e *network.Equipment) { e.SetupCost++ },
	} {
		in := testkit.Must(formats.Read(fmt.Sprint(i), strings.NewReader(twoLinks), formats.Options{}))(t).Instance
		change(in, in.Links[0].Equipment)
		if earlier, taken := seen[runner.Digest(in)]; taken {
			t.Errorf("changes %d and %d give the same digest", earlier, i)
		}
		seen[runner.Digest(in)] = i
	}
}
