package cuts_test

import (
	"math"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/cuts"
	"example.com/brownfield/solvers/vpr/internal/master"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// ring returns a ring whose links sell some modules.
func ring(nodes int, modules ...network.Module) *network.Instance {
	in := &network.Instance{Problem: network.VPR, Nodes: make([]network.Node, nodes)}
	for n := range nodes {
		in.Links = append(in.Links, network.Link{From: n, To: (n + 1) % nodes, Curve: network.Curve{Slopes: []float64{0}}, Equipment: &network.Equipment{Modules: modules}})
	}
	return in
}

// On a ring every design can be listed, and each must satisfy every cut.
func TestNoLiftedCutExcludesAnyDesignOfARing(t *testing.T) {
	random, lifted := rng.New(1), 0
	for i := range 300 {
		nodes := 6 + random.Intn(4)
		in := ring(nodes, network.Module{Capacity: 6, Cost: 2}, network.Module{Capacity: 15, Cost: 4})
		in.Direction, in.Links[0].Equipment.Installed = network.Direction(i%2), float64(i%3/2*3)
		for range 7 {
			from := random.Intn(nodes)
			in.Demands = append(in.Demands, network.Demand{From: from, To: (from + 1 + random.Intn(nodes-1)) % nodes, Bandwidth: float64(1 + random.Intn(6))})
		}
		compiled := problem.Compile(in)
		p := mip.New(compiled)
		separator, point := cuts.NewSeparator(p, random), make([]float64, len(p.Variables))
		for _, link := range p.Links {
			point[link.Whole.Terms[0].Index] = min(1, random.Between(0.6, 1.4))
		}
		separator.Search(point, nodes)
		found := separator.Pool.Violated(point, math.MaxInt)
		for ways := range 1 << len(in.Demands) {
			design := make([]problem.Paths, len(in.Demands))
			for k, d := range compiled.Demands {
				for n := int(d.From); n != int(d.To); {
					if ways>>k&1 == 0 {
						design[k].Route, n = append(design[k].Route, int32(2*n)), (n+1)%nodes
					} else {
						n = (n + nodes - 1) % nodes
						design[k].Route = append(design[k].Route, int32(2*n+1))
					}
				}
			}
			values := valuesOf(t, p, compiled.LinkLoads(&problem.Routing{Paths: design}))
			for _, cut := range found {
				if slack := cut.Slack(values); slack < -1e-6 {
					t.Fatalf("case %d: design %b misses the %s cut %+v by %g", i, ways, cut.Kind, cut, -slack)
				}
			}
		}
		for _, cut := range found {
			if cut.Kind == "lifted cut-set" {
				lifted++
			}
		}
	}
	if lifted < 100 {
		t.Errorf("only %d lifted cuts were checked", lifted)
	}
}

// boundOfCutsAlone makes rounds of cuts in a program without traffic.
func boundOfCutsAlone(t *testing.T, in *network.Instance) (bound float64) {
	compiled := problem.Compile(in)
	p, meter := mip.New(compiled), team.Solo(t.Context(), compiled, 0)
	m := master.New(p, rng.New(1))
	m.CutsOnly = true
	for range 20 {
		result := m.Solve(master.Goal{Cutoff: p.Ceiling}, meter)
		if bound = max(bound, result.Bound*p.CostUnit); !result.Solved || m.CutNetwork(len(in.Nodes), meter) == 0 {
			break
		}
	}
	return bound
}

func TestCutsAloneBoundTheEnumeratedOptimum(t *testing.T) {
	random, tight := rng.New(2), 0
	for i := range 600 {
		in := routetest.Any(random)
		if _, optimum := routetest.Enumerated(t, in); optimum > 0 && !math.IsInf(optimum, 1) {
			bound := boundOfCutsAlone(t, in)
			if routetest.Above(bound, optimum) {
				t.Fatalf("case %d: bound %g, optimum %g", i, bound, optimum)
			}
			if in.Protection == network.Shared && bound > 0.99*optimum {
				tight++
			}
		}
	}
	if tight < 40 {
		t.Errorf("only %d bounds with shared protection meet the optimum", tight)
	}
}

// Eight nodes exchange 1 in pairs, so 16 cross the middle of their ring.
func TestCutsAloneAreExactOnARing(t *testing.T) {
	for _, c := range []struct {
		protection     network.Protection
		module, wanted float64
	}{
		{network.Shared, 1, 8 * 16},  // any link may have to carry them all
		{network.Unprotected, 15, 8}, // one module is too little for that, so no link can be left out
		{network.Unprotected, 16, 7},
	} {
		in := ring(8, network.Module{Capacity: c.module, Cost: 1})
		in.Protection = c.protection
		for from := range in.Nodes {
			for to := range from {
				in.Demands = append(in.Demands, network.Demand{From: from, To: to, Bandwidth: 1})
			}
		}
		if got := boundOfCutsAlone(t, in); !testkit.Close(got, c.wanted, 1e-6) {
			t.Errorf("%+v: the bound is %g", c, got)
		}
	}
}
