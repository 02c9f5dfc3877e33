package rescale_test

import (
	"math"
	"testing"

	"example.com/brownfield/internal/rescale"
	"example.com/brownfield/network"
)

func TestEveryCostGrowsByBothFactors(t *testing.T) {
	in := &network.Instance{
		Problem: network.VPR, Nodes: make([]network.Node, 2), Demands: []network.Demand{{To: 1, Bandwidth: 25}},
		CurrentRoutes: [][]int{{1}}, MoveCosts: []float64{1000},
	}
	for range 2 {
		equipment := &network.Equipment{Modules: []network.Module{{Capacity: 10, Cost: 7}}, Installed: 10, InstalledCost: 100, SetupCost: 30}
		in.Links = append(in.Links, network.Link{To: 1, Curve: network.Curve{Slopes: []float64{1, 2}, Breakpoints: []float64{10}}, Equipment: equipment})
	}
	const want = 4 * 3 * (1000 + 2*100 + 30 + 2*7 + 10 + 2*15)
	if cost, _, err := network.Check(rescale.Instance(in, 4, 3), &network.Solution{Routes: [][]int{{0}}}); err != nil || math.Abs(cost-want) > 1e-6 {
		t.Errorf("got %v, %v, want %v", cost, err, want)
	}
}
