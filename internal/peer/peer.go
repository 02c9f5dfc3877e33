// Package peer runs general MILP solvers on LP files, for tests and benchmarks only.
package peer

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// Result is what a peer found. Seconds is the limit if it proved nothing.
type Result struct {
	Proven        bool
	Cost, Seconds float64
}

// run gives a peer some extra time, since it may ignore its own limit. A peer
// that has to be killed has proved nothing.
func run(limit time.Duration, name string, args ...string) (output []byte, killed bool, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit+5*time.Second)
	defer cancel()
	if output, err = exec.CommandContext(ctx, name, args...).Output(); err != nil && ctx.Err() == nil {
		return nil, false, fmt.Errorf("%s: %w", name, err)
	}
	return output, ctx.Err() != nil, nil
}

// CBC solves the file on one thread. Its time is that of the whole process.
func CBC(path string, limit time.Duration) (Result, error) {
	start := time.Now()
	_, _, err := run(limit, "cbc", path, "ratioGap", "0", "seconds", fmt.Sprint(limit.Seconds()), "solve", "solution", path+".sol")
	r := Result{Seconds: time.Since(start).Seconds()}
	if err != nil || r.Seconds > limit.Seconds() { // out of time, it may even say "infeasible"
		return Result{Seconds: limit.Seconds()}, err
	}
	solution, err := os.ReadFile(path + ".sol")
	if err != nil || bytes.HasPrefix(solution, []byte("Stopped")) {
		return Result{Seconds: limit.Seconds()}, err
	}
	if _, err := fmt.Sscanf(string(solution), "Optimal - objective value %g", &r.Cost); err != nil {
		return r, fmt.Errorf("cbc on %s: %.60q", path, solution)
	}
	r.Proven = true
	return r, nil
}

// HiGHS solves the file through the given Node.js script, after warming up on another file.
func HiGHS(script, warmUp, path string, limit time.Duration) (r Result, err error) {
	output, killed, err := run(limit, "node", script, warmUp, path, fmt.Sprint(limit.Seconds()))
	if err == nil && !killed {
		_, err = fmt.Sscan(string(output), &r.Proven, &r.Cost, &r.Seconds)
	}
	if !r.Proven {
		r.Seconds = limit.Seconds()
	}
	return r, err
}
