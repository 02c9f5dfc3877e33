package capacity_test

import (
	"math"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/branch"
	"example.com/brownfield/solvers/vpr/internal/capacity"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/presolve"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// fixedCharges draws a directed network in which each link is open or closed, and use has a price.
func fixedCharges(r *rng.Rand, nodes, demands int) *network.Instance {
	in := &network.Instance{Problem: network.VPR, Direction: network.Directed, Routing: network.Split, Nodes: make([]network.Node, nodes)}
	for from := range nodes {
		for to := range nodes {
			if to == (from+1)%nodes || to != from && r.Intn(2) == 0 {
				module := network.Module{Capacity: float64(15 + r.Intn(40)), Cost: float64(50 + r.Intn(150))}
				in.Links = append(in.Links, network.Link{
					From: from, To: to, Curve: network.Curve{Slopes: []float64{float64(1 + r.Intn(9))}},
					Equipment: &network.Equipment{Modules: []network.Module{module}, OneModule: true},
				})
			}
		}
	}
	for range demands {
		from := r.Intn(nodes)
		in.Demands = append(in.Demands, network.Demand{From: from, To: (from + 1 + r.Intn(nodes-1)) % nodes, Bandwidth: float64(3 + r.Intn(15))})
	}
	return in
}

// anneal returns the cost that the search reaches by itself.
func anneal(t *testing.T, p *problem.Problem, millions float64) float64 {
	v, w := bound.NewVolume(p), routetest.Started(p, millions)
	v.Ascend(routetest.Started(p, 5), true)
	capacity.New(p, w, capacity.Defaults(), capacity.Estimate{Load: v.Load, Bought: v.Bought}).Run()
	design, cost := w.Best.Routing()
	if design != nil && testkit.Must(network.Audit(p.Instance, p.Solution(design)))(t).Cost != cost {
		t.Fatalf("the checker does not confirm the cost %g", cost)
	}
	return cost
}

func TestFindsTheFixedChargeOptimaThatTheTreeProves(t *testing.T) {
	random, found, count := rng.New(1), 0, 0
	for i := range 16 {
		unit := []float64{1, 1e-6, 1e9}[i%3]
		p := problem.Compile(testkit.Rescaled(fixedCharges(random, 8, 14), unit, 1))
		prover := team.Solo(t.Context(), p, 0)
		branch.New(mip.New(p), random).Prove(prover)
		optimum, cost := prover.Best.Cost(), anneal(t, p, 12)
		if routetest.Above(optimum, cost*(1+1e-6)) || cost > 1.02*optimum {
			t.Errorf("case %d: cost %g, optimum %g", i, cost, optimum)
		}
		if !math.IsInf(optimum, 1) {
			count++
			if testkit.Close(cost, optimum, 1e-6) {
				found++
			}
		}
	}
	if found < count*8/10 || count < 10 {
		t.Errorf("%d of %d optima were found", found, count)
	}
}

func TestComesCloseToTheSplitReferenceOptima(t *testing.T) {
	for _, c := range testkit.ModularReferences(t) {
		if c.Instance.Routing == network.Split {
			r := presolve.Normalize(c.Instance)
			if cost := r.Constant + anneal(t, problem.Compile(r.Instance), 20); cost > 1.03*c.Optimum || cost < c.Optimum*(1-1e-6) {
				t.Errorf("%s: cost %g, optimum %g", c.Name, cost, c.Optimum)
			}
		}
	}
}
