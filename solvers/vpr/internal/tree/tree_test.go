package tree

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/team"
)

func TestMain(m *testing.M) {
	testkit.Seed()
	m.Run()
}

// beating returns a worker whose incumbent claims a cost just above the optimum.
// Heuristics usually hand the trees the optimum, and then even a tree that cuts
// off too much ends with the right answer.
func beating(p *problem.Problem, optimum float64) *team.Worker {
	w := team.Solo(context.Background(), p, 0)
	w.Offer(optimum*1.00001, &problem.Routing{Paths: paths.NewRouter(p.Network, w).Routes(p.LastSlopes())})
	return w
}

// search runs a tree. With priced, every demand starts with one path, and all others are to be found.
func search(t testkit.T, in *network.Instance, optimum float64, priced bool) {
	p := problem.Compile(in)
	worker, lengths := beating(p, optimum), bound.NewLengths(p, builtin.NewMeter(context.Background(), 0), p.LeastSlopes())
	complete := false
	switch {
	case priced:
		root := bound.ListShortPaths(p, worker, lengths.Best, 0, 1)
		root.Unlist(p)
		complete = SearchPaths(p, worker, root, lengths.Best, true)
	case p.Concave:
		complete = SearchLines(p, worker, true)
	default:
		lengths.Ascend(worker, 200)
		complete = SearchPaths(p, worker, bound.ListPaths(p, worker, lengths, worker.Best.Cutoff(), 1e6), lengths.Best, true)
	}
	if cost, lower := worker.Best.Cost(), worker.Best.Bound(); !complete && !worker.Best.Proven() || !testkit.Close(cost, optimum, 1e-7) || lower > optimum*(1+1e-7) {
		t.Fatalf("complete %v, cost %.12g and bound %.12g, want %.12g\n%+v", complete, cost, lower, optimum, in)
	}
}

func TestTheTreesFindTheOptimumThemselves(t *testing.T) {
	for _, c := range testkit.References(t, network.VPR) {
		t.Run(c.Name, func(t *testing.T) {
			search(t, c.Instance, c.Optimum, false)
			if c.Instance.Shape() != network.Concave {
				search(t, c.Instance, c.Optimum, true)
			}
		})
	}
}

func TestPricingFindsTheEnumeratedOptimum(t *testing.T) {
	for _, shape := range []network.Shape{network.Convex, network.Mixed} {
		t.Run(shape.String(), rapid.MakeCheck(func(t *rapid.T) {
			in := routetest.Awkward(t, shape)
			optimum := routetest.Optimum(in)
			if optimum == 0 {
				t.Skip("no cost is just above zero")
			}
			in.Demands = append(in.Demands, network.Demand{Bandwidth: math.Pi}) // needs no path, but rules out a grain
			for _, unit := range routetest.Units {
				search(t, testkit.Rescaled(in, unit.Traffic, unit.Prices), optimum*unit.Traffic*unit.Prices, true)
			}
		}))
	}
}

func TestADiveComesCloseToTheOptimum(t *testing.T) {
	for _, c := range testkit.References(t, network.VPR) {
		if c.Instance.Shape() != network.Convex || len(c.Instance.Nodes) < 9 {
			continue
		}
		p := problem.Compile(c.Instance)
		worker := team.Solo(t.Context(), p, 0)
		lengths := bound.NewLengths(p, worker, p.LeastSlopes())
		lengths.Offer(worker, p.LastSlopes())
		lengths.Ascend(worker, 100)
		before := worker.Best.Bound()
		Dive(p, worker, lengths, 0.7, 1)
		if cost, lower := worker.Best.Cost(), worker.Best.Bound(); cost > 1.005*c.Optimum || lower != before {
			t.Errorf("%s: cost %g, optimum %g; the bound went from %g to %g", c.Name, cost, c.Optimum, before, lower)
		}
	}
}
