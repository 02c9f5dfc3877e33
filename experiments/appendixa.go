package experiments

import (
	"fmt"
	"slices"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/gen"
	"example.com/brownfield/network"
)

// mostNodes is the largest network of Appendix A's tables, by number of pieces.
var mostNodes = map[int]int{2: 8, 3: 6, 4: 5}

func bothMethods() []entry { return append(cases("case", "lm:", 3), cases("smooth", "smooth:", 3)...) }

// stoppedAt times smooth at other values of ε.
var stoppedAt = named("smooth:tolerance=0.001", "smooth:tolerance=0.0001", "smooth:tolerance=1e-6", "smooth:tolerance=1e-12")

func appendixAExperiments() []*experiment {
	_, experiments := choiceGroups()
	for pieces := 2; pieces <= 4; pieces++ {
		e := experiment{
			Name:      fmt.Sprint(pieces, "-pieces"),
			Problem:   network.CA,
			Generator: gen.Options{Pieces: pieces},
			Nodes:     steps(3, mostNodes[pieces], 1),
			Patterns:  5000,
			Solvers:   bothMethods(),
		}
		if pieces == 2 { // the patterns and starts of Table 3.2, as in the paper
			e.Stream = "ca-5000"
			e.Generator = gen.Options{}
		}
		experiments = append(experiments, proven("exact", e))
		experiments = append(experiments, plausibleChoices(pieces)...)
	}
	return append(experiments,
		&experiment{
			Name:     "smooth-time",
			Problem:  network.CA,
			Nodes:    steps(10, 100, 10),
			Patterns: 5000,
			Solvers:  []entry{{Label: "CA_LM", Spec: "lm"}, {Label: "smooth", Spec: "smooth"}},
			Timed:    true,
		},
		&experiment{
			Name:     "tolerance-time",
			Problem:  network.CA,
			Nodes:    []int{10, 20, 40, 60, 80, 100},
			Patterns: 200,
			Solvers:  stoppedAt,
			Timed:    true,
		},
	)
}

const (
	widthCause     = "The paper gives neither the smoothing width nor ε."
	generatorCause = "The paper does not say how it drew more than two pieces."
	repeatsNote    = "**The columns of CA_LM repeat Table %s of [chapter 3](#chapters-3-and-4)**, in the paper and here. They are judged there, and not counted twice. "
	choicesNote    = "Cases 1′ to 3′ are `smooth`. The range is over [our choices](#choices-for-appendix-a), with ${patterns} patterns for each."
)

func appendixASections() []report.Section {
	columns := labels(bothMethods())
	grid := func(id, title string, pieces int, ratiosOf, note string) report.Section {
		return report.Section{
			ID:    id,
			Title: fmt.Sprintf("%s, %d pieces", title, pieces),
			Body: report.Ranges{
				Grid: report.Grid{
					Experiment:      fmt.Sprint(pieces, "-pieces"),
					Size:            "links",
					Columns:         columns,
					PrintedPatterns: 5000,
					RatiosOf:        ratiosOf,
				},
				Choices: experimentNames(plausibleChoices(pieces)),
				Repeats: pieces == 2,
			},
			Causes: causes{report.Main: generatorCause, report.Smoothing: widthCause},
			Note:   note,
		}
	}
	const percentages, ratios = "Percent optimal", "Mean ratio to the optimum"
	return slices.Concat([]report.Section{
		grid("A.1", percentages, 2, "", fmt.Sprintf(repeatsNote, "3.2")+choicesNote),
		grid("A.2", percentages, 3, "", choicesNote),
		grid("A.3", percentages, 4, "", choicesNote),
		grid("A.4", ratios, 2, "A.1", fmt.Sprintf(repeatsNote, "3.4")+choicesNote+
			" Printed ratios above the range mean that the author's smoothing did worse than any of ours, and so probably differed in more than its width."),
		grid("A.5", ratios, 3, "A.2", choicesNote+" The scan has lost most of the last row, and gives case 2′ at 10 links a value below case 3′, "+
			"which nested cases rule out; those cells are left out."),
		grid("A.6", ratios, 4, "A.3", choicesNote+" Of the middle row, the scan has only case 1."),
	}, choiceSections(columns), smoothTimeSections())
}

func smoothTimeSections() []report.Section {
	const toleranceCause = "Our ε, which the paper does not give: smooth converges only in the limit, and needs more iterations on larger networks."
	return []report.Section{
		{
			ID:       "A.8",
			OurLabel: true,
			Title:    "Time of both methods",
			Body: report.Timing{
				Experiment:      "smooth-time",
				Size:            "links",
				Solvers:         []string{"CA_LM", "smooth"},
				MaximumFigure:   "A.8",
				AverageFigure:   "A.9",
				VarianceFigure:  "A.10",
				PrintedAverageR: "very close to 1",
				PrintedMaximumR: "very close to 1",
			},
			Causes: causes{report.Main: toleranceCause, report.Maximum: toleranceCause},
			Note: "The paper has only figures here. The scan has lost them and with them their sizes, so the claims of the text are tested at the sizes of Appendix B. " +
				"The time of `smooth` depends on ε: see the next section.",
		},
		{
			ID:    "tolerance",
			Title: "The time of smooth, by ε",
			Body:  report.Timing{Experiment: "tolerance-time", Size: "links", Beside: labels(stoppedAt)},
			Note: "CA_LM stops when no slope changes, but `smooth` converges only in the limit. The paper gives no ε. Our default is 0.0001 of the multiplier. " +
				"The averages give:\n${trends}",
		},
	}
}
