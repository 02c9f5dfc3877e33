package cuts

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/mip"
)

// leastViolation is what a cut must be violated by to be worth a row.
const leastViolation = 1e-4

// Pool keeps the inequalities on the purchase that have been found.
type Pool struct {
	cuts    []pooled
	known   map[uint64]bool
	entries int
	clock   int
}

type pooled struct {
	mip.Row
	kind string
	key  uint64
	norm float64
	used int // when it was last violated; zero if never
}

// add keeps a copy of a row, unless it has one.
func (p *Pool) add(kind string, row mip.Row) {
	key, norm := mix(math.Float64bits(row.Least)), 0.0
	for _, t := range row.Terms {
		key += mix(uint64(t.Index) + uint64(math.Float32bits(float32(t.Value)))<<32)
		norm += t.Value * t.Value
	}
	if p.known[key] {
		return
	}
	if p.known == nil {
		p.known = map[uint64]bool{}
	}
	p.known[key] = true
	row.Terms = slices.Clone(row.Terms)
	p.cuts = append(p.cuts, pooled{Row: row, kind: kind, key: key, norm: math.Sqrt(max(norm, 1))})
	p.entries += len(row.Terms)
}

// mix scrambles bits, by the last steps of SplitMix64.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Entries returns the size of the pool, which is the work of one look through it.
func (p *Pool) Entries() int { return p.entries }

// Violated returns at most so many cuts that the values violate, deepest first.
func (p *Pool) Violated(values []float64, most int) []Cut {
	type violated struct {
		cut   *pooled
		depth float64
	}
	p.clock++
	var found []violated
	for i := range p.cuts {
		cut := &p.cuts[i]
		if slack := cut.Slack(values); slack < -leastViolation {
			found = append(found, violated{cut, -slack / cut.norm})
		}
	}
	slices.SortStableFunc(found, func(a, b violated) int { return cmp.Compare(b.depth, a.depth) })
	var deepest []Cut
	for _, v := range found[:min(most, len(found))] {
		v.cut.used = p.clock
		deepest = append(deepest, Cut{Kind: v.cut.kind, Row: v.cut.Row, Depth: v.depth})
	}
	return deepest
}

// trim forgets the cuts that have been of use least recently, if there are too many.
func (p *Pool) trim(links int) {
	mostEntries := max(100_000, 350*links) // a look through them then costs as much as a few pivots
	if p.entries <= mostEntries {
		return
	}
	slices.Reverse(p.cuts) // the newest of those never used come first
	slices.SortStableFunc(p.cuts, func(a, b pooled) int { return b.used - a.used })
	for p.entries > mostEntries*2/3 {
		last := p.cuts[len(p.cuts)-1]
		p.cuts = p.cuts[:len(p.cuts)-1]
		p.entries -= len(last.Terms)
		delete(p.known, last.key)
	}
	slices.Reverse(p.cuts)
}
