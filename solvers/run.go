package solvers

import (
	"context"
	"errors"
	"fmt"
	"math"

	"example.com/brownfield/internal/clock"
	"example.com/brownfield/internal/version"
	"example.com/brownfield/network"
)

// Run solves a valid instance, and has the checker recompute the design. The
// solution that it returns is complete: its cost, capacities, modules and
// constant are the checker's, and under split routing it has flows. A cost that
// the solver states must agree. An instance beyond the solver's
// [Definition.Features] is refused.
func (s *Spec) Run(ctx context.Context, in *network.Instance, opt Options) (*network.Solution, error) {
	if err := s.accepts(in); err != nil {
		return nil, err
	}
	if opt.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, opt.TimeLimit)
		defer cancel()
	}
	opt.params = s.params
	var sol *network.Solution
	var err error
	elapsed := clock.Measure(ctx, func() { sol, err = s.def.Solver.Solve(ctx, in, opt) })
	if err != nil {
		return nil, err
	}
	if sol == nil {
		return nil, errors.New("the solver returned no design")
	}
	if err := complete(in, sol); err != nil {
		return nil, err
	}
	sol.Solver = s.label
	if p, external := s.def.Solver.(*program); !external || !p.trusted && sol.Seconds == 0 {
		sol.Seconds = elapsed.Seconds()
	}
	return sol, nil
}

// complete has the checker audit a solution, and fills in what its solver may leave out.
func complete(in *network.Instance, sol *network.Solution) error {
	if sol.Cost == 0 {
		sol.Cost = math.NaN() // not stated
	}
	design, err := network.Audit(in, sol)
	if err != nil {
		return fmt.Errorf("infeasible design: %w", err)
	}
	if err := design.Confirm(sol); err != nil {
		return err
	}
	sol.Cost, sol.Constant = design.Cost, design.Constant
	sol.Capacities, sol.Modules = design.Capacities, design.Modules
	if in.Routing == network.Split && len(sol.Flows) == 0 {
		sol.Flows, sol.Routes = wholeFlows(in, sol.Routes), nil
	}
	if sol.Status != network.Optimal {
		sol.Status = network.Feasible
	} else if sol.LowerBound == 0 {
		sol.LowerBound = sol.Cost
	}
	sol.LowerBound = min(max(sol.LowerBound, sol.Constant), sol.Cost)
	return nil
}

// wholeFlows gives each demand one flow, along its route.
func wholeFlows(in *network.Instance, routes [][]int) [][]network.Flow {
	flows := make([][]network.Flow, len(routes))
	for k, route := range routes {
		flows[k] = []network.Flow{{Bandwidth: in.Demands[k].Bandwidth, Route: route}}
	}
	return flows
}

func (s *Spec) accepts(in *network.Instance) error {
	if in.Problem != s.def.Problem {
		return fmt.Errorf("solver %s is for %s, but the instance is %s", s.def.Name, s.def.Problem, in.Problem)
	}
	if s.def.Features != 0 || version.IsBuiltin(s.def.Revision) {
		if beyond := in.Features() &^ s.def.Features; beyond != 0 {
			return fmt.Errorf("solver %s cannot handle %v, which the instance has: brownfield solvers lists what each solver handles", s.def.Name, beyond)
		}
	}
	if s.def.Only == network.Linear {
		return nil
	}
	for i := range in.Links {
		if shape := in.Links[i].Shape(); shape&^s.def.Only != 0 {
			return fmt.Errorf("solver %s handles only %s costs, but link %q is %s: use exact, which handles any shape",
				s.def.Name, s.def.Only, in.LinkName(i), shape)
		}
	}
	return nil
}
