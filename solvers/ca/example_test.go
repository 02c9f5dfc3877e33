package ca_test

import (
	"context"
	"fmt"
	"log"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	_ "example.com/brownfield/solvers/ca"
)

// A link with a flow of 40 may queue 275 × 0.02 = 5.5 packets, so it needs 40 + 40/5.5.
func Example() {
	in := &network.Instance{Problem: network.CA, MaxDelay: 0.02, PacketRate: 275, Links: []network.Link{
		{Flow: 40, Curve: network.Curve{Slopes: []float64{1, 0.2}, Breakpoints: []float64{52}}},
	}}
	exact, err := solvers.Parse(network.CA, "exact")
	if err != nil {
		log.Fatal(err)
	}
	sol, err := exact.Run(context.Background(), in, solvers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.2f\n", sol.Status, sol.Capacities)
	// Output: optimal [47.27]
}
