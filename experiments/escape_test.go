package experiments

import (
	"slices"
	"strings"
	"testing"

	"example.com/brownfield/experiments/internal/runner"
	"example.com/brownfield/internal/testkit"
)

func TestEveryMethodGetsTheSameTuningOnOtherPatterns(t *testing.T) {
	for _, s := range studies() {
		experiments := testkit.Must(s.experiments())(t)
		tuning, compared := experiments[0], experiments[1]
		settings := map[string]int{}
		for _, e := range tuning.Solvers {
			settings[e.Sweep]++
		}
		for sweep, count := range settings {
			if count != settings[s.methods[0].spec] {
				t.Errorf("%s: %s has %d settings, and the control %d", s.id, sweep, count, settings[s.methods[0].spec])
			}
		}
		if tuning.Name == compared.Name || tuning.Stream != "" || compared.Stream != "" {
			t.Errorf("%s is tuned on the patterns that it is compared on", s.id)
		}
		for _, e := range slices.Concat(tuning.Solvers, compared.Solvers) {
			if !strings.HasSuffix(e.Spec, s.budget) {
				t.Errorf("%s: %s has no budget", s.id, e.Spec)
			}
		}
	}
}

// A shard runs every setting, and a single run only those that won their tuning. Both must give the same tables.
func TestOnlyTheChosenSettingsCount(t *testing.T) {
	run := func(s Settings) (runs int) {
		p := testkit.Must(Reproduction{Only: []string{"escape-ca", "escape-ca-tuning"}, Patterns: 2}.plan(s))(t)
		p.Experiments = p.Experiments[:2]
		for _, e := range p.Experiments {
			e.Nodes = []int{15}
			for i := range e.Solvers {
				e.Solvers[i].Spec = strings.Replace(e.Solvers[i].Spec, studies()[0].budget, "steps=1e5", 1)
			}
		}
		small := testkit.Must(runner.NewPlan(runner.Settings(s), p.Experiments))(t)
		small.Tables = p.Tables
		s.Progress = func(_ string, done, _ int) { runs = done }
		if err := runner.Execute(t.Context(), small, runner.Settings(s), s.Out, render); err != nil {
			t.Fatal(err)
		}
		return runs
	}
	single, shards := t.TempDir(), []string{t.TempDir(), t.TempDir()}
	const tuned, settings, untuned = 6, 9, 4
	if runs := run(Settings{Out: single}); runs != 2*(tuned*settings+1+tuned+untuned) {
		t.Errorf("%d runs", runs)
	}
	for i, dir := range shards {
		run(Settings{Out: dir, Shard: i + 1, Shards: 2})
	}
	for _, dirs := range [][]string{shards, {single}} {
		merged := t.TempDir()
		if err := Merge(t.Context(), dirs, Settings{Out: merged}); err != nil {
			t.Fatal(err)
		}
		for _, name := range []string{"results/tables/escape-ca.csv", "results/tables/escape-ca-tuning.csv"} {
			if got, want := content(t, merged, name), content(t, single, name); got != want {
				t.Errorf("%d folders give\n%s\nand not\n%s", len(dirs), got, want)
			}
		}
	}
}
