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
			Name:      "appendices",
			Title:     "The theorems and the appendix papers",
			Command:   "brownfield tables --appendices",
			PageTitle: "The theorems and the appendix papers",
			Intro: "The theorems of chapter 3 come first, then Appendix A (more than two prices a link), B (genetic algorithms) and C (the memetic algorithm), " +
				"each with the sensitivity of its results to what the paper leaves open.",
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
		Text:     "Lemma 1 of Appendix A holds, on which that paper's proof for more than two prices a link rests.",
		Sections: []string{"lemma"},
		Why:      "${lemma/evidence 1}. The theorem that it serves is true for another reason.",
	},
	{
		Text:     "The report's method for capacity assignment with convex costs always finds the optimum.",
		Sections: []string{"linkset"},
	},
	{
		Text:     "CA_LM performs very well on large networks too.",
		Sections: []string{"gap-ca"},
		Remark:   "With ${gap-ca/size} links, one run lies ${gap-ca/lm} above the optimum on average.",
		Why:      "with ${gap-ca/size} links, one run lies ${gap-ca/lm} above the optimum on average.",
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
		Text:     "CA_LM is faster than an older method, which rounds off the corners of the cost curves. The times of both, and of the genetic algorithm, lie close to a straight line in the size of the network.",
		Sections: []string{"A.8", "B.1"},
		Why:      "some of the timings disagree. The older method's time depends on when it is stopped, which the paper does not say.",
	},
	{
		Text:     "The genetic algorithm beats running CA_LM again and again for the same time.",
		Sections: []string{"B.2"},
		Why: "at the stated mutation rate of 0.01 it is ${B.2/evidence 1}. The rate decides this. ${mutation/losses}. " +
			"The author's program may have mutated less than the text says.",
	},
	{
		Text:     "The genetic algorithm does better when it starts from CA_LM's results.",
		Sections: []string{"B.3", "B.4", "B.5"},
	},
	{
		Text:     "Applying CA_LM to every child improves the genetic algorithm.",
		Sections: []string{"C.1"},
		Kinds:    []report.Kind{report.Ranking},
	},
	{
		Text:     "The memetic algorithm beats the genetic one by the margin that Table C.1 prints.",
		Sections: []string{"C.1"},
		Kinds:    []report.Kind{report.Main},
		Why:      "${C.1/evidence 1}. The ratio of their costs depends on the mutation rate too. ${mutation/distance}.",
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
	threePieces := linkSets(gen.Options{Cost: "concave", Pieces: 3}, concaveLinkSetSolvers...)
	threePieces.Name = "linkset-pieces"
	return []*experiment{
		enumerated("concave-2-pieces", gen.Options{}, 5),
		enumerated("concave-3-pieces", gen.Options{Pieces: 3}, 4),
		enumerated("concave-4-pieces", gen.Options{Pieces: 4}, 4),
		enumerated("convex-2-pieces", convex, 5),
		linkSets(convex, "linkset"),
		linkSets(concave, concaveLinkSetSolvers...),
		threePieces,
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
			ID:    "linkset-pieces",
			Title: "Link set assignment with three pieces",
			Body:  report.Gaps{Experiment: "linkset-pieces", Solvers: concaveLinkSetSolvers, Control: "lm"},
			Note:  "This is Appendix A's procedure for more than two pieces. With ${size} links it lies ${linkset} above the optimum on average, and one run of CA_LM ${lm}.",
		},
		{
			ID:     "lemma",
			Title:  "Lemma 1 of Appendix A",
			Body:   examples.Lemma(),
			Causes: causes{report.Main: "Its proof adds up inequalities over all open links, and so needs them all to be caught at the same breakpoint."},
			Note: "The procedure tries all open links on each piece in turn, and settles a link on a piece that holds its capacity. " +
				"The lemma says that, once no more links settle, none is *caught* at a breakpoint: above it on one piece, and below it on the next. " +
				"From that the paper concludes that every link settles. Here ${settled} of the trials above settle a link, and ${caught}.\n\n" +
				"The proof shows something weaker: that the open links are not all caught at the *same* breakpoint. With two pieces there is only one, so that suffices. " +
				"The paper's Theorem 2, that no optimal capacity sits on a breakpoint, does not need the lemma. A concave cost is the least of its pieces' lines, " +
				"so an optimum is optimal for any line that touches its cost. On a breakpoint two lines with different slopes do, and with another link that carries traffic they cannot both give that capacity. " +
				"Our `linkset` leaves links that never settle on their last pieces.",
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
