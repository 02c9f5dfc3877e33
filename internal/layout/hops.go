package layout

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat/mds"

	"example.com/brownfield/internal/graph"
)

const (
	// mostScaled is the number of nodes at which classical scaling, which is cubic, takes seconds.
	mostScaled = 1000
	// relaxingRounds is more than drawings of a hundred nodes take to stop moving.
	relaxingRounds = 60
	// spiralStep, in hops, only parts nodes that scaling puts in one place.
	spiralStep = 0.01
)

// byHops starts from classical scaling and refines it by stress majorisation.
// Networks too large for that go on a spiral.
func byHops(g graph.Graph, links int) []r2.Vec {
	points := make([]r2.Vec, len(g))
	for i := range points {
		points[i] = r2.Scale(spiralStep*math.Sqrt(float64(i+1)), spoke(i))
	}
	if len(g) > mostScaled || len(g) < 2 {
		return points
	}
	hops := distances(g, links)
	var scaled mat.Dense
	if dimensions, _ := mds.TorgersonScaling(&scaled, nil, hops); dimensions >= 2 {
		for i := range points {
			points[i] = r2.Add(points[i], r2.Vec{X: scaled.At(i, 0), Y: scaled.At(i, 1)})
		}
	}
	for range relaxingRounds {
		for i := range points {
			points[i] = relaxed(points, hops, i)
		}
	}
	return points
}

// distances counts hops. Nodes that no path joins are about a network's width apart.
func distances(g graph.Graph, links int) *mat.SymDense {
	n := len(g)
	hops, tree, ones := mat.NewSymDense(n, nil), graph.NewTree(n), slices.Repeat([]float64{1}, links)
	for i := range n {
		tree.Grow(g, ones, i)
		for j, d := range tree.Dist {
			if math.IsInf(d, 1) {
				d = math.Sqrt(float64(n)) + 1
			}
			hops.SetSym(i, j, d)
		}
	}
	return hops
}

// relaxed returns a better place for node i: the mean, with weights 1/d², of the
// places at which each other node would be d hops away.
func relaxed(points []r2.Vec, hops *mat.SymDense, i int) r2.Vec {
	var sum r2.Vec
	total := 0.0
	for j, other := range points {
		away, d := r2.Sub(points[i], other), hops.At(i, j)
		if away == (r2.Vec{}) {
			continue
		}
		wanted := r2.Add(other, r2.Scale(d, r2.Unit(away)))
		sum = r2.Add(sum, r2.Scale(1/(d*d), wanted))
		total += 1 / (d * d)
	}
	return r2.Scale(1/total, sum)
}
