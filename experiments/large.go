package experiments

import (
	"fmt"
	"slices"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/report/paper"
	"example.com/brownfield/gen"
	"example.com/brownfield/network"
)

// Work budgets, in millions of steps, on large routing instances: under a second
// for the search, and a few for its reference.
const (
	searchWork    = 100
	referenceWork = 1000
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
			Solvers:   slices.Clone(solvers),
			Reference: &entry{Label: "reference", Spec: fmt.Sprint("auto:work=", referenceWork)},
		}
	}
	gaps := func(shape string) report.Section {
		return report.Section{
			ID:    "gap-vpr-" + shape,
			Title: "True gaps in " + shape + " routing",
			Body: report.Gaps{
				Experiment: "vpr-" + shape + "-large",
				Solvers:    labels(solvers),
				ByNodes:    true,
				VeryGood:   "sp:case=5",
				Claim:      "VPR_SP (case 5) performs very well, and so suits large networks, " + shape + " (§5.1, item 3)",
			},
			Causes: causes{report.Main: "The report measures designs at up to 9 nodes, and beyond that only times."},
			Note:   fmt.Sprintf("`search` has %d million steps. `auto`, with %d million, looks for the optima and gives the bounds.", searchWork, referenceWork),
			Conclusion: "**Do not rely on VPR_SP for a large network with " + shape + " costs.** On average at ${size} nodes, case 5 lies ${sp:case=5} above the best known design, " +
				"and our local search at most ${search over the bound} above the optimum.",
		}
	}
	return part{
		Part: paper.Part{
			Name:      "routing-gaps",
			Title:     "Routing on large networks",
			Command:   "brownfield tables --part routing-gaps",
			PageTitle: "Routing on large networks",
			Intro:     "The report times VPR_SP on networks of up to 100 nodes, but never measures its designs there. This page does, on the generator of chapter 4.",
			Lead: "**Our main finding** is about networks that the report only times. At ${gap-vpr-convex/size} nodes, the best of 101 starts of VPR_SP lies " +
				"**${gap-vpr-concave/sp:case=5} above the best known design** with [concave costs](#true-gaps-in-concave-routing), and " +
				"**${gap-vpr-convex/sp:case=5}** with [convex costs](#true-gaps-in-convex-routing), on average. That bears on the report's closing claim, in §5.1, item 3.",
			Findings: []paper.Finding{{
				Text:     "VPR_SP performs very well and takes little time, so it suits the design of large networks.",
				Sections: []string{"gap-vpr-convex", "gap-vpr-concave"},
				Why:      "at ${gap-vpr-convex/size} nodes the designs cost ${gap-vpr-concave/sp:case=5} (concave) and ${gap-vpr-convex/sp:case=5} (convex) more than the best known.",
			}},
		},
		experiments: declared(func() []*experiment { return []*experiment{large(convex), large(concave)} }),
		sections:    func() ([]report.Section, error) { return []report.Section{gaps("convex"), gaps("concave")}, nil },
	}
}
