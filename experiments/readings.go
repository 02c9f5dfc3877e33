package experiments

import (
	"slices"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/gen"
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

var asChosen = reading{id: "chosen", name: "as chosen", apply: func(*experiment) {}}

var readings = []reading{
	asChosen,
	{
		id:    "sorted",
		name:  "slopes: two sorted draws",
		apply: slopes("sorted"),
	},
	{
		id:    "existing-first",
		name:  "slopes: d0 drawn first",
		only:  network.CA,
		apply: slopes("existing-first"),
	},
	{
		id:    "new-first",
		name:  "slopes: d1 drawn first",
		only:  network.VPR,
		apply: slopes("new-first"),
	},
	{
		id:    "interval",
		name:  "method B: from the interval",
		apply: eachSolver(func(s *entry) { s.Spec += ",draw=interval" }),
	},
	{
		id:    "independent",
		name:  "cases: not nested",
		apply: eachSolver(func(s *entry) { s.Stream = "" }),
	},
	{
		id:    "traffic",
		name:  "pattern: traffic on one network",
		apply: func(e *experiment) { e.OneNetwork = true },
	},
	{
		id:    "gamma",
		name:  "γ: the old network's",
		only:  network.CA,
		apply: func(e *experiment) { e.Generator.Gamma = "old" },
	},
	{
		id:    "packets",
		name:  "γ: 1000-bit packets",
		only:  network.CA,
		apply: func(e *experiment) { e.Generator.PacketBits = 1000 },
	},
	{
		id:    "repair",
		name:  "topology: repaired, not redrawn",
		only:  network.VPR,
		apply: func(e *experiment) { e.Generator.Connect = "repair" },
	},
}

// readingGroups returns, for one size of each table of percentages, an experiment per reading.
func readingGroups() (groups []report.ReadingGroup, experiments []*experiment) {
	routing := func(table string, cost gen.Options) experiment {
		return experiment{
			Name:      table,
			Problem:   network.VPR,
			Generator: cost,
			Nodes:     []int{7},
			Patterns:  500,
			Solvers:   cases("case", "sp:", 5),
		}
	}
	capacity := experiment{
		Name:     "3.2",
		Problem:  network.CA,
		Nodes:    []int{8},
		Patterns: 2000,
		Solvers:  cases("case", "lm:", 5),
	}
	for _, base := range []experiment{capacity, routing("4.1", convex), routing("4.2", concave)} {
		group, varied := vary(base, readings)
		group.Readings = append(group.Readings, report.Reading{Name: "optimal: within 1e-4", Experiment: varied[0].Name, Tolerance: 1e-4})
		groups = append(groups, group)
		experiments = append(experiments, varied...)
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
			group.Readings = append(group.Readings, report.Reading{Name: r.name, Experiment: e.Name})
			experiments = append(experiments, e)
		}
	}
	return group, experiments
}

const readingsNote = `The report leaves these points open. **The readings were chosen because they fit the printed numbers**, so agreement with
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
| "yields the optimum" | within a relative 1e-9 |`
