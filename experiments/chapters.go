package experiments

import (
	"fmt"
	"slices"

	"example.com/brownfield/experiments/internal/examples"
	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/report/paper"
	"example.com/brownfield/gen"
	"example.com/brownfield/network"
)

func chapters() part {
	return part{
		Part: paper.Part{
			Name:      "chapters",
			Title:     "Chapters 3 and 4",
			Command:   "brownfield tables",
			PageTitle: "How chapters 3 and 4 depend on our readings",
			Intro:     "The report leaves its generators and its random numbers open. This page shows what other choices give.",
			InPaper:   true,
			Findings:  chapterFindings,
		},
		experiments: declared(chapterExperiments),
		sections:    chapterSections,
	}
}

const exponents = "time grows as the size to the power ${3.5/slope} for CA_LM, and for VPR_SP ${4.5/slope} with convex and ${4.6/slope} with concave costs."

var chapterFindings = []paper.Finding{
	{
		Text:     "CA_LM finds the optimum of small networks as often as the report says, and is as close to it otherwise.",
		Sections: []string{"3.1", "3.2", "3.3", "3.4"},
		Why: "in Table 3.2, ${3.2/evidence 1}. If the random starts come from the C library's generator, which repeats itself, ${3.2/evidence 2}. " +
			"The report may thus understate its own algorithm, but that is a guess. ${crand/finding}",
	},
	{
		Text:     "With concave costs, VPR_SP finds the optimum of small networks as often as the report says, and is as close to it otherwise.",
		Sections: []string{"4.2", "4.4"},
	},
	{
		Text:     "With convex costs, VPR_SP finds the optimum of small networks as often as the report says.",
		Sections: []string{"4.1"},
		Why: "with ${4.1/size} VPs even the best of 101 starts does so on ${4.1/last} of the patterns, and in Table 4.1, ${4.1/evidence 1}. " +
			"The report may have taken for the optimum the best that VPR_SP can reach from any start: against that, ${4.1/evidence 2}.",
	},
	{
		Text:     "With convex costs, VPR_SP's designs are on average as close to the optimum as the report says.",
		Sections: []string{"4.3"},
		Why:      "in Table 4.3, ${4.3/evidence 1}. Against a weaker reference, the best that VPR_SP can reach from any start, ${4.3/evidence 2}.",
	},
	{
		Text:     "Over the sizes tried, the running time of both heuristics lies close to a straight line, by the report's own test, and on large networks it varies little.",
		Remark:   "That need not mean in proportion: " + exponents,
		Why:      "not all of the timings pass that test, and " + exponents,
		Sections: []string{"3.5", "4.5", "4.6"},
	},
	{
		Text:     "The two worked examples, on networks of 3 and 4 nodes, come out as printed.",
		Sections: []string{"jumps", "4.7", "4.8", "ring"},
	},
}

// startsCap is how many of VPR_SP's starts the weaker reference of Tables 4.1 and 4.3 tries.
const startsCap = 1 << 15

// fiveCases returns a heuristic's five cases, and the same with the C library's starts.
func fiveCases(solver string) []entry {
	return append(cases("case", solver+":", 5), cases("crand", solver+":draw=crand,", 5)...)
}

var (
	caseColumns  = labels(cases("case", "", 5))
	crandColumns = labels(cases("crand", "", 5))
)

func chapterExperiments() []*experiment {
	capacity := func(patterns int, solvers []entry) *experiment {
		return proven("exact", experiment{
			Name:     fmt.Sprint("ca-", patterns),
			Problem:  network.CA,
			Nodes:    steps(3, 8, 1),
			Patterns: patterns,
			Solvers:  solvers,
		})
	}
	capacityTime := &experiment{
		Name:     "ca-time",
		Problem:  network.CA,
		Nodes:    steps(10, 150, 10),
		Patterns: 5000,
		Solvers:  []entry{{Label: "CA_LM", Spec: "lm"}},
		Timed:    true,
	}
	routing := func(cost gen.Options, more ...entry) *experiment {
		return proven("exact", experiment{
			Name:      "vpr-" + cost.Cost,
			Problem:   network.VPR,
			Generator: cost,
			Nodes:     steps(3, 9, 1),
			Patterns:  100,
			Solvers:   append(fiveCases("sp"), more...),
		})
	}
	routingTime := func(cost gen.Options) *experiment {
		return &experiment{
			Name:      "vpr-" + cost.Cost + "-time",
			Problem:   network.VPR,
			Generator: cost,
			Nodes:     steps(10, 100, 10),
			Patterns:  100,
			Solvers:   []entry{{Label: "VPR_SP", Spec: "sp"}},
			Timed:     true,
		}
	}
	_, varied := readingGroups()
	return append([]*experiment{
		capacity(100, cases("case", "lm:", 5)),
		capacity(5000, fiveCases("lm")),
		capacityTime,
		routing(convex, entry{Label: "starts", Spec: fmt.Sprint("starts:cap=", startsCap)}),
		routing(concave),
		routingTime(convex),
		routingTime(concave),
	}, varied...)
}

func chapterSections() ([]report.Section, error) {
	threeNodes, err := examples.ThreeNodes()
	if err != nil {
		return nil, err
	}
	ring, err := examples.Ring()
	if err != nil {
		return nil, err
	}
	groups, _ := readingGroups()
	return slices.Concat(chapter3(threeNodes), chapter4(), ringSections(ring), []report.Section{
		{
			ID:    "figures",
			Title: "Cost curves and the 5-node network",
			Body:  examples.Illustrations(),
			Note: fmt.Sprintf("The scan has lost the report's drawings. The curves have example prices, and their cubics a width of %g so that they can be seen. "+
				"The network is the one that the routes of §4.4.1 imply.", examples.ShownWidth),
		},
		{
			ID:    "readings",
			Aside: true,
			Title: "Readings of the report",
			Body:  report.Readings{Columns: caseColumns, Groups: groups},
			Note:  readingsNote,
		},
		{
			ID:    "crand",
			Aside: true,
			Title: "The C library's starts in chapter 4",
			Body:  report.CRandFit{Subject: "Chapter 4", Tables: chapter4()},
			Note: "If the author drew [those starts](#table-32) in chapter 3, chapter 4 may have them too: `sp:draw=crand`. ${finding} " +
				"The measures come from the same few patterns, so they are not independent tests. The CSV files of the tables have every value.",
		},
	}), nil
}
