package bitstring

import (
	"math"
	"testing"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/ca/internal/squareroot"
)

func codec(t *testing.T, nodes int) *Codec {
	in := testkit.Generate(t, network.CA, "concave", nodes, nodes)
	return New(in, squareroot.Level(in, squareroot.SlopesAtFlows(in)))
}

func TestFastEvaluationEqualsThePlainOne(t *testing.T) {
	mutation := NewMutation(0.01)
	for _, nodes := range []int{2, 9, 12, 40} {
		c, r := codec(t, nodes), rng.New(1)
		var s [4]String
		for range 100 {
			c.Randomise(&s[0], r)
			c.Randomise(&s[1], r)
			c.Descend(&s[1])
			c.Crossover(&s[0], &s[1], &s[2], &s[3], r)
			for w := range s[0].words {
				if a, b, x, y := s[0].words[w], s[1].words[w], s[2].words[w], s[3].words[w]; a&b != x&y || a|b != x|y {
					t.Fatal("the children do not share out their parents' bits")
				}
			}
			c.Mutate(&s[3], mutation, r)
			for i := range s {
				c.Evaluate(&s[i])
				if plain := c.Design(&s[i]).Cost; !testkit.Close(s[i].Cost, plain, 1e-11) {
					t.Fatalf("%d nodes: fast %g, plain %g", nodes, s[i].Cost, plain)
				}
			}
		}
	}
}

func TestMutationFlipsBitsAtItsRate(t *testing.T) {
	const strings = 500
	c, r := codec(t, 100), rng.New(1)
	for _, rate := range []float64{1e-5, 0.003, 0.01, 0.5} {
		mutation, flips := NewMutation(rate), 0.0
		for range strings {
			var s String
			s.CopyFrom(&c.zero)
			c.Mutate(&s, mutation, r)
			for link := range c.slopes {
				flips += float64(s.Bit(link))
			}
		}
		if want := rate * strings * float64(len(c.slopes)); math.Abs(flips-want) > 4*math.Sqrt(want) {
			t.Errorf("rate %g: %g flips, want about %g", rate, flips, want)
		}
	}
}
