// Package runner executes experiments and keeps their records: the plan of one
// command, the workers, the folder that a run resumes from, and the merging of
// shards. It knows neither which experiments there are nor how results are shown.
package runner

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"example.com/brownfield/experiments/internal/tally"
	"example.com/brownfield/internal/clock"
	"example.com/brownfield/internal/memory"
	"example.com/brownfield/results"
)

// Renderer shows the results of a finished plan.
type Renderer func(ctx context.Context, p *Plan, s Settings) error

// Execute runs a plan and renders its results. With a folder for records, it resumes from them.
func Execute(ctx context.Context, p *Plan, s Settings, records string, render Renderer) (err error) {
	defer memory.Hold(p.bytes())()
	r := &runner{Settings: s, plan: p}
	if records != "" {
		r.store, err = openStore(records, p, func(earlier *Plan) { p.inherit(earlier, s) })
		if err != nil {
			return err
		}
		defer func() { err = r.store.finish(err) }()
	}
	if err := r.run(ctx); err != nil {
		return err
	}
	p.warnOfEdits(s)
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
	store *store     // nil to keep results in memory only
	tried []runPlace // the first runs of commands, which are not retried at once if they fail

	lock        sync.Mutex
	done, total int
}

// job is some runs on one instance, from and up to a slot's run.
type job struct{ instance, from, to int }

// phase is jobs that may run side by side.
type phase struct {
	e    *Experiment
	jobs []job
	// learns says that the jobs are the first runs of commands.
	learns bool
	spared []bool // by solver; set once the phases before it are done
}

func (r *runner) run(ctx context.Context) error {
	if r.Workers == 0 {
		r.Workers = runtime.GOMAXPROCS(0)
	}
	var phases []phase
	for _, e := range r.plan.Experiments {
		if e.Reference != nil {
			phases = append(phases, phase{e: e, jobs: r.jobs(e, -1, 0)})
		}
		phases = append(phases,
			phase{e: e, jobs: r.firstRuns(e), learns: true},
			phase{e: e, jobs: r.jobs(e, 0, len(e.Solvers)*e.Repeats)})
	}
	r.announce()
	for _, p := range phases {
		p.spared = r.plan.spared(p.e)
		if err := r.runJobs(ctx, p); err != nil {
			return err
		}
	}
	return nil
}

// announce says what becomes of the stored runs.
func (r *runner) announce() {
	if r.store == nil {
		return
	}
	if n := r.store.outdated; n > 0 {
		r.Notifyf("%d stored runs had other settings, instances or solver code, or are to be redone: they are run again, and move to %s", n, replacedFile)
	}
	r.Notifyf("%d runs to do, %d already done", r.total, r.store.reused)
	redo := "add --redo, or --redo-solver NAME for one solver's"
	if r.plan.Tables != nil {
		redo = "remove " + runsFile + " and " + optimaFile + " there"
	}
	if r.store.reused > 0 {
		r.Notifyf("reusing the results stored in %s; to run them again, %s", r.store.dir, redo)
	}
}

func pending(run *tally.Run) bool { return !run.Done || run.Failed }

// jobsPerWorker is how many jobs keep a worker busy until the others are nearly done.
const jobsPerWorker = 16

// jobs lists the pending runs of this shard. With few instances, each run is a
// job of its own, so that all workers have something to do.
func (r *runner) jobs(e *Experiment, from, to int) []job {
	jobs := make([]job, 0, len(e.Grid.Cases)/r.plan.Shards+len(e.Nodes))
	split := len(e.Grid.Cases) < jobsPerWorker*r.Workers*r.plan.Shards
	for i := range e.Grid.Cases {
		for run := from; run < to && e.shard(i, r.plan.Shards) == r.plan.Shard; run++ {
			if !pending(e.outcome(slot{i, run})) {
				continue
			}
			r.total++
			if split || len(jobs) == 0 || jobs[len(jobs)-1].instance != i {
				jobs = append(jobs, job{instance: i, from: run})
			}
			jobs[len(jobs)-1].to = run + 1
		}
	}
	return jobs
}

// firstRuns lists the first run of each command that has no stored result.
func (r *runner) firstRuns(e *Experiment) (jobs []job) {
	first := 0
	for first < len(e.Grid.Cases) && e.shard(first, r.plan.Shards) != r.plan.Shard {
		first++
	}
	for solver, entry := range e.Solvers {
		from := solver * e.Repeats
		hasResult := func(c tally.Case) bool {
			return slices.ContainsFunc(c.Runs[from:from+e.Repeats], func(run tally.Run) bool { return !pending(&run) })
		}
		if entry.Command != "" && r.store != nil && first < len(e.Grid.Cases) && !slices.ContainsFunc(e.Grid.Cases, hasResult) {
			jobs = append(jobs, job{instance: first, from: from, to: from + 1})
		}
	}
	return jobs
}

func (r *runner) runJobs(ctx context.Context, p phase) error {
	workers := r.Workers
	if p.e.Timed {
		workers = arrangeTimed(p.e, p.jobs, workers)
		ctx = clock.WithThreadTime(ctx)
	}
	if p.e.AllCores {
		workers = 1
	}
	var next atomic.Int64
	group, groupCtx := errgroup.WithContext(ctx)
	for range min(workers, len(p.jobs)) {
		group.Go(func() error {
			for i := next.Add(1) - 1; i < int64(len(p.jobs)); i = next.Add(1) - 1 {
				if err := r.runJob(groupCtx, p, p.jobs[i]); err != nil {
					return err
				}
			}
			return nil
		})
	}
	err := group.Wait()
	if p.learns {
		for _, j := range p.jobs {
			r.tried = append(r.tried, runPlace{p.e, slot{j.instance, j.from}})
		}
	}
	if err == nil && p.e.Timed {
		return r.retime(ctx, p.e, workers)
	}
	return err
}

func (r *runner) runJob(ctx context.Context, p phase, j job) error {
	e := p.e
	in, err := e.instance(j.instance, r.plan.Read)
	if err != nil {
		return err
	}
	id := ""
	if r.store != nil { // only a stored record is ever matched to its instance
		id = Digest(in)
	}
	for at := (slot{j.instance, j.from}); at.run < j.to; at.run++ {
		if !pending(e.outcome(at)) || slices.Contains(r.tried, runPlace{e, at}) {
			continue
		}
		if at.run >= 0 && p.spared[at.run/e.Repeats] {
			r.lock.Lock()
			r.total--
			r.lock.Unlock()
			continue
		}
		record := e.newRecord(at, in, id)
		var got result
		if p.learns {
			entry, _ := e.entry(at)
			err = r.learnOutputs(entry, func() { got = r.attempt(ctx, e, at, in, &record) })
			record.Revision = entry.Revision
			_, record.Run = e.identify(at)
		} else {
			got = r.attempt(ctx, e, at, in, &record)
		}
		if err := cmp.Or(ctx.Err(), err); err != nil { // a run that was cut short is no result
			return err
		}
		if e.Timed {
			err = r.keepTimed(ctx, e, in, timedRun{at, &record})
		} else {
			err = r.keep(e, at, &record, got)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) keep(e *Experiment, at slot, record *results.Record, got result) error {
	run := tally.Of(record)
	if r.plan.Tables != nil && (run.Failed || at.run < 0 && e.MustProve && !run.Proven) {
		return fmt.Errorf("experiment %s, %d nodes, pattern %d: %s gave no usable result (%s) %s",
			e.Name, record.Nodes, record.Pattern, record.Solver, record.Status, record.Error)
	}
	if r.store != nil {
		if err := r.store.keep(e, at, record, got); err != nil {
			return err
		}
	}
	*e.outcome(at) = run
	r.lock.Lock()
	defer r.lock.Unlock()
	r.done++
	if r.Progress != nil {
		r.Progress(e.Name, r.done, r.total)
	}
	return nil
}
