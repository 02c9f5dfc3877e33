package vpr_test

import (
	"context"
	"fmt"
	"log"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	_ "example.com/brownfield/solvers/vpr"
)

// Of two parallel links with free existing capacity, each demand takes the one that it fits.
func Example() {
	link := func(existing float64) network.Link {
		return network.Link{From: 0, To: 1, Curve: network.Curve{Slopes: []float64{0, 1}, Breakpoints: []float64{existing}}}
	}
	in := &network.Instance{
		Problem: network.VPR, Nodes: []network.Node{{Name: "A"}, {Name: "B"}}, Links: []network.Link{link(4), link(7)},
		Demands: []network.Demand{{From: 0, To: 1, Bandwidth: 8}, {From: 0, To: 1, Bandwidth: 4}},
	}
	auto, err := solvers.Parse(network.VPR, "auto")
	if err != nil {
		log.Fatal(err)
	}
	sol, err := auto.Run(context.Background(), in, solvers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(sol.Status, sol.Cost, sol.Routes)
	// Output: optimal 1 [[1] [0]]
}
