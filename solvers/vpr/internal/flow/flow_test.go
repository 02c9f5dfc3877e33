package flow_test

import (
	"math"
	"slices"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/flow"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/simplex"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// cheapest solves the same problem over all loop-free paths, by the general simplex method.
func cheapest(p *problem.Problem, s *flow.Solver, capacity, penalty []float64, meter work.Meter) float64 {
	var lp simplex.Problem
	rows := make([]int, p.Lanes.Count())
	for lane := range int32(len(rows)) {
		link := p.Lanes.Link(lane)
		rows[lane] = lp.AddRow(-capacity[link], math.Inf(1), []simplex.Entry{{Index: lp.AddColumn(penalty[link], 0, p.Traffic, nil), Value: 1}})
	}
	for _, d := range p.Demands {
		var extend func(visited []int32, column []simplex.Entry, price float64)
		extend = func(visited []int32, column []simplex.Entry, price float64) {
			at := visited[len(visited)-1]
			if at == d.To {
				lp.AddColumn(price, 0, d.Bandwidth, column)
				return
			}
			for _, a := range p.Out[at] {
				if lane := p.Lanes.Of(a.Link); !slices.Contains(visited, a.To) && (d.Hops == 0 || len(visited) <= d.Hops) {
					extend(append(visited, a.To), append(column, simplex.Entry{Index: rows[lane], Value: -1}), price+s.Price(lane))
				}
			}
		}
		extend([]int32{d.From}, []simplex.Entry{{Index: lp.AddRow(d.Bandwidth, d.Bandwidth, nil), Value: 1}}, 0)
	}
	lp.Solve(1e9, meter)
	return lp.Objective()
}

func TestEachSolveAgreesWithTheSimplexMethodAndItsInequalityHolds(t *testing.T) {
	random := rng.New(1)
	for seed := range uint64(60) {
		options := gen.Options{Nodes: 6, Seed: seed + 1, Cost: "convex", Routing: "split", Direction: []string{"undirected", "duplex", "directed"}[seed%3], MaxHops: 3 * random.Intn(2)}
		p := problem.Compile(testkit.Must(gen.New(network.VPR, options))(t))
		w := routetest.Started(p, 0)
		if w == nil {
			continue
		}
		s, saved := flow.New(p, w.Best.Paths()), &flow.State{}
		capacity, penalty := make([]float64, len(p.Links)), make([]float64, len(p.Links))
		var surcharge []float64
		distances := 0.0
		for round := range 8 {
			for i := range capacity {
				if round == 0 || random.Intn(3) == 0 {
					capacity[i], penalty[i] = float64(1+random.Intn(25)), 10
					s.Set(int32(i), capacity[i], penalty[i])
				}
			}
			s.Save(saved)
			want := cheapest(p, s, capacity, penalty, w)
			if _, solved := s.Solve(flow.Goal{Cutoff: 0.999 * want}, w); solved && s.Cost() < 0.9999*want {
				t.Fatalf("%+v: cost %g is below the least, %g", options, s.Cost(), want)
			}
			s.Restore(saved)
			got, solved := s.Solve(flow.Goal{Cutoff: 1.001 * want, Hasty: round%2 == 1}, w)
			if round%2 == 1 && !solved { // haste may misjudge
				got, solved = s.Solve(flow.Goal{Cutoff: 1.001 * want}, w)
			}
			if !solved || !testkit.Close(got, want, 1e-4) {
				t.Fatalf("%+v, round %d: cost %g, want %g", options, round, got, want)
			}
			at := func() float64 {
				bound := distances
				for lane, price := range surcharge {
					bound -= price * capacity[p.Lanes.Link(int32(lane))]
				}
				return bound
			}
			if at() > want*(1+1e-9) {
				t.Fatalf("%+v, round %d: the last purchase's inequality gives %g, above %g", options, round, at(), want)
			}
			if surcharge, distances = s.Inequality(true); options.MaxHops == 0 && !testkit.Close(at(), want, 1e-3) {
				t.Fatalf("%+v, round %d: the inequality gives %g, want %g", options, round, at(), want)
			}
			if loads := p.LinkLoads(s.Routing()); math.IsInf(p.Price(s.Routing()), 1) || math.Abs(loads[0]-max(s.Load(0), s.Load(p.Lanes.Of(1)))) > 1e-9 {
				t.Fatalf("%+v, round %d: the flows are no design, or not those of the loads", options, round)
			}
		}
	}
}

// Two links in a row carry a demand of 10 for 2 a unit. A direct one, for 0.5, has no capacity.
func TestALinkWithoutCapacityGetsTheLeastSurchargeThatHolds(t *testing.T) {
	in := &network.Instance{Problem: network.VPR, Nodes: make([]network.Node, 3), Demands: []network.Demand{{To: 2, Bandwidth: 10}}}
	for n, slope := range []float64{1, 1, 0.5} {
		in.Links = append(in.Links, network.Link{From: n, To: (n + 1) % 3, Curve: network.Curve{Slopes: []float64{slope}}})
	}
	p := problem.Compile(in)
	w := routetest.Started(p, 0)
	s := flow.New(p, w.Best.Paths())
	for i, capacity := range []float64{20, 20, 0} {
		s.Set(int32(i), capacity, 100)
	}
	cost, _ := s.Solve(flow.Goal{Cutoff: math.Inf(1)}, w)
	if surcharge, distances := s.Inequality(true); cost != 20 || distances != 20 || !slices.Equal(surcharge, []float64{0, 0, 1.5}) {
		t.Errorf("cost %g, distances %g, surcharges %v", cost, distances, surcharge)
	}
}
