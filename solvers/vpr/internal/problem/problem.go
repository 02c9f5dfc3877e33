// Package problem is a routing instance compiled for the solvers: its arcs and
// lanes, each link's price, the demands that need a path, and the failures that
// they must survive. It holds no search state and makes no design decision.
package problem

import (
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// Problem never changes, so goroutines share it. Its demands are in falling order of size.
type Problem struct {
	*Network
	In    graph.Graph // the arcs that enter each node
	Links []price.Tariff
	// Curves are the links' costs if the problem is plain, and otherwise nowhere above them.
	Curves []price.Link

	// Failures are none without protection. That of a link by itself has the link's number.
	// No failure hits both paths of a demand, unless it leaves the demand no path at all.
	Failures   []graph.Failure
	FailureAt  []int32   // by node: its failure, or zero; nil unless nodes fail
	FailuresOf [][]int32 // by link: those that take it
	Fatal      []bool    // by failure: some demand does not survive it

	Traffic float64 // of all demands: no load is larger
	Grain   float64 // every design's cost is a multiple of it, or it is zero

	Split bool // a demand may be divided among paths
	// Plain says that this is the report's model, but for Split: a link costs its
	// curve at the sum of its demands, which may take any path either way.
	Plain   bool
	Concave bool // it is plain, and every curve is concave or linear
}

// Compile prepares a valid instance from which presolve has taken the constants and the utilization.
func Compile(in *network.Instance) *Problem {
	p := &Problem{
		Network: NewNetwork(in),
		Links:   make([]price.Tariff, len(in.Links)),
		Curves:  make([]price.Link, len(in.Links)),
		Grain:   price.Grain(in),
		Split:   in.Routing == network.Split,
		Plain:   in.Features()&^network.FeatureSplit == 0,
	}
	p.In = p.Out.Reversed()
	p.sortDemands()
	for k := range p.Demands {
		p.Traffic += p.Demands[k].Bandwidth
	}
	for i := range in.Links {
		p.Links[i] = price.NewTariff(&in.Links[i], p.Traffic*(1+network.Tolerance))
		p.Curves[i] = price.NewLink(p.Links[i].Relaxed(p.Traffic))
		p.Plain = p.Plain && in.Links[i].MaxCapacity == nil
	}
	p.Concave = p.Plain && in.Shape()&network.Convex == 0
	if p.Backups {
		p.listFailures()
	}
	return p
}

// PerLink returns one number for each link's curve.
func (p *Problem) PerLink(of func(l *price.Link) float64) []float64 {
	list := make([]float64, len(p.Curves))
	for e := range list {
		list[e] = of(&p.Curves[e])
	}
	return list
}

// LeastSlopes returns the least that a unit of load can add to each curve.
func (p *Problem) LeastSlopes() []float64 {
	return p.PerLink(func(l *price.Link) float64 { return l.Least })
}

// GreatestSlopes returns the most that a unit of load can add to each curve.
func (p *Problem) GreatestSlopes() []float64 {
	return p.PerLink(func(l *price.Link) float64 { return l.Most })
}

// LastSlopes returns what a unit of load adds to each curve beyond its last breakpoint.
func (p *Problem) LastSlopes() []float64 {
	return p.PerLink(func(l *price.Link) float64 { return l.Last })
}

// Cost returns the cost of a plain problem's loads.
func (p *Problem) Cost(load []float64) float64 { return price.Total(p.Instance.Links, load) }

// Added returns what a demand on a path would add to that cost, or something above limit.
func (p *Problem) Added(path []int32, load []float64, bandwidth, limit float64) (cost float64) {
	for _, arc := range path {
		e := graph.Link(arc)
		cost += p.Curves[e].Added(load[e], bandwidth)
		if cost > limit {
			break
		}
	}
	return cost
}
