package planning

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/planning/board"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/plantest"
	"example.com/brownfield/solvers/vpr/internal/planning/relax"
	"example.com/brownfield/solvers/vpr/internal/planning/ruin"
)

// enumerated returns the optimum without the constant, or +Inf. It takes no
// word of the search for infeasibility on trust.
func enumerated(t *testing.T, in *network.Instance) float64 {
	t.Helper()
	m := model.New(in)
	b := board.New(m, nil)
	if err := tryAll(context.Background(), m, b); err != nil {
		t.Fatal(err)
	}
	return b.Cost()
}

func above(a, b float64) bool { return a > b*(1+1e-9)+1e-12 }

func tinyCases(full int) int {
	if testing.Short() {
		return full / 10
	}
	return full
}

func TestTheSearchFindsTheOptimumAndTheQuickBoundStaysBelowIt(t *testing.T) {
	random, refuted, infeasible := rng.New(1), 0, 0
	for i := range tinyCases(400) {
		in := plantest.Tiny(random)
		unit := [][2]float64{{1, 1}, {1e-6, 1e6}, {1e9, 1}}[i%3]
		optimum := enumerated(t, in) * unit[0] * unit[1]
		in = testkit.Rescaled(in, unit[0], unit[1])
		if math.IsInf(optimum, 1) {
			infeasible++
		}
		r, err := Begin(context.Background(), in, solvers.Options{})
		if err != nil {
			if !errors.Is(err, network.ErrInfeasible) || !math.IsInf(optimum, 1) {
				t.Fatalf("case %d: %v, but the optimum is %g", i, err, optimum)
			}
			refuted++
			continue
		}
		bounds := board.New(r.Model, nil)
		relax.Bound(r.Model, bounds, builtin.NewMeter(context.Background(), 0))
		ruin.New(r.Model, r.Board, builtin.NewMeter(context.Background(), 0.15), 1, r.First).Run()
		design, cost := r.Board.Best()
		if above(bounds.Bound(), optimum) || above(optimum, cost) || above(cost, optimum) {
			t.Fatalf("case %d: bound %g, optimum %g, cost %g", i, bounds.Bound(), optimum, cost)
		}
		if design != nil && !testkit.Close(testkit.Must(r.Model.Audit(design))(t)+r.Model.Constant, cost+r.Model.Constant, 1e-9) {
			t.Fatalf("case %d: the checker does not confirm the cost %g", i, cost)
		}
	}
	if refuted < infeasible*8/10 || refuted == 0 {
		t.Errorf("only %d of %d infeasible instances got a cause", refuted, infeasible)
	}
}

func TestSharedProtectionCostsBetweenNoneAndDedicated(t *testing.T) {
	random, strictly := rng.New(2), 0
	for i := range tinyCases(200) {
		in := plantest.Tiny(random)
		var costs []float64
		for _, in.Protection = range []network.Protection{network.Unprotected, network.Shared, network.Dedicated} {
			costs = append(costs, enumerated(t, in))
		}
		if above(costs[0], costs[1]) || above(costs[1], costs[2]) {
			t.Fatalf("case %d: none, shared and dedicated cost %v", i, costs)
		}
		if above(costs[2], costs[1]) && above(costs[1], costs[0]) {
			strictly++
		}
	}
	if strictly == 0 && !testing.Short() {
		t.Error("no case tells the three apart")
	}
}

// afterFailure moves the demands of a failed link to their backups, and returns
// each link's load. A route that has failed keeps its capacity.
func afterFailure(t *testing.T, in *network.Instance, sol *network.Solution, failed int) []float64 {
	t.Helper()
	lanes := make([][2]float64, len(in.Links))
	for k, d := range in.Demands {
		paths := [][]int{sol.Routes[k]}
		switch hit := slices.Contains(sol.Routes[k], failed); {
		case hit && slices.Contains(sol.Backups[k], failed):
			cutOff := in.Clone()
			cutOff.Links[failed].To, cutOff.Demands, cutOff.MaxHops = cutOff.Links[failed].From, in.Demands[k:k+1], nil
			if cutOff.Validate() == nil {
				t.Fatalf("demand %d is lost with link %d, though another path exists", k, failed)
			}
		case hit:
			paths = append(paths, sol.Backups[k])
		}
		for p, path := range paths {
			at := d.From
			for _, i := range path {
				way := 0
				if in.Links[i].From != at {
					way = 1
				}
				at = in.Links[i].From + in.Links[i].To - at
				if p == 0 || !slices.Contains(paths[0], i) {
					lanes[i][way] += d.Bandwidth
				}
			}
		}
	}
	loads := make([]float64, len(lanes))
	for i, both := range lanes {
		loads[i] = both[0] + both[1]
		if in.Direction == network.Duplex {
			loads[i] = max(both[0], both[1])
		}
	}
	return loads
}

func TestProtectedDesignsSurviveEachFailure(t *testing.T) {
	random, survived := rng.New(3), 0
	for range tinyCases(300) {
		in := plantest.Tiny(random)
		in.Protection = network.Protection(1 + random.Intn(2))
		r, err := Begin(context.Background(), in, solvers.Options{})
		if err != nil {
			continue
		}
		ruin.New(r.Model, r.Board, builtin.NewMeter(context.Background(), 0.02), 1, r.First).Run()
		sol, err := r.Solution()
		if err != nil {
			continue
		}
		capacities := testkit.Must(network.Audit(in, sol))(t).Capacities
		for failed := range in.Links {
			for i, load := range afterFailure(t, in, sol, failed) {
				if above(load, capacities[i]*in.Utilization()) {
					t.Fatalf("when link %d fails, link %d carries %g of %g", failed, i, load, capacities[i])
				}
			}
		}
		survived++
	}
	if survived < tinyCases(300)/3 {
		t.Errorf("only %d designs were tried", survived)
	}
}

func TestAnInfeasibleInstanceGetsItsCause(t *testing.T) {
	ring := func(capacity float64) *network.Instance { // A, B, C, D, E
		in := &network.Instance{Problem: network.VPR, Demands: []network.Demand{{From: 0, To: 2, Bandwidth: 6}, {From: 1, To: 3, Bandwidth: 6}}}
		for n, name := range strings.Split("ABCDE", "") {
			in.Nodes = append(in.Nodes, network.Node{Name: name})
			in.Links = append(in.Links, network.Link{
				From: n, To: (n + 1) % 5, Curve: network.Curve{Slopes: []float64{1}},
				Equipment: &network.Equipment{Modules: []network.Module{}, Installed: capacity},
			})
		}
		return in
	}
	tooFar, noPair, narrow, whole, protected := ring(20), ring(20), ring(5), ring(5), ring(11)
	tooFar.MaxHops = []int{0, 1}
	noPair.MaxHops, noPair.Protection = []int{2, 0}, network.Shared
	narrow.Demands[0].Bandwidth, narrow.Demands[1].Bandwidth = 5, 5.5
	whole.Demands = whole.Demands[:1]
	protected.Protection = network.Dedicated
	for want, in := range map[string]*network.Instance{
		`"B" to "D" (demands[1]) has max_hops 1, but its shortest path has 2 links`: tooFar,
		`(demands[0]) has no route and backup that are disjoint`:                    noPair,
		`traffic of 10.5 must enter or leave nodes "A", "B", but the cut of links`:  narrow,
		`has no path whose links can grow to its bandwidth 6`:                       whole,
		`cannot grow to carry more than 11 with dedicated protection`:               protected,
	} {
		if _, err := Begin(context.Background(), in, solvers.Options{}); !errors.Is(err, network.ErrInfeasible) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}

	// Shortest paths overfill B–C, and no cut shows that every routing must: that proves nothing.
	r := testkit.Must(Begin(context.Background(), ring(12-1e-3), solvers.Options{}))(t)
	if _, err := r.Solution(); !errors.Is(err, network.ErrNotFound) {
		t.Errorf("got %v, want no design found", err)
	}
}
