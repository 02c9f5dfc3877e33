package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"time"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/clock"
	"example.com/brownfield/internal/version"
	"example.com/brownfield/network"
	"example.com/brownfield/results"
	"example.com/brownfield/solvers"
)

func (e *Experiment) newRecord(at slot, in *network.Instance, digest string) results.Record {
	s, limit := e.entry(at)
	c := &e.Grid.Cases[at.instance]
	r := results.Record{
		Format:     results.Format,
		Experiment: e.Name,
		Problem:    string(e.Problem),
		Instance:   digest,
		Nodes:      c.Nodes,
		Size:       c.Size,
		Solver:     s.Label,
		Settings:   s.Settings,
		Revision:   s.Revision,
		Repeat:     max(at.run, 0)%e.Repeats + 1,
		TimeLimit:  limit.Seconds(),
		Version:    version.String(),
		Constant:   Constant(in),
	}
	r.Seed, r.Run = e.identify(at)
	if at.run >= 0 {
		r.Allowance = e.Allowance.Seconds()
	}
	if at.instance < e.generated() {
		r.Pattern = at.instance%e.Patterns + 1
	} else {
		r.File = e.Files[at.instance-e.generated()].Path
	}
	if at.run >= 0 && c.Reference.Proven {
		r.Optimum = new(c.Reference.Cost + r.Constant)
	}
	return r
}

// Constant returns the cost that every design of an instance pays.
func Constant(in *network.Instance) (cost float64) {
	for i := 0; in.Problem == network.VPR && i < len(in.Links); i++ {
		if e := in.Links[i].Equipment; e != nil {
			cost += e.InstalledCost
		}
	}
	return cost
}

// result is what a run gives beside its record. Both are nil if it failed.
type result struct {
	design *network.Solution
	steps  []tally.Step // nil also if the solver reported no progress
}

// attempt runs a solver and fills in the record, whatever the solver does.
func (s Settings) attempt(ctx context.Context, e *Experiment, at slot, in *network.Instance, r *results.Record) result {
	entry, limit := e.entry(at)
	opt := solvers.Options{Seed: r.Seed, TimeLimit: limit, Workers: 1}
	if e.AllCores {
		opt.Workers = s.Workers
	}
	progress, measured := &trace{}, func(float64) {}
	if e.Allowance > 0 && at.run >= 0 {
		opt.Allowance, opt.Progress = e.Allowance, progress.report
		measured = s.measure(entry, &opt, r)
	}
	progress.start = time.Now()
	sol, err := s.call(ctx, entry, in, opt)
	elapsed := time.Since(progress.start).Seconds()
	measured(elapsed)
	if err == nil && e.Timed {
		sol.Seconds, err = resolved(sol.Seconds, func() (float64, error) {
			repeated, err := s.call(ctx, entry, in, opt)
			if err != nil {
				return 0, err
			}
			return repeated.Seconds, nil
		})
	}
	var steps []tally.Step
	if err == nil {
		untimed := 0.0
		if s.isolates(entry) { // the start of its process
			untimed = elapsed - sol.Seconds
		}
		steps = progress.finish(sol, untimed)
		if at.run >= 0 && entry.Command == "" { // a command's solutions are judged as they come
			err = inTime(sol, steps, opt)
			r.Late = err != nil
		}
	}
	if err != nil {
		r.Status, r.Error, r.Seconds = results.Failed, err.Error(), elapsed
		var failure *solvers.Failure
		if errors.As(err, &failure) {
			r.Stderr = failure.Stderr
		}
		return result{}
	}
	if !entry.builtIn() { // the checker cannot check anyone else's proof
		sol.Status, sol.LowerBound = network.Feasible, 0
	}
	r.Status, r.Cost, r.LowerBound, r.Seconds = string(sol.Status), &sol.Cost, sol.LowerBound, sol.Seconds
	for i, capacity := range sol.Capacities {
		if slices.Contains(in.Links[i].Breakpoints, capacity) {
			r.OnBreakpoints++
		}
	}
	return result{design: sol, steps: steps}
}

// measure prepares to record what a run uses, and returns what to call when it has ended.
func (s Settings) measure(entry *Entry, opt *solvers.Options, r *results.Record) (ended func(seconds float64)) {
	switch {
	case entry.Command != "" || s.isolates(entry):
		opt.Stats = func(program solvers.Task) { r.CPUSeconds, r.Late = program.Seconds, program.Counts["late"] > 0 }
	case s.Workers == 1: // or else the runs share this process's time
		before := clock.Processor()
		return func(seconds float64) { r.CPUSeconds, r.WallSeconds = (clock.Processor() - before).Seconds(), seconds }
	}
	return func(seconds float64) { r.WallSeconds = seconds }
}

// inTime requires that a Go solver returned its design, or reported that design's cost, within the allowance.
func inTime(sol *network.Solution, steps []tally.Step, opt solvers.Options) error {
	found, allowance := sol.Seconds, cmp.Or(opt.Allowance, solvers.Grace(opt.TimeLimit))
	if len(steps) > 0 {
		found = steps[len(steps)-1].Seconds
	}
	if opt.TimeLimit == 0 || found <= (opt.TimeLimit+allowance).Seconds() {
		return nil
	}
	return fmt.Errorf("timed out: its design came after %v, beyond the time limit of %v and the allowance of %v",
		time.Duration(found*float64(time.Second)).Round(time.Millisecond), opt.TimeLimit, allowance)
}

func (s *Entry) builtIn() bool { return version.IsBuiltin(s.solver.Definition().Revision) }

func (s Settings) isolates(e *Entry) bool { return s.Isolate != nil && e.Command == "" && !e.builtIn() }

func (s Settings) call(ctx context.Context, e *Entry, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	switch {
	case s.isolates(e):
		return s.Isolate(e.solver).Run(ctx, in, opt)
	case e.Command != "" || e.builtIn():
		return recovering(ctx, e.solver, in, opt)
	}
	return distrusting(ctx, e.solver, in, opt)
}

// stackKept is how many bytes of a panic's stack go into a record: the frames nearest to it.
const stackKept = 2000

func recovering(ctx context.Context, solver *solvers.Spec, in *network.Instance, opt solvers.Options) (sol *network.Solution, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			stack := debug.Stack()
			err = &solvers.Failure{Cause: fmt.Errorf("panic: %v", cause), Stderr: string(stack[:min(len(stack), stackKept)])}
		}
	}()
	return solver.Run(ctx, in, opt)
}

// distrusting runs a user's solver in this process: on a copy of the instance,
// and on a goroutine that is abandoned if it hangs.
func distrusting(ctx context.Context, solver *solvers.Spec, in *network.Instance, opt solvers.Options) (*network.Solution, error) {
	var sol *network.Solution
	err, done := errors.New("the solver ended its goroutine"), make(chan struct{})
	go func() {
		defer close(done)
		sol, err = recovering(ctx, solver, in.Clone(), opt)
	}()
	var hung <-chan time.Time
	if opt.TimeLimit > 0 {
		timer := time.NewTimer(opt.TimeLimit + max(solvers.Grace(opt.TimeLimit), opt.Allowance))
		defer timer.Stop()
		hung = timer.C
	}
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-hung:
		return nil, fmt.Errorf("timed out: no answer within the time limit of %v", opt.TimeLimit)
	case <-done:
	}
	if err == nil { // against the original, in case the solver changed its copy
		_, _, err = network.Verify(in, sol)
	}
	return sol, err
}
