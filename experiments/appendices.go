package experiments

import (
	"slices"

	"example.com/brownfield/experiments/internal/examples"
	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/report/paper"
	"example.com/brownfield/gen"
	"example.com/brownfield/network"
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
		Why:      "some of the timings disagree. The older method's time depends on when it is stopped, which the paper does not say.",
	},
	{
		Text:     "The genetic algorithm beats running CA_LM again and again for the same time.",
		Sections: []string{"B.2"},
		Why: "at the stated mutation rate it loses on most networks, and on all large ones. A lower rate reverses that, " +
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

var concaveLinkSetSolvers = []string{"lm", "lm:case=2", "linkset"}

func theoremExperiments() []*experiment {
	enumerated := func(name string, generator gen.Options, mostNodes int) *experiment {
		return proven("enumerate", experiment{
			Name:      name,
			Problem:   network.CA,
			Generator: generator,
			Nodes:     steps(3, mostNodes, 1),
			Patterns:  1000,
		})
	}
	linkSets := func(cost gen.Options, solvers ...string) *experiment {
		return proven("exact", experiment{
			Name:      "linkset-" + cost.Cost,
			Problem:   network.CA,
			Generator: cost,
			Nodes:     []int{3, 4, 5, 6, 8, 12, 20},
			Patterns:  2000,
			Solvers:   named(solvers...),
		})
	}
	return []*experiment{
		enumerated("concave-2-pieces", gen.Options{}, 5),
		enumerated("concave-3-pieces", gen.Options{Pieces: 3}, 4),
		enumerated("concave-4-pieces", gen.Options{Pieces: 4}, 4),
		enumerated("convex-2-pieces", convex, 5),
		linkSets(convex, "linkset"),
		linkSets(concave, concaveLinkSetSolvers...),
	}
}

func theoremSections() ([]report.Section, error) {
	contradictions, err := examples.Contradictions()
	return []report.Section{
		{
			ID:    "linkset",
			Title: "The method of link set assignment",
			Body: report.AlwaysOptimal{
				Experiment: "linkset-convex",
				Solver:     "linkset",
				Claim:      "Link set assignment (§2.5.2 and §3.5.1) is optimal for convex costs",
			},
			Causes: causes{report.Main: "Our last step, which the report does not give."},
			Note: "The report sketches this method and cites its proof. It does not say how the links outside L2 are finally placed, " +
				"so that step is ours: see solvers/ca/linkset.go. We have not seen the cited paper.",
		},
		{
			ID:    "linkset-concave",
			Title: "Link set assignment with concave costs",
			Body:  report.Gaps{Experiment: "linkset-concave", Solvers: concaveLinkSetSolvers, Control: "lm"},
			Note: "This is the greedy procedure of §3.5.2, for which the report prints no results. With ${size} links it lies ${linkset} above the optimum " +
				"on average, and one run of CA_LM (`lm`) ${lm}.",
		},
		{
			ID:    "contradictions",
			Title: "Theorems 1 and 2",
			Body:  contradictions,
		},
		{
			ID:    "theorem",
			Title: "The breakpoint theorem",
			Body: report.Breakpoints{
				Concave: []string{"concave-2-pieces", "concave-3-pieces", "concave-4-pieces"},
				Control: "convex-2-pieces",
			},
		},
	}, err
}
