package experiments

import (
	"fmt"

	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/network"
)

const (
	// timedGenerations is a twentieth of the paper's. Every generation takes the same work.
	timedGenerations = 50
	// longRun is the genetic algorithm of Table C.1.
	longRun = "ga0:generations=2500"
)

// mutationRates are the papers' and two lower ones.
var mutationRates = []string{"0.01", "0.003", "0.001"}

var gapSolvers = []string{"restarts", "lm", "lm:case=5", "ga0", "ga1", "ga2", "ma", "anneal", "tabu"}

// firstPopulationSteps let annealing finish a hundred first strings at the sizes of that experiment.
const firstPopulationSteps = 100_000_000

// firstPopulations are Appendix B's start, the two that it proposes, and annealing with no evolution after it.
func firstPopulations() (entries []entry) {
	for _, spec := range []string{"ga1:start=lm", "ga1:start=anneal", "ga1:start=tabu", "anneal"} {
		entries = append(entries, entry{Label: spec, Spec: with(spec, fmt.Sprint("steps=", firstPopulationSteps))})
	}
	return entries
}

func geneticExperiments() []*experiment {
	byRate := named("restarts")
	for _, rate := range mutationRates {
		byRate = append(byRate,
			entry{Label: "ga0 " + rate, Spec: "ga0:mutation=" + rate, Stream: "ga0"},
			entry{Label: "GA " + rate, Spec: longRun + ",mutation=" + rate, Stream: "GA"},
			entry{Label: "ma " + rate, Spec: "ma:mutation=" + rate, Stream: "ma"},
		)
	}
	return []*experiment{
		{
			Name:     "ga-plain-time",
			Problem:  network.CA,
			Nodes:    steps(10, 100, 10),
			Patterns: 10,
			Solvers: []entry{
				{Label: "ga0", Spec: fmt.Sprint("ga0:fitness=plain,generations=", timedGenerations)},
				{Label: "ga0, fast", Spec: fmt.Sprint("ga0:generations=", timedGenerations), Stream: "ga0"},
			},
			Timed: true,
		},
		proven("exact", experiment{
			Name:     "metaheuristics",
			Problem:  network.CA,
			Nodes:    steps(10, 100, 10),
			Patterns: 100,
			Quick:    50,
			Solvers:  append(named(gapSolvers...), entry{Label: "GA", Spec: longRun}),
		}),
		proven("exact", experiment{
			Name:     "mutation",
			Stream:   "metaheuristics",
			Problem:  network.CA,
			Nodes:    []int{20, 30, 60, 100},
			Patterns: 20,
			Quick:    10,
			Solvers:  byRate,
		}),
		proven("exact", experiment{
			Name:     "first-population",
			Problem:  network.CA,
			Nodes:    []int{20, 40, 60},
			Patterns: 20,
			Solvers:  firstPopulations(),
		}),
	}
}

const (
	unreadable    = "The scan of this table is unreadable, so the claims of the paper's text are tested."
	mutationCause = "The stated mutation rate of 0.01 flips some 50 bits of every child on the largest network, more than selection removes. " +
		"The author's program may have mutated less: see the section on the mutation rate."
)

func geneticSections() []report.Section {
	duel := func(first, second string, claims ...report.DuelClaim) report.Duel {
		return report.Duel{
			Experiment:      "metaheuristics",
			First:           first,
			Second:          second,
			PrintedPatterns: 100,
			Claims:          claims,
		}
	}
	return []report.Section{
		{
			ID:    "B.1",
			Title: "The genetic algorithm's time",
			Body: report.Timing{
				Experiment:      "ga-plain-time",
				Size:            "links",
				Solvers:         []string{"ga0"},
				Beside:          []string{"ga0, fast"},
				AverageFigure:   "B.1",
				OurFigure:       true,
				PrintedAverageR: "very close to 1",
			},
			Note: unreadable + fmt.Sprintf(" The verdict is on `ga0:fitness=plain`, which evaluates every link of every child as the paper does, "+
				"timed over %d generations of its 1000. Crossover and mutation still work on whole words of bits. "+
				"Our default evaluation, which touches only the bits that change, is shown beside it. The averages give:\n${trends}", timedGenerations),
		},
		{
			ID:     "B.2",
			Title:  "ga0 against restarts of CA_LM",
			Body:   duel("ga0", "restarts", report.NeverWorse, report.AlwaysBetterWhenLarge),
			Causes: causes{report.Ranking: mutationCause},
			Note: unreadable + " Equal time is taken as equal work: both make the same number of passes over the links, " +
				"counted as a literal implementation would make them.",
		},
		{
			ID:    "B.3",
			Title: "ga0 against ga1",
			Body:  duel("ga0", "ga1", report.SameWhenSmall, report.AlwaysWorseWhenLarge),
			Note:  unreadable,
		},
		{
			ID:    "B.4",
			Title: "ga0 against ga2",
			Body:  duel("ga0", "ga2", report.SameWhenSmall, report.AlwaysWorseWhenLarge),
			Note:  unreadable,
		},
		{
			ID:    "B.5",
			Title: "ga1 against ga2",
			Body:  duel("ga1", "ga2", report.BetterOnAverage),
			Note:  unreadable,
		},
		{
			ID:    "C.1",
			Title: "The memetic algorithm against the genetic one",
			Body:  duel("ma", "GA", report.NeverWorse, report.AlwaysBetterWhenLarge),
			Causes: causes{report.Main: "The discrepancy of B.2, seen again: the printed ratios imply a genetic algorithm much closer to the optimum than the one described. " +
				"No rate that we tried gives the whole table."},
			Note: "GA is ga0 with 2500 generations, and ma has 1000, as in the paper. A GA as close to the optimum as the printed ratios imply " +
				"would do far better in Table B.2, so the two papers agree with each other.",
		},
		{
			ID:    "mutation",
			Title: "Tables B.2 and C.1, by mutation rate",
			Body:  report.MutationRates{Experiment: "mutation", Rates: mutationRates},
			Note:  "Both papers state a rate of 0.01. ${losses}. The mean ratio of ma to GA moves too. ${distance}.",
			Conclusion: "**If you use the genetic algorithm on large networks, mutate less than its papers say.** " +
				"${losses}.",
		},
		{
			ID:    "ties",
			Title: "Tables B.2 and C.1, by what counts as a tie",
			Body:  report.Ties{Experiment: "metaheuristics", Tolerances: []float64{network.Tolerance, 1e-6, 1e-5, 1e-4}},
			Note:  "The papers do not say when two costs are the same. Table C.1 prints its ratios to 1e-5. ${losses}.",
		},
		{
			ID:    "first-population",
			Title: "A first population from annealing or tabu search",
			Body:  report.Gaps{Experiment: "first-population", Solvers: labels(firstPopulations()), Control: "ga1:start=lm", Tested: true},
			Note: fmt.Sprintf("Appendix B ends by proposing this. Each run has %d million steps, of which the first population takes what it needs, "+
				"and otherwise the paper's settings. `anneal` spends them all on one run, with no evolution. ${ranking}", firstPopulationSteps/million),
			Conclusion: "**On Appendix B's proposal of a better first population:** with ${size} links and equal work, ga1 ends ${ga1:start=lm} above the optimum from CA_LM's results, " +
				"${ga1:start=anneal} from annealing and ${ga1:start=tabu} from tabu search. Annealing alone ends ${anneal} above it.",
		},
		{
			ID:    "gap-ca",
			Title: "True gaps in capacity assignment",
			Body: report.Gaps{
				Experiment: "metaheuristics", Solvers: gapSolvers, Control: "restarts",
				VeryGood: "lm", Claim: "CA_LM performs very well, and so suits large networks (§5.1, item 3)",
			},
			Note: "The papers had no optimum at these sizes. Every solver has its default settings, and so not the same work. " +
				"The paper's restarts use only random starts: with ${size} links they lie ${restarts} above the optimum, and method A alone (`lm`) ${lm}.",
			Conclusion: "**Capacity assignment needs no heuristic.** `exact` proved the optimum of ${proven} patterns, with up to ${size} links. At that size, " +
				"one run of CA_LM lies ${lm} above it, and case 5 ${lm:case=5}. From random starts alone, restarts lie ${restarts} above it, ga0 ${ga0} and ma ${ma}.",
		},
	}
}
