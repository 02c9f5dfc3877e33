package cd

import (
	"fmt"
	"math"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/cd/internal/bound"
	"example.com/brownfield/solvers/cd/internal/hierarchy"
)

// result is the best design of a part so far, and what is known about it.
type result struct {
	design *hierarchy.Design
	bound  *bound.Bound // nil if there is none
	proven bool         // no feasible design is cheaper
}

// lowerBound is +Inf for a part that is proven to have no design.
func (r *result) lowerBound() float64 {
	switch {
	case r.proven:
		return r.design.Cost()
	case r.bound == nil:
		return 0
	}
	return max(0, min(r.bound.Value, r.design.Cost()))
}

// totals adds up the costs and the lower bounds of the parts.
func totals(results []*result) (cost, lowerBound float64) {
	for _, r := range results {
		cost += r.design.Cost()
		lowerBound += r.lowerBound()
	}
	return cost, lowerBound
}

// join makes one solution of the parts, or says why there is none.
func join(in *network.Instance, results []*result) (*network.Solution, error) {
	sol := &network.Solution{Status: network.Optimal, Capacities: make([]float64, len(in.Links))}
	sol.Cost, sol.LowerBound = totals(results)
	var failure error
	for _, r := range results {
		if l := r.design.Violated(); l != nil {
			cause := fmt.Sprintf("in the nearest one, link %q cannot keep max_blocking %g with its max_capacity of %g", in.LinkName(l.Index), l.MaxBlocking, l.Limit)
			if math.IsInf(r.lowerBound(), 1) {
				return nil, fmt.Errorf("%w: %s", network.ErrInfeasible, cause)
			}
			failure = fmt.Errorf("%w: %s", network.ErrNotFound, cause)
		}
		if !r.proven {
			sol.Status = network.Feasible
		}
		for i, l := range r.design.Part {
			sol.Capacities[l.Index] = r.design.Circuits(i)
		}
	}
	if failure != nil {
		return nil, failure
	}
	return sol, nil
}
