package network_test

import (
	"fmt"

	"example.com/brownfield/network"
)

func twoNodes() *network.Instance {
	return &network.Instance{
		Problem: network.VPR,
		Nodes:   []network.Node{{Name: "A"}, {Name: "B"}},
		Links:   []network.Link{{From: 0, To: 1, Curve: network.Curve{Slopes: []float64{0.5, 1}, Breakpoints: []float64{4}}}},
		Demands: []network.Demand{{From: 0, To: 1, Bandwidth: 6}},
	}
}

func ExampleCheck() {
	fmt.Println(network.Check(twoNodes(), &network.Solution{Routes: [][]int{{0}}}))
	// Output: 4 [6] <nil>
}

func ExampleVerify() {
	_, _, err := network.Verify(twoNodes(), &network.Solution{Routes: [][]int{{0}}, Cost: 3})
	fmt.Println(err)
	// Output: wrong cost: the solution states 3, but its design costs 4
}

func ExampleInstance_Validate() {
	in := twoNodes()
	in.Demands[0].Bandwidth = -6
	fmt.Println(in.Validate())
	// Output: demand from "A" to "B" (demands[0]): bandwidth: -6 is negative
}
