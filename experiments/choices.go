package experiments

import (
	"fmt"
	"slices"
	"strings"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/gen"
	"example.com/brownfield/network"
)

// plausibleWidths run from a bend that is hardly rounded to one rounded over a tenth of the capacity.
var plausibleWidths = []string{"0.002", "0.01", "0.05"}

// plausibleChoices returns an experiment for each generator that Appendix A may
// have used, ours first. With two pieces that is the one of chapter 3.
func plausibleChoices(pieces int) (experiments []*experiment) {
	generators := []gen.Options{{Slopes: "new-first", Spacing: "wide"}}
	if pieces > 2 {
		generators = nil
		for _, order := range []string{"new-first", "sorted", "existing-first"} {
			generators = append(generators, gen.Options{Slopes: order, Spacing: "wide"}, gen.Options{Slopes: order, Spacing: "close"})
		}
	}
	solvers := bothDraws("case", "lm", "")
	for _, width := range plausibleWidths {
		solvers = append(solvers, bothDraws("smooth", "smooth", "width="+width)...)
	}
	for _, generator := range generators {
		generator.Pieces = pieces
		experiments = append(experiments, proven("exact", experiment{
			Name:      fmt.Sprint(pieces, "-pieces-", generator.Slopes, "-", generator.Spacing),
			Problem:   network.CA,
			Generator: generator,
			Nodes:     steps(3, mostNodes[pieces], 1),
			Patterns:  1000,
			Solvers:   slices.Clone(solvers),
		}))
	}
	return experiments
}

// bothDraws returns three cases with coin flips, and the two that draw with the
// C library's starts. Each is labelled with its column and its settings.
func bothDraws(column, solver, setting string) (entries []entry) {
	for _, settings := range []string{setting, strings.TrimPrefix(setting+",draw=crand", ",")} {
		for c, e := range cases(column, solver+":"+settings+",", 3) {
			if c > 0 || settings == setting {
				e.Label = strings.TrimSpace(e.Label + " " + settings)
				entries = append(entries, e)
			}
		}
	}
	return entries
}

func experimentNames(experiments []*experiment) (names []string) {
	for _, e := range experiments {
		names = append(names, e.Name)
	}
	return names
}

// choiceGroups changes one choice at a time, at the largest size of two tables.
func choiceGroups() ([]report.ReadingGroup, []*experiment) {
	smoothWith := func(parameter, value, name string) reading {
		return reading{
			id:   parameter + "-" + value,
			name: name + " " + value,
			apply: func(e *experiment) {
				e.Solvers = append(cases("case", "lm:", 3), cases("smooth", "smooth:"+parameter+"="+value+",", 3)...)
			},
		}
	}
	crand := reading{
		id:    "crand",
		name:  "the C library's starts",
		apply: eachSolver(func(s *entry) { s.Spec += ",draw=crand" }),
	}
	base := experiment{
		Name:     "A.1",
		Problem:  network.CA,
		Nodes:    []int{mostNodes[2]},
		Patterns: 2000,
		Solvers:  bothMethods(),
	}
	smoothings, first := vary(base, []reading{
		asChosen,
		crand,
		smoothWith("width", "0.001", "smoothing width"),
		smoothWith("width", "0.05", "smoothing width"),
		smoothWith("width", "0.2", "smoothing width"),
		smoothWith("tolerance", "0.01", "ε"),
		smoothWith("tolerance", "1e-12", "ε"),
	})
	base.Name = "A.2"
	base.Generator = gen.Options{Pieces: 3}
	base.Nodes = []int{mostNodes[3]}
	generators, second := vary(base, []reading{
		asChosen,
		crand,
		{id: "sorted", name: "slopes: sorted draws", apply: slopes("sorted")},
		{id: "existing-first", name: "slopes: d0 drawn first", apply: slopes("existing-first")},
		{id: "close", name: "breakpoints: close together", apply: func(e *experiment) { e.Generator.Spacing = "close" }},
	})
	return []report.ReadingGroup{smoothings, generators}, append(first, second...)
}

var choicesTable = `Appendix A leaves these points open. The ranges of Tables A.1 to A.6 are over every combination of the choices below.
Their ends are samples too. Our width was chosen after seeing that 0.05 falls far below the printed columns.

| point | our choice | also in the ranges |
|---|---|---|
| smoothing: a breakpoint b is rounded from b/(1+w) to b(1+w) | w = 0.01 | w = ` + plausibleWidths[0] + " and " + plausibleWidths[2] + ` |
| ε, at which smooth stops | 0.0001 of the multiplier | |
| method B | one of the slopes at random | the C library's starts, as under Table 3.2 |
| three or four slopes | the last is uniform on (0, 2], and each earlier one between the next and 2 | the first is drawn first; sorted draws |
| breakpoints after the existing capacity | each lies a uniform share of it higher | up to a quarter of it |`

func choiceSections(columns []string) []report.Section {
	rivals := report.Rivals{Claim: "CA_LM gives better designs than smooth"}
	for pieces := 2; pieces <= 4; pieces++ {
		rivals.Runs = append(rivals.Runs, plausibleChoices(pieces)[0].Name)
	}
	for _, width := range plausibleWidths {
		for c := 1; c <= 3; c++ {
			rivals.Pairs = append(rivals.Pairs, [2]string{fmt.Sprint("case", c), fmt.Sprint("smooth", c, " width=", width)})
		}
	}
	groups, _ := choiceGroups()
	return []report.Section{
		{
			ID:     "smoothing",
			Title:  "CA_LM against smoothing",
			Body:   rivals,
			Causes: causes{report.Main: widthCause},
			Note:   "The generator is [our choice](#choices-for-appendix-a). The test ranks the differences, so a solver can win it by many small gains and still have the higher mean.",
		},
		{
			ID:    "choices",
			Title: "Choices for Appendix A",
			Body:  report.Readings{Columns: columns, Groups: groups},
			Note:  choicesTable,
		},
	}
}
