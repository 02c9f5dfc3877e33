package solvers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"example.com/brownfield/network"
)

// Run solves a valid instance, and has the checker recompute the design. The
// solution that it returns is complete, and its cost is the checker's. A cost
// that the solver states must agree with that.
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
	start := time.Now()
	sol, err := s.def.Solver.Solve(ctx, in, opt)
	elapsed := time.Since(start)
	if err != nil {
		return nil, err
	}
	if sol == nil {
		return nil, errors.New("the solver returned no design")
	}
	if sol.Cost == 0 {
		sol.Cost = math.NaN()
	}
	if sol.Cost, sol.Capacities, err = network.Verify(in, sol); err != nil {
		return nil, err
	}
	sol.Solver = s.label
	if p, ok := s.def.Solver.(*program); !ok || !p.trusted {
		sol.Seconds = elapsed.Seconds()
	}
	if sol.Status != network.Optimal {
		sol.Status = network.Feasible
	} else if sol.LowerBound == 0 {
		sol.LowerBound = sol.Cost
	}
	sol.LowerBound = min(max(sol.LowerBound, 0), sol.Cost)
	return sol, nil
}

func (s *Spec) accepts(in *network.Instance) error {
	if in.Problem != s.def.Problem {
		return fmt.Errorf("solver %s is for %s, but the instance is %s", s.def.Name, s.def.Problem, in.Problem)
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
