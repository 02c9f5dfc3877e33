package comparison

import (
	"fmt"
	"math"
	"slices"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/table"
	"example.com/brownfield/network"
)

// Published is a cost from elsewhere for one of the grid's instances.
type Published struct {
	Name     string
	Case     *tally.Case
	Cost     float64
	Rounding float64 // how far it may be from the true value
	Constant float64 // the part of it that every design pays
	Caveat   string  // how our model differs from the one that it may be for
	// Saved says where the design is that beats it, if there is one.
	Saved string
}

func (v Published) net() float64 { return tally.Net(v.Cost, v.Constant) }

func (v Published) slack() float64 { return v.Rounding + network.Tolerance*v.Cost }

// cheapest returns the least cost of any run, and the greatest bound.
func (v Published) cheapest() (cost, bound float64) {
	own := *v.Case
	own.Published = 0
	cost, bound, _ = own.Best()
	return cost, bound
}

// Beaten tells whether a run found a cheaper design.
func (v Published) Beaten() bool {
	cost, _ := v.cheapest()
	return cost < v.net()-v.slack()
}

func (v Published) belowBound() bool {
	_, bound := v.cheapest()
	return v.net()+v.slack() < bound
}

// Apply makes the value its instance's best known cost, if it is that.
func (v Published) Apply() {
	if cost, _ := v.cheapest(); cost > v.net()+v.slack() && !v.belowBound() {
		v.Case.Published = v.net()
	}
}

// referenceName stands for the search for the optimum, which may beat a value too.
const referenceName = "(search for the optimum)"

// publishedTable returns nil without values, and the news about those that are beaten or impossible.
func (p Page) publishedTable() (t *table.Table, news, warnings []string) {
	if len(p.Published) == 0 {
		return nil, nil, nil
	}
	t = &table.Table{Caption: "Each solver's cheapest design against the best known cost that was given. " +
		"The percentage leaves out the constant that every design pays."}
	t.Add("instance", "solver", "given", "cost", "above it (%)", "finding")
	for _, v := range p.Published {
		winner, least := "", math.Inf(1)
		for i, solver := range append(slices.Clone(p.Grid.Solvers), referenceName) {
			cost := v.Case.Reference.Cost
			if solver != referenceName {
				cost = leastCost(v.Case.Runs[i*p.Grid.Repeats : (i+1)*p.Grid.Repeats])
			}
			if cost < least {
				winner, least = solver, cost
			}
			v.addRow(t, solver, cost)
		}
		if v.Caveat != "" {
			warnings = append(warnings, fmt.Sprintf("%s is measured in our model, but its best known cost may be for SNDlib's. %s", v.Name, v.Caveat))
		}
		switch {
		case v.Beaten():
			news = append(news, fmt.Sprintf("%s beats the best known cost of %s%s, with a checked design of %s against %s: %s",
				winner, v.Name, v.scope(), table.Datum(least+v.Constant), table.Datum(v.Cost), v.Saved))
		case v.belowBound():
			warnings = append(warnings, fmt.Sprintf("the best known cost %s of %s is below a proven bound%s, "+
				"so only its own table uses it; it may be for another model",
				table.Datum(v.Cost), v.Name, v.scope()))
		}
	}
	return t, news, warnings
}

// scope qualifies a finding that may not hold in the value's own model.
func (v Published) scope() string {
	if v.Caveat == "" {
		return ""
	}
	return " in our model"
}

func leastCost(runs []tally.Run) float64 {
	cost := math.Inf(1)
	for _, r := range runs {
		cost = min(cost, r.Cost)
	}
	return cost
}

func (v Published) addRow(t *table.Table, solver string, cost float64) {
	finding, excess := "matches it", 0.0
	if math.Abs(cost-v.net()) > v.slack() {
		finding, excess = "", 100*(cost/v.net()-1)
	}
	switch {
	case math.IsInf(cost, 1):
		finding, cost, excess = "failed", math.NaN(), math.NaN()
	case excess < 0:
		finding = "beats it" + v.scope()
	}
	given, found := table.Datum(v.Cost), table.Datum(cost+v.Constant)
	t.Add(v.Name, solver, given, found, table.Fixed(excess, 3), finding)
	t.Record("instance", v.Name, "solver", solver, "best_known", given, "cost", found, "excess_percent", table.Datum(excess), "finding", finding)
}
