package experiments

import (
	"fmt"
	"slices"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/gen"
	"example.com/brownfield/network"
)

// Work budgets, in millions of steps, of the experiment on large routing instances.
const (
	searchWork    = 1000
	referenceWork = 8000
)

var sixCases = []string{"case1", "case2", "case3", "smooth1", "smooth2", "smooth3"}

func pieces(p int) gen.Options { return gen.Options{Pieces: p} }

func bothMethods() []entry { return append(cases("case", "lm:", 3), cases("smooth", "smooth:", 3)...) }

func appendixExperiments() []*experiment {
	const ca = network.CA
	large := steps(10, 100, 10)
	metaheuristics := append(named("lm", "lm:case=5", "restarts", "ga0", "ga1", "ga2", "ma", "anneal", "tabu", "exact"), entry{Label: "GA", Spec: "ga0:generations=2500"})
	routing := func(cost gen.Options) *experiment {
		return &experiment{
			Name: "vpr-" + cost.Cost + "-large", Problem: network.VPR, Generator: cost, Nodes: []int{10, 20, 30, 50, 70, 100}, Patterns: 10, Quick: 2,
			Solvers:   append(named("sp", "sp:case=5"), entry{Label: "search", Spec: fmt.Sprint("search:work=", searchWork)}),
			Reference: &entry{Label: "reference", Spec: fmt.Sprint("auto:work=", referenceWork)},
		}
	}
	_, choices := choiceGroups()
	return slices.Concat(choices, []*experiment{
		proven("exact", experiment{Name: "2-pieces", Problem: ca, Nodes: steps(3, 8, 1), Patterns: 5000, Solvers: bothMethods()}),
		proven("exact", experiment{Name: "3-pieces", Problem: ca, Generator: pieces(3), Nodes: steps(3, 6, 1), Patterns: 5000, Solvers: bothMethods()}),
		proven("exact", experiment{Name: "4-pieces", Problem: ca, Generator: pieces(4), Nodes: steps(3, 5, 1), Patterns: 5000, Solvers: bothMethods()}),
		{Name: "smooth-time", Problem: ca, Nodes: large, Patterns: 5000, Quick: 500, Timed: true, Solvers: []entry{{Label: "CA_LM", Spec: "lm"}, {Label: "smooth", Spec: "smooth"}}},
		proven("enumerate", experiment{Name: "concave-2-pieces", Problem: ca, Nodes: steps(3, 5, 1), Patterns: 1000}),
		proven("enumerate", experiment{Name: "concave-3-pieces", Problem: ca, Generator: pieces(3), Nodes: steps(3, 4, 1), Patterns: 1000}),
		proven("enumerate", experiment{Name: "concave-4-pieces", Problem: ca, Generator: pieces(4), Nodes: steps(3, 4, 1), Patterns: 1000}),
		proven("enumerate", experiment{Name: "convex-2-pieces", Problem: ca, Generator: convex, Nodes: steps(3, 5, 1), Patterns: 1000, Solvers: named("linkset")}),
		{Name: "ga-time", Problem: ca, Nodes: large, Patterns: 20, Quick: 5, Timed: true, Solvers: named("ga0")},
		proven("exact", experiment{Name: "metaheuristics", Problem: ca, Nodes: large, Patterns: 100, Quick: 15, Solvers: metaheuristics}),
		routing(convex), routing(concave),
	})
}

// choiceGroups varies what Appendix A leaves open.
func choiceGroups() ([]report.ReadingGroup, []*experiment) {
	width := func(w string) reading {
		return reading{"width-" + w, "smoothing width " + w, "", func(e *experiment) {
			e.Solvers = append(cases("case", "lm:", 3), cases("smooth", "smooth:width="+w+",", 3)...)
		}}
	}
	base := experiment{Name: "A.1", Problem: network.CA, Nodes: []int{8}, Patterns: 2000, Solvers: bothMethods()}
	widths, first := vary(base, []reading{readings[0], width("0.001"), width("0.01"), width("0.2")})
	base.Name, base.Generator, base.Nodes = "A.2", pieces(3), []int{6}
	generators, second := vary(base, []reading{
		readings[0], {"sorted", "slopes: sorted draws", "", slopes("sorted")}, {"existing-first", "slopes: d0 drawn first", "", slopes("existing-first")},
		{"close", "breakpoints: close together", "", func(e *experiment) { e.Generator.Spacing = "close" }},
	})
	return []report.ReadingGroup{widths, generators}, append(first, second...)
}

func appendixSections() []report.Section {
	const (
		ours       = "Cases 1′ to 3′ are smooth, whose width the paper does not give"
		generator  = ours + "; nor does it give its generator for more than two pieces. A difference may come from [our choices](#choices-for-appendix-a)."
		unreadable = "The scan of this table is unreadable, so the claims of the paper's text are tested."
	)
	optimality := func(p int, percentages, note string) report.Optimality {
		return report.Optimality{Experiment: fmt.Sprint(p, "-pieces"), Size: "links", Columns: sixCases, PrintedPatterns: 5000, Percentages: percentages, Note: note}
	}
	duel := func(first, second, note string, claims ...report.DuelClaim) report.Duel {
		return report.Duel{Experiment: "metaheuristics", First: first, Second: second, PrintedPatterns: 100, Claims: claims, Note: note}
	}
	routing := func(shape string) report.Gaps {
		return report.Gaps{Experiment: "vpr-" + shape + "-large", Solvers: []string{"sp", "sp:case=5", "search"}, ByNodes: true, Note: fmt.Sprintf(
			"The report times VPR_SP at these sizes but never checks its quality. Here search has a budget of %d million steps, and the optimum or bound comes from auto with %d million.", searchWork, referenceWork)}
	}
	choices, _ := choiceGroups()
	return []report.Section{
		{ID: "A.1", Title: "Percent optimal, 2 pieces", Body: optimality(2, "", ours+".")},
		{ID: "A.2", Title: "Percent optimal, 3 pieces", Body: optimality(3, "", generator)},
		{ID: "A.3", Title: "Percent optimal, 4 pieces", Body: optimality(4, "", generator)},
		{ID: "A.4", Title: "Mean ratio to the optimum, 2 pieces", Body: optimality(2, "A.1", ours+".")},
		{ID: "A.5", Title: "Mean ratio to the optimum, 3 pieces", Body: optimality(3, "A.2", generator+
			" The scan has lost most of the last row, and gives case 2′ at 10 links a value below case 3′, which nested cases rule out; those cells are left out.")},
		{ID: "A.6", Title: "Mean ratio to the optimum, 4 pieces", Body: optimality(4, "A.3", generator+" The scan has lost most of the middle row, which is left out.")},
		{ID: "smoothing", Title: "CA_LM against smoothing", Body: report.Rivals{
			Claim: "CA_LM gives better designs than the approximation function", Runs: []string{"2-pieces", "3-pieces", "4-pieces"},
			Pairs: [][2]string{{"case1", "smooth1"}, {"case2", "smooth2"}, {"case3", "smooth3"}},
		}},
		{ID: "choices", Title: "Choices for Appendix A", Body: report.Readings{Columns: sixCases, Groups: choices, Note: "These were not fitted to the printed numbers. " +
			"A breakpoint b is rounded from b/(1+w) to b(1+w), with the width w = 0.05. The last slope is uniform on (0, 2], and each earlier one uniform between the next and 2. " +
			"The first breakpoint is the existing capacity of §3.7.1, and each later one lies a uniform share of it higher; close together means at most a quarter of it."}},
		{ID: "A.8", Title: "Time of both methods", Body: report.Timing{Experiment: "smooth-time", Size: "links", Solvers: []string{"CA_LM", "smooth"},
			Figures: [3]string{"A.9", "A.8", "A.10"}, Note: "The scan has lost Figures 8 to 10 and with them their sizes, so the claims of the text are tested at the sizes of Appendix B. " +
				"CA_LM stops when no slope changes, but smooth converges only in the limit, so its time depends on ε. The paper gives none; ours is 1e-12 of β."}},
		{ID: "theorem", Title: "The breakpoint theorem", Body: report.Breakpoints{Concave: []string{"concave-2-pieces", "concave-3-pieces", "concave-4-pieces"}, Control: "convex-2-pieces"}},
		{ID: "linkset", Title: "The method of link set assignment", Body: report.AlwaysOptimal{
			Experiment: "convex-2-pieces", Solver: "linkset", Claim: "Link set assignment, as §2.5.2 describes it, is optimal for convex costs",
			Note: "The report sketches this method and cites its proof. It does not say how the links outside L2 are finally placed, so that step is ours. " +
				"The verdict is on the sketch so completed, and not on the cited paper, which we have not seen.",
		}},
		{ID: "B.1", Title: "The genetic algorithm's time", Body: report.Timing{Experiment: "ga-time", Size: "links", Solvers: []string{"ga0"}, Figures: [3]string{"B.1"},
			Note: unreadable + " Our fitness evaluation touches only the bits that change, so the time has a fixed part per child that a literal one would hide."}},
		{ID: "B.2", Title: "ga0 against restarts of CA_LM", Body: duel("ga0", "restarts", unreadable+
			" Equal time is taken as equal work: both make the same number of passes over the links, counted as a literal implementation would make them.",
			report.NeverWorse, report.AlwaysBetterWhenLarge)},
		{ID: "B.3", Title: "ga0 against ga1", Body: duel("ga0", "ga1", unreadable, report.SameWhenSmall, report.AlwaysWorseWhenLarge)},
		{ID: "B.4", Title: "ga0 against ga2", Body: duel("ga0", "ga2", unreadable, report.SameWhenSmall, report.AlwaysWorseWhenLarge)},
		{ID: "B.5", Title: "ga1 against ga2", Body: duel("ga1", "ga2", unreadable, report.BetterOnAverage)},
		{ID: "C.1", Title: "The memetic algorithm against the genetic one", Body: duel("ma", "GA", "GA is ga0 with 2500 generations, and ma has 1000, as in the paper.",
			report.NeverWorse, report.AlwaysBetterWhenLarge)},
		{ID: "gap-ca", Title: "True gaps in capacity assignment", Body: report.Gaps{
			Experiment: "metaheuristics", Solvers: []string{"lm", "lm:case=5", "ga0", "ga1", "ga2", "ma", "anneal", "tabu", "exact"},
			Note: "The papers had no optimum at these sizes. An excess of zero has no place on the plot's logarithmic axis.",
		}},
		{ID: "gap-vpr-convex", Title: "True gaps in convex routing", Body: routing("convex")},
		{ID: "gap-vpr-concave", Title: "True gaps in concave routing", Body: routing("concave")},
	}
}
