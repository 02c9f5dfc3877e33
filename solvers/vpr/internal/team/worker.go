package team

import (
	"math"
	"slices"
	"time"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/solvers"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

// lookEvery is the steps between a worker's looks at the clock: well under a millisecond.
const lookEvery = 50_000

// Worker is one task at work: its meter, its random numbers, and its way to the incumbent.
type Worker struct {
	Best   *Incumbent
	Random *rng.Rand

	problem  *problem.Problem // that Best belongs to: the team's, or another
	relaxing bool             // the other is a relaxation,
	margin   float64          // and cheaper by so much
	real     *Incumbent       // of the team's problem
	team     *Team
	task     Task
	stats    solvers.Task

	used, limit, nextLook float64 // in steps
	done                  bool
	kept                  func(left float64) float64 // or nil: the steps that a part must leave

	// The rest is the scheduler's.
	resume                     func() (struct{}, bool)
	yield                      func(struct{}) bool // nil if the worker has the team to itself
	turnEnds                   float64             // in steps
	turnBegan                  time.Time
	stepsBefore, secondsBefore float64 // this turn
	share                      float64 // of a core
	budget                     float64 // the steps at which its part of the team's budget will be spent
	pass                       float64 // what it has had of the cores, over its weight
	running                    bool
	dismissed                  bool // it is to wind up
	ended                      bool
}

// Spend counts steps, and reports whether work may go on. It is where a task
// waits while others have their turn, so the incumbent may change within it.
func (w *Worker) Spend(steps int) bool {
	w.used += float64(steps)
	if w.used >= w.nextLook {
		w.look()
	}
	return !w.done
}

func (w *Worker) look() {
	if w.used >= w.turnEnds && !w.dismissed {
		if w.yield == nil {
			w.dismissed = true
		} else {
			w.yield(struct{}{})
		}
	}
	w.done = w.dismissed || w.used >= w.limit || w.kept != nil && w.Left() <= 0 || w.team.ctx.Err() != nil || w.Best.Proven() || w.real.Proven()
	w.nextLook = min(w.used+lookEvery, w.limit, w.turnEnds)
}

// Going is [Worker.Spend], but notices a proof at once.
func (w *Worker) Going(steps int) bool { return w.Spend(steps) && !w.Best.Proven() }

// Done reports whether work must stop.
func (w *Worker) Done() bool { return w.done }

// Interrupted looks at the clock at once, and reports whether time is up. It
// ignores the budget, so work that it cuts short was not repeatable anyway.
func (w *Worker) Interrupted() bool {
	ended := w.team.ctx.Err() != nil
	w.done = w.done || ended
	return ended
}

// Used returns the steps counted so far.
func (w *Worker) Used() float64 { return w.used }

// Left returns the steps that the task can expect, at its present share: of the
// budget if there is one, or else at its speed so far up to the deadline, or else +Inf.
func (w *Worker) Left() float64 {
	const leastSteps, leastSeconds = work.Million, 4e-3 // a usual speed, until there is one to measure
	left := w.budget - w.used
	if deadline, limited := w.team.ctx.Deadline(); limited && !w.Budgeted() {
		speed := max(w.used, leastSteps) / max(w.stats.Seconds+time.Since(w.turnBegan).Seconds(), leastSeconds)
		left = min(left, speed*w.share*time.Until(deadline).Seconds())
	}
	if w.kept != nil && !math.IsInf(left, 1) {
		left -= w.kept(left)
	}
	return min(left, w.limit-w.used)
}

// Budgeted reports whether the team has a work budget, so that [Worker.Left] does not depend on the clock.
func (w *Worker) Budgeted() bool { return w.team.budgeted }

// Within runs a part of the task that may take only so many steps.
func (w *Worker) Within(steps float64, part func()) {
	outer := w.limit
	w.limit, w.nextLook = min(outer, w.used+steps), 0
	part()
	w.limit = outer
	w.look()
}

// Leaving runs a part of the task that must leave so many steps, and this share of what
// is left now. Unlike a limit in steps, that holds however the task's speed changes.
func (w *Worker) Leaving(steps, share float64, part func()) {
	start := w.used
	w.kept = func(left float64) float64 { return max(steps, share*(left+w.used-start)) }
	part()
	w.kept = nil
	w.look()
}

// Relaxing runs a part of the task on a relaxation: a problem with the same demands
// and arcs, in which every design is cheaper by at least the margin. Meanwhile Best
// is that of the relaxation. Its bounds carry over, and its designs are priced afresh.
func (w *Worker) Relaxing(relaxed *problem.Problem, margin float64, part func()) {
	start := w.Best.Paths()
	w.Apart(relaxed, start, func() {
		w.relaxing, w.margin = true, margin
		w.OfferPaths(start)
		part()
		w.relaxing = false
	})
}

// Apart runs a part of the task on another problem, from some paths, and returns the
// best that it finds. Meanwhile Best is that of the other problem. Nothing carries over.
func (w *Worker) Apart(other *problem.Problem, start []problem.Paths, part func()) []problem.Paths {
	outer, best, inner := w.problem, w.Best, newIncumbent(0, nil)
	inner.offer(math.Inf(1), &problem.Routing{Paths: start})
	w.problem, w.Best = other, inner
	part()
	w.problem, w.Best = outer, best
	w.look()
	return inner.Paths()
}

// Offer hands in a routing at its true cost, and reports whether it is the best
// so far. Neither the routing nor its paths may change afterwards.
func (w *Worker) Offer(cost float64, r *problem.Routing) bool {
	if w.Best != w.real {
		if better := w.Best.offer(cost, r); !w.relaxing {
			return better
		}
		w.used += float64(work.Node * work.Price * len(r.Paths))
		cost = w.team.problem.Price(r)
	}
	better := w.real.offer(cost, r)
	if better {
		w.stats.Designs++
		w.stats.Cost = cost
	}
	return better
}

// OfferPaths prices a routing, and offers a copy of it.
func (w *Worker) OfferPaths(paths []problem.Paths) {
	r := &problem.Routing{Paths: paths}
	if cost := w.problem.Price(r); cost < w.Best.Cost() || w.Best.Paths() == nil {
		r.Paths = slices.Clone(paths)
		w.Offer(cost, r)
	}
}

// Raise records that no design is cheaper than the bound, or than the
// incumbent. A search that has ruled out everything below the cutoff raises it
// to +Inf. If there is no design yet, that proves that there is none.
func (w *Worker) Raise(bound float64) {
	if w.Best != w.real {
		if w.Best.raise(bound); !w.relaxing {
			return
		}
		bound = min(bound, w.Best.Cutoff()) + w.margin
	}
	w.stats.Bound = max(w.stats.Bound, min(bound, w.real.Cost()))
	if w.real.raise(bound) {
		w.stats.Bounds++
	}
}

// Count adds to one of the task's statistics, such as its nodes or its cuts of some kind.
func (w *Worker) Count(what string, n int) {
	if w.stats.Counts == nil {
		w.stats.Counts = map[string]int{}
	}
	w.stats.Counts[what] += n
}
