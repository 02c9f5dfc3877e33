package plan

import (
	"errors"
	"math"
	"time"

	"example.com/brownfield/network"
	"example.com/brownfield/plan/internal/answer"
	"example.com/brownfield/plan/internal/design"
)

// withTodaysMetrics returns the checker's cheapest purchase for the loads that today's metrics
// give. Unless metrics may change, that is the best design, and no solver has anything to add.
func (c *clock) withTodaysMetrics(in *network.Instance, solver string) (*design.Checked, error) {
	start := time.Now()
	d, err := design.Check(in, &network.Solution{Solver: solver, Status: network.Feasible, Cost: math.NaN(), Metrics: in.Metrics()})
	c.check = max(c.check, time.Since(start))
	if err != nil {
		return nil, err
	}
	sol := d.Solution
	if sol.Seconds, sol.LowerBound = time.Since(start).Seconds(), sol.Constant; givenMetrics(in) {
		sol.Status, sol.LowerBound = network.Optimal, sol.Cost
	}
	return d, nil
}

func givenMetrics(in *network.Instance) bool {
	return in.Routing == network.IGP && in.MaxMetricChanges == 0
}

const keepingMetrics = "keeping today's metrics"

// keepMetrics is the baseline of tuning.
func (j *job) keepMetrics(in *network.Instance) baseline {
	d, err := j.clock.withTodaysMetrics(in, j.spec.String())
	if err != nil {
		return baseline{Baseline: answer.Baseline{Missing: keepingMetrics + " gives no design: " + errors.Unwrap(err).Error()}}
	}
	return baseline{Baseline: answer.Baseline{Name: keepingMetrics, Cost: d.Solution.Cost}, short: keepingMetrics, design: d}
}
