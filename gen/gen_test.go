package gen_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"example.com/brownfield/gen"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
)

func TestEveryReadingGivesValidInstancesOfTheShape(t *testing.T) {
	for _, problem := range []network.Problem{network.CA, network.VPR} {
		for _, shape := range []network.Shape{network.Convex, network.Concave, network.Mixed} {
			for seed, slopes := range []string{"", "sorted", "new-first", "existing-first"} {
				o := gen.Options{Nodes: 6, Seed: uint64(seed), Cost: shape.String(), Pieces: 2 + seed, Slopes: slopes, Connect: []string{"redraw", "repair"}[seed%2]}
				in := testkit.Must(gen.New(problem, o))(t)
				if err := in.Validate(); err != nil || in.Shape() != shape || in.Size() != 15 || len(in.Links[0].Slopes) != o.Pieces {
					t.Errorf("%s %+v: %v, shape %v, size %d", problem, o, err, in.Shape(), in.Size())
				}
			}
		}
	}
}

func TestMeansFollowTheDistributions(t *testing.T) {
	means := func(in *network.Instance) (m [4]float64) {
		for _, l := range in.Links {
			for i, v := range [4]float64{l.Slopes[0], l.Slopes[1], l.Flow, l.Existing()} {
				m[i] += v / float64(len(in.Links))
			}
		}
		return m
	}
	ca := means(testkit.Generate(t, network.CA, "concave", 200, 1))
	convex := testkit.Generate(t, network.VPR, "convex", 200, 1)
	concave := means(testkit.Generate(t, network.VPR, "concave", 200, 1))
	// Eq. 3.18 adds E[√(f·c)]·E[√(f/c)] ÷ (E[f]·Tmax ÷ 0.4) = 23.70 to the old flows' mean of 40.
	got := []float64{ca[0], ca[1], ca[2], ca[3], means(convex)[0], means(convex)[1], means(convex)[3], concave[1], float64(len(convex.Links)) / float64(len(convex.Demands))}
	for i, want := range []float64{1.5, 1, 40, 63.7, 1, 1.5, 20, 0.5, 0.5} {
		if math.Abs(got[i]/want-1) > 0.03 {
			t.Errorf("mean %d is %g, want about %g", i, got[i], want)
		}
	}
}

func TestANetworkSeedLeavesOnlyTheTrafficToTheSeed(t *testing.T) {
	a := testkit.Must(gen.New(network.CA, gen.Options{Nodes: 3, Seed: 1, NetworkSeed: 9}))(t).Links[2]
	b := testkit.Must(gen.New(network.CA, gen.Options{Nodes: 3, Seed: 2, NetworkSeed: 9}))(t).Links[2]
	if a.Flow == b.Flow || !slices.Equal(a.Slopes, b.Slopes) || a.Existing() != b.Existing() {
		t.Errorf("%v and %v", a, b)
	}
}

func ExampleNew() {
	in, err := gen.New(network.VPR, gen.Options{Nodes: 9, Cost: "convex", Seed: 1})
	fmt.Println(len(in.Demands), in.Shape(), err)
	// Output: 36 convex <nil>
}

// A chain of three nodes, and one that no link reaches.
var chain = &network.Instance{Nodes: make([]network.Node, 4), Links: []network.Link{{From: 0, To: 1}, {From: 1, To: 2}}}

func ExampleUniform() {
	fmt.Println(gen.Uniform(chain, 5))
	// Output: [{0 1 5} {0 2 5} {1 2 5}]
}

func ExampleGravity() {
	fmt.Println(gen.Gravity(chain, 5))
	// Output: [{0 1 6} {0 2 3} {1 2 6}]
}
