package problem

import (
	"slices"
	"testing"

	"example.com/brownfield/network"
)

func TestDemandsWithDifferentHopLimitsShareNoBundle(t *testing.T) {
	link := network.Link{To: 1, Curve: network.Curve{Slopes: []float64{0}}, Equipment: &network.Equipment{Modules: []network.Module{{Capacity: 1000, Cost: 1}}}}
	in := &network.Instance{Nodes: make([]network.Node, 2), Links: []network.Link{link}}
	for k := range 6 {
		in.Demands, in.MaxHops = append(in.Demands, network.Demand{To: 1, Bandwidth: 1}), append(in.MaxHops, k%2)
	}
	if got := Compile(in).Bundled().Problem.Demands; len(got) != 2 || got[0].Hops == got[1].Hops || got[0].Bandwidth != 3 {
		t.Errorf("got %+v, want a bundle of 3 for each limit", got)
	}
}

func TestADemandWithAMoveCostTravelsAlone(t *testing.T) {
	in := &network.Instance{
		Problem: network.VPR, Nodes: make([]network.Node, 2),
		Links:   []network.Link{{To: 1, Curve: network.Curve{Slopes: []float64{0}}, Equipment: &network.Equipment{Modules: []network.Module{{Capacity: 1e4, Cost: 1}}}}},
		Demands: slices.Repeat([]network.Demand{{To: 1, Bandwidth: 1}}, 10),
	}
	in.CurrentRoutes, in.MoveCosts = slices.Repeat([][]int{{0}}, 10), []float64{1, 1, 9: 0}
	if bundles := Compile(in).Bundled().Problem.Demands; len(bundles) != 3 {
		t.Errorf("got %+v, want two demands and one bundle", bundles)
	}
}
