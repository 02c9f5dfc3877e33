package portfolio

import (
	"context"
	"testing"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/local"
	"example.com/brownfield/solvers/vpr/internal/route"
)

// Small instances never reach the methods for large ones by themselves.
func TestEachMethodAloneEnclosesTheReferenceOptima(t *testing.T) {
	methods := map[string]func(*strategy){
		"potentials": func(s *strategy) { bound.AscendPotentials(s.problem, s.budget, s.lengths.Best) },
		"balance":    func(s *strategy) { local.Balance(s.problem, s.budget, s.random, s.lengths, 12) },
		"improve":    (*strategy).improve,
	}
	for _, c := range testkit.References(t, network.VPR) {
		for name, method := range methods {
			s := start(context.Background(), route.NewProblem(c.Instance), solvers.Options{Seed: 1}, 8)
			method(s)
			_, cost, lower := s.budget.Best.Get()
			wrong := lower > c.Optimum*(1+1e-7) || cost < c.Optimum*(1-1e-7)
			weak := name == "improve" && cost > 1.003*c.Optimum || name == "potentials" && !s.problem.Concave && lower < 0.97*c.Optimum
			if wrong || weak {
				t.Errorf("%s, %s: cost %g, bound %g, optimum %g", c.Name, name, cost, lower, c.Optimum)
			}
		}
	}
}
