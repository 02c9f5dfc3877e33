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
			Name:     "chapters",
			Title:    "Chapters 3 and 4",
			Command:  "brownfield tables",
			Findings: chapterFindings,
		},
		experiments: declared(chapterExperiments),
		sections:    chapterSections,
	}
}

var chapterFindings = []paper.Finding{
	{
		Text:     "CA_LM finds the optimum of small networks as often as the report says, and is as close to it otherwise.",
		Sections: []string{"3.1", "3.2", "3.3", "3.4"},
		Why: "with a few random starts, ours is about a point better than printed. The author's random numbers seem to have repeated themselves, " +
			"so the report understates its own algorithm.",
	},
	{
		Text:     "With concave costs, VPR_SP finds the optimum of small networks as often as the report says, and is as close to it otherwise.",
		Sections: []string{"4.2", "4.4"},
	},
	{
		Text:     "With convex costs, VPR_SP finds the optimum of small networks as often as the report says.",
		Sections: []string{"4.1"},
		Why: "it does so far less often. The printed numbers fit a weaker reference, the best that VPR_SP can reach from any start, " +
			"which the report probably took for the optimum.",
	},
	{
		Text:     "With convex costs, VPR_SP's designs are on average as close to the optimum as the report says.",
		Sections: []string{"4.3"},
		Why:      "they are further off on the larger networks, probably because the report measured against something weaker than the optimum.",
	},
	{
		Text:     "The running time of both heuristics grows about in proportion to the size of the network, and varies little.",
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
			Title: "Readings of the report",
			Body:  report.Readings{Columns: caseColumns, Groups: groups},
			Note:  readingsNote,
		},
	}), nil
}
