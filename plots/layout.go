package plots

import (
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/gonum/stat/mds"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// layout places the nodes: on their coordinates if at least half have them,
// with the others among their neighbours, and else by their distances in hops.
func layout(in *network.Instance) []r2.Vec {
	points, known := make([]r2.Vec, len(in.Nodes)), make([]bool, len(in.Nodes))
	count, degrees, centre := 0, true, r2.Vec{}
	for i, n := range in.Nodes {
		if p := n.Position; p != nil {
			points[i], known[i], count = r2.Vec{X: p.X, Y: p.Y}, true, count+1
			degrees, centre = degrees && math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90, r2.Add(centre, points[i])
		}
	}
	g := graph.New(len(in.Nodes), in.Links, nil)
	box := bounds(points)
	if 2*count < len(points) || box.Min == box.Max {
		return layoutByHops(g, len(in.Links))
	}
	centre = r2.Scale(1/float64(count), centre)
	for i := range points {
		if !known[i] {
			points[i] = centre
		}
	}
	nudge := r2.Norm(bounds(points).Size()) / 100
	for range 50 {
		for i, arcs := range g {
			if known[i] {
				continue
			}
			sum := points[i]
			for _, a := range arcs {
				sum = r2.Add(sum, points[a.To])
			}
			points[i] = r2.Add(r2.Scale(1/float64(len(arcs)+1), sum), r2.Scale(nudge*float64(min(len(arcs), 1))/float64(len(arcs)+1), spoke(i)))
		}
	}
	for i := 0; degrees && i < len(points); i++ {
		points[i].X *= math.Cos(centre.Y * math.Pi / 180)
	}
	return points
}

// spoke returns a direction that differs well from node to node.
func spoke(i int) r2.Vec {
	sin, cos := math.Sincos(float64(i) * math.Pi * (3 - math.Sqrt(5)))
	return r2.Vec{X: cos, Y: sin}
}

// layoutByHops starts from classical scaling and refines it by stress
// majorisation. Networks too large for that go on a spiral.
func layoutByHops(g graph.Graph, links int) []r2.Vec {
	const maxNodes = 1000
	n, points := len(g), make([]r2.Vec, len(g))
	for i := range points {
		points[i] = r2.Scale(0.01*math.Sqrt(float64(i+1)), spoke(i))
	}
	if n > maxNodes || n < 2 {
		return points
	}
	hops, tree, ones := mat.NewSymDense(n, nil), graph.NewTree(n), make([]float64, links)
	for i := range ones {
		ones[i] = 1
	}
	for i := range n {
		tree.Grow(g, ones, i)
		for j, d := range tree.Dist {
			if math.IsInf(d, 1) {
				d = math.Sqrt(float64(n)) + 1
			}
			hops.SetSym(i, j, d)
		}
	}
	var scaled mat.Dense
	if dimensions, _ := mds.TorgersonScaling(&scaled, nil, hops); dimensions >= 2 {
		for i := range points {
			points[i] = r2.Add(points[i], r2.Vec{X: scaled.At(i, 0), Y: scaled.At(i, 1)})
		}
	}
	for range 60 {
		for i := range points {
			var sum r2.Vec
			total := 0.0
			for j, other := range points {
				if away, d := r2.Sub(points[i], other), hops.At(i, j); away != (r2.Vec{}) {
					sum, total = r2.Add(sum, r2.Scale(1/(d*d), r2.Add(other, r2.Scale(d, r2.Unit(away))))), total+1/(d*d)
				}
			}
			points[i] = r2.Scale(1/total, sum)
		}
	}
	return points
}

func bounds(points []r2.Vec) r2.Box {
	box := r2.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		box = r2.Box{Min: r2.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)}, Max: r2.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)}}
	}
	return box
}

// fit scales points into the canvas, keeping their proportions.
func fit(points []r2.Vec, c draw.Canvas) []vg.Point {
	box, fitted := bounds(points), make([]vg.Point, len(points))
	scale := min(float64(c.Size().X)/max(box.Size().X, 1e-60), float64(c.Size().Y)/max(box.Size().Y, 1e-60))
	for i, p := range points {
		p = r2.Scale(scale, r2.Sub(p, box.Center()))
		fitted[i] = c.Center().Add(vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)})
	}
	return fitted
}
