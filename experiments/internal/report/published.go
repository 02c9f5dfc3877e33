package report

import (
	"slices"
	"strconv"

	"example.com/brownfield/experiments/internal/stats"
	"example.com/brownfield/internal/table"
)

// PublishedCost is the cost that others give for an SNDlib network under a model with split routing.
type PublishedCost struct {
	Network, Model string
	Cost           float64
	Proven         bool
	Source         string
}

// PublishedCosts are only data to compare with.
var PublishedCosts = []PublishedCost{
	{"dfn-gwin", "U-U-M-N-C-A-N-N", 38752, true, "MIPLIB 2010"},
	{"cost266", "U-U-E-N-C-A-N-N", 25148940.56, true, "MIPLIB 2017"},
	{"germany50", "U-U-M-N-C-A-N-N", 628490, true, "MIPLIB 2017"},
	{"germany50", "D-B-M-N-C-A-N-N", 473840, true, "MIPLIB 2010"},
	{"ta1", "U-U-M-N-C-A-N-N", 7518328.2, true, "MIPLIB 2017"},
	{"ta2", "U-U-E-N-C-A-N-N", 37871728.59, true, "MIPLIB 2017"},
	{"nobel-eu", "D-B-E-N-C-A-N-N", 608910, false, "MIPLIB 2010"},
	{"janos-us", "D-D-M-N-C-A-N-N", 1493300, false, "MIPLIB 2010"},
}

// Experiment names the experiment that has one run on this problem.
func (p PublishedCost) Experiment() string { return "published-" + p.Network + "-" + p.Model }

// Published is the table of our costs and bounds beside the published costs.
//
// Its facts are count, and the mean and the worst excess.
type Published struct{}

// Experiments returns one for each problem. Those that were not run are left out of the table.
func (Published) Experiments() (names []string) {
	for _, p := range PublishedCosts {
		names = append(names, p.Experiment())
	}
	return names
}

func (Published) build(_ Section, runs Runs) Output {
	t := &table.Table{Caption: "One run of auto on each, on all cores. The gap is the share of our cost that our bound leaves open, without what every design pays for installed capacity."}
	t.Add("network", "model", "our cost", "our bound", "gap (%)", "published", "proven", "source", "excess (%)", "time (s)")
	var excesses []float64
	for _, p := range PublishedCosts {
		g := runs[p.Experiment()]
		if g == nil {
			continue
		}
		run := g.Cases[0].Runs[0]
		constant := p.Cost - g.Cases[0].Published // the grid leaves out what every design pays
		cost, bound := run.Cost+constant, run.Bound+constant
		excess := 100 * (cost/p.Cost - 1)
		excesses = append(excesses, excess)
		gap, above := table.Fixed(100*(1-run.Bound/run.Cost), 2), table.Fixed(excess, 2)
		proven := map[bool]string{true: "yes", false: "no"}[p.Proven]
		t.Add(p.Network, p.Model, table.Fixed(cost, 2), table.Fixed(bound, 2), gap, table.Fixed(p.Cost, 2), proven, p.Source, above, table.Fixed(run.Seconds, 1))
		t.Record(
			"size", strconv.Itoa(g.Size()),
			"network", p.Network,
			"model", p.Model,
			"cost", table.Datum(cost),
			"lower_bound", table.Datum(bound),
			"gap_percent", gap,
			"published", table.Datum(p.Cost),
			"published_proven", strconv.FormatBool(p.Proven),
			"source", p.Source,
			"excess_percent", above,
			"seconds", table.Datum(run.Seconds),
		)
	}
	return Output{Table: t, Facts: map[string]string{
		"count": strconv.Itoa(len(excesses)),
		"mean":  table.Fixed(stats.Mean(excesses, 0).Value, 2) + "%",
		"worst": table.Fixed(slices.Max(excesses), 2) + "%",
	}}
}
