package presolve_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/enumeration"
	"example.com/brownfield/solvers/vpr/internal/presolve"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

// reducible draws an instance that leans towards one of the reductions.
func reducible(r *rng.Rand, kind int) *network.Instance {
	in := routetest.Tiny(r)
	curves := func(concave bool) {
		in.Protection = network.Unprotected
		for i := range in.Links {
			l := &in.Links[i]
			slopes := []float64{float64(r.Intn(5)), float64(r.Intn(5))}
			if concave {
				slopes[0] += slopes[1]
			}
			l.Curve, l.Equipment, l.MaxCapacity = network.Curve{Slopes: slopes, Breakpoints: []float64{float64(1 + r.Intn(12))}}, nil, nil
		}
	}
	switch kind {
	case 0: // a spare twin
		twin := in.Clone().Links[0]
		twin.Equipment.Installed = 0
		in.Links = append(in.Links, twin)
	case 1: // chains
		curves(false)
		in.MaxHops = nil
		for range 2 {
			i, middle := r.Intn(len(in.Links)), len(in.Nodes)
			half := in.Links[r.Intn(len(in.Links))]
			half.From, half.To, in.Links[i].To = middle, in.Links[i].To, middle
			if in.Direction != network.Directed && r.Intn(2) == 0 {
				half.From, half.To = half.To, half.From
			}
			in.Nodes, in.Links = append(in.Nodes, network.Node{Name: fmt.Sprint("m", middle)}), append(in.Links, half)
		}
	case 2, 3: // demands that mirror each other
		curves(kind == 2 || r.Intn(2) == 0)
		if in.Direction == network.Directed {
			in.Direction = network.Duplex
		}
		in.Demands, in.MaxHops = in.Demands[:2], nil
		for _, d := range in.Demands[:2] {
			in.Demands = append(in.Demands, network.Demand{From: d.To, To: d.From, Bandwidth: d.Bandwidth + float64(r.Intn(6)/5)})
		}
	}
	return in
}

func TestWhatIsLeftHasTheOptimumOfTheWhole(t *testing.T) {
	random, removed := rng.New(1), map[string]int{}
	cases := 800
	if testkit.Slow() {
		cases = 2500
	}
	for i := range cases {
		in := reducible(random, i%5)
		before, start := in.Clone(), 0.0
		whole, want := routetest.Enumerated(t, in)
		solve := presolve.Before(presolve.Normalize, presolve.Before(presolve.Reduce, func(ctx context.Context, small *network.Instance, opt solvers.Options) (*network.Solution, error) {
			if small.Direction != in.Direction {
				removed["lanes"]++
			}
			if whole != nil {
				start = testkit.Must(network.Audit(small, opt.Start))(t).Cost
				opt.Progress(start, 0)
			}
			return enumeration.Solve(ctx, small, opt)
		}))
		sol, err := solve(t.Context(), in, solvers.Options{
			Start:    whole,
			Progress: func(cost, _ float64) { start = cost },
			Stats: func(task solvers.Task) {
				for what, count := range task.Counts {
					removed[what] += min(1, count)
				}
			},
		})
		if !reflect.DeepEqual(in, before) {
			t.Fatalf("case %d: the instance was changed", i)
		}
		if whole == nil && errors.Is(err, network.ErrInfeasible) {
			continue
		}
		got := testkit.Must(network.Audit(in, testkit.Must(sol, err)(t)))(t).Cost
		if !testkit.Close(got, want, 1e-12) || !testkit.Close(start, want, 1e-12) {
			t.Fatalf("case %d: %g after presolve, and %g for the optimum as a start, want %g", i, got, start, want)
		}
	}
	for _, what := range []string{"nodes removed", "links removed", "demands removed", "lanes"} {
		if removed[what] < cases/25 {
			t.Errorf("only %d instances have %s", removed[what], what)
		}
	}
}

func TestAChainBecomesOneLink(t *testing.T) {
	in := &network.Instance{Problem: network.VPR, Nodes: make([]network.Node, 4), Demands: []network.Demand{{From: 0, To: 3, Bandwidth: 9}}}
	for n := range 4 {
		in.Links = append(in.Links, network.Link{From: n, To: (n + 1) % 4, Curve: network.Curve{Slopes: []float64{1, 3}, Breakpoints: []float64{float64(1 + n%2)}}})
	}
	want := network.Curve{Slopes: []float64{3, 7, 9}, Breakpoints: []float64{1, 2}}
	if small := presolve.Reduce(in).Instance; len(small.Links) != 2 || !reflect.DeepEqual(small.Links[0].Curve, want) {
		t.Errorf("got %+v, want two links, the first with %v", small.Links, want)
	}
}

// Each instance is one detail away from a reduction that would lose its optimum.
func TestWhatMustStayStays(t *testing.T) {
	linear := func(from, to int, slope float64) network.Link {
		return network.Link{From: from, To: to, Curve: network.Curve{Slopes: []float64{slope}}}
	}
	lateSetup, installed, limited := linear(0, 1, 1), linear(0, 1, 0), linear(2, 1, 1)
	lateSetup.Slopes, lateSetup.Breakpoints, lateSetup.Equipment = []float64{1, 1}, []float64{4}, &network.Equipment{SetupCost: 50}
	installed.Equipment = &network.Equipment{Installed: 4, Modules: []network.Module{{Capacity: 5, Cost: 10}}}
	limited.MaxCapacity = new(4.0)
	for name, c := range map[string]struct {
		links []network.Link
		want  float64
	}{
		"demands that part to save a setup cost": {[]network.Link{lateSetup, lateSetup}, 8},
		"a twin with capacity of its own":        {[]network.Link{installed, installed}, 0},
		"a limit within a chain":                 {[]network.Link{linear(0, 2, 1), limited, linear(0, 1, 5)}, 28},
	} {
		in := &network.Instance{Problem: network.VPR, Nodes: make([]network.Node, 3), Links: c.links, Demands: []network.Demand{{To: 1, Bandwidth: 4}, {To: 1, Bandwidth: 4}}}
		sol := testkit.Must(presolve.Before(presolve.Reduce, enumeration.Solve)(t.Context(), in, solvers.Options{}))(t)
		if got, _, err := network.Check(in, sol); err != nil || got != c.want {
			t.Errorf("%s: cost %g, %v; want %g", name, got, err, c.want)
		}
	}
}

func TestABoundGetsTheConstantBack(t *testing.T) {
	in := &network.Instance{Problem: network.VPR, Links: []network.Link{{Equipment: &network.Equipment{InstalledCost: 7}}}}
	solve := presolve.Before(presolve.Normalize, func(context.Context, *network.Instance, solvers.Options) (*network.Solution, error) {
		return &network.Solution{Status: network.Feasible, LowerBound: 3}, nil
	})
	if got := testkit.Must(solve(t.Context(), in, solvers.Options{}))(t).LowerBound; got != 10 {
		t.Errorf("bound %g, want 10", got)
	}
}

func TestAStartThatBreaksAnIdleHopLimitIsNotPassedOn(t *testing.T) {
	link := network.Link{To: 1, Curve: network.Curve{Slopes: []float64{0}}}
	in := &network.Instance{
		Problem: network.VPR, Nodes: make([]network.Node, 2), Links: []network.Link{link, link, link},
		Demands: []network.Demand{{To: 1, Bandwidth: 1}}, MaxHops: []int{2},
	}
	solve := presolve.Before(presolve.Normalize, func(ctx context.Context, small *network.Instance, opt solvers.Options) (*network.Solution, error) {
		if _, err := network.Audit(small, opt.Start); err == nil {
			t.Errorf("%v passes for a design", opt.Start.Routes)
		}
		return enumeration.Solve(ctx, small, opt)
	})
	testkit.Must(solve(t.Context(), in, solvers.Options{Start: &network.Solution{Routes: [][]int{{0, 1, 2}}}}))(t)
}
