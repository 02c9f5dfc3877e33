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

// A sparse network with a demand between all nodes, as in a carrier's backbone.
func TestChargesCloseMostOfTheGapOfASparseConcaveNetwork(t *testing.T) {
	const nodes = 30
	in := &network.Instance{Problem: network.VPR, Nodes: make([]network.Node, nodes)}
	curve := network.Curve{Slopes: []float64{1, 0.25}, Breakpoints: []float64{40}}
	for n := range nodes {
		in.Links = append(in.Links, network.Link{From: n, To: (n + 1) % nodes, Curve: curve})
		if n%4 == 0 {
			in.Links = append(in.Links, network.Link{From: n, To: (n + 7) % nodes, Curve: curve})
		}
		for m := range n {
			in.Demands = append(in.Demands, network.Demand{From: m, To: n, Bandwidth: 1 + float64(m*n%3)/7})
		}
	}
	s := start(t.Context(), route.NewProblem(in), solvers.Options{Seed: 1}, 40)
	_, cost, first := s.budget.Best.Get()
	s.charge()
	if _, best, lower := s.budget.Best.Get(); first > 0.6*cost || lower < 0.92*best || lower > best {
		t.Errorf("the bound went from %g to %g, and the cost from %g to %g", first, lower, cost, best)
	}
}
