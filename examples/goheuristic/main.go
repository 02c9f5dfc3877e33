// Goheuristic is brownfield with one more solver, in a module of its own.
package main

import (
	"context"
	"math"

	"example.com/brownfield/cmd/brownfield/cli"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// squareRoot shares out spare capacity by the square-root rule, at each link's price for new capacity.
func squareRoot(_ context.Context, in *network.Instance, _ solvers.Options) (*network.Solution, error) {
	level := 0.0
	for _, l := range in.Links {
		level += math.Sqrt(l.Flow*l.Slopes[len(l.Slopes)-1]) / (in.PacketRate * in.MaxDelay)
	}
	sol := &network.Solution{}
	for _, l := range in.Links {
		sol.Capacities = append(sol.Capacities, l.Flow+level*math.Sqrt(l.Flow/l.Slopes[len(l.Slopes)-1]))
	}
	return sol, nil
}

func main() {
	solvers.Register(solvers.Definition{Name: "sqrt", Problem: network.CA, Summary: "square-root rule", Solver: solvers.Func(squareRoot)})
	cli.Main()
}
