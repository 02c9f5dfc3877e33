package report

import (
	"fmt"
	"slices"
	"strconv"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
)

// Contender is a heuristic with the settings that its tuning chooses from. One with a single setting is not tuned.
type Contender struct {
	Name     string
	Tried    string   // the settings, in short
	Settings []string // the labels of its solvers
}

// Tuning is the table of the setting that each method got.
type Tuning struct {
	Experiment string
	Methods    []Contender
}

// Experiments returns the one experiment.
func (t Tuning) Experiments() []string { return []string{t.Experiment} }

func (t Tuning) build(_ Section, runs Runs) Output {
	g := runs[t.Experiment]
	out := &table.Table{Caption: fmt.Sprintf("%d patterns a size, none of which is in the comparison. The excess is the mean over all sizes, "+
		"above the best design of any setting. The least wins, and of equals the first. The CSV has every setting.", len(g.BySize()[0].Cases))}
	out.Add("method", "tried", "settings", "chosen", "its excess (%)", "worst setting's (%)")
	for _, m := range t.Methods {
		if len(m.Settings) == 1 {
			continue
		}
		chosen, worst := g.Leader(m.Settings), 0.0
		excess := func(setting string) float64 { return 100 * (g.Summarise(setting).Ratio.Value - 1) }
		for _, setting := range m.Settings {
			worst = max(worst, excess(setting))
			out.Record("method", m.Name, "setting", setting, "excess_percent", table.Significant(excess(setting), 3), "chosen", strconv.FormatBool(setting == chosen))
		}
		out.Add(m.Name, m.Tried, strconv.Itoa(len(m.Settings)), chosen, table.Significant(excess(chosen), 3), table.Significant(worst, 3))
	}
	return Output{Table: out}
}

// Tuned is [Gaps] for methods, each at the setting that led in its tuning.
//
// It adds the facts "A against B" for all methods and, with Timing, spread: the greatest ratio of two times at one size.
type Tuned struct {
	Gaps   Gaps // without its solvers
	Tuning Tuning
	Timing string // if set, an experiment on the same sizes
}

// Experiments returns the tuning first.
func (t Tuned) Experiments() []string {
	return []string{t.Tuning.Experiment, t.Gaps.Experiment, t.Timing}
}

// chosen returns an experiment's runs of the chosen settings, under the names of their methods.
func (t Tuned) chosen(runs Runs, experiment string) *tally.Grid {
	var names, settings []string
	for _, m := range t.Tuning.Methods {
		setting := m.Settings[0]
		if len(m.Settings) > 1 {
			setting = runs[t.Tuning.Experiment].Leader(m.Settings)
		}
		names, settings = append(names, m.Name), append(settings, setting)
	}
	all := runs[experiment]
	g := among([]*tally.Grid{all}, settings)[0] // a shard runs the other settings too, and those must not count
	g.Solvers = names
	for i := range g.Cases {
		g.Cases[i].Reference = all.Cases[i].Reference
	}
	return g
}

func (t Tuned) build(s Section, runs Runs) Output {
	g, gaps := t.chosen(runs, t.Gaps.Experiment), t.Gaps
	gaps.Solvers = g.Solvers
	if runs[t.Timing] != nil {
		gaps.times = t.chosen(runs, t.Timing).BySize()
	}
	out := gaps.build(s, Runs{gaps.Experiment: g})
	spread := 1.0
	for _, size := range gaps.times {
		var seconds []float64
		for _, method := range g.Solvers {
			seconds = append(seconds, size.Summarise(method).Seconds.Value)
		}
		spread = max(spread, slices.Max(seconds)/slices.Min(seconds))
		out.Facts["spread"] = table.Fixed(spread, 1)
	}
	for _, first := range g.Solvers {
		for _, second := range g.Solvers {
			d := g.Duel(first, second)
			out.Facts[first+" against "+second] = fmt.Sprintf("wins on %d patterns and loses on %d", d.Better, d.Worse)
		}
	}
	return out
}
