package solvers_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"example.com/brownfield/internal/testkit"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers"
)

func TestAProgramMayPrintBetterSolutionsAsItFindsThem(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
	const (
		dear  = `echo '{"capacities": [90], "solver": "a \" }", "seconds": 99}'; `
		cheap = `printf '{\n"capacities":'; printf ' [60]}'; `
	)
	for _, c := range []struct {
		command string
		limit   time.Duration
		want    string
	}{
		{dear + cheap + dear, time.Minute, "120 after [180 120]"},
		{`printf '\357\273\277'; ` + cheap, time.Minute, "120 after [120]"},
		{dear + `printf '{"capa'; sleep 3600`, 2 * time.Second, "180 after [180]"},
		{dear + cheap + "exit 3", time.Minute, "crashed: exit status 3"},
		{dear + "echo done", time.Minute, "unreadable output"},
		{`echo '{"capacities": [1]}'; ` + cheap, time.Minute, "infeasible design"},
		{`echo '{"progress": [1, 1]}'; ` + cheap, time.Minute, "unreadable output"},
		{`yes "$(printf '{"capacities": [60]%9999s}')"`, time.Minute, "flood of output"},
	} {
		t.Run(c.want, func(t *testing.T) {
			t.Parallel()
			var costs []float64
			opt := solvers.Options{TimeLimit: c.limit, Progress: func(cost, _ float64) { costs = append(costs, cost) }}
			sol, err := testkit.Must(solvers.Exec(network.CA, "mine", c.command))(t).Run(t.Context(), oneLink, opt)
			got := fmt.Sprint(err)
			if err == nil && sol.Seconds <= c.limit.Seconds() {
				got = fmt.Sprint(sol.Cost, " after ", costs)
			}
			if !strings.HasPrefix(got, c.want) {
				t.Errorf("got %s", got)
			}
		})
	}
}

func TestOnlyWhatAProgramPrintsInTimeCounts(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
	const dear, cheap = `echo '{"capacities": [90]}'; `, `echo '{"capacities": [60]}'; `
	for _, c := range []struct {
		command          string
		limit, allowance time.Duration
		want             string
	}{
		{"sleep 0.1; " + cheap, time.Millisecond, time.Millisecond, "timed out"},
		{"sleep 1.2; " + cheap, time.Millisecond, time.Minute, "120 after [120], 0 late"},
		{dear + "sleep 1.1; " + cheap + "echo garbage", time.Second, time.Millisecond, "180 after [180], "},
	} {
		t.Run(c.want, func(t *testing.T) {
			t.Parallel()
			var costs []float64
			var late int
			sol, err := testkit.Must(solvers.Exec(network.CA, "mine", c.command))(t).Run(t.Context(), oneLink, solvers.Options{
				TimeLimit: c.limit,
				Allowance: c.allowance,
				Progress:  func(cost, _ float64) { costs = append(costs, cost) },
				Stats:     func(task solvers.Task) { late = task.Counts["late"] },
			})
			got := fmt.Sprint(err)
			if err == nil {
				got = fmt.Sprint(sol.Cost, " after ", costs, ", ", late, " late")
			}
			if !strings.HasPrefix(got, c.want) {
				t.Errorf("got %s", got)
			}
		})
	}
}

func TestAChildForwardsItsProgressAndItsOwnTime(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a POSIX shell")
	}
	const script = `echo '{"progress":[150,10]}'; echo '{"capacities": [60], "seconds": 0.5}'`
	var reports []float64
	opt := solvers.Options{Progress: func(cost, bound float64) { reports = append(reports, cost, bound) }}
	child := testkit.Must(solvers.Parse(network.CA, "lm"))(t).InChild("/bin/sh", "-c", script)
	sol := testkit.Must(child.Run(t.Context(), oneLink, opt))(t)
	if got := fmt.Sprint(reports, sol.Seconds); got != "[150 10 120 0] 0.5" {
		t.Errorf("got %s", got)
	}
}
