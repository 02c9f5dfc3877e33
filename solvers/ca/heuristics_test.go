package ca

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

var metaheuristics = []string{"restarts:passes=2000", "ga0:generations=30", "ga1:generations=5", "ga2:generations=5", "ma:generations=5", "anneal", "tabu"}

func TestHeuristicsGiveValidDesignsOnAwkwardInput(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		for shape, specs := range map[network.Shape][]string{
			network.Concave: append([]string{"lm:case=2", "lm:case=2,draw=interval", "smooth:case=2"}, metaheuristics...), network.Convex: {"linkset"},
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
	for _, specs := range [][2]string{{"anneal:sweeps=2", "anneal"}, {"lm", "tabu"}, {"restarts:passes=1", "restarts:passes=1000"}} {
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
			if queued += l.Flow / (capacities[i] - l.Flow); !testkit.Close(multiplier(i), multiplier(0), 1e-9) {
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

func TestRoundedSlopesAddUpToTheRealCost(t *testing.T) {
	c, total := network.Curve{Slopes: []float64{2, 1, 0.5}, Breakpoints: []float64{10, 12}}, 0.0
	for x, last := 0.0005, 2.0; x < 20; x += 0.001 {
		slope := roundedSlope(c, x, 0.5)
		if slope > last+1e-12 || slope < last-0.001 {
			t.Fatalf("the slope goes from %g to %g at %g", last, slope, x)
		}
		total, last = total+0.001*slope, slope
	}
	if !testkit.Close(total, c.Cost(20), 1e-6) {
		t.Errorf("the slopes add up to %g, want %g", total, c.Cost(20))
	}
}

func TestSolversRefuseWhatTheyCannotDo(t *testing.T) {
	convex, threePieces := testkit.Generate(t, network.CA, "convex", 7, 1), testkit.Generate(t, network.CA, "concave", 3, 1)
	threePieces.Links[0].Curve = network.Curve{Slopes: []float64{3, 2, 1}, Breakpoints: []float64{1, 2}}
	for spec, in := range map[string]*network.Instance{
		"enumerate": convex, "lm": convex, "smooth": convex, "ga1": convex, "linkset": threePieces, "ma": threePieces, "anneal": threePieces, "tabu": threePieces, "restarts": threePieces,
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

func plainSlopes(c *codec, s *bitString) []float64 {
	d := make([]float64, len(c.slopes))
	for i := range d {
		d[i] = c.slopes[i][s.bit(i)]
	}
	return d
}

func TestFastEvaluationEqualsThePlainOne(t *testing.T) {
	for _, nodes := range []int{2, 9, 12, 40} {
		in, r := testkit.Generate(t, network.CA, "concave", nodes, nodes), rng.New(1)
		c := newCodec(in)
		var s [4]bitString
		for range 100 {
			c.randomise(&s[0], r)
			c.randomise(&s[1], r)
			d := plainSlopes(c, &s[1])
			iterate(in, d, realSlope)
			if c.descend(&s[1]); !slices.Equal(d, plainSlopes(c, &s[1])) {
				t.Fatalf("%d nodes: CA_LM on bits differs from CA_LM", nodes)
			}
			c.crossover(&s[0], &s[1], &s[2], &s[3], r)
			for w := range s[0].words {
				if a, b, x, y := s[0].words[w], s[1].words[w], s[2].words[w], s[3].words[w]; a&b != x&y || a|b != x|y {
					t.Fatal("the children do not share out their parents' bits")
				}
			}
			c.mutate(&s[3], r)
			for i := range s {
				if c.evaluate(&s[i]); !testkit.Close(s[i].cost, c.design(&s[i]).Cost, 1e-11) {
					t.Fatalf("%d nodes: fast %g, plain %g", nodes, s[i].cost, c.design(&s[i]).Cost)
				}
			}
		}
	}
}

func TestMutationFlipsOneBitInAHundred(t *testing.T) {
	c, r, flips := newCodec(testkit.Generate(t, network.CA, "concave", 100, 1)), rng.New(1), 0
	for range 4000 {
		var s bitString
		s.copyFrom(&c.zero)
		c.mutate(&s, r)
		for _, word := range s.words {
			flips += bits.OnesCount64(word)
		}
	}
	if rate := float64(flips) / (4000 * 4950); !testkit.Close(rate, 0.01, 0.007) {
		t.Errorf("rate %g", rate)
	}
}

func TestTournamentsFavourTheCheaper(t *testing.T) {
	population, r, wins := []bitString{{cost: 0}, {cost: 1}, {cost: 2}}, rng.New(1), [3]int{}
	for range 3000 {
		father, mother := selectParents(population, r)
		if wins[int(father.cost)]++; father == mother {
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

// BenchmarkFitness sets a whole run of ga0, with its crossover and mutation,
// against only the plain evaluations that the same run would need.
func BenchmarkFitness(b *testing.B) {
	in := testkit.Generate(b, network.CA, "concave", 100, 1)
	c, s, capacities := newCodec(in), bitString{}, make([]float64, len(in.Links))
	c.randomise(&s, rng.New(1))
	d := plainSlopes(c, &s)
	var fast, plain float64
	for b.Loop() {
		fast += testkit.Solve(b, in, "ga0").Seconds / 200_100
		start := time.Now()
		for range 1000 {
			squareRootDesign(in, d, capacities)
		}
		plain += time.Since(start).Seconds() / 1000
	}
	b.ReportMetric(plain/fast, "plain/fast")
}
