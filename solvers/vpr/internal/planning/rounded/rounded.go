// Package rounded lets the report's VPR_SP take a planning model. It routes as
// if capacity were continuous, and the checker then rounds up to modules.
package rounded

import (
	"context"
	"fmt"
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/planning/start"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// Router finds shortest paths along the links' directions, within the hop
// limits, and in pairs under protection.
type Router struct {
	// Continuous is the instance with the report's curves: new capacity costs the
	// least price per unit of any module. It has no setup costs and no limits.
	Continuous *network.Instance

	ctx      context.Context
	model    *model.Model
	lengths  []float64 // of the last routing, since restarts often repeat them
	solution *network.Solution
	needed   []float64
	err      error
}

// New returns the router of an instance.
func New(ctx context.Context, in *network.Instance) *Router {
	r := &Router{Continuous: in.Clone(), ctx: ctx, model: model.New(in), needed: make([]float64, len(in.Links))}
	const deterrent = 100 // times the price of all links, for capacity that cannot be bought
	unbuyable := 0.0
	for _, unit := range r.model.UnitPrices() {
		unbuyable += deterrent * unit
	}
	for i := range r.Continuous.Links {
		l := &r.Continuous.Links[i]
		var modules []network.Module
		if l.Modular() {
			modules, _ = price.Buyable(l, 0)
		}
		if len(modules) > 0 {
			best := modules[0].Cost / modules[0].Capacity
			for _, module := range modules {
				best = min(best, module.Cost/module.Capacity)
			}
			l.Curve = dearerFrom(l.Curve, l.Owned(), best)
		}
		oneModule := len(modules) > 0 && l.Equipment.OneModule
		if limit := r.model.Links[i].Limit; limit < r.model.Traffic && !oneModule {
			l.Curve = dearerFrom(l.Curve, limit/in.Utilization(), unbuyable)
		}
		l.Equipment, l.MaxCapacity = nil, nil
	}
	return r
}

// dearerFrom adds a price to every unit above a capacity.
func dearerFrom(c network.Curve, capacity, extra float64) network.Curve {
	from := c.Piece(capacity)
	if capacity > 0 && !slices.Contains(c.Breakpoints, capacity) {
		c.Breakpoints = slices.Insert(c.Breakpoints, from, capacity)
		c.Slopes = slices.Insert(c.Slopes, from, c.Slopes[from])
		from++
	}
	for k := from; k < len(c.Slopes); k++ {
		c.Slopes[k] += extra
	}
	return c
}

func (r *Router) route(lengths []float64) {
	if r.err != nil || slices.Equal(lengths, r.lengths) {
		return
	}
	r.lengths = slices.Clone(lengths)
	design, err := start.Shortest(r.ctx, r.model, r.lengths, 1)
	if err != nil {
		r.err = err
		return
	}
	r.solution = r.model.Solution(design)
	_, r.needed, r.err = network.Check(r.Continuous, r.solution)
}

// Loads sets the capacity that each link needs when demands take the shortest paths.
func (r *Router) Loads(lengths, needed []float64) {
	r.route(lengths)
	copy(needed, r.needed)
}

// Solution returns those paths, or the reason why they are no design.
func (r *Router) Solution(lengths []float64) (*network.Solution, error) {
	r.route(lengths)
	if r.err != nil {
		return nil, r.err
	}
	for i := range r.model.Links {
		if r.needed[i]*r.Continuous.Utilization() > r.model.Links[i].Limit*(1+network.Tolerance) {
			return nil, fmt.Errorf("%w: on shortest paths, link %q needs more capacity than it can have", network.ErrNotFound, r.Continuous.LinkName(i))
		}
	}
	return r.solution, nil
}
