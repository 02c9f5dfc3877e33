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
			Name:      "circuits",
			PageTitle: "Circuit dimensioning",
			Intro: "**This is an extension, not a replication.** The report starts from Shinohara's problem of how many circuits each link " +
				"of a telephone network needs (§2.5.1), but gives no numbers and no model of overflow. We use Erlang's B formula and " +
				"Wilkinson's equivalent random method, and the optima are proven under that model. The manual's page on circuits gives its error.",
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
			Note: examples.CircuitTerms + "\n\n" +
				"A design (a, b) has a circuits on AB and b on each final link. Without existing circuits, the optimum is ${greenfield}. " +
				"With them, AB gets from ${fewest} to ${most}: spare circuits on the final links draw calls away from it, and spare ones of its own draw calls to it.",
			Conclusion: "**In circuit dimensioning, count the existing circuits.** " +
				"On our triangle of telephone links, a design that ignores them costs up to ${worst} more than the optimum. Each figure is for one of the designs that tie without them.",
		},
		{
			ID:    "cd-smoothing",
			Title: "What smoothing loses on the triangle",
			Body:  smoothing,
			Note: "`smooth` follows the outline in §2.5.1: it replaces the bend at b existing circuits by a cubic from b/(1+width) to b(1+width), " +
				"solves for fractional circuits with multipliers, and rounds. The narrowest cubic hardly changes the cost, so its mean excess of ${mean 0.001} " +
				"is what solving in fractions and rounding loses. The default width, 0.1, gives ${mean 0.1}, and the widest ${mean 1}.",
			Conclusion: "**The method of §2.5.1, which smooths the costs and rounds to whole circuits, misses the triangle's optimum** by ${mean 0.1} on average, and by at most ${worst 0.1}.",
		},
	}, err
})

// moves takes up the first topic of §5.2: routing when paths are already in service.
func moves() part {
	section := report.Section{
		ID:    "moves",
		Title: "Cost against moved paths",
		Body:  report.Later(examples.Moves),
		Note: "When moves are free, ${convex free} of the paths move with convex costs, and ${concave free} with concave ones. " +
			"Moving none makes capacity ${convex frozen} and ${concave frozen} dearer.",
		Conclusion: "**If paths are in service, put a price on moving them.** With convex costs and new traffic, moving none makes capacity ${convex frozen} dearer than moving freely. " +
			"At a price of ${price} of a path's mean cost, ${convex moved} of the paths move in place of ${convex free}, and ${convex kept} of that saving is kept. " +
			"With concave costs the saving is ${concave frozen}: ${concave moved} move in place of ${concave free}, and ${concave kept} of it is kept.",
	}
	return part{
		Part: paper.Part{
			Name:      "moves",
			Command:   "brownfield tables --part moves",
			PageTitle: "The price of moving a path",
			Intro: "This is an extension: the report ends by asking how today's routes should bear on the new ones (§5.2, item 1). " +
				"Each pattern is a network from the generator of chapter 4. Today's routes are the optimum for one draw of its traffic. " +
				"The traffic is then drawn afresh, on the same links with the same prices and existing capacity, and each path that leaves its route pays one price. " +
				"That price is given as a share of a path's mean cost: the cost of today's design over the number of paths.",
		},
		experiments: declared(func() []*experiment { return nil }),
		sections:    func() ([]report.Section, error) { return []report.Section{section}, nil },
	}
}
