package local

import (
	"context"
	"math"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/work"
)

func TestMain(m *testing.M) {
	testkit.Seed()
	m.Run()
}

func unlimited() work.Meter { return builtin.NewMeter(context.Background(), 0) }

func TestFlipsKeepTheDistancesRight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, random := problem.Compile(routetest.Awkward(t, network.Concave)), rng.New(1)
		f, fresh := newLineDesign(p, unlimited()), newLineDesign(p, unlimited())
		f.reset(make([]uint8, len(p.Curves)))
		for i := 0; i < 30 && len(f.movable) > 0; i++ {
			e := f.movable[random.Intn(len(f.movable))]
			f.try(random.Between(-10, 30), flip{e, uint8(random.Intn(len(p.Curves[e].Parts)))})
			fresh.reset(f.lines)
			if math.Abs(f.cost-fresh.cost) > 1e-8 {
				t.Fatalf("cost %g after %d flips, want %g", f.cost, i+1, fresh.cost)
			}
		}
	})
}

func TestLengtheningAFreeLinkKeepsTheDistancesRight(t *testing.T) {
	in := &network.Instance{Problem: network.VPR, Nodes: make([]network.Node, 4), Demands: []network.Demand{{From: 2, To: 0, Bandwidth: 5}}}
	for e, slope := range []float64{1, 0.5, 1, 0} {
		in.Links = append(in.Links, network.Link{From: e, To: (e + 1) % 4, Curve: network.Curve{Slopes: []float64{slope}}})
	}
	in.Links = append(in.Links, network.Link{From: 3, To: 1, Curve: network.Curve{Slopes: []float64{0.5, 0}, Breakpoints: []float64{10}}})
	f := newLineDesign(problem.Compile(in), unlimited())
	f.reset([]uint8{0, 0, 0, 0, 1})
	f.try(math.Inf(1), flip{4, 0})
	if f.cost != 5 {
		t.Errorf("cost %g, want 5", f.cost)
	}
}
