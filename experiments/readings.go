package experiments

import (
	"slices"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/network"
)

// reading changes one thing that the report leaves open.
type reading struct {
	id, name string
	only     network.Problem // empty for both
	apply    func(e *experiment)
}

func slopes(order string) func(*experiment) {
	return func(e *experiment) { e.Generator.Slopes = order }
}

func eachSolver(change func(s *entry)) func(*experiment) {
	return func(e *experiment) {
		for i := range e.Solvers {
			change(&e.Solvers[i])
		}
	}
}

var readings = []reading{
	{"chosen", "as chosen", "", func(*experiment) {}},
	{"sorted", "slopes: two sorted draws", "", slopes("sorted")},
	{"existing-first", "slopes: d0 drawn first", network.CA, slopes("existing-first")},
	{"new-first", "slopes: d1 drawn first", network.VPR, slopes("new-first")},
	{"interval", "method B: from the interval", "", eachSolver(func(s *entry) { s.Spec += ",draw=interval" })},
	{"independent", "cases: not nested", "", eachSolver(func(s *entry) { s.Stream = "" })},
	{"traffic", "pattern: traffic on one network", "", func(e *experiment) { e.OneNetwork = true }},
	{"gamma", "γ: the old network's", network.CA, func(e *experiment) { e.Generator.Gamma = "old" }},
	{"packets", "γ: 1000-bit packets", network.CA, func(e *experiment) { e.Generator.PacketBits = 1000 }},
	{"repair", "topology: repaired, not redrawn", network.VPR, func(e *experiment) { e.Generator.Connect = "repair" }},
}

// readingGroups returns, for one size of each table of percentages, an experiment per reading.
func readingGroups() (groups []report.ReadingGroup, experiments []*experiment) {
	for _, base := range []experiment{
		{Name: "3.2", Problem: network.CA, Nodes: []int{8}, Patterns: 2000, Solvers: cases("case", "lm:", 5)},
		{Name: "4.1", Problem: network.VPR, Generator: convex, Nodes: []int{7}, Patterns: 500, Solvers: cases("case", "sp:", 5)},
		{Name: "4.2", Problem: network.VPR, Generator: concave, Nodes: []int{7}, Patterns: 500, Solvers: cases("case", "sp:", 5)},
	} {
		group, varied := vary(base, readings)
		group.Readings = append(group.Readings, report.Reading{Name: "optimal: within 1e-4", Experiment: varied[0].Name, Tolerance: 1e-4})
		groups, experiments = append(groups, group), append(experiments, varied...)
	}
	return groups, experiments
}

// vary applies each reading to the base, which is named for its table. All get the same random numbers.
func vary(base experiment, readings []reading) (group report.ReadingGroup, experiments []*experiment) {
	group.Table, base.Stream = base.Name, "readings-"+base.Name
	for _, r := range readings {
		if r.only == "" || r.only == base.Problem {
			e := proven("exact", base)
			e.Name, e.Solvers = base.Stream+"-"+r.id, slices.Clone(base.Solvers)
			r.apply(e)
			group.Readings, experiments = append(group.Readings, report.Reading{Name: r.name, Experiment: e.Name}), append(experiments, e)
		}
	}
	return group, experiments
}

func readingExperiments() []*experiment {
	_, experiments := readingGroups()
	return experiments
}

func readingsTable() report.Readings {
	groups, _ := readingGroups()
	return report.Readings{Columns: fiveCases, Groups: groups, Note: `
The report leaves these points open. **The readings were chosen because they fit the printed numbers**, so agreement with
those numbers is weaker evidence than it would be had they been fixed beforehand. The rows on one network depend on which
network was drawn, and their intervals do not allow for that.

| point | chosen reading |
|---|---|
| γ, the packet rate | total flow over 400 bits, for the old and the new network each |
| slopes, capacity assignment | d1 uniform on (0, 2], then d0 uniform above it |
| slopes, routing | d0 uniform on (0, 2], then d1 uniform above it (convex) or below it (concave) |
| method B | a coin flip between d0 and d1 |
| cases 1 to 5 | nested: each adds starts to the one before |
| one pattern | a whole new instance |
| a topology that is not connected | drawn again |
| "yields the optimum" | within a relative 1e-9 |`}
}
