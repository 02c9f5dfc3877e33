// Package examples works out what REPORT.md shows without the runner: the
// report's worked examples, its drawings, and two of its theorems.
package examples

import (
	"context"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

func twoPrices(d0, d1, existing float64) network.Curve {
	return network.Curve{Slopes: []float64{d0, d1}, Breakpoints: []float64{existing}}
}

func node(name string, x, y float64) network.Node {
	return network.Node{Name: name, Position: &network.Point{X: x, Y: y}}
}

// solve runs a solver on a worked example, always with the seed 1.
func solve(in *network.Instance, spec string) (*network.Solution, error) {
	solver, err := solvers.Parse(in.Problem, spec)
	if err != nil {
		return nil, err
	}
	return solver.Run(context.Background(), in, solvers.Options{Seed: 1})
}
