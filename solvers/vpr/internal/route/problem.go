// Package route is the ground that routing with continuous costs stands on: the
// prepared instance, routings and their loads, shortest paths for all demands,
// and lists of candidate paths. It makes no design decisions.
package route

import (
	"cmp"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// MaxTableNodes limits the methods that keep the distances between all nodes: a table then takes 32 MB.
const MaxTableNodes = 2000

// Rounding is the relative error within which two sums of lengths count as equal.
const Rounding = 1e-12

// nodeSteps is the work of passing a node through Dijkstra's heap, in visits to a link.
const nodeSteps = 16

// Network is an instance with its arcs. It never changes, so goroutines may share it.
type Network struct {
	In       *network.Instance
	Graph    graph.Graph
	BySource [][]int // for each node, the demands that start there and need a path

	TreeSteps int // the work of one shortest-path tree
	Steps     int // the work of routing every demand on shortest paths
}

// NewNetwork prepares an instance for shortest paths.
func NewNetwork(in *network.Instance) *Network {
	n := &Network{
		In:        in,
		Graph:     graph.New(len(in.Nodes), in.Links, nil),
		BySource:  graph.BySource(in),
		TreeSteps: 2*len(in.Links) + nodeSteps*len(in.Nodes),
		Steps:     len(in.Demands) + 1,
	}
	for _, demands := range n.BySource {
		if len(demands) > 0 {
			n.Steps += n.TreeSteps
		}
	}
	return n
}

// TableSteps returns the work of finding the distances between all nodes.
func (n *Network) TableSteps() int { return len(n.Graph) * n.TreeSteps }

// Problem is a network with its prices prepared for bounds and searches. It never changes.
type Problem struct {
	*Network
	Links   []price.Link
	Demands []int // those that need a path, largest first
	Concave bool  // every link is concave or linear
}

// NewProblem prepares an instance.
func NewProblem(in *network.Instance) *Problem {
	p := &Problem{
		Network: NewNetwork(in),
		Links:   make([]price.Link, len(in.Links)),
		Concave: in.Shape()&network.Convex == 0,
	}
	for e := range p.Links {
		p.Links[e] = price.NewLink(in.Links[e].Curve)
	}
	for k, d := range in.Demands {
		if d.Bandwidth > 0 && d.From != d.To {
			p.Demands = append(p.Demands, k)
		}
	}
	slices.SortFunc(p.Demands, func(a, b int) int {
		return cmp.Or(cmp.Compare(in.Demands[b].Bandwidth, in.Demands[a].Bandwidth), a-b)
	})
	return p
}

// PerLink returns one number for each link.
func (p *Problem) PerLink(of func(l *price.Link) float64) []float64 {
	list := make([]float64, len(p.Links))
	for e := range list {
		list[e] = of(&p.Links[e])
	}
	return list
}

// LeastSlopes returns the least that a unit of load can add to each link's cost.
func (p *Problem) LeastSlopes() []float64 {
	return p.PerLink(func(l *price.Link) float64 { return l.Least })
}

// GreatestSlopes returns the most that a unit of load can add to each link's cost.
func (p *Problem) GreatestSlopes() []float64 {
	return p.PerLink(func(l *price.Link) float64 { return l.Most })
}

// LastSlopes returns what a unit of load adds to each link's cost beyond its last breakpoint.
func (p *Problem) LastSlopes() []float64 {
	return p.PerLink(func(l *price.Link) float64 { return l.Last })
}

// Added returns what a demand on a path would add to the cost, or something above limit.
func (p *Problem) Added(path []int32, load []float64, bandwidth, limit float64) (cost float64) {
	for _, e := range path {
		cost += p.Links[e].Added(load[e], bandwidth)
		if cost > limit {
			break
		}
	}
	return cost
}
