package loads_test

import (
	"math"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/loads"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
)

func TestTheCostIsTheCheckersAfterAnyMoves(t *testing.T) {
	random := rng.New(1)
	for i := range 600 {
		p := problem.Compile(routetest.Any(random))
		w := routetest.Started(p, 0)
		if w == nil || len(p.Demands) == 0 {
			continue
		}
		s, factors := loads.New(p, make([]float64, len(p.Links))), make([]float64, len(p.Links))
		s.Load(w.Best.Paths())
		for range 10 {
			for link := range factors {
				factors[link] = random.Between(1, 20)
			}
			s.SetBias(loads.Bias{Factors: factors})
			k := random.Intn(len(p.Demands))
			last := s.Lift(k)
			if next, found := s.Cheapest(k, random); found {
				last = next
			}
			s.Place(k, last)
			checked, err := network.Audit(p.Instance, p.Solution(&problem.Routing{Paths: s.Routing()}))
			if got := s.Cost(); (err != nil) != math.IsInf(got, 1) || err == nil && !testkit.Close(got, checked.Cost, 1e-9) {
				t.Fatalf("case %d: cost %g, but the checker says %+v, %v", i, got, checked, err)
			}
		}
	}
}
