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
	"example.com/brownfield/solvers/vpr/internal/progress"
	"example.com/brownfield/solvers/vpr/internal/route"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

func TestMain(m *testing.M) {
	testkit.Seed()
	m.Run()
}

// beating returns a budget whose incumbent claims a cost just above the optimum.
// Heuristics usually hand the trees the optimum, and then even a tree that cuts
// off too much ends with the right answer.
func beating(p *route.Problem, optimum float64) progress.Budget {
	best, meter := progress.NewIncumbent(p.Network, func(_, _ float64) {}), builtin.NewMeter(context.Background(), 0)
	best.OfferAt(optimum*1.00001, route.NewRouter(p.Network, meter).Routes(p.LastSlopes()))
	return progress.Budget{Meter: meter, Best: best}
}

// search runs a tree. With priced, every demand starts with one path, and all others are to be found.
func search(t testkit.T, in *network.Instance, optimum float64, priced bool) {
	p := route.NewProblem(in)
	budget, lengths := beating(p, optimum), bound.NewLengths(p, builtin.NewMeter(context.Background(), 0), p.LeastSlopes())
	complete := false
	switch {
	case priced:
		root := bound.ListShortPaths(p, budget.Meter, lengths.Best, 0, 1)
		root.Unlist(p)
		complete = SearchPaths(p, budget, root, lengths.Best, true, nil)
	case p.Concave:
		complete = SearchLines(p, budget, true)
	default:
		lengths.Ascend(budget, 200)
		complete = SearchPaths(p, budget, bound.ListPaths(p, budget.Meter, lengths, budget.Best.Cutoff(), 1e6), lengths.Best, true, nil)
	}
	if _, cost, lower := budget.Best.Get(); !complete && !budget.Best.Proven() || !testkit.Close(cost, optimum, 1e-7) || lower > optimum*(1+1e-7) {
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
		p := route.NewProblem(c.Instance)
		budget := progress.Budget{Meter: builtin.NewMeter(t.Context(), 0), Best: progress.NewIncumbent(p.Network, func(_, _ float64) {})}
		lengths := bound.NewLengths(p, budget.Meter, p.LeastSlopes())
		lengths.Offer(budget.Best, p.LastSlopes())
		lengths.Ascend(budget, 100)
		_, _, before := budget.Best.Get()
		Dive(p, budget, lengths, 0.7, 1)
		if _, cost, lower := budget.Best.Get(); cost > 1.005*c.Optimum || lower != before {
			t.Errorf("%s: cost %g, optimum %g; the bound went from %g to %g", c.Name, cost, c.Optimum, before, lower)
		}
	}
}
