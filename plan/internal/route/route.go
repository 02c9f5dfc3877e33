// Package route says which paths a design gives each demand, whether it states
// them or the routers find them, and how long they are beside the shortest.
package route

import (
	"example.com/brownfield/internal/graph"
	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
)

// Path is the links that carry a share of a demand.
type Path struct {
	Share float64
	Links []int
}

// Measure is how far a demand travels. It is all zero for one that needs no route.
type Measure struct {
	Shortest float64 // of any path in the network
	Mean     float64 // of its paths, by their shares
	Longest  float64
	Paths    float64 // how many, which under IGP routing may be beyond any integer type
}

// Atlas is the paths of a design.
type Atlas struct {
	Km       bool      // lengths are in km, and otherwise in links
	Measures []Measure // by demand

	in      *network.Instance
	sol     *network.Solution
	lengths []float64
	routers *Routers // under IGP routing
}

// Of measures the paths of a design for a routing problem.
func Of(d *design.Checked) *Atlas {
	in := d.Instance
	a := &Atlas{in: in, sol: d.Solution, Measures: make([]Measure, len(in.Demands))}
	a.lengths, a.Km = graph.Lengths(in)
	if in.Routing == network.IGP {
		a.followMetrics()
	}
	graph.EachShortest(in, a.lengths, func(k int, t *graph.Tree) {
		m := &a.Measures[k]
		m.Shortest = t.Dist[in.Demands[k].To]
		for _, p := range Stated(a.sol, k) {
			m.add(p.Share, a.Length(p.Links), Measure{Paths: 1})
		}
	})
	return a
}

// followMetrics measures all paths to a target at once, without listing them.
func (a *Atlas) followMetrics() {
	a.routers = NewRouters(a.in, a.sol.Metrics)
	from := make([]Measure, len(a.in.Nodes))
	for target, demands := range graph.ByTarget(a.in) {
		if len(demands) == 0 {
			continue
		}
		clear(from)
		from[target].Paths = 1
		a.routers.Sweep(target, func(node, next, link int, share float64) { from[node].add(share, a.lengths[link], from[next]) })
		for _, k := range demands {
			a.Measures[k] = from[a.in.Demands[k].From]
		}
	}
}

// add counts a share that goes some length, and then on as the rest does.
func (m *Measure) add(share, length float64, rest Measure) {
	m.Mean += share * (length + rest.Mean)
	m.Longest = max(m.Longest, length+rest.Longest)
	m.Paths += rest.Paths
}

// Length adds up the lengths of links.
func (a *Atlas) Length(links []int) float64 { return graph.Length(a.lengths, links) }

// Paths returns those of demand k. Under IGP routing it stops at so many.
func (a *Atlas) Paths(k, most int) []Path {
	switch d := a.in.Demands[k]; {
	case a.routers == nil:
		return Stated(a.sol, k)
	case a.Measures[k].Paths == 0:
		return nil
	default:
		return a.routers.paths(nil, Path{Share: 1}, d.From, d.To, most)
	}
}

// Stated returns the paths that a solution's routes or flows give demand k.
func Stated(sol *network.Solution, k int) (paths []Path) {
	switch {
	case len(sol.Routes) > 0 && len(sol.Routes[k]) > 0:
		return []Path{{1, sol.Routes[k]}}
	case len(sol.Flows) == 0:
		return nil
	}
	total := 0.0
	for _, f := range sol.Flows[k] {
		total += f.Bandwidth
	}
	for _, f := range sol.Flows[k] {
		if f.Bandwidth > 0 && len(f.Route) > 0 {
			paths = append(paths, Path{f.Bandwidth / total, f.Route})
		}
	}
	return paths
}
