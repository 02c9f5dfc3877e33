package runner

import (
	"testing"
	"time"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

func TestADesignIsInTimeIfItsCostWasReportedInTime(t *testing.T) {
	sol, opt := &network.Solution{Cost: 5, Seconds: 3}, solvers.Options{TimeLimit: time.Second, Allowance: time.Second}
	for reported, want := range map[tally.Step]bool{
		{Seconds: 1.9, Cost: 5}: true, {Seconds: 2.1, Cost: 5}: false, {Seconds: 0.1, Cost: 6}: false, {Seconds: 0.1, Cost: 4}: false,
	} {
		steps := (&trace{steps: []tally.Step{reported}}).finish(sol, 0)
		if err := inTime(sol, steps, opt); (err == nil) != want {
			t.Errorf("after reporting %+v: %v", reported, err)
		}
	}
}
