package paths

import (
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// mostRemembered is how many distances a guide keeps, of 8 bytes each. Beyond
// that it forgets them all, which costs only time.
const mostRemembered = 1 << 23

// guide knows how far each node is from a target, by the arcs' floors, by
// hops and by km. It finds out when it is first asked.
type guide struct {
	problem     *problem.Problem
	floor, ones []float64 // by arc
	tree        *graph.Tree

	byFloor, byHops, byKm [][]float64 // by target; empty while unknown
	remembered            int
}

func newGuide(p *problem.Problem) *guide {
	return &guide{
		problem: p,
		floor:   make([]float64, 2*len(p.Links)),
		ones:    slices.Repeat([]float64{1}, 2*len(p.Links)),
		tree:    graph.NewTree(len(p.In)),
		byFloor: make([][]float64, len(p.In)),
		byHops:  make([][]float64, len(p.In)),
		byKm:    make([][]float64, len(p.In)),
	}
}

// SetFloor gives each arc the length by which searches are steered: see [Finder.Shortest].
// The list must not change until the next call.
func (f *Finder) SetFloor(floor []float64) {
	f.guide.floor = floor
	for target, known := range f.guide.byFloor {
		f.guide.byFloor[target] = known[:0]
	}
}

func (f *Finder) distancesTo(target int32) []float64 {
	return f.measure(f.guide.byFloor, f.guide.floor, target)
}

func (f *Finder) hopsTo(target int32) []float64 {
	return f.measure(f.guide.byHops, f.guide.ones, target)
}

// KmTo returns the length of each node's shortest path to a target.
func (f *Finder) KmTo(target int32) []float64 { return f.measure(f.guide.byKm, f.problem.Km, target) }

func (f *Finder) measure(known [][]float64, length []float64, target int32) []float64 {
	if len(known[target]) > 0 {
		return known[target]
	}
	g := f.guide
	if known[target] == nil {
		g.remembered += len(known)
	}
	if g.remembered > mostRemembered {
		clear(g.byFloor)
		clear(g.byHops)
		clear(g.byKm)
		g.remembered = 0
	}
	g.tree.Grow(g.problem.In, length, int(target))
	f.steps += g.problem.TreeSteps
	known[target] = append(known[target], g.tree.Dist...)
	return known[target]
}
