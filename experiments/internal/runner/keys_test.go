package runner

import (
	"math"
	"testing"

	"example.com/brownfield/network"
)

func TestTheDigestTellsOperationsApart(t *testing.T) {
	seen := map[string]string{}
	grouped := func(second string) func(*network.Instance) {
		return func(in *network.Instance) {
			in.Failures, in.Links[0].Operations.RiskGroups, in.Links[1].Operations.RiskGroups = network.FailGroups, []string{"a"}, []string{second}
		}
	}
	moving := func(link int, price float64) func(*network.Instance) {
		return func(in *network.Instance) { in.CurrentRoutes, in.MoveCosts = [][]int{{link}}, []float64{price} }
	}
	limited := func(length, limit float64) func(*network.Instance) {
		return func(in *network.Instance) { in.Links[0].Operations.Length, in.MaxLengths = &length, []float64{limit} }
	}
	igp := func(metric, changes int) func(*network.Instance) {
		return func(in *network.Instance) {
			in.Routing, in.Links[0].Operations.Metric, in.MaxMetricChanges = network.IGP, metric, changes
		}
	}
	for name, change := range map[string]func(*network.Instance){
		"nothing": func(*network.Instance) {}, "nodes": func(in *network.Instance) { in.Failures = network.FailNodes },
		"one group": grouped("a"), "two groups": grouped("b"),
		"a route": moving(0, 1), "another route": moving(1, 1), "another price": moving(0, 2),
		"a limit": limited(1, 5), "another limit": limited(1, 6), "another length": limited(2, 5),
		"a metric": igp(1, 0), "another metric": igp(2, 0), "changes": igp(1, 1),
	} {
		in := &network.Instance{Problem: network.VPR, Protection: network.Dedicated, Nodes: make([]network.Node, 2), Demands: []network.Demand{{To: 1, Bandwidth: 1}}}
		for range 2 {
			in.Links = append(in.Links, network.Link{To: 1, Operations: &network.Operations{Length: new(1.0)}})
		}
		change(in)
		if other, same := seen[Digest(in)]; same {
			t.Errorf("%q and %q have one digest", name, other)
		}
		seen[Digest(in)] = name
	}
}

func TestOperationsThatChangeNoCostKeepTheDigest(t *testing.T) {
	for _, protection := range []network.Protection{network.Unprotected, network.Shared} {
		in := &network.Instance{Problem: network.VPR, Direction: network.Duplex, Protection: protection, Nodes: make([]network.Node, 2)}
		in.Links, in.Demands = []network.Link{{To: 1}, {To: 1}}, []network.Demand{{To: 1, Bandwidth: 1}}
		before := Digest(in)
		if want := map[network.Protection]string{network.Unprotected: "1850537460e1f089", network.Shared: "e752c2b535edb5b9"}[protection]; before != want {
			t.Errorf("the digest is %s, and stored records have %s", before, want)
		}
		for i := range in.Links {
			in.Links[i].Operations = &network.Operations{Length: new(5.0), RiskGroups: []string{"duct"}, Metric: 7}
		}
		if in.CurrentRoutes, in.MaxLengths = [][]int{{0}}, []float64{math.Inf(1)}; protection == network.Unprotected {
			in.Failures = network.FailGroups | network.FailNodes
		}
		if Digest(in) != before {
			t.Errorf("%v: the digest has changed", protection)
		}
	}
}
