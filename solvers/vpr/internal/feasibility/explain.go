// Package feasibility says why a routing instance has no design, in the user's
// own nodes, links and numbers.
package feasibility

import (
	"context"
	"errors"
	"fmt"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/internal/builtin"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/presolve"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// Explain returns the error for a solver that ended without a design. If the
// solver has a proof, its error wraps [network.ErrInfeasible].
func Explain(ctx context.Context, in *network.Instance, ended error) error {
	p := problem.Compile(presolve.Normalize(in).Instance)
	shortest, err := paths.Shortest(p, p.UnitPrices(), builtin.NewMeter(ctx, 0), 1)
	if err == nil {
		err = bottleneck(p, in.Utilization())
	}
	proven := errors.Is(ended, network.ErrInfeasible)
	if errors.Is(err, network.ErrInfeasible) || err != nil && !proven {
		return err
	}
	nearest := ""
	if err == nil {
		if _, err := network.Audit(in, p.Solution(&problem.Routing{Paths: shortest})); err != nil {
			nearest = "; on shortest paths, " + err.Error()
		}
	}
	if proven {
		return fmt.Errorf("%w: a complete search found no routing that fits the links that cannot grow%s", network.ErrInfeasible, nearest)
	}
	return fmt.Errorf("%w in the time, though one may exist: no routing that was tried fits the links that cannot grow%s", network.ErrNotFound, nearest)
}
