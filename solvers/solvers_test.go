package solvers_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	_ "example.com/brownfield/solvers/ca"
)

func TestParseExplainsABadSpec(t *testing.T) {
	for spec, want := range map[string]string{
		"sp": "there are: auto, exact", "lm:cases=2": `no parameter "cases"`, "lm:case=6": "want 1 to 5", "lm:case=1.5": "whole number",
		"lm:case": "want a number", "lm:draw=dice": `"coin"`, "lm:case=1,case=2": "twice", "smooth:width=NaN": "want a number",
	} {
		if _, err := solvers.Parse(network.CA, spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", spec, err, want)
		}
	}
}

func ExampleParse() {
	spec, err := solvers.Parse(network.CA, "lm:draw=interval")
	fmt.Println(spec, spec.Settings(), err)
	// Output: lm:draw=interval lm:case=1,draw=interval <nil>
}

func ExampleSpec_Run() {
	in, err := gen.New(network.CA, gen.Options{Nodes: 30, Seed: 1})
	if err != nil {
		log.Fatal(err)
	}
	exact, err := solvers.Parse(network.CA, "exact")
	if err != nil {
		log.Fatal(err)
	}
	sol, err := exact.Run(context.Background(), in, solvers.Options{})
	fmt.Println(sol.Status, len(sol.Capacities), err)
	// Output: optimal 435 <nil>
}

var oneLink = &network.Instance{
	Problem: network.CA, MaxDelay: 0.02, PacketRate: 100, Links: []network.Link{{Flow: 40, Curve: network.Curve{Slopes: []float64{2}}}},
}

func ExampleRegister() {
	solvers.Register(solvers.Definition{
		Name: "headroom", Problem: network.CA, Params: []solvers.Param{{Name: "factor", Default: "2"}},
		Solver: solvers.Func(func(_ context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
			return &network.Solution{Capacities: []float64{opt.Float("factor") * in.Links[0].Flow}}, nil
		}),
	})
	spec, err := solvers.Parse(network.CA, "headroom:factor=1.25")
	if err != nil {
		log.Fatal(err)
	}
	_, err = spec.Run(context.Background(), oneLink, solvers.Options{})
	fmt.Println(err)
	// Output: infeasible design: the mean delay 0.04 s exceeds max_delay 0.02 s
}

func ExampleExec() {
	spec, err := solvers.Exec(network.CA, "sixty", `echo '{"capacities": [60]}'`)
	if err != nil {
		log.Fatal(err)
	}
	sol, err := spec.Run(context.Background(), oneLink, solvers.Options{})
	fmt.Println(sol.Cost, err)
	// Output: 120 <nil>
}
