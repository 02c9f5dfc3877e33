// Package team runs the tasks of one solve: bounds, trees and searches that have
// nothing in common but the incumbent. It owns that, the clock or the work
// budget, and each task's statistics. It knows no method.
package team

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"strconv"
	"time"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// Task is a method as the scheduler sees it. Run is an ordinary function that
// works until its worker says to stop, or until it has no means left.
type Task struct {
	Name string
	Run  func(w *Worker)
	// Weight is its claim on the cores beside the other tasks. Zero means 1.
	Weight float64
	// Lead is the steps for which it goes before the others, whatever its weight.
	Lead float64
	// After names the tasks that must have ended before it starts.
	After []string
	// Copies lets it run several times over, with other random numbers, while cores are idle.
	Copies bool
	// Background ends it when only such tasks are left.
	Background bool
}

// Team is the state of one solve.
type Team struct {
	Best *Incumbent

	ctx      context.Context
	problem  *problem.Problem
	seed     uint64
	cores    int
	budgeted bool
	left     float64 // of the work budget, in steps; +Inf without one
	workers  []*Worker
}

// New returns a team with an empty incumbent, and with a budget in millions of steps unless that is 0.
func New(ctx context.Context, p *problem.Problem, opt solvers.Options, millions float64) *Team {
	t := &Team{Best: newIncumbent(p.Grain, opt.Progress), ctx: ctx, problem: p, seed: opt.Seed, cores: opt.Workers, left: math.Inf(1)}
	if t.cores <= 0 {
		t.cores = runtime.GOMAXPROCS(0)
	}
	if millions > 0 {
		t.left, t.budgeted = millions*work.Million, true
	}
	return t
}

// Solo returns the only worker of a new team, for a caller that runs one method itself.
func Solo(ctx context.Context, p *problem.Problem, millions float64) *Worker {
	return New(ctx, p, solvers.Options{Seed: 1}, millions).hireAlone(Task{})
}

// Width returns how many tasks run at once. Under a work budget it is always
// two, so that the answer does not depend on the cores.
func (t *Team) Width() int {
	if t.budgeted {
		return 2
	}
	return t.cores
}

// Cores returns how many cores the team may use.
func (t *Team) Cores() int { return t.cores }

// spent reports whether all work must stop.
func (t *Team) spent() bool { return t.left <= 0 || t.ctx.Err() != nil || t.Best.Proven() }

// Reserve ends the run so much earlier. Call the result when it is over.
func (t *Team) Reserve(d time.Duration) (release context.CancelFunc) {
	deadline, limited := t.ctx.Deadline()
	if !limited {
		return func() {}
	}
	t.ctx, release = context.WithDeadline(t.ctx, deadline.Add(-d))
	return release
}

func (t *Team) hire(task Task) *Worker {
	seed := t.seed
	if len(t.workers) > 0 {
		seed = rng.Derive(seed, strconv.Itoa(len(t.workers)))
	}
	w := &Worker{Best: t.Best, real: t.Best, problem: t.problem, Random: rng.New(seed), team: t, task: task, limit: math.Inf(1)}
	w.stats.Name, w.task.Weight = task.Name, cmp.Or(task.Weight, 1)
	t.workers = append(t.workers, w)
	return w
}

func (t *Team) hireAlone(task Task) *Worker {
	w := t.hire(task)
	w.turnEnds, w.budget, w.share, w.turnBegan = t.left, t.left, 1, time.Now()
	return w
}

// Do gives one task the team to itself, on the caller's goroutine, however little time or work is left.
func (t *Team) Do(task Task) {
	w := t.hireAlone(task)
	task.Run(w)
	w.stats.Seconds = time.Since(w.turnBegan).Seconds()
	t.left -= w.used
}

// Report tells of each task that has run.
func (t *Team) Report(hear func(solvers.Task)) {
	for _, w := range t.workers {
		if w.stats.Steps = w.used; w.stats.Seconds > 0 {
			hear(w.stats)
		}
	}
}
