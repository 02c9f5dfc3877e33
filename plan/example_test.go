package plan_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"example.com/brownfield/network/formats"
	"example.com/brownfield/plan"
)

// Traffic doubles each year, to 100, 200 and 400. Four small modules would come
// one by one, but one large module in the first year costs less.
func ExampleSolve() {
	const file = `{"format": "brownfield/2", "problem": "vpr", "nodes": ["A", "B"],
		"links": [{"from": "A", "to": "B", "modules": [{"capacity": 100, "cost": 10}, {"capacity": 400, "cost": 25}]}],
		"demands": [{"from": "A", "to": "B", "bandwidth": 50}]}`
	input, err := formats.Read("pair.json", strings.NewReader(file), formats.Options{Growth: "100%"})
	if err != nil {
		log.Fatal(err)
	}
	p, err := plan.Solve(context.Background(), input, plan.Options{Solver: "exact", Years: 3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%g (%s), against %g a year at a time\n", p.Cost, p.Status, p.Baseline)
	for year, planned := range p.Years {
		for _, bought := range planned.Purchases {
			fmt.Printf("year %d: %g × %g for %g\n", year+1, bought.Quantity, bought.Size, bought.Cost)
		}
	}
	// Output:
	// 25 (optimal), against 40 a year at a time
	// year 1: 1 × 400 for 25
}
