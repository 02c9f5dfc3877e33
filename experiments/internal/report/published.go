package report

import (
	"slices"
	"strconv"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/internal/published"
	"example.com/brownfield/internal/table"
)

// PublishedExperiment names the experiment that has one run on a problem.
func PublishedExperiment(v published.Value) string { return "published-" + v.Problem() }

// Published is the table of our costs and bounds beside the published costs.
//
// Its facts are count, and the mean and the worst excess.
type Published struct {
	Costs []published.Value // only data to compare with
	Kind  string            // the field that stands beside a network's name
}

// Experiments returns one for each problem. Those that were not run are left out of the table.
func (b Published) Experiments() (names []string) {
	for _, p := range b.Costs {
		names = append(names, PublishedExperiment(p))
	}
	return names
}

func (b Published) build(_ Section, runs Runs) Output {
	t := &table.Table{Caption: "One run of auto on each. The gap is the share of our cost that our bound leaves open, without what every design pays for installed capacity."}
	t.Add("network", b.Kind, "our cost", "our bound", "gap (%)", "published", "proven", "source", "excess (%)")
	var excesses []float64
	for _, p := range b.Costs {
		g := runs[PublishedExperiment(p)]
		if g == nil {
			continue
		}
		run, constant := g.Cases[0].Runs[0], g.Cases[0].Constant
		cost, bound := run.Cost+constant, run.Bound+constant
		excess := 100 * (cost/p.Cost - 1)
		excesses = append(excesses, excess)
		gap, above := table.Fixed(100*(1-run.Bound/run.Cost), 2), table.Fixed(excess, 2)
		proven := map[string]string{"true": "yes", "false": "no", "": "not stated"}[p.Fields["proven"]]
		t.Add(p.Network(), p.Fields[b.Kind], table.Fixed(cost, 2), table.Fixed(bound, 2), gap, table.Fixed(p.Cost, 2), proven, p.Fields["source"], above)
		t.Record(
			"size", strconv.Itoa(g.Size()),
			"network", p.Network(),
			b.Kind, p.Fields[b.Kind],
			"cost", table.Datum(cost),
			"lower_bound", table.Datum(bound),
			"gap_percent", gap,
			"published", table.Datum(p.Cost),
			"published_proven", p.Fields["proven"],
			"source", p.Fields["source"],
			"excess_percent", above,
		)
	}
	return Output{Table: t, Facts: map[string]string{
		"count": strconv.Itoa(len(excesses)),
		"mean":  table.Fixed(stats.Mean(excesses, 0).Value, 2) + "%",
		"worst": table.Fixed(slices.Max(excesses), 2) + "%",
	}}
}
