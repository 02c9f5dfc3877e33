package gen_test

import (
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
)

func TestAHierarchyIsATreeOfFinalLinksAndOverflowKeepsItsEnds(t *testing.T) {
	for _, nodes := range []int{2, 3, 4, 10, 50} {
		in := testkit.Must(gen.New(network.CD, gen.Options{Nodes: nodes, Cost: "convex", Seed: 1}))(t)
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		finals := 0
		for _, l := range in.Links {
			if l.Circuits.Final() {
				finals++
				continue
			}
			up, on := in.Links[l.Circuits.Overflow[0]], in.Links[l.Circuits.Overflow[1]]
			home := up.From
			if !up.Circuits.Final() || up.To != l.To || min(home, l.From) != on.From || max(home, l.From) != on.To {
				t.Errorf("%s overflows to %s and %s", l.Name, up.Name, on.Name)
			}
		}
		if finals != nodes-1 || len(in.Links) != nodes*(nodes-1)/2 || in.Shape() != network.Convex {
			t.Errorf("%d nodes have %d %v links, %d of them final", nodes, len(in.Links), in.Shape(), finals)
		}
	}
}
