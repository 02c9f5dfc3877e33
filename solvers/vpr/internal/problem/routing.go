package problem

import (
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
)

// Paths are a demand's route and, under protection, its backup, as arcs.
// Routings share their paths, so a path is replaced, never changed.
type Paths struct{ Route, Backup []int32 }

// Equal reports whether both paths are the same.
func (p Paths) Equal(other Paths) bool {
	return slices.Equal(p.Route, other.Route) && slices.Equal(p.Backup, other.Backup)
}

// Swapped returns the backup as the route, and the route as the backup.
func (p Paths) Swapped() Paths { return Paths{p.Backup, p.Route} }

// Share is the part of a split demand that takes one route.
type Share struct {
	Bandwidth float64
	Route     []int32
}

// Routing routes every demand of a problem, in its order: by Paths, or if they
// may be split by either, or under IGP routing by Metrics. The purchase is the cheapest that fits.
type Routing struct {
	Paths   []Paths
	Shares  [][]Share
	Metrics []int
}

// Choice is a demand with the routes that a search may give it.
type Choice struct {
	Demand int
	Routes [][]int32
}

// Solution writes a routing down for the checker. Demands that need no path get none.
func (n *Network) Solution(r *Routing) *network.Solution {
	count, sol := len(n.Instance.Demands), &network.Solution{Metrics: r.Metrics}
	if r.Metrics != nil {
		return sol
	} else if r.Shares != nil {
		sol.Flows = slices.Repeat([][]network.Flow{{}}, count)
		for k, shares := range r.Shares {
			flows := &sol.Flows[n.Demands[k].Index]
			for _, share := range shares {
				*flows = append(*flows, network.Flow{Bandwidth: share.Bandwidth, Route: graph.LinksOf(share.Route)})
			}
		}
		return sol
	}
	sol.Routes = slices.Repeat([][]int{{}}, count)
	if n.Backups {
		sol.Backups = slices.Clone(sol.Routes)
	}
	for k, paths := range r.Paths {
		sol.Routes[n.Demands[k].Index] = graph.LinksOf(paths.Route)
		if n.Backups {
			sol.Backups[n.Demands[k].Index] = graph.LinksOf(paths.Backup)
		}
	}
	return sol
}

// RoutingOf returns the paths of a checked solution. Flows that divide no demand become routes.
func (n *Network) RoutingOf(sol *network.Solution) *Routing {
	r, divided := &Routing{}, slices.ContainsFunc(sol.Flows, func(flows []network.Flow) bool { return len(flows) > 1 })
	for _, d := range n.Demands {
		arcs := func(links []int) []int32 { return graph.ArcsOf(n.Instance, int(d.From), links) }
		switch {
		case divided:
			var shares []Share
			for _, f := range sol.Flows[d.Index] {
				shares = append(shares, Share{f.Bandwidth, arcs(f.Route)})
			}
			r.Shares = append(r.Shares, shares)
		case len(sol.Flows) > 0:
			r.Paths = append(r.Paths, Paths{Route: arcs(sol.Flows[d.Index][0].Route)})
		case n.Backups:
			r.Paths = append(r.Paths, Paths{arcs(sol.Routes[d.Index]), arcs(sol.Backups[d.Index])})
		default:
			r.Paths = append(r.Paths, Paths{Route: arcs(sol.Routes[d.Index])})
		}
	}
	return r
}

// Price returns the cost of a routing, or +Inf if it does not fit. The checker
// works it out, unless it is a sum of curves.
func (p *Problem) Price(r *Routing) float64 {
	if p.Plain && r.Shares == nil {
		return p.Cost(p.LoadsOf(r.Paths))
	}
	checked, err := network.Audit(p.Instance, p.Solution(r))
	if err != nil {
		return math.Inf(1)
	}
	return checked.Cost
}

// LinkLoads returns what the routes or shares of a routing put on each link.
func (n *Network) LinkLoads(r *Routing) []float64 {
	lanes := n.LoadsOf(r.Paths)
	for _, shares := range r.Shares {
		for _, share := range shares {
			n.Shift(lanes, share.Route, share.Bandwidth)
		}
	}
	links := make([]float64, len(n.Instance.Links))
	for i := range links {
		links[i] = n.Lanes.Peak(lanes, int32(i))
	}
	return links
}

// AuditSteps is about the work of [Problem.Price], when the checker does it.
func (p *Problem) AuditSteps() int {
	const perDemand = 100
	return perDemand * (len(p.Demands) + len(p.Links))
}

// AddShare adds traffic on a route to the shares of a demand.
func AddShare(shares []Share, bandwidth float64, route []int32) []Share {
	for i := range shares {
		if slices.Equal(shares[i].Route, route) {
			shares[i].Bandwidth += bandwidth
			return shares
		}
	}
	return append(shares, Share{Bandwidth: bandwidth, Route: route})
}

// RouteIdleDemands gives each demand of zero its current route, if that keeps to its limits.
// Otherwise, in the report's model, it gets a shortest path if it has one.
func RouteIdleDemands(in *network.Instance, sol *network.Solution) {
	var net *Network
	var tree *graph.Tree
	plain := in.Features() == 0
	for k, d := range in.Demands {
		if d.Bandwidth > 0 || d.From == d.To || !plain && len(in.CurrentRoute(k)) == 0 {
			continue
		}
		if net == nil {
			net = NewNetwork(in)
		}
		if idle := net.DemandOf(k); net.Today(&idle) != nil {
			sol.Routes[k] = slices.Clone(in.CurrentRoute(k))
		} else if plain {
			if tree == nil || int(tree.Order[0]) != d.From {
				tree = graph.NewTree(len(net.Out))
				tree.Grow(net.Out, net.Km, d.From)
			}
			if !math.IsInf(tree.Dist[d.To], 1) {
				sol.Routes[k] = graph.LinksOf(tree.Path(nil, d.To))
			}
		}
	}
}
