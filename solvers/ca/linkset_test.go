package ca

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/squareroot"
)

func linkSetIsOptimal(t testkit.T, in *network.Instance) {
	got, want := testkit.Solve(t, in, "linkset").Cost, testkit.Solve(t, in, "exact").Cost
	if !testkit.Close(got, want, network.Tolerance) {
		t.Fatalf("linkset costs %.12g, the optimum %.12g\n%+v", got, want, in)
	}
}

func manyInstances() int {
	if testing.Short() {
		return 500
	}
	return 10_000
}

func TestLinkSetIsOptimalOnConvexCosts(t *testing.T) {
	for seed := range manyInstances() {
		linkSetIsOptimal(t, testkit.Generate(t, network.CA, "convex", 2+seed%14, seed))
	}
	rapid.Check(t, func(t *rapid.T) { linkSetIsOptimal(t, awkward(t, network.Convex, 2)) })
}

// Few different numbers make equal links, and capacities that fall exactly on a breakpoint.
func TestLinkSetIsOptimalWithTies(t *testing.T) {
	r := rng.New(1)
	pick := func(values ...float64) float64 { return values[r.Intn(len(values))] }
	for range 2 * manyInstances() {
		in := &network.Instance{Problem: network.CA, MaxDelay: 1, PacketRate: pick(1, 2, 3, 4, 6, 8)}
		for range 1 + r.Intn(6) {
			curve := network.Curve{Slopes: []float64{pick(0, 0.25, 1), pick(1, 4)}, Breakpoints: []float64{pick(0, 1, 2, 3, 4, 5, 6, 8)}}
			in.Links = append(in.Links, network.Link{Flow: pick(0, 1, 1, 4, 4), Curve: curve})
		}
		linkSetIsOptimal(t, in)
	}
}

// Theorem 1 (piece 0) and Theorem 2 (piece 1), over every way to move the other links to the other set.
func TestALinkWithoutContradictionKeepsItsSet(t *testing.T) {
	checked := [2]int{}
	for seed := range 200 {
		in := testkit.Generate(t, network.CA, "concave", 4, seed)
		all, capacities := []int{0, 1, 2, 3, 4, 5}, make([]float64, len(in.Links))
		for piece := range 2 {
			d := make([]float64, len(all))
			fits := tryOpenLinks(in, d, all, piece)
			for moved := range 1 << len(all) {
				for i := range d {
					d[i] = in.Links[i].Slopes[piece^moved>>i&1]
				}
				squareroot.Design(in, d, capacities)
				for i, l := range in.Links {
					if !fits[i] || moved>>i&1 == 1 {
						continue
					}
					checked[piece]++
					if l.Piece(capacities[i]) != piece {
						t.Fatalf("seed %d: link %d leaves L%d once links %06b move", seed, i, piece, moved)
					}
				}
			}
		}
	}
	if min(checked[0], checked[1]) == 0 {
		t.Errorf("checked %v links", checked)
	}
}

// With no contradiction left, CA_LM has nothing to change.
func TestConcaveLinkSetsEndInALocalOptimum(t *testing.T) {
	for seed := range manyInstances() / 5 {
		in := testkit.Generate(t, network.CA, "concave", 2+seed%14, seed)
		sol, d := testkit.Solve(t, in, "linkset"), make([]float64, len(in.Links))
		for i, l := range in.Links {
			d[i] = l.Slopes[l.Piece(sol.Capacities[i])]
		}
		realCurves.iterate(in, d)
		if cost := squareroot.Solution(in, d).Cost; !testkit.Close(cost, sol.Cost, 1e-12) {
			t.Fatalf("seed %d: CA_LM goes on from %.12g to %.12g", seed, sol.Cost, cost)
		}
	}
}

func TestLinkSetRefusesMixedCosts(t *testing.T) {
	in := testkit.Generate(t, network.CA, "mixed", 8, 1)
	_, err := testkit.Must(solvers.Parse(network.CA, "linkset"))(t).Run(t.Context(), in, solvers.Options{})
	if err == nil || !strings.Contains(err.Error(), "mixed: use exact") {
		t.Errorf("got %v", err)
	}
}
