package experiments

import (
	"fmt"

	"example.com/brownfield/experiments/internal/report"
)

const (
	weakerCause = "The report's optimum was probably the best that VPR_SP reaches from any start: literal VPR_CE cannot finish at these sizes. See the next row."
)

var bestStartNote = fmt.Sprintf("The *best start* is the best result of VPR_SP in these runs and from every way to start each link at d0 or d1, "+
	"or from %d random ways where there are more. VPR_SP can only return shortest paths at the slopes, and a convex optimum need not be such a routing. "+
	"${best_start_effect} That the report's \"global optimum\" was a reference of this kind is an inference: the report does not say so.", startsCap)

func chapter4() []report.Section {
	sample := func(shape, ratiosOf string) report.Optimality {
		return report.Optimality{
			Grid: report.Grid{
				Experiment:      "vpr-" + shape,
				Size:            "VPs",
				Columns:         caseColumns,
				PrintedPatterns: 100,
				RatiosOf:        ratiosOf,
			},
			CRand: crandColumns,
		}
	}
	withBestStart := func(o report.Optimality) report.Optimality {
		o.BestStart = "starts"
		return o
	}
	return []report.Section{
		{
			ID:     "4.1",
			Title:  "How often VPR_SP is optimal, convex",
			Body:   withBestStart(sample("convex", "")),
			Causes: causes{report.Main: weakerCause},
			Note:   bestStartNote,
			Conclusion: "**Do not take VPR_SP's result for the optimum when costs are convex.** With ${size} VPs, even case 5 finds it on ${last} " +
				"of the patterns.",
		},
		{
			ID:         "4.2",
			Title:      "How often VPR_SP is optimal, concave",
			Body:       sample("concave", ""),
			Conclusion: "**Restart VPR_SP when costs are concave.** With ${size} VPs, one run finds the optimum on ${first} of the patterns, and case 5 on ${last}.",
		},
		{
			ID:     "4.3",
			Title:  "VPR_SP's mean ratio to the optimum, convex",
			Body:   withBestStart(sample("convex", "4.1")),
			Causes: causes{report.Main: weakerCause},
			Note:   "The best start is explained under [Table 4.1](#table-41).",
		},
		{
			ID:    "4.4",
			Title: "VPR_SP's mean ratio to the optimum, concave",
			Body:  sample("concave", "4.2"),
		},
		{
			ID:    "4.5",
			Title: "VPR_SP's time, convex",
			Body: report.Timing{
				Experiment:      "vpr-convex-time",
				Size:            "VPs",
				Solvers:         []string{"VPR_SP"},
				AverageFigure:   "4.8",
				MaximumFigure:   "4.8",
				VarianceFigure:  "4.9",
				PrintedAverageR: "0.9911706",
				PrintedMaximumR: "0.9884848",
			},
		},
		{
			ID:    "4.6",
			Title: "VPR_SP's time, concave",
			Body: report.Timing{
				Experiment:      "vpr-concave-time",
				Size:            "VPs",
				Solvers:         []string{"VPR_SP"},
				AverageFigure:   "4.10",
				MaximumFigure:   "4.10",
				VarianceFigure:  "4.11",
				PrintedAverageR: "0.9911623",
				PrintedMaximumR: "0.9886147",
			},
			Conclusion: "**Do not extend VPR_SP's \"linear\" time far beyond 100 nodes.** With concave costs its correlation with size is ${r} up to there, " +
				"but it grows as the number of VPs to the power ${slope}.",
		},
	}
}

func ringSections(ring *report.Ring) []report.Section {
	return []report.Section{
		{
			ID:    "4.7",
			Title: "Routing patterns of the 4-node example",
			Body:  report.RingRoutes{Ring: ring},
			Note:  "In this example the report uses \"pattern\" for a routing.",
		},
		{
			ID:    "4.8",
			Title: "Link capacities of those patterns",
			Body:  report.RingLoads{Ring: ring},
		},
		{
			ID:     "ring",
			Title:  "Optimal patterns of the 4-node example",
			Body:   report.RingOptima{Ring: ring},
			Causes: causes{report.Ranking: "Ties between equally short paths, which the report does not say how to break."},
			Note: "The optimal patterns come from pricing every routing. The report says that it obtained them with VPR_SP, but not in which case, " +
				"so that claim is judged on case 5.",
		},
	}
}
