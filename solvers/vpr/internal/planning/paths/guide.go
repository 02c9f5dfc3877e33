package paths

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
)

// mostRemembered is how many distances a guide keeps, of 8 bytes each. Beyond
// that it forgets them all, which costs only time.
const mostRemembered = 1 << 23

// guide knows how far each node is from a target, by the links' floors and by
// hops. It finds out when it is first asked.
type guide struct {
	model      *model.Model
	floor      []float64 // by link
	floorByArc []float64
	ones       []float64
	tree       *graph.Tree

	distancesTo [][]float64
	hopsTo      [][]int32
	remembered  int
}

func newGuide(m *model.Model, floor []float64) *guide {
	g := &guide{
		model:       m,
		floor:       floor,
		floorByArc:  make([]float64, 2*len(floor)),
		ones:        slices.Repeat([]float64{1}, 2*len(floor)),
		tree:        graph.NewTree(len(m.In)),
		distancesTo: make([][]float64, len(m.In)),
		hopsTo:      make([][]int32, len(m.In)),
	}
	for arc := range g.floorByArc {
		g.floorByArc[arc] = floor[model.Link(int32(arc))]
	}
	return g
}

func (g *guide) distances(target int32, steps *int) []float64 {
	if g.distancesTo[target] == nil {
		g.grow(g.floorByArc, target, steps)
		g.distancesTo[target] = slices.Clone(g.tree.Dist)
	}
	return g.distancesTo[target]
}

func (g *guide) hops(target int32, steps *int) []int32 {
	if g.hopsTo[target] == nil {
		g.grow(g.ones, target, steps)
		hops := make([]int32, len(g.tree.Dist))
		for n, dist := range g.tree.Dist {
			hops[n] = int32(math.Min(dist, float64(len(hops))))
		}
		g.hopsTo[target] = hops
	}
	return g.hopsTo[target]
}

func (g *guide) grow(length []float64, target int32, steps *int) {
	g.remembered += len(g.model.In)
	if g.remembered > mostRemembered {
		clear(g.distancesTo)
		clear(g.hopsTo)
		g.remembered = 0
	}
	g.tree.Grow(g.model.In, length, int(target))
	*steps += len(length) + stepsPerNode*len(g.model.In)
}

// FewestHops returns the number of links on the demand's shortest path.
func (f *Finder) FewestHops(d *model.Demand) int { return int(f.guide.hops(d.To, &f.steps)[d.From]) }
