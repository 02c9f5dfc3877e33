package ca

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/ca/internal/bitstring"
	"example.com/brownfield/solvers/ca/internal/squareroot"
)

var metaheuristics = []string{"restarts:passes=2000", "ga0:generations=30", "ga1:generations=5", "ga2:generations=5", "ma:generations=5",
	"ga1:generations=2,start=anneal,effort=5", "ga2:generations=2,start=tabu,effort=5", "anneal", "tabu", "ants:rounds=100",
	"iterated:kicks=300,kick=0.2"}

func TestHeuristicsGiveValidDesignsOnAwkwardInput(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for shape, specs := range map[network.Shape][]string{
			network.Concave: append([]string{"lm:case=2", "lm:case=2,draw=interval", "lm:case=2,draw=crand", "smooth:case=2", "linkset", "random:samples=50"}, metaheuristics...), network.Convex: {"linkset"},
		} {
			in := awkward(t, shape, 2)
			optimum := testkit.Solve(t, in, "enumerate").Cost
			for _, spec := range specs {
				if sol := testkit.Solve(t, in, spec); sol.Cost < optimum*(1-network.Tolerance) || sol.Status != network.Feasible {
					t.Fatalf("%s is %s at %g; the optimum is %g", spec, sol.Status, sol.Cost, optimum)
				}
			}
		}
	})
}

func TestHeuristicsUsuallyFindSmallOptima(t *testing.T) {
	for _, spec := range append([]string{"lm:case=5", "smooth:case=5,width=0.001", "linkset"}, metaheuristics...) {
		hits, cost := 0, map[bool]string{false: "concave", true: "convex"}[spec == "linkset"]
		for seed := range 40 {
			in := testkit.Generate(t, network.CA, cost, 7, seed)
			if testkit.Close(testkit.Solve(t, in, spec).Cost, testkit.Solve(t, in, "exact").Cost, network.Tolerance) {
				hits++
			}
		}
		if hits < 28 {
			t.Errorf("%s is optimal on %d of 40", spec, hits)
		}
	}
}

func TestAnnealingAcceptsByMetropolis(t *testing.T) {
	r := rng.New(1)
	for change, want := range map[float64]float64{-1: 1, 2: 1 / math.E, 6: math.Exp(-3), 100: 0} {
		share := 0.0
		for range 10_000 {
			if metropolis(change, 2, r) {
				share += 1e-4
			}
		}
		if math.Abs(share-want) > 0.015 {
			t.Errorf("a change of %g is accepted %.3f of the time, want %.3f", change, share, want)
		}
	}
}

func TestLocalSearchesLeaveLocalOptima(t *testing.T) {
	for _, specs := range [][2]string{{"anneal:sweeps=2", "anneal"}, {"lm", "tabu"}, {"restarts:passes=1", "restarts:passes=1000"},
		{"random:samples=1", "random:samples=1000"}, {"ants:rounds=1", "ants:rounds=300,greed=0"}} {
		var misses [2]int
		for seed := range 300 {
			in := testkit.Generate(t, network.CA, "concave", 3+seed%2, seed)
			for i, spec := range specs {
				if !testkit.Close(testkit.Solve(t, in, spec).Cost, testkit.Solve(t, in, "exact").Cost, network.Tolerance) {
					misses[i]++
				}
			}
		}
		if misses[0] == 0 || misses[1] > 0 {
			t.Errorf("%v miss %v optima", specs, misses)
		}
	}
}

func TestLMEndsAtAFixedPointOfItsIteration(t *testing.T) {
	for seed := range 50 {
		in := testkit.Generate(t, network.CA, "concave", 8, seed)
		capacities, queued := testkit.Solve(t, in, "lm").Capacities, 0.0
		multiplier := func(i int) float64 { // Eq. 3.33
			l, spare := in.Links[i], capacities[i]-in.Links[i].Flow
			return l.Slopes[l.Piece(capacities[i])] * spare * spare / l.Flow
		}
		for i, l := range in.Links {
			queued += l.Flow / (capacities[i] - l.Flow)
			if !testkit.Close(multiplier(i), multiplier(0), 1e-9) {
				t.Fatalf("seed %d: links 0 and %d have different multipliers", seed, i)
			}
		}
		if !testkit.Close(queued, in.PacketRate*in.MaxDelay, 1e-9) {
			t.Fatalf("seed %d: the delay limit is not met with equality", seed)
		}
	}
}

func TestMethodAStartsFromTheSlopeAtTheFlow(t *testing.T) {
	in := &network.Instance{Problem: network.CA, MaxDelay: 0.02, PacketRate: 275, Links: []network.Link{
		{Flow: 80, Curve: network.Curve{Slopes: []float64{1}}},
		{Flow: 30, Curve: network.Curve{Slopes: []float64{1, 0.2}, Breakpoints: []float64{52}}},
	}}
	first, restarted := testkit.Solve(t, in, "lm"), testkit.Solve(t, in, "lm:case=2")
	if want := 30 + (math.Sqrt(80)+math.Sqrt(30))/5.5*math.Sqrt(30); !testkit.Close(first.Capacities[1], want, 1e-12) {
		t.Errorf("capacity %g, want %g", first.Capacities[1], want)
	}
	if restarted.Cost > first.Cost {
		t.Errorf("case 2 costs %g, more than case 1 at %g", restarted.Cost, first.Cost)
	}
}

func TestSolversRefuseWhatTheyCannotDo(t *testing.T) {
	convex, threePieces := testkit.Generate(t, network.CA, "convex", 7, 1), testkit.Generate(t, network.CA, "concave", 3, 1)
	threePieces.Links[0].Curve = network.Curve{Slopes: []float64{3, 2, 1}, Breakpoints: []float64{1, 2}}
	rising := convex.Clone()
	rising.Links[0].Curve = network.Curve{Slopes: []float64{1, 2, 3}, Breakpoints: []float64{1, 2}}
	for spec, in := range map[string]*network.Instance{
		"enumerate": convex, "lm": convex, "smooth": convex, "ga1": convex, "linkset": rising, "ma": threePieces, "anneal": threePieces, "tabu": threePieces, "restarts": threePieces,
		"random": threePieces, "ants": threePieces,
	} {
		_, err := testkit.Must(solvers.Parse(network.CA, spec))(t).Run(context.Background(), in, solvers.Options{})
		if err == nil || !strings.Contains(err.Error(), "use exact") {
			t.Errorf("%s: got %v", spec, err)
		}
	}
}

func TestALinkThatCannotGrowIsRespected(t *testing.T) {
	in := &network.Instance{Problem: network.CA, MaxDelay: 1, PacketRate: 3, Links: []network.Link{
		{Flow: 10, Curve: network.Curve{Slopes: []float64{1}}, MaxCapacity: new(15.0)}, {Flow: 10, Curve: network.Curve{Slopes: []float64{1}}},
	}}
	testkit.Proves(t, in, "exact", 15+20, 1e-9) // 10/5 + 10/10 = 3
}

func TestTournamentsFavourTheCheaper(t *testing.T) {
	population := []bitstring.String{{Cost: 0}, {Cost: 1}, {Cost: 2}}
	r, wins := rng.New(1), [3]int{}
	for range 3000 {
		father, mother := selectParents(population, r)
		wins[int(father.Cost)]++
		if father == mother {
			t.Fatal("a string is both parents")
		}
	}
	if wins[2] != 0 || wins[0] < 1900 || wins[0] > 2100 {
		t.Errorf("wins %v, want about 2000, 1000 and 0", wins)
	}
}

func TestSeededAndMemeticRunsStartAhead(t *testing.T) {
	in := testkit.Generate(t, network.CA, "concave", 40, 1)
	cost := func(name string) float64 { return testkit.Solve(t, in, name+":generations=20").Cost }
	if ga0, ga1, ga2, ma := cost("ga0"), cost("ga1"), cost("ga2"), cost("ma"); !(ma < ga1 && ga1 < ga0 && ga2 < ga0) {
		t.Errorf("ga0 %g, ga1 %g, ga2 %g, ma %g", ga0, ga1, ga2, ma)
	}
}

func TestDescentOnBitsIsCALM(t *testing.T) {
	for _, nodes := range []int{2, 9, 12, 40} {
		in, r := testkit.Generate(t, network.CA, "concave", nodes, nodes), rng.New(1)
		codec := newCodec(in)
		plain, fast := make([]float64, len(in.Links)), make([]float64, len(in.Links))
		for range 100 {
			var s bitstring.String
			codec.Randomise(&s, r)
			codec.Decode(&s, plain)
			realCurves.iterate(in, plain)
			codec.Descend(&s)
			codec.Decode(&s, fast)
			if !slices.Equal(plain, fast) {
				t.Fatalf("%d nodes: CA_LM on bits differs from CA_LM", nodes)
			}
		}
	}
}

func TestParametersOfTheGeneticAlgorithm(t *testing.T) {
	in := testkit.Generate(t, network.CA, "concave", 30, 1)
	cost := func(settings string) float64 { return testkit.Solve(t, in, "ga0:generations=10,"+settings).Cost }
	if fast, plain := cost("fitness=fast"), cost("fitness=plain"); fast != plain {
		t.Errorf("the fast evaluation leads to %.12g, the plain one to %.12g", fast, plain)
	}
	if stated, wild := cost("mutation=0.01"), cost("mutation=0.5"); stated >= wild {
		t.Errorf("mutating every other bit gives %g, no worse than %g", wild, stated)
	}
}

// A budget that the first string uses up leaves 99 random strings and no
// generation, so the result is that of the search alone, with the same seed.
func TestFirstStringsComeFromTheChosenSearch(t *testing.T) {
	for seed := range 10 {
		in := testkit.Generate(t, network.CA, "concave", 20, seed)
		for seeded, alone := range map[string]string{"ga1:start=anneal,passes=2": "anneal:sweeps=2", "ga1:start=tabu,passes=40": "tabu:passes=40"} {
			if got, want := testkit.Solve(t, in, seeded).Cost, testkit.Solve(t, in, alone).Cost; got != want {
				t.Errorf("seed %d: %s costs %.12g, and %s %.12g", seed, seeded, got, alone, want)
			}
		}
	}
}

// Each method's own count is 1 here, with which it cannot do as well.
func TestStepsTakeThePlaceOfAMethodsOwnCount(t *testing.T) {
	in := testkit.Generate(t, network.CA, "concave", 30, 1)
	for _, spec := range []string{"restarts:passes=1", "random:samples=1", "iterated:kicks=1", "anneal:sweeps=1", "tabu:passes=1",
		"ga0:generations=1,population=3", "ma:generations=1,population=3", "ants:rounds=1"} {
		budgeted := strings.Replace(spec, "tabu:passes", "tabu:moves", 1)
		short, long := testkit.Solve(t, in, budgeted+",steps=1").Cost, testkit.Solve(t, in, budgeted+",steps=5e6").Cost
		if counted := testkit.Solve(t, in, spec).Cost; long >= short || long >= counted {
			t.Errorf("%s costs %g, with one step %g, and with many %g", spec, counted, short, long)
		}
		if again := testkit.Solve(t, in, budgeted+",steps=5e6").Cost; again != long {
			t.Errorf("%s costs %g and then %g", spec, long, again)
		}
	}
}

func TestAnnealingCoolsOverItsBudget(t *testing.T) {
	in := testkit.Generate(t, network.CA, "concave", 30, 1)
	if got, optimum := testkit.Solve(t, in, "anneal:steps=3e6").Cost, testkit.Solve(t, in, "exact").Cost; got > optimum*(1+1e-6) {
		t.Errorf("%g against the optimum %g", got, optimum)
	}
}

func TestIteratedIsNeverWorseThanOneRunOfLM(t *testing.T) {
	for seed := range 20 {
		in := testkit.Generate(t, network.CA, "concave", 40, seed)
		if got, once := testkit.Solve(t, in, "iterated:kicks=3,kick=0.5").Cost, testkit.Solve(t, in, "lm").Cost; got > once*(1+network.Tolerance) {
			t.Errorf("seed %d: %g against %g", seed, got, once)
		}
	}
}

func TestAntsLearnWhereRandomSearchCannot(t *testing.T) {
	in := testkit.Generate(t, network.CA, "concave", 15, 1)
	optimum := testkit.Solve(t, in, "exact").Cost
	ants, random := testkit.Solve(t, in, "ants:rounds=500").Cost, testkit.Solve(t, in, "random:samples=5000").Cost
	if ants > 1.0001*optimum || random < 1.001*optimum {
		t.Errorf("ants %g, random %g, optimum %g", ants, random, optimum)
	}
}

func TestAntsFollowThePseudoRandomProportionalRule(t *testing.T) {
	r := rng.New(1)
	for trail, want := range map[[2]float64]float64{{1, 1}: 0.5, {1, 3}: 0.6 + 0.4*0.75, {3, 1}: 0.4 * 0.25} {
		share := 0.0
		for range 10_000 {
			share += 1e-4 * float64(followTrail(trail, 0.6, r))
		}
		if math.Abs(share-want) > 0.015 {
			t.Errorf("trails %v give d1 %.3f of the time, want %.3f", trail, share, want)
		}
	}
}

func TestCRandStartsIgnoreTheSeed(t *testing.T) {
	in := testkit.Generate(t, network.CA, "concave", 12, 1)
	for spec, same := range map[string]bool{"lm:case=2,draw=crand": true, "lm:case=2": false} {
		solver, costs := testkit.Must(solvers.Parse(network.CA, spec))(t), map[float64]bool{}
		for seed := range uint64(20) {
			costs[testkit.Must(solver.Run(t.Context(), in, solvers.Options{Seed: seed}))(t).Cost] = true
		}
		if (len(costs) == 1) != same {
			t.Errorf("%s gives %d different costs over 20 seeds", spec, len(costs))
		}
	}
}

// BenchmarkFitness sets a whole run of ga0, with its crossover and mutation,
// against only the plain evaluations that the same run would need.
func BenchmarkFitness(b *testing.B) {
	in := testkit.Generate(b, network.CA, "concave", 100, 1)
	codec := newCodec(in)
	d, capacities := make([]float64, len(in.Links)), make([]float64, len(in.Links))
	var s bitstring.String
	codec.Randomise(&s, rng.New(1))
	codec.Decode(&s, d)
	var fast, plain float64
	for b.Loop() {
		fast += testkit.Solve(b, in, "ga0").Seconds / 200_100
		start := time.Now()
		for range 1000 {
			squareroot.Design(in, d, capacities)
		}
		plain += time.Since(start).Seconds() / 1000
	}
	b.ReportMetric(plain/fast, "plain/fast")
}
