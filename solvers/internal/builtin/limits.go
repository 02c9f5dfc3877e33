package builtin

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

// The price of capacity beyond a limit, in sums of all links' steepest slopes.
const (
	firstPenalty  = 1e2 // usually enough, and still mild for subgradient steps
	penaltyGrowth = 1e3 // so that there are at most three attempts
	lastPenalty   = 1e8 // above it, true costs are lost in the rounding
)

// HasLimits reports whether some link has a max_capacity.
func HasLimits(in *network.Instance) bool {
	for i := range in.Links {
		if in.Links[i].MaxCapacity != nil {
			return true
		}
	}
	return false
}

// WithLimits lets a solver that knows only cost curves respect max_capacity.
// Capacity beyond a limit gets a very high price. That relaxes the problem, so
// bounds and proofs carry over to any design that keeps within the limits.
func WithLimits(solve solvers.Func) solvers.Func {
	return func(ctx context.Context, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
		if !HasLimits(in) {
			return solve(ctx, in, opt)
		}
		start := time.Now()
		for factor := firstPenalty; ; factor *= penaltyGrowth {
			relaxed := penalised(in, factor)
			sol, err := solve(ctx, relaxed, opt)
			if err != nil {
				return nil, err
			}
			_, _, err = network.Check(in, sol)
			if err == nil {
				return sol, nil
			}
			if cost, _, invalid := network.Check(relaxed, sol); invalid == nil && sol.Status == network.Optimal {
				sol.LowerBound = cost
			}
			if sol.LowerBound > mostWithinLimits(in)*(1+network.Tolerance) {
				return nil, noDesign{network.ErrInfeasible, "no design fits", err}
			}
			if factor >= lastPenalty || ctx.Err() != nil || opt.TimeLimit == 0 && time.Since(start) >= solvers.DefaultTimeLimit {
				return nil, noDesign{network.ErrNotFound, "found no design that fits", err}
			}
		}
	}
}

// noDesign says that the limits were not met, and whether that is proven.
type noDesign struct {
	kind    error
	verdict string
	nearest error
}

func (e noDesign) Error() string {
	return fmt.Sprintf("%s the links that cannot grow; in the nearest one, %v", e.verdict, e.nearest)
}

func (e noDesign) Unwrap() error { return e.kind }

func penalised(in *network.Instance, factor float64) *network.Instance {
	out, total := in.Clone(), 0.0
	for _, l := range in.Links {
		total += slices.Max(l.Slopes)
	}
	if total == 0 {
		total = 1
	}
	for i := range out.Links {
		if l := &out.Links[i]; l.MaxCapacity != nil {
			kept, _ := slices.BinarySearch(l.Breakpoints, *l.MaxCapacity)
			l.Breakpoints = append(l.Breakpoints[:kept], *l.MaxCapacity)
			l.Slopes = append(l.Slopes[:kept+1], factor*total)
			l.MaxCapacity = nil
		}
	}
	return out
}

// mostWithinLimits returns a cost that no design within the limits needs to exceed.
func mostWithinLimits(in *network.Instance) (cost float64) {
	traffic := 0.0
	for _, d := range in.Demands {
		traffic += d.Bandwidth
	}
	for _, l := range in.Links {
		switch {
		case l.MaxCapacity != nil:
			cost += l.Cost(*l.MaxCapacity)
		case in.Problem == network.VPR:
			cost += l.Cost(traffic)
		case l.Flow > 0:
			return math.Inf(1)
		}
	}
	return cost
}
