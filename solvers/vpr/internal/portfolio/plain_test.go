package portfolio

import (
	"math"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/bound"
	"example.com/brownfield/solvers/vpr/internal/local"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/routetest"
	"example.com/brownfield/solvers/vpr/internal/team"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// started returns a job and a worker after the first descent.
func started(t *testing.T, in *network.Instance, millions float64) (*job, *team.Worker) {
	j := &job{Problem: problem.Compile(in)}
	w := team.Solo(t.Context(), j.Problem, millions)
	testkit.Must(begin(j.Problem, w, nil, 1))(t)
	j.descend(w)
	return j, w
}

// Small instances never reach the methods for large ones by themselves.
func TestEachMethodAloneEnclosesTheReferenceOptima(t *testing.T) {
	methods := map[string]func(*job, *team.Worker){
		"potentials": func(j *job, w *team.Worker) { bound.AscendPotentials(j.Problem, w, j.lengths) },
		"balance": func(j *job, w *team.Worker) {
			local.Balance(j.Problem, w, w.Random, bound.NewLengths(j.Problem, w, j.lengths), 12)
		},
		"improve": func(j *job, w *team.Worker) {
			if j.Concave {
				j.flipLines(w)
			} else {
				j.improvePaths(w)
			}
		},
	}
	for _, c := range testkit.References(t, network.VPR) {
		for name, method := range methods {
			j, w := started(t, c.Instance, 8)
			method(j, w)
			cost, lower := w.Best.Cost(), w.Best.Bound()
			wrong := lower > c.Optimum*(1+1e-7) || cost < c.Optimum*(1-1e-7)
			weak := name == "improve" && cost > 1.003*c.Optimum || name == "potentials" && !j.Concave && lower < 0.97*c.Optimum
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
	j, w := started(t, in, 60)
	cost, first := w.Best.Cost(), w.Best.Bound()
	w.Within(10*work.Million, func() { j.flipLines(w) })
	j.charge(w)
	if best, lower := w.Best.Cost(), w.Best.Bound(); first > 0.6*cost || lower < 0.92*best || lower > best {
		t.Errorf("the bound went from %g to %g, and the cost from %g to %g", first, lower, cost, best)
	}
}

func TestChargesStopAtAProofThatComesBeforeTheirFirstPass(t *testing.T) {
	p := problem.Compile(testkit.Must(gen.New(network.VPR, gen.Options{Nodes: 4, Seed: 1, Cost: "concave"}))(t))
	w := routetest.Started(p, 0)
	w.Raise(math.Inf(1))
	before := w.Used()
	(&job{Problem: p}).charge(w)
	if steps := w.Used() - before; steps > float64(2*p.TableSteps()) {
		t.Errorf("%g steps after the proof", steps)
	}
}
