package ca

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"example.com/brownfield/gen"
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
				for i, l := range in.Links {
					d[i] = l.Slopes[max(piece^moved>>i&1, l.Piece(l.Flow))]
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

// trial returns the capacities of Appendix A's Eq. 8 with each link on the given piece.
func trial(in *network.Instance, pieces []int) (capacities []float64) {
	roots := 0.0
	for i, l := range in.Links {
		roots += math.Sqrt(l.Flow * l.Slopes[pieces[i]])
	}
	for i, l := range in.Links {
		capacities = append(capacities, l.Flow+roots/(in.PacketRate*in.MaxDelay)*math.Sqrt(l.Flow/l.Slopes[pieces[i]]))
	}
	return capacities
}

// caught lists the links, of the first so many, that meet both cases of Lemma 1
// at breakpoint m: above it when all are tried on piece m, and below it on the next.
func caught(in *network.Instance, pieces []int, open, m int) (links []int) {
	on := func(piece int) []float64 {
		return trial(in, append(slices.Repeat([]int{piece}, open), pieces[open:]...))
	}
	before, after := on(m), on(m+1)
	for i, l := range in.Links[:open] {
		if before[i] >= l.Breakpoints[m] && after[i] <= l.Breakpoints[m] {
			links = append(links, i)
		}
	}
	return links
}

func manyPieces(t *testing.T, nodes, pieces, seed int) *network.Instance {
	return testkit.Must(gen.New(network.CA, gen.Options{Nodes: nodes, Cost: "concave", Pieces: pieces, Seed: uint64(seed)}))(t)
}

// This is what the proof of Lemma 1 shows, whatever sets the other links have.
func TestLemma1NoBreakpointCatchesAllOpenLinks(t *testing.T) {
	r, some := rng.New(1), 0
	for seed := range manyInstances() {
		p := 3 + seed%3
		in := manyPieces(t, 3, p, seed)
		pieces := []int{r.Intn(p), r.Intn(p), r.Intn(p)}
		for open := 1; open <= len(pieces); open++ {
			for m := range p - 1 {
				links := caught(in, pieces, open, m)
				if some += len(links); len(links) == open {
					t.Fatalf("seed %d: breakpoint %d catches all %d open links", seed, m, open)
				}
			}
		}
	}
	if some == 0 {
		t.Error("no link was ever caught, so the test could not fail")
	}
}

// As it is stated, for any one link, the lemma is false. The levels of the three trials are 5.1, 2 and 1.
func TestLemma1FailsForLinksCaughtAtDifferentBreakpoints(t *testing.T) {
	in := &network.Instance{Problem: network.CA, MaxDelay: 1, PacketRate: 1, Links: []network.Link{
		{Flow: 1, Curve: network.Curve{Slopes: []float64{1.21, 1, 0.01}, Breakpoints: []float64{4, 20}}},
		{Flow: 1, Curve: network.Curve{Slopes: []float64{16, 1, 0.81}, Breakpoints: []float64{2, 2.5}}},
	}}
	for piece := range 3 {
		if fits := tryOpenLinks(in, make([]float64, 2), []int{0, 1}, piece); slices.Contains(fits, true) {
			t.Errorf("piece %d fits: %v", piece, fits)
		}
	}
	for m := range 2 {
		if links := caught(in, []int{0, 0}, 2, m); !slices.Equal(links, []int{m}) {
			t.Errorf("breakpoint %d catches the links %v", m, links)
		}
	}
	if got := testkit.Solve(t, in, "linkset").Capacities; !testkit.Close(got[0], 11, 1e-12) || !testkit.Close(got[1], 1+1/0.9, 1e-12) {
		t.Errorf("the capacities %v are not those of the last pieces", got)
	}
	for i, capacity := range testkit.Solve(t, in, "enumerate").Capacities { // Theorem 2 holds all the same
		if slices.Contains(in.Links[i].Breakpoints, capacity) {
			t.Errorf("the optimum has link %d on a breakpoint", i)
		}
	}
}

// The first link gets about f + f/K on any piece, so only one piece fits. Its
// slope shows in what a second link, with a linear cost and little flow, gets.
func TestLinkSetFindsTheOnePieceThatFits(t *testing.T) {
	curve := network.Curve{Slopes: []float64{4, 3, 2, 1}, Breakpoints: []float64{12, 14, 18}}
	for piece, budget := range []float64{10, 10.0 / 3, 10.0 / 6, 1} {
		in := &network.Instance{Problem: network.CA, MaxDelay: 1, PacketRate: budget, Links: []network.Link{
			{Flow: 10, Curve: curve}, {Flow: 1e-3, Curve: network.Curve{Slopes: []float64{1}}},
		}}
		if got, want := testkit.Solve(t, in, "linkset").Capacities, trial(in, []int{piece, 0}); !testkit.Close(got[1], want[1], 1e-12) {
			t.Errorf("piece %d: got %v, want %v", piece, got, want)
		}
	}
}

func TestLinkSetHandlesManyConcavePieces(t *testing.T) {
	hits := 0
	for seed := range 200 {
		in := manyPieces(t, 3, 3+seed%3, seed)
		if testkit.Close(testkit.Solve(t, in, "linkset").Cost, testkit.Solve(t, in, "enumerate").Cost, network.Tolerance) {
			hits++
		}
	}
	if hits < 140 {
		t.Errorf("optimal on %d of 200", hits)
	}
	rapid.Check(t, func(t *rapid.T) {
		in := awkward(t, network.Concave, 4)
		if got, least := testkit.Solve(t, in, "linkset").Cost, testkit.Solve(t, in, "exact").Cost; got < least*(1-network.Tolerance) {
			t.Fatalf("linkset costs %g, the optimum %g", got, least)
		}
	})
}
