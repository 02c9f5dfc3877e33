package comparison

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
)

// effect is a parameter with a list of values. Its grid has a solver for each value.
type effect struct {
	sweep, parameter string
	*tally.Grid
}

// effects pools the solvers of each sweep by the value of each parameter that varies.
func (p Page) effects() (effects []effect) {
	for first, sweep := range p.Sweeps {
		if sweep == "" || slices.Index(p.Sweeps, sweep) < first {
			continue
		}
		for k := range settings(p.Grid.Solvers[first]) {
			var parameter, value string
			var values []string
			groups := make([][]int, len(p.Sweeps))
			for i := first; i < len(p.Sweeps) && p.Sweeps[i] == sweep; i++ {
				parameter, value, _ = strings.Cut(settings(p.Grid.Solvers[i])[k], "=")
				if !slices.Contains(values, value) {
					values = append(values, value)
				}
				group := &groups[slices.Index(values, value)]
				*group = append(*group, i)
			}
			if len(values) > 1 {
				effects = append(effects, effect{sweep, parameter, p.Grid.Pool(values, groups)})
			}
		}
	}
	return effects
}

// settings returns the key=value parts of a solver's label, which are sorted by key.
func settings(label string) []string {
	_, list, _ := strings.Cut(label, ":")
	return strings.Split(list, ",")
}

// parametersTable returns nil if no spec had a list of values.
func (p Page) parametersTable() *table.Table {
	effects := p.effects()
	if len(effects) == 0 {
		return nil
	}
	var duels []tally.Duel
	var raw []float64
	for _, e := range effects {
		for _, value := range e.Solvers[1:] {
			d := e.Duel(value, e.Solvers[0])
			duels, raw = append(duels, d), append(raw, d.P)
		}
	}
	adjusted := stats.Holm(raw)
	t := &table.Table{Caption: "The effect of each parameter, over all sizes and all listed values of the others, with 95% intervals. " +
		"A ratio is to the best known cost. Better and worse count instances against the parameter's first value, " +
		"and p is of Wilcoxon's test on them, with Holm's correction."}
	t.Add("solver", "parameter", "value", "at best known (%)", "mean ratio", "time (ms)", "better", "worse", "p")
	for _, e := range effects {
		name, _, _ := strings.Cut(e.sweep, ":")
		if slices.ContainsFunc(effects, func(other effect) bool { return other.sweep != e.sweep && strings.HasPrefix(other.sweep, name+":") }) {
			name = e.sweep
		}
		for i, value := range e.Solvers {
			s, better, worse, shown, pValue := e.Summarise(value), "", "", "", math.NaN()
			if i > 0 {
				better, worse, shown, pValue = strconv.Itoa(duels[0].Better), strconv.Itoa(duels[0].Worse), table.PValue(adjusted[0]), adjusted[0]
				duels, adjusted = duels[1:], adjusted[1:]
			}
			t.Add(name, e.parameter, value, stats.WithInterval(s.BestKnown, table.Decimals(1)),
				stats.WithInterval(s.Ratio, table.Decimals(5)), table.Milliseconds(s.Seconds.Value), better, worse, shown)
			t.Record("solver", e.sweep, "parameter", e.parameter, "value", value, "runs", strconv.Itoa(s.Runs), "failed", strconv.Itoa(s.Failed),
				"best_known_percent", table.Datum(s.BestKnown.Value), "mean_ratio", table.Datum(s.Ratio.Value),
				"mean_ratio_low", table.Datum(s.Ratio.Low), "mean_ratio_high", table.Datum(s.Ratio.High),
				"mean_seconds", table.Datum(s.Seconds.Value), "better", better, "worse", worse, "p_holm", table.Datum(pValue))
		}
	}
	return t
}
