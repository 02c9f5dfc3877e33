// Package cuts finds inequalities that every design satisfies and a fractional
// solution does not: on the purchase across cuts and partitions of the network,
// and on the demands and the purchase of a single link.
package cuts

import (
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/mip"
)

// mostWork is the steps after which a search makes no more tries, so that on a
// large network it still returns within some tens of milliseconds.
const mostWork = 5_000_000

// Cut is a row on the purchase. From the cut of a link, each of some demands
// takes its coefficient if it uses one of the arcs.
type Cut struct {
	Kind string
	mip.Row
	Arcs    []int32
	Backups bool       // whether a backup counts as a use
	Demands []mip.Term // positive coefficients
	Depth   float64    // the distance by which it is violated
}

// Separator searches for inequalities on the purchase alone, and pools them.
type Separator struct {
	Pool Pool
	// Alone says that the program has nothing but cuts to tell it of the traffic.
	Alone bool

	inner  []float64 // by link: a slow mean of the capacities, which start out equal
	lifter lifter

	cover      cover
	cutsets    cutsets
	partitions partitions
	zeroHalf   zeroHalf
}

// NewSeparator returns a separator with an empty pool.
func NewSeparator(p *mip.Program, random *rng.Rand) *Separator {
	s := &Separator{}
	s.cover = cover{program: p, pool: &s.Pool}
	s.cutsets = newCutsets(p, s.cover.require, random)
	s.lifter = lifter{cutsets: &s.cutsets, cover: &s.cover, isLoose: make([]bool, len(p.Problem.Out))}
	if !p.Problem.Backups && p.Problem.Instance.Direction != network.Directed {
		s.cutsets.lift = s.lifter.state
	}
	s.partitions = newPartitions(p, &s.cover, random)
	s.zeroHalf = newZeroHalf(p, &s.Pool)
	return s
}

// Search makes so many random tries at the values of the program's variables,
// and returns the work done.
func (s *Separator) Search(values []float64, tries int) int {
	s.Pool.trim(len(s.cover.program.Links))
	s.cover.work = 0
	s.cover.values = values
	links := s.cover.program.Links
	capacity := make([]float64, len(links))
	largest := 0.0 // of the modules in use: a cut with more to spare gains nothing by rounding
	for i := range links {
		capacity[i] = links[i].Whole.At(values)
		for _, t := range links[i].Whole.Terms {
			if values[t.Index] > 0 {
				largest = max(largest, t.Value)
			}
		}
	}
	s.cover.kind, s.cutsets.sparing = "cut-set", s.Alone
	s.lifter.count(values)
	work, shrinkings := 0, tries
	if s.Alone {
		const walks, fewer = 3, 25 // for each try; and tries for each shrinking, whose rows are dense
		work += s.cutsets.search(s.steadied(capacity), largest, math.Inf(1), walks*tries)
		shrinkings = 1 + tries/fewer
	}
	work += s.cutsets.search(capacity, largest, largest, tries)
	s.cover.kind = "partition"
	work += s.partitions.search(values, shrinkings)
	return work + s.cover.work
}

// steadied is in-out separation (Ben-Ameur and Neto, 2007). A program of cuts alone swings
// from one extreme to another. The cuts that a point nearer to its mean violates last longer.
func (s *Separator) steadied(capacity []float64) []float64 {
	const pace, nearness = 0.1, 0.8
	if s.inner == nil {
		p := s.cover.program
		hops := math.Sqrt(float64(len(p.Problem.Out))) // of a typical path in a plane
		s.inner = slices.Repeat([]float64{p.Traffic * hops / float64(len(capacity))}, len(capacity))
	}
	between := make([]float64, len(capacity))
	for i, c := range capacity {
		s.inner[i] += pace * (c - s.inner[i])
		between[i] = c + nearness*(s.inner[i]-c)
	}
	return between
}

// Combine pools the halved sums of pooled rows that the values violate, and
// returns the work done.
func (s *Separator) Combine(values []float64) int { return s.zeroHalf.search(values) }

// Requirement is told that some links must together carry so much traffic. It may not keep the list.
type Requirement func(links []int, traffic float64)

// Bottlenecks searches for cuts that given capacities are too small for.
type Bottlenecks struct{ cutsets cutsets }

// NewBottlenecks returns a search that tells found of each such cut, and perhaps of others.
func NewBottlenecks(p *mip.Program, found Requirement, random *rng.Rand) *Bottlenecks {
	return &Bottlenecks{newCutsets(p, found, random)}
}

// Search makes so many random tries, and returns the work done.
func (b *Bottlenecks) Search(capacity []float64, tries int) int {
	return b.cutsets.search(capacity, 1, 0, tries)
}
