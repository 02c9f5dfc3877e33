package lns

import (
	"slices"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

// grid returns a square grid with a small demand for each pair of nodes, and modules that hold all of them.
func grid(side int, protection network.Protection) *problem.Problem {
	in := &network.Instance{Problem: network.VPR, Protection: protection, Nodes: make([]network.Node, side*side)}
	random := rng.New(1)
	for n := range in.Nodes {
		for other := range n {
			in.Demands = append(in.Demands, network.Demand{From: other, To: n, Bandwidth: random.Between(0.5, 1)})
			if other == n-side || other == n-1 && n%side > 0 {
				modules := []network.Module{{Capacity: float64(len(in.Nodes) * len(in.Nodes)), Cost: 1}}
				in.Links = append(in.Links, network.Link{From: other, To: n, Curve: network.Curve{Slopes: []float64{0}}, Equipment: &network.Equipment{Modules: modules}})
			}
		}
	}
	return problem.Compile(in)
}

func TestStrataDivideTheDemandsAndTheSampleMeetsEveryNode(t *testing.T) {
	p, params := grid(8, network.Unprotected), Defaults()
	params.SampleFrom, params.Strata, params.Margin = 1, 0.2, 0
	sample, strata := New(p, routetest.Started(p, 0), params).sample()
	all := slices.Sorted(slices.Values(slices.Concat(strata...)))
	if len(all) != len(p.Demands) || len(slices.Compact(all)) != len(all) || 10*len(strata) > len(all) {
		t.Fatalf("%d strata have %d of %d demands", len(strata), len(all), len(p.Demands))
	}
	met, traffic := map[int32]bool{}, 0.0
	for _, d := range sample.Demands {
		if first := p.Demands[strata[d.Index][0]]; first.From != d.From || first.To != d.To {
			t.Errorf("%+v stands for %+v", d, first)
		}
		met[d.From], met[d.To], traffic = true, true, traffic+d.Bandwidth
	}
	if len(met) != len(p.Out) || !testkit.Close(traffic, p.Traffic, 1e-9) {
		t.Errorf("the sample meets %d nodes, with the traffic %g of %g", len(met), traffic, p.Traffic)
	}
}

// The optimum is a spanning tree, or under protection a ring through all nodes. The shortest paths take all 60 links.
func TestTheDemandsFitThePurchaseOfTheirSample(t *testing.T) {
	for protection, most := range map[network.Protection]float64{network.Unprotected: 35, network.Dedicated: 41, network.Shared: 41} {
		p, params := grid(6, protection), Defaults()
		params.SampleFrom = 1
		w := routetest.Started(p, 60)
		if !New(p, w, params).searchSample(0) {
			t.Fatal("there is no sample")
		}
		if design, cost := w.Best.Routing(); cost > most || p.Price(design) != cost {
			t.Errorf("protection %v: the cost is %g, and the checker's %g", protection, cost, p.Price(design))
		}
	}
}

func TestASweepSharesTheRoomOfBackups(t *testing.T) {
	in := grid(5, network.Shared).Instance
	for i := range in.Links {
		in.Links[i].Equipment.Modules = []network.Module{{Capacity: 1, Cost: 1}}
	}
	p := problem.Compile(in)
	w := routetest.Started(p, 0)
	before := w.Best.Cost()
	New(p, w, Defaults()).sweep()
	if design, cost := w.Best.Routing(); cost > 0.95*before || p.Price(design) != cost {
		t.Errorf("the cost went from %g to %g, and the checker's is %g", before, cost, p.Price(design))
	}
}
