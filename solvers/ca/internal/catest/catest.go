// Package catest has the hard instances and the oracle that the tests of capacity assignment share.
package catest

import (
	"fmt"
	"math"
	"math/bits"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/ca/internal/flips"
)

const (
	// tieLevel is where a regular link's two lines tie: 0.75·3·√f = 2t·(1 − 0.5)·√f.
	tieLevel = 2.25
	// meanRoot is the mean √d that gives that level. It lies between 0.5 and 1, and is no simple fraction.
	meanRoot = 0.7137
)

// Regular builds a network in which every link changes its best line at nearly
// the same level, the optimal one. That makes the choice a subset sum.
func Regular(n, types int, spread, noise float64) *network.Instance {
	r := rng.New(uint64(n))
	in := &network.Instance{Problem: network.CA, MaxDelay: 0.02}
	roots := 0.0
	for i := range n {
		flow := (40 + 7*float64(i%types)) * (1 + spread*r.Float())
		existing := (flow + 3*math.Sqrt(flow)) * (1 + noise*r.Float())
		in.Links = append(in.Links, network.Link{Flow: flow, Curve: network.Curve{Slopes: []float64{1, 0.25}, Breakpoints: []float64{existing}}})
		roots += meanRoot * math.Sqrt(flow)
	}
	in.PacketRate = roots / tieLevel / in.MaxDelay
	return in
}

// EachRegular visits such networks of each size, from identical links to unlike ones.
func EachRegular(sizes []int, visit func(name string, in *network.Instance)) {
	for _, n := range sizes {
		for _, types := range []int{1, 3} {
			for _, spread := range []float64{0, 1e-6, 1e-3, 1e-2, 1} {
				for _, noise := range []float64{0, 1e-7, 1e-4, 0.1} {
					visit(fmt.Sprintf("n=%d,types=%d,spread=%g,noise=%g", n, types, spread, noise), Regular(n, types, spread, noise))
				}
			}
		}
	}
}

// EveryChoice returns the optimum of a concave instance, by a Gray code over its links' two lines.
func EveryChoice(in *network.Instance) float64 {
	walk := flips.Start(in, rng.New(1))
	for code := uint(1); code < 1<<len(in.Links); code++ {
		walk.Flip(bits.TrailingZeros(code))
	}
	return walk.Best().Cost
}
