package routetest

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/enumeration"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/presolve"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// Tiny draws a valid instance with single paths, in which any feature may meet
// any other. It has bridges, parallel links and ties, and may have no design.
func Tiny(r *rng.Rand) *network.Instance {
	for {
		in := draw(r)
		if in.Validate() == nil && in.Features() != 0 {
			return in
		}
	}
}

func draw(r *rng.Rand) *network.Instance {
	in := &network.Instance{
		Problem:        network.VPR,
		Direction:      network.Direction(r.Intn(3)),
		Protection:     network.Protection(r.Intn(3)),
		MaxUtilization: []float64{0, 0, 0.8}[r.Intn(3)],
	}
	nodes := 3 + r.Intn(3)
	for n := range nodes {
		in.Nodes = append(in.Nodes, network.Node{Name: "n" + strconv.Itoa(n)})
	}
	links := nodes + r.Intn(3)
	if in.Direction == network.Directed {
		links += nodes - 1
	}
	for i := range links {
		l := drawLink(r)
		l.From = i % nodes
		l.To = (l.From + 1 + r.Intn(nodes-1)) % nodes
		in.Links = append(in.Links, l)
	}
	limited := r.Intn(4) == 0
	for range 2 + r.Intn(2) {
		in.Demands = append(in.Demands, network.Demand{From: r.Intn(nodes), To: r.Intn(nodes), Bandwidth: float64(r.Intn(25)) / 2})
		if limited {
			in.MaxHops = append(in.MaxHops, r.Intn(4))
		}
	}
	return in
}

func drawLink(r *rng.Rand) network.Link {
	e := &network.Equipment{SetupCost: float64(r.Intn(2) * r.Intn(20)), InstalledCost: float64(r.Intn(2) * 7)}
	l := network.Link{Curve: network.Curve{Slopes: []float64{float64(r.Intn(2)*r.Intn(4)) / 4}}, Equipment: e}
	continuous := r.Intn(5) == 0
	if continuous || r.Intn(6) == 0 {
		l.Curve = network.Curve{Slopes: []float64{float64(r.Intn(5)), float64(r.Intn(5))}, Breakpoints: []float64{float64(r.Intn(12))}}
	}
	if r.Intn(5) == 0 {
		limit := float64(5 + r.Intn(20))
		l.MaxCapacity = &limit
	}
	if continuous {
		return l
	}
	catalogue := []network.Module{
		{Capacity: 5, Cost: float64(4 + r.Intn(10))},
		{Capacity: 12, Cost: float64(10 + r.Intn(20))},
		{Capacity: 20, Cost: float64(15 + r.Intn(30))},
	}
	e.Modules = slices.DeleteFunc(catalogue, func(network.Module) bool { return r.Intn(3) == 0 })
	e.Installed, e.OneModule = float64(5*r.Intn(3)), r.Intn(4) == 0
	return l
}

// Bridged draws a protected instance of two rings that a bridge joins, with demands
// within the rings and across. Some links have limits that are only just enough, or not.
func Bridged(r *rng.Rand) *network.Instance {
	in := &network.Instance{Problem: network.VPR, Direction: network.Direction(r.Intn(2)), Protection: network.Protection(1 + r.Intn(2))}
	left, right, limited := 2+r.Intn(2), 1+r.Intn(3), r.Intn(2) == 0
	join := func(from, to int) {
		modules := []network.Module{{Capacity: 4, Cost: float64(3 + r.Intn(5))}, {Capacity: 10, Cost: float64(8 + r.Intn(6))}}
		l := network.Link{From: from, To: to, Curve: network.Curve{Slopes: []float64{0}}, Equipment: &network.Equipment{Modules: modules[:1+r.Intn(2)]}}
		if limited {
			l.MaxCapacity = new(float64(4 * (1 + r.Intn(4))))
		}
		in.Links = append(in.Links, l)
	}
	for n := range left + right {
		in.Nodes = append(in.Nodes, network.Node{Name: "n" + strconv.Itoa(n)})
		if n < left {
			join(n, (n+1)%left)
		} else if right > 1 {
			join(n, left+(n-left+1)%right)
		}
	}
	join(r.Intn(left), left+r.Intn(right))
	for range 2 + r.Intn(2) {
		from := r.Intn(left + right)
		in.Demands = append(in.Demands, network.Demand{From: from, To: (from + 1 + r.Intn(left+right-1)) % (left + right), Bandwidth: float64(1 + r.Intn(7))})
	}
	return in
}

// Any draws a normalized instance of either kind, half of them [Operated].
func Any(r *rng.Rand) *network.Instance {
	in := []func(*rng.Rand) *network.Instance{Bridged, Tiny, Tiny}[r.Intn(3)](r)
	if r.Intn(2) == 0 {
		in = Operated(r, in)
	}
	return presolve.Normalize(in).Instance
}

// Enumerated returns an optimal solution with single paths and its cost, or nil and +Inf.
func Enumerated(t testkit.T, in *network.Instance) (*network.Solution, float64) {
	sol, err := enumeration.Solve(context.Background(), in, solvers.Options{})
	if errors.Is(err, network.ErrInfeasible) {
		return nil, math.Inf(1)
	}
	return sol, testkit.Must(network.Audit(in, testkit.Must(sol, err)(t)))(t).Cost
}

// Started returns a worker whose incumbent has the shortest paths, or nil if there are no admissible ones.
func Started(p *problem.Problem, millions float64) *team.Worker {
	w := team.Solo(context.Background(), p, millions)
	shortest, err := paths.Shortest(p, p.UnitPrices(), w, 1)
	if err != nil {
		return nil
	}
	w.OfferPaths(shortest)
	return w
}

// Above reports whether one cost is above another by more than rounding.
func Above(a, b float64) bool { return a > b*(1+1e-9)+1e-12 }
