package experiments

import (
	"fmt"
	"slices"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/report/paper"
	"example.com/brownfield/gen"
	"example.com/brownfield/network"
)

// Work budgets, in millions of steps, on large routing instances: a few seconds
// for the search, and twice that for its reference.
const (
	searchWork    = 1000
	referenceWork = 2000
)

// routingGaps measures VPR_SP at the sizes at which the report only times it.
func routingGaps() part {
	solvers := append(named("sp", "sp:case=5"), entry{Label: "search", Spec: fmt.Sprint("search:work=", searchWork)})
	large := func(cost gen.Options) *experiment {
		return &experiment{
			Name:      "vpr-" + cost.Cost + "-large",
			Problem:   network.VPR,
			Generator: cost,
			Nodes:     []int{10, 20, 30, 50, 70, 100},
			Patterns:  10,
			Quick:     2,
			Solvers:   slices.Clone(solvers),
			Reference: &entry{Label: "reference", Spec: fmt.Sprint("auto:work=", referenceWork)},
		}
	}
	gaps := func(shape string) report.Section {
		return report.Section{
			ID:    "gap-vpr-" + shape,
			Title: "True gaps in " + shape + " routing",
			Body:  report.Gaps{Experiment: "vpr-" + shape + "-large", Solvers: labels(solvers), ByNodes: true},
			Note: fmt.Sprintf("The report times VPR_SP on such networks, but never measures its designs there. `search` is our local search, with %d million steps. "+
				"The optima and bounds are from `auto`, with %d million.", searchWork, referenceWork),
			Conclusion: "**Do not rely on VPR_SP for a large network with " + shape + " costs.** On average at ${size} nodes, case 5 lies ${sp:case=5} above the best known design, " +
				"and our local search at most ${search over the bound} above the optimum.",
		}
	}
	return part{
		Part: paper.Part{
			Name:    "routing-gaps",
			Title:   "Beyond the report: routing on large networks",
			Command: "brownfield tables --part routing-gaps",
		},
		experiments: declared(func() []*experiment { return []*experiment{large(convex), large(concave)} }),
		sections:    func() ([]report.Section, error) { return []report.Section{gaps("convex"), gaps("concave")}, nil },
	}
}

// The budgets of the study of local optima, which keep it within a few minutes.
const (
	escapePasses = 20_100 // over the links: 100 generations of ga0
	escapeWork   = 20     // million steps
	// escapeReferenceWork proves nearly every optimum at these sizes.
	escapeReferenceWork = 2000
)

// escape answers the question of §5.2: which method escapes local optima best.
func escape() part {
	const antsARound = 10 // the default; the deposit is one more pass
	const unlimited = 1_000_000_000
	capacity := []entry{
		{Label: "restarts", Spec: fmt.Sprint("restarts:passes=", escapePasses)},
		{Label: "random", Spec: fmt.Sprint("random:samples=", escapePasses)},
		{Label: "anneal", Spec: fmt.Sprint("anneal:sweeps=", escapePasses)},
		{Label: "tabu", Spec: fmt.Sprint("tabu:moves=", unlimited, ",passes=", escapePasses)},
		{Label: "ga0", Spec: fmt.Sprint("ga0:passes=", escapePasses)},
		{Label: "ma", Spec: fmt.Sprint("ma:passes=", escapePasses)},
		{Label: "ants", Spec: fmt.Sprint("ants:rounds=", escapePasses/(antsARound+1))},
	}
	var routing []entry
	for _, solver := range []string{"restarts", "anneal", "tabu", "ga", "ma", "ants"} {
		routing = append(routing, entry{Label: solver, Spec: fmt.Sprint(solver, ":work=", escapeWork)})
	}
	onRouting := func(cost gen.Options) *experiment {
		return &experiment{
			Name:      "escape-vpr-" + cost.Cost,
			Problem:   network.VPR,
			Generator: cost,
			Nodes:     []int{9, 15, 20},
			Patterns:  30,
			Solvers:   slices.Clone(routing),
			Reference: &entry{Label: "reference", Spec: fmt.Sprint("auto:work=", escapeReferenceWork)},
		}
	}
	onCapacity := proven("exact", experiment{
		Name:     "escape-ca",
		Problem:  network.CA,
		Nodes:    []int{10, 20, 40, 70},
		Patterns: 30,
		Solvers:  capacity,
	})
	section := func(id, problem string, solvers []entry, byNodes bool, note string) report.Section {
		return report.Section{
			ID:    id,
			Title: "Escaping local optima in " + problem,
			Body: report.Gaps{
				Experiment: id,
				Solvers:    labels(solvers),
				ByNodes:    byNodes,
				Control:    "restarts",
				Tested:     true,
			},
			Note:       note + " ${ranking}",
			Conclusion: "**To escape local optima in " + problem + ",** at equal work: ${ranking}",
		}
	}
	routingNote := fmt.Sprintf("Every method has %d million steps, of which each is about one visit to one link, "+
		"and its default settings, which were tuned on other seeds. The control is VPR_SP from random starts.", escapeWork)
	sections := []report.Section{
		section("escape-ca", "capacity assignment", capacity, false, fmt.Sprintf("The report ends by asking which methods escape its heuristics' local optima (§5.2). "+
			"Here each has its default settings, which were tuned on other seeds, and the same work: %d passes over the links, "+
			"counted as a literal implementation would make them. Their times differ, since some work on 64 links at once. "+
			"The control is CA_LM from random starts.", escapePasses)),
		section("escape-vpr-convex", "convex routing", routing, true, routingNote),
		section("escape-vpr-concave", "concave routing", routing, true, routingNote),
	}
	return part{
		Part: paper.Part{
			Name:    "escape",
			Title:   "Beyond the report: which method escapes local optima best",
			Command: "brownfield tables --part escape",
		},
		experiments: declared(func() []*experiment { return []*experiment{onCapacity, onRouting(convex), onRouting(concave)} }),
		sections:    func() ([]report.Section, error) { return sections, nil },
	}
}
