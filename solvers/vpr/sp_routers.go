package vpr

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// router finds the shortest paths of VPR_SP, which tries many lengths and in the
// end wants the routes of the cheapest. It has them however late it is stopped.
type router interface {
	// Loads sets the capacity that each link needs.
	Loads(length, load []float64)
	Solution(cheapest []float64) (*network.Solution, error)
}

// treeRouter is for the report's model, where loads need no list of paths.
type treeRouter struct {
	net    *problem.Network
	router *paths.Router
	paths  []problem.Paths // the cheapest so far, if the network is large
	cost   float64
}

// newTreeRouter cuts only a large network's routing short when the context ends.
func newTreeRouter(ctx context.Context, net *problem.Network) *treeRouter {
	if !net.Large() {
		ctx = context.Background()
	}
	return &treeRouter{net: net, router: paths.NewRouter(net, builtin.NewMeter(ctx, 0)), cost: math.Inf(1)}
}

func (r *treeRouter) Loads(length, load []float64) {
	if !r.net.Large() {
		r.router.Loads(length, load)
		return
	}
	routes, _ := r.router.Trace(length, load)
	if cost := price.Total(r.net.Instance.Links, load); r.paths == nil || cost < r.cost {
		r.paths, r.cost = routes, cost
	}
}

func (r *treeRouter) Solution(cheapest []float64) (*network.Solution, error) {
	if r.paths == nil {
		r.paths = r.router.Routes(cheapest)
	}
	return r.net.Solution(&problem.Routing{Paths: r.paths}), nil
}

// continuousRouter lets VPR_SP take any other problem. It routes as if capacity
// were continuous, and the checker then rounds up to modules.
type continuousRouter struct {
	// continuous is the instance with the report's curves: new capacity costs the
	// least price per unit of any module. It has no setup costs and no limits.
	continuous *network.Instance

	meter         work.Meter
	problem       *problem.Problem
	lengths, last []float64 // of the last routing, and its loads, since restarts often repeat them
	err           error

	// The cheapest routing so far.
	solution *network.Solution
	needed   []float64
	cost     float64
}

func newContinuousRouter(ctx context.Context, in *network.Instance) *continuousRouter {
	const deterrent = 100 // times the price of all links, for capacity that cannot be bought
	r := &continuousRouter{continuous: in.Clone(), meter: builtin.NewMeter(ctx, 0), problem: problem.Compile(in)}
	unbuyable := deterrent * floats.Sum(r.problem.UnitPrices())
	for i := range r.continuous.Links {
		l := &r.continuous.Links[i]
		var modules []network.Module
		if l.Modular() {
			modules, _ = price.Buyable(l, 0)
		}
		if len(modules) > 0 {
			best := math.Inf(1)
			for _, module := range modules {
				best = min(best, module.Cost/module.Capacity)
			}
			l.Curve = price.DearerFrom(l.Curve, l.Owned(), best)
		}
		oneModule := len(modules) > 0 && l.Equipment.OneModule
		if limit := r.problem.Links[i].Limit; limit < r.problem.Traffic && !oneModule {
			l.Curve = price.DearerFrom(l.Curve, limit, unbuyable)
		}
		l.Equipment, l.MaxCapacity = nil, nil
	}
	return r
}

func (r *continuousRouter) Loads(lengths, load []float64) {
	if r.err == nil && !slices.Equal(lengths, r.lengths) {
		r.lengths = slices.Clone(lengths)
		r.err = r.route()
	}
	copy(load, r.last)
}

func (r *continuousRouter) route() error {
	shortest, err := paths.Shortest(r.problem, r.lengths, r.meter, 1)
	if err != nil {
		return err
	}
	sol, cost := r.problem.Solution(&problem.Routing{Paths: shortest}), 0.0
	if cost, r.last, err = network.Check(r.continuous, sol); err == nil && (r.solution == nil || cost < r.cost) {
		r.solution, r.needed, r.cost = sol, r.last, cost
	}
	return err
}

func (r *continuousRouter) Solution([]float64) (*network.Solution, error) {
	if r.solution == nil {
		return nil, r.err
	}
	for i := range r.problem.Links {
		if r.needed[i] > r.problem.Links[i].Limit*(1+network.Tolerance) {
			return nil, fmt.Errorf("%w: on shortest paths, link %q needs more capacity than it can have", network.ErrNotFound, r.continuous.LinkName(i))
		}
	}
	return r.solution, nil
}
