package experiments

import (
	"fmt"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/gen"
	"example.com/brownfield/network"
)

// startsCap is how many of VPR_SP's starts the weaker reference of Tables 4.1 and 4.3 tries.
const startsCap = 1 << 15

var (
	convex    = gen.Options{Cost: "convex"}
	concave   = gen.Options{Cost: "concave"}
	fiveCases = []string{"case1", "case2", "case3", "case4", "case5"}
)

func steps(from, to, step int) (nodes []int) {
	for n := from; n <= to; n += step {
		nodes = append(nodes, n)
	}
	return nodes
}

// cases returns the first so many cases of a heuristic, nested: each repeats the starts of the one before.
func cases(label, spec string, count int) (entries []entry) {
	for c := 1; c <= count; c++ {
		entries = append(entries, entry{Label: fmt.Sprint(label, c), Spec: fmt.Sprint(spec, "case=", c), Stream: "restarts"})
	}
	return entries
}

func named(specs ...string) (entries []entry) {
	for _, spec := range specs {
		entries = append(entries, entry{Label: spec, Spec: spec})
	}
	return entries
}

// proven gives an experiment a reference that must prove every optimum.
func proven(solver string, e experiment) *experiment {
	e.Reference, e.MustProve = &entry{Label: "reference", Spec: solver}, true
	return &e
}

func chapterExperiments() []*experiment {
	const ca, vpr = network.CA, network.VPR
	starts := entry{Label: "starts", Spec: fmt.Sprint("starts:cap=", startsCap)}
	lm, sp := entry{Label: "CA_LM", Spec: "lm"}, entry{Label: "VPR_SP", Spec: "sp"}
	return []*experiment{
		proven("exact", experiment{Name: "ca-100", Problem: ca, Nodes: steps(3, 8, 1), Patterns: 100, Solvers: cases("case", "lm:", 5)}),
		proven("exact", experiment{Name: "ca-5000", Problem: ca, Nodes: steps(3, 8, 1), Patterns: 5000, Solvers: cases("case", "lm:", 5)}),
		{Name: "ca-time", Problem: ca, Nodes: steps(10, 150, 10), Patterns: 5000, Solvers: []entry{lm}, Timed: true},
		proven("exact", experiment{Name: "vpr-convex", Problem: vpr, Generator: convex, Nodes: steps(3, 9, 1), Patterns: 100, Solvers: append(cases("case", "sp:", 5), starts)}),
		proven("exact", experiment{Name: "vpr-concave", Problem: vpr, Generator: concave, Nodes: steps(3, 9, 1), Patterns: 100, Solvers: cases("case", "sp:", 5)}),
		{Name: "vpr-convex-time", Problem: vpr, Generator: convex, Nodes: steps(10, 100, 10), Patterns: 100, Solvers: []entry{sp}, Timed: true},
		{Name: "vpr-concave-time", Problem: vpr, Generator: concave, Nodes: steps(10, 100, 10), Patterns: 100, Solvers: []entry{sp}, Timed: true},
	}
}

func chapterSections() ([]report.Section, error) {
	threeNodes, err := solveThreeNodes()
	if err != nil {
		return nil, err
	}
	ring, err := solveRing()
	optimality := func(experiment, size string, printed int, percentages string) report.Optimality {
		return report.Optimality{Experiment: experiment, Size: size, Columns: fiveCases, PrintedPatterns: printed, Percentages: percentages}
	}
	withBestStart := func(percentages string) report.Optimality {
		o := optimality("vpr-convex", "VPs", 100, percentages)
		o.Weaker = fmt.Sprintf("The best start is the best result of VPR_SP in these runs and from every way to start each link at d0 or d1, "+
			"or from %d random ways where there are more.", startsCap)
		return o
	}
	timing := func(experiment, size, solver, times, variance string) report.Timing {
		return report.Timing{Experiment: experiment, Size: size, Solvers: []string{solver}, Figures: [3]string{times, times, variance}}
	}
	return []report.Section{
		{ID: "3.1", Title: "How often CA_LM is optimal, small sample", Body: optimality("ca-100", "links", 100, "")},
		{ID: "3.2", Title: "How often CA_LM is optimal, large sample", Body: optimality("ca-5000", "links", 5000, "")},
		{ID: "3.3", Title: "CA_LM's mean ratio to the optimum, small sample", Body: optimality("ca-100", "links", 100, "3.1")},
		{ID: "3.4", Title: "CA_LM's mean ratio to the optimum, large sample", Body: optimality("ca-5000", "links", 5000, "3.2")},
		{ID: "3.5", Title: "CA_LM's time", Body: timing("ca-time", "links", "CA_LM", "3.4", "3.5")},
		{ID: "jumps", Title: "The 3-node example", Body: threeNodes},
		{ID: "4.1", Title: "How often VPR_SP is optimal, convex", Body: withBestStart("")},
		{ID: "4.2", Title: "How often VPR_SP is optimal, concave", Body: optimality("vpr-concave", "VPs", 100, "")},
		{ID: "4.3", Title: "VPR_SP's mean ratio to the optimum, convex", Body: withBestStart("4.1")},
		{ID: "4.4", Title: "VPR_SP's mean ratio to the optimum, concave", Body: optimality("vpr-concave", "VPs", 100, "4.2")},
		{ID: "4.5", Title: "VPR_SP's time (convex)", Body: timing("vpr-convex-time", "VPs", "VPR_SP", "4.8", "4.9")},
		{ID: "4.6", Title: "VPR_SP's time (concave)", Body: timing("vpr-concave-time", "VPs", "VPR_SP", "4.10", "4.11")},
		{ID: "4.7", Title: "Routing patterns of the 4-node example", Body: report.RingRoutes{Ring: ring}},
		{ID: "4.8", Title: "Link capacities of those patterns", Body: report.RingLoads{Ring: ring}},
		{ID: "ring", Title: "Optimal patterns of the 4-node example", Body: report.RingOptima{Ring: ring}},
		{ID: "figures", Title: "Cost curves and the 5-node network", Body: illustrations()},
		{ID: "readings", Title: "Readings of the report", Body: readingsTable()},
	}, err
}
