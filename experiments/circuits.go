package experiments

import (
	"sync"

	"example.com/brownfield/experiments/internal/examples"
	"example.com/brownfield/experiments/internal/report"
	"example.com/brownfield/experiments/internal/report/paper"
)

// circuits works out the triangle of Figure 2.5, for which the report prints no numbers.
func circuits() part {
	return part{
		Part: paper.Part{
			Name:    "circuits",
			Title:   "Beyond the report: circuit dimensioning",
			Command: "brownfield tables --part circuits",
		},
		experiments: declared(func() []*experiment { return nil }),
		sections:    circuitSections,
	}
}

// circuitSections solves the example once, though a command asks for the sections to plan and again to write.
var circuitSections = sync.OnceValues(func() ([]report.Section, error) {
	existing, smoothing, err := examples.Circuits()
	return []report.Section{
		{
			ID:    "cd-existing",
			Title: "How existing circuits change the triangle",
			Body:  existing,
			Note: "**This is an extension, not a replication.** The report starts from Shinohara's problem of how many circuits each link " +
				"of a telephone network needs (§2.5.1), but gives no numbers and no model of overflow. We use Erlang's B formula and " +
				"Wilkinson's equivalent random method, and the optima are proven under that model; [the manual](docs/circuits.md) gives its error. " +
				examples.CircuitTerms + "\n\n" +
				"Without existing circuits, the best design has ${direct} on AB and ${final} on each final link. With them, AB gets from ${fewest} to ${most}: " +
				"spare circuits on the final links draw calls away from it, and spare ones of its own draw calls to it.",
			Conclusion: "**In circuit dimensioning, count the existing circuits.** On our triangle, a design that ignores them costs up to ${worst} more.",
		},
		{
			ID:    "cd-smoothing",
			Title: "What smoothing loses on the triangle",
			Body:  smoothing,
			Note: "`smooth` follows the outline in §2.5.1: it replaces the bend at b existing circuits by a cubic from b/(1+width) to b(1+width), " +
				"solves for fractional circuits with multipliers, and rounds. The narrowest cubic hardly changes the cost, so its mean excess of ${mean 0.001} " +
				"is what solving in fractions and rounding loses. The default width, 0.1, gives ${mean 0.1}, and the widest ${mean 1}.",
			Conclusion: "**Smoothing and rounding miss the triangle's optimum** by ${mean 0.1} on average, and by at most ${worst 0.1}.",
		},
	}, err
})
