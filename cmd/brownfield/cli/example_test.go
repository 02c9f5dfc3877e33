package cli_test

import (
	"context"

	"example.com/brownfield/cmd/brownfield/cli"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// A program of your own has every command, and takes --solver even.
func ExampleMain() {
	even := func(_ context.Context, in *network.Instance, _ solvers.Options) (*network.Solution, error) {
		sol, total := &network.Solution{}, 0.0
		for _, l := range in.Links {
			total += l.Flow
		}
		for _, l := range in.Links {
			sol.Capacities = append(sol.Capacities, l.Flow+total/(in.PacketRate*in.MaxDelay))
		}
		return sol, nil
	}
	solvers.Register(solvers.Definition{Name: "even", Problem: network.CA, Summary: "the same spare capacity everywhere", Solver: solvers.Func(even)})
	cli.Main()
}
