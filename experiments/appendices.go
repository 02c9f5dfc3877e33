package experiments

import (
	"slices"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/report/paper"
)

func appendices() part {
	return part{
		Part: paper.Part{
			Name:     "appendices",
			Title:    "The theorems and the appendix papers",
			Command:  "brownfield tables --appendices",
			Findings: appendixFindings,
		},
		experiments: declared(func() []*experiment {
			return slices.Concat(theoremExperiments(), appendixAExperiments(), geneticExperiments())
		}),
		sections: func() ([]report.Section, error) {
			theorems, err := theoremSections()
			return slices.Concat(theorems, appendixASections(), geneticSections()), err
		},
	}
}

var appendixFindings = []paper.Finding{
	{
		Text:     "The theorems on capacity assignment hold: above all, with concave costs no link of an optimal design has exactly its existing capacity.",
		Sections: []string{"theorem", "contradictions"},
	},
	{
		Text:     "The report's method for capacity assignment with convex costs always finds the optimum.",
		Sections: []string{"linkset"},
	},
	{
		Text:     "CA_LM does as well as printed with three or four prices a link.",
		Sections: []string{"A.2", "A.3", "A.5", "A.6"},
		Kinds:    []report.Kind{report.Main},
		Why:      "the paper does not say how it drew those prices, and the results depend on that.",
	},
	{
		Text:     "CA_LM gives better designs than the method that rounds off corners.",
		Sections: []string{"A.1", "A.4", "smoothing"},
		Why:      "the paper does not say how widely it rounded, and the results depend on that.",
	},
	{
		Text:     "CA_LM is faster than an older method, which rounds off the corners of the cost curves. The times of both, and of the genetic algorithm, grow about in proportion to the size of the network.",
		Sections: []string{"A.8", "B.1"},
		Why:      "the older method's time depends on when it is stopped, which the paper does not say.",
	},
	{
		Text:     "The genetic algorithm beats running CA_LM again and again for the same time.",
		Sections: []string{"B.2"},
		Why: "at the stated mutation rate it loses on all but small networks. A lower rate reverses that, " +
			"so the author's program may have mutated less than the text says.",
	},
	{
		Text:     "The genetic algorithm does better when it starts from CA_LM's results.",
		Sections: []string{"B.3", "B.4", "B.5"},
	},
	{
		Text:     "Applying CA_LM to every child improves the genetic algorithm, by the printed margin.",
		Sections: []string{"C.1"},
		Why:      "the margin is larger than printed. That is the same weakness of the plain genetic algorithm, seen again.",
	},
}
