package plan

import (
	"context"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/design"
	"example.com/brownfield/solvers"
)

// checksPerDesign is how often a design is recomputed after its solver returns:
// by the solver's runner, and for the plan.
const checksPerDesign = 2

// clock shares one time limit among the runs of a job.
type clock struct {
	ctx   context.Context
	start time.Time
	limit time.Duration // zero for none

	held    time.Duration // kept back for tidying routes
	check   time.Duration // the longest that the checker has taken
	pending int           // checks to keep time for, beside those of the next run
	slowest time.Duration // the longest run that overran: no run can be expected to be quicker
}

// limitOf returns the time limit that the options imply.
func limitOf(spec *solvers.Spec, opt Options) time.Duration {
	endless, budgeted := spec.Budget()
	if opt.TimeLimit > 0 || budgeted {
		return opt.TimeLimit
	}
	if opt.Years > 0 || endless {
		return solvers.DefaultTimeLimit
	}
	return 0
}

// newClock starts a clock. A deadline of the context shortens its limit.
func newClock(ctx context.Context, limit time.Duration) *clock {
	if deadline, ok := ctx.Deadline(); ok && (limit == 0 || time.Until(deadline) < limit) {
		limit = max(time.Until(deadline), time.Nanosecond)
	}
	return &clock{ctx: ctx, start: time.Now(), limit: limit}
}

func (c *clock) elapsed() time.Duration { return time.Since(c.start) }

// left returns the time that solvers may still take.
func (c *clock) left() time.Duration {
	return c.limit - c.held - c.elapsed() - time.Duration(checksPerDesign+c.pending)*c.check
}

// allow returns a run's time limit: a share of what is left, or zero for none.
func (c *clock) allow(share float64) time.Duration {
	if c.limit == 0 {
		return 0
	}
	return max(time.Duration(share*float64(c.left())), time.Nanosecond)
}

// spent reports that another run would not end in time.
func (c *clock) spent() bool { return c.ctx.Err() != nil || c.limit > 0 && c.left() <= c.slowest }

// run solves an instance, and learns how long runs and checks take.
func (c *clock) run(spec *solvers.Spec, in *network.Instance, opt solvers.Options) (*design.Checked, error) {
	start := time.Now()
	sol, err := spec.Run(c.ctx, in, opt)
	solved := time.Now()
	// A run that takes twice its time was not stopping late, but finishing its first design.
	if took := solved.Sub(start); opt.TimeLimit > 0 && took > 2*opt.TimeLimit {
		c.slowest = max(c.slowest, took)
	}
	if err != nil {
		return nil, err
	}
	d, err := design.Check(in, sol)
	c.check = max(c.check, time.Since(solved))
	return d, err
}
