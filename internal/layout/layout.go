// Package layout places a network's nodes in the plane, for whatever draws it.
package layout

import (
	"math"

	"gonum.org/v1/gonum/spatial/r2"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

const (
	// settlingRounds lets a node without coordinates find its neighbours along a chain of such nodes.
	settlingRounds = 50
	// nudgesAcross is how many of the steps that keep such nodes apart span the map.
	nudgesAcross = 100
)

// Nodes places the nodes, of which there must be some. If at least half have
// coordinates, it is a map, with the others among their neighbours. Otherwise
// they go by their distances in hops.
func Nodes(in *network.Instance) (points []r2.Vec, isMap bool) {
	points = make([]r2.Vec, len(in.Nodes))
	var centre r2.Vec
	known, degrees := 0, true
	for i, n := range in.Nodes {
		if p := n.Position; p != nil {
			points[i] = r2.Vec{X: p.X, Y: p.Y}
			centre = r2.Add(centre, points[i])
			known++
			degrees = degrees && math.Abs(p.X) <= 180 && math.Abs(p.Y) <= 90
		}
	}
	g := graph.New(len(in.Nodes), in.Links, nil)
	if box := Bounds(points); 2*known < len(points) || box.Min == box.Max {
		return byHops(g, len(in.Links)), false
	}
	centre = r2.Scale(1/float64(known), centre)
	settle(in, g, points, centre)
	if degrees { // meridians draw together towards the poles
		for i := range points {
			points[i].X *= math.Cos(centre.Y * math.Pi / 180)
		}
	}
	return points, true
}

// settle moves each node without coordinates from the centre to the mean of its neighbours.
func settle(in *network.Instance, g graph.Graph, points []r2.Vec, centre r2.Vec) {
	var unknown []int
	for i, n := range in.Nodes {
		if n.Position == nil {
			points[i] = centre
			unknown = append(unknown, i)
		}
	}
	nudge := r2.Norm(Bounds(points).Size()) / nudgesAcross
	for range settlingRounds {
		for _, i := range unknown {
			if len(g[i]) == 0 {
				continue
			}
			sum := r2.Add(points[i], r2.Scale(nudge, spoke(i)))
			for _, a := range g[i] {
				sum = r2.Add(sum, points[a.To])
			}
			points[i] = r2.Scale(1/float64(len(g[i])+1), sum)
		}
	}
}

// spoke returns a direction that differs well from node to node: each turns by the golden angle.
func spoke(i int) r2.Vec {
	sin, cos := math.Sincos(float64(i) * math.Pi * (3 - math.Sqrt(5)))
	return r2.Vec{X: cos, Y: sin}
}

// Bounds returns the smallest box around some points.
func Bounds(points []r2.Vec) r2.Box {
	box := r2.Box{Min: points[0], Max: points[0]}
	for _, p := range points {
		box.Min = r2.Vec{X: min(box.Min.X, p.X), Y: min(box.Min.Y, p.Y)}
		box.Max = r2.Vec{X: max(box.Max.X, p.X), Y: max(box.Max.Y, p.Y)}
	}
	return box
}
