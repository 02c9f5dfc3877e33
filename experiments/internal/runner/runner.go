// Package runner executes experiments and keeps their records: the plan of one
// command, the workers, the folder that a run resumes from, and the merging of
// shards. It knows neither which experiments there are nor how results are shown.
package runner

import (
	"context"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/clock"
	"example.com/brownfield/results"
)

// Renderer shows the results of a finished plan.
type Renderer func(ctx context.Context, p *Plan, s Settings) error

// Execute runs a plan and renders its results. With a folder for records, it resumes from them.
func Execute(ctx context.Context, p *Plan, s Settings, records string, render Renderer) (err error) {
	r := &runner{Settings: s, plan: p}
	if records != "" {
		if r.store, err = openStore(records, p); err != nil {
			return err
		}
		defer func() { err = r.store.finish(err) }()
		if n := r.store.outdated; n > 0 {
			s.Notifyf("%d stored runs had other settings, instances or solver code: they are run again, and move to %s", n, replacedFile)
		}
	}
	if err := r.run(ctx); err != nil {
		return err
	}
	if p.Shards > 1 {
		s.Notifyf("shard %d/%d is complete in %s; brownfield merge joins the shards and makes the tables", p.Shard, p.Shards, records)
		return nil
	}
	return render(ctx, p, s)
}

// runner executes whatever a plan still lacks.
type runner struct {
	Settings
	plan  *Plan
	store *store // nil to keep results in memory only

	lock        sync.Mutex
	done, total int
}

// job is some runs on one instance, from and up to a slot's run.
type job struct{ instance, from, to int }

func (r *runner) run(ctx context.Context) error {
	if r.Workers == 0 {
		r.Workers = runtime.GOMAXPROCS(0)
	}
	type phase struct {
		e    *Experiment
		jobs []job
	}
	var phases []phase
	for _, e := range r.plan.Experiments {
		if e.Reference != nil {
			phases = append(phases, phase{e, r.jobs(e, -1, 0)})
		}
		phases = append(phases, phase{e, r.jobs(e, 0, len(e.Solvers)*e.Repeats)})
	}
	if r.store != nil {
		r.Notifyf("%d runs to do, %d already done", r.total, r.store.reused)
	}
	for _, p := range phases {
		if err := r.runJobs(ctx, p.e, p.jobs); err != nil {
			return err
		}
	}
	return nil
}

func pending(run *tally.Run) bool { return !run.Done || run.Failed }

// jobs lists the pending runs of this shard. With few instances, each run is a
// job of its own, so that all workers have something to do.
func (r *runner) jobs(e *Experiment, from, to int) (jobs []job) {
	split := len(e.Grid.Cases) < 16*r.Workers*r.plan.Shards
	for i := range e.Grid.Cases {
		for run := from; run < to && e.shard(i, r.plan.Shards) == r.plan.Shard; run++ {
			if !pending(e.outcome(slot{i, run})) {
				continue
			}
			if r.total++; split || len(jobs) == 0 || jobs[len(jobs)-1].instance != i {
				jobs = append(jobs, job{instance: i, from: run})
			}
			jobs[len(jobs)-1].to = run + 1
		}
	}
	return jobs
}

func (r *runner) runJobs(ctx context.Context, e *Experiment, jobs []job) error {
	workers := r.Workers
	if e.Timed {
		workers = arrangeTimed(e, jobs, workers)
		ctx = clock.WithThreadTime(ctx)
	}
	var next atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	for range min(workers, len(jobs)) {
		group.Go(func() error {
			for i := next.Add(1) - 1; i < int64(len(jobs)); i = next.Add(1) - 1 {
				if err := r.runJob(ctx, e, jobs[i]); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

func (r *runner) runJob(ctx context.Context, e *Experiment, j job) error {
	in, err := e.instance(j.instance, r.plan.Read)
	if err != nil {
		return err
	}
	id := ""
	if r.store != nil { // only a stored record is ever matched to its instance
		id = Digest(in)
	}
	for at := (slot{j.instance, j.from}); at.run < j.to; at.run++ {
		if !pending(e.outcome(at)) {
			continue
		}
		record := e.newRecord(at, id)
		if r.attempt(ctx, e, at, in, &record); ctx.Err() != nil {
			return ctx.Err() // a run that was cut short is no result
		}
		if err := r.keep(e, at, &record); err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) keep(e *Experiment, at slot, record *results.Record) error {
	run := tally.Of(record)
	if r.plan.Tables != nil && (run.Failed || at.run < 0 && e.MustProve && !run.Proven) {
		return fmt.Errorf("experiment %s, %d nodes, pattern %d: %s gave no usable result (%s) %s", e.Name, record.Nodes, record.Pattern, record.Solver, record.Status, record.Error)
	}
	if r.store != nil {
		if err := r.store.append(e, at, record); err != nil {
			return err
		}
	}
	*e.outcome(at) = run
	r.lock.Lock()
	defer r.lock.Unlock()
	if r.done++; r.Progress != nil {
		r.Progress(e.Name, r.done, r.total)
	}
	return nil
}
