package failure

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/plan/internal/horizon"
	"example.com/brownfield/plan/internal/route"
)

// drawRouters draws a network with many equal paths, and with risk groups.
func drawRouters(t *rapid.T) *network.Instance {
	in := drawNetwork(t)
	in.Routing, in.Failures = network.IGP, network.FailureKinds(rapid.IntRange(0, 3).Draw(t, "failures"))
	for i := range in.Links {
		groups := rapid.SampledFrom([][]string{nil, {"a"}, {"b"}, {"a", "b"}}).Draw(t, "groups")
		in.Links[i].Operations = &network.Operations{Metric: rapid.IntRange(1, 2).Draw(t, "metric"), RiskGroups: groups}
	}
	return in
}

// without has the checker route the traffic over the links that are left, and returns them with their numbers.
func without(t *rapid.T, in *network.Instance, down func(link int) bool) (*design.Checked, []int) {
	left, links := *in, []int{}
	left.Links, left.Protection = nil, network.Unprotected
	for i, l := range in.Links {
		if !down(i) {
			left.Links, links = append(left.Links, l), append(links, i)
		}
	}
	if len(links) == 0 {
		t.Skip("no link is left")
	}
	return testkit.Must(design.Check(&left, &network.Solution{Cost: math.NaN(), Metrics: left.Metrics()}))(t), links
}

// Today's network has links without capacity, which routers do not know of, and so traffic without a path.
func TestRoutersAnswerEachFailureAsTheCheckerDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawRouters(t)
		absent := func(link int) bool { return in.Links[link].Owned() == 0 }
		memory := new(Memory)
		if rapid.Bool().Draw(t, "after other states") { // of which one has other metrics, and one other traffic
			other := horizon.Scaled(in, 1)
			other.Links[0].Operations = &network.Operations{Metric: 3, RiskGroups: in.Links[0].RiskGroups()}
			Today(other, nil, memory).Survey()
			Today(horizon.Scaled(in, 3), nil, memory).Survey()
		}
		s := Today(in, nil, memory)
		before, numbers := without(t, in, absent)
		trial, atlas := newTrial(s, 1), route.Of(before)
		for n, f := range s.Failures {
			down := func(link int) bool { return slices.Contains(f.Links, int32(link)) }
			after, links := without(t, in, func(link int) bool { return absent(link) || down(link) })
			trial.fail(n)
			overloaded := 0
			for j, i := range links {
				if math.Abs(trial.Loads[i]-after.Load(j)) > 1e-9 {
					t.Fatalf("%+v: link %d carries %g, want %g", f, i, trial.Loads[i], after.Load(j))
				}
				if after.Load(j) > in.Links[i].Owned()+1e-6 {
					overloaded++
				}
			}
			moved, lost := fates(in, f, atlas, route.Of(after), func(link int) bool { return down(numbers[link]) })
			if math.Abs(trial.Moved-moved)+math.Abs(trial.Lost-lost) > 1e-9 || trial.Overloaded != overloaded {
				t.Fatalf("%+v: %+v, want %g moved, %g lost and %d overloaded", f, trial.Outcome, moved, lost, overloaded)
			}
		}
	})
}

// fates goes through every path of every demand.
func fates(in *network.Instance, f graph.Failure, before, after *route.Atlas, down func(link int) bool) (moved, lost float64) {
	for k, d := range in.Demands {
		switch {
		case f.Kind == network.FailNodes && (d.From == f.Node || d.To == f.Node):
		case after.Measures[k].Paths == 0:
			lost += d.Bandwidth
		default:
			for _, p := range before.Paths(k, math.MaxInt) {
				if slices.ContainsFunc(p.Links, down) {
					moved += p.Share * d.Bandwidth
				}
			}
		}
	}
	return moved, lost
}

func TestTheWorstLoadsAreTheCheckers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawRouters(t)
		in.Protection = network.Reroute
		d := testkit.Must(design.Check(in, &network.Solution{Cost: math.NaN(), Metrics: in.Metrics()}))(t)
		s := Of(d, new(Memory))
		for i, peak := range s.Survey().Peaks {
			after, links := without(t, in, func(link int) bool {
				return peak.Failure >= 0 && slices.Contains(s.Failures[peak.Failure].Links, int32(link))
			})
			if blamed := after.Load(slices.Index(links, i)); math.Abs(peak.Worst-d.Load(i))+math.Abs(peak.Worst-blamed) > 1e-9 {
				t.Fatalf("link %d has %+v, but carries %g then, and %g for the checker", i, peak, blamed, d.Load(i))
			}
		}
	})
}
