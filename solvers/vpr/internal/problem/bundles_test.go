package problem

import (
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
