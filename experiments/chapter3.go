package experiments

import (
	"fmt"

	"example.com/brownfield/experiments/internal/report"
)

const (
	crandCause = "The author's random numbers: starts that repeat each other would lower cases 2 to 4 like this. See the next row, and the summary for what chapter 4 says."
	crandNote  = "**The rows \"with C's starts\"** are `lm:draw=crand`. Start k is then the same for every pattern: `srand(k)`, followed by the C standard's " +
		"sample `rand()` for each link in turn, with d1 for the upper half of its range. Neighbouring seeds give nearly equal numbers, so link 3 starts " +
		"at d0 in each of the first 50 starts. That would explain why the printed cases 2 to 4 stall on small networks, and case 5 jumps to 100.\n\n" +
		"**This is an inference.** It was the best of 28 variants tried on 3, 10 and 28 links, with 6, 15 and 21 links held out. " +
		"On the held-out sizes, ${held_out}. If it is right, the report understates its own algorithm. Our default stays the coin flip. ${crand_effect} " +
		"[Chapter 4](#the-c-librarys-starts-in-chapter-4) is a second test of it."
)

func chapter3(threeNodes report.ThreeNodes) []report.Section {
	sample := func(patterns int, ratiosOf string) report.Optimality {
		return report.Optimality{Grid: report.Grid{
			Experiment:      fmt.Sprint("ca-", patterns),
			Size:            "links",
			Columns:         caseColumns,
			PrintedPatterns: patterns,
			RatiosOf:        ratiosOf,
		}}
	}
	withCRand := func(o report.Optimality) report.Optimality {
		o.CRand = crandColumns
		o.HeldOut = []int{6, 15, 21}
		return o
	}
	largeSampleCauses := causes{
		report.Main:  crandCause,
		report.CRand: "The inferred starts need not be exactly the author's, and the generator of the networks is our reading too.",
	}
	return []report.Section{
		{
			ID:    "3.1",
			Title: "How often CA_LM is optimal, small sample",
			Body:  sample(100, ""),
		},
		{
			ID:     "3.2",
			Title:  "How often CA_LM is optimal, large sample",
			Body:   withCRand(sample(5000, "")),
			Causes: largeSampleCauses,
			Note:   crandNote,
			Conclusion: "**On small networks, restart CA_LM, with good random numbers.** With ${size} links, one run finds the optimum on ${first} of the patterns, " +
				"and case 5 on ${last}.",
		},
		{
			ID:    "3.3",
			Title: "CA_LM's mean ratio to the optimum, small sample",
			Body:  sample(100, "3.1"),
		},
		{
			ID:         "3.4",
			Title:      "CA_LM's mean ratio to the optimum, large sample",
			Body:       withCRand(sample(5000, "3.2")),
			Causes:     largeSampleCauses,
			Note:       "C's starts are explained under [Table 3.2](#table-32). ${crand_effect} On the held-out sizes, ${held_out}.",
			Conclusion: "**A miss by CA_LM costs little.** With ${size} links, one run lies ${first} above the optimum on average.",
		},
		{
			ID:    "3.5",
			Title: "CA_LM's time",
			Body: report.Timing{
				Experiment:      "ca-time",
				Size:            "links",
				Solvers:         []string{"CA_LM"},
				AverageFigure:   "3.4",
				MaximumFigure:   "3.4",
				VarianceFigure:  "3.5",
				PrintedAverageR: "0.9999971",
				PrintedMaximumR: "0.9993178",
			},
		},
		{
			ID:    "jumps",
			Title: "The 3-node example",
			Body:  threeNodes,
		},
	}
}
