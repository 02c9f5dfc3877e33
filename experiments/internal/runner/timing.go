package runner

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"example.com/brownfield/internal/clock"
	"example.com/brownfield/network"
	"example.com/brownfield/results"
)

const (
	// The slowest runs of a series are suspects: one in suspectShare, which is more than pauses hit, and at least fewestSuspects.
	suspectShare   = 100
	fewestSuspects = 15
	// retimings is how often a suspect is measured again at once, against cold
	// caches, and how often at the end, against busy spells. Noise only ever adds.
	retimings = 3
	// warmSeconds is the least time over which a short run is repeated, so that it does not only show the caches filling.
	warmSeconds = 20e-6
	// coldSeconds is the longest run that cold caches slow much.
	coldSeconds = 1e-3
	// steadySeconds is a run so long that short pauses are lost in it. One such time may itself be a pause.
	steadySeconds = 0.1
)

// suspects holds back the slowest runs of a timed experiment, so that noise
// decides no maximum. They are timed again, and count with their least time.
type suspects struct {
	lock sync.Mutex
	held map[series][]timedRun // fastest first
}

// series is the runs that share a maximum.
type series struct{ size, run int }

type timedRun struct {
	at     slot
	record *results.Record
}

func (t timedRun) series() series { return series{t.record.Size, t.at.run} }

func (t timedRun) failed() bool { return t.record.Status == results.Failed }

// wouldHold reports whether a run would displace one of the slowest so many of its series.
func (s *suspects) wouldHold(run timedRun, most int) bool {
	s.lock.Lock()
	defer s.lock.Unlock()
	held := s.held[run.series()]
	return !run.failed() && len(held) == most && run.record.Seconds > held[0].record.Seconds
}

// exchange takes a run, and returns one that is not among the slowest so many of its series, if there is one.
func (s *suspects) exchange(run timedRun, most int) (cleared timedRun, ok bool) {
	if run.failed() {
		return run, true
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.held == nil {
		s.held = map[series][]timedRun{}
	}
	of := run.series()
	place, _ := slices.BinarySearchFunc(s.held[of], run, func(a, b timedRun) int { return cmp.Compare(a.record.Seconds, b.record.Seconds) })
	held := slices.Insert(s.held[of], place, run)
	if len(held) > most {
		cleared, ok = held[0], true
		held = slices.Delete(held, 0, 1)
	}
	s.held[of] = held
	return cleared, ok
}

// doubtful returns the runs to time again: all but the series in which every one is long.
func (s *suspects) doubtful() (runs []timedRun) {
	for _, held := range s.held {
		if held[0].record.Seconds < steadySeconds {
			runs = append(runs, held...)
		}
	}
	return runs
}

// keepTimed is keep for a timed experiment.
func (r *runner) keepTimed(ctx context.Context, e *Experiment, in *network.Instance, run timedRun) error {
	most := max(e.Patterns/suspectShare, fewestSuspects)
	for left := retimings; left > 0 && run.record.Seconds < coldSeconds && e.slowest.wouldHold(run, most); left-- {
		if err := r.timeAgain(ctx, e, in, run); err != nil {
			return err
		}
	}
	if cleared, ok := e.slowest.exchange(run, most); ok {
		return r.keep(e, cleared.at, cleared.record, result{})
	}
	return nil
}

// retime measures the suspects again, and then keeps them.
func (r *runner) retime(ctx context.Context, e *Experiment, workers int) error {
	runs := e.slowest.doubtful()
	slices.SortFunc(runs, func(a, b timedRun) int { return e.turn(a.at.instance) - e.turn(b.at.instance) })
	for range retimings {
		group, ctx := errgroup.WithContext(ctx)
		group.SetLimit(workers)
		for _, run := range runs {
			group.Go(func() error {
				in, err := e.instance(run.at.instance, r.plan.Read)
				if err != nil {
					return err
				}
				return r.timeAgain(ctx, e, in, run)
			})
		}
		if err := group.Wait(); err != nil {
			return err
		}
	}
	for _, run := range slices.Concat(slices.Collect(maps.Values(e.slowest.held))...) {
		if err := r.keep(e, run.at, run.record, result{}); err != nil {
			return err
		}
	}
	return nil
}

func (r *runner) timeAgain(ctx context.Context, e *Experiment, in *network.Instance, run timedRun) error {
	again := e.newRecord(run.at, in, run.record.Instance)
	r.attempt(ctx, e, run.at, in, &again)
	if again.Status != results.Failed {
		run.record.Seconds = min(run.record.Seconds, again.Seconds)
	}
	return ctx.Err()
}

// resolved repeats a run that took first seconds until the clock can measure the total, and returns the mean.
func resolved(first float64, again func() (float64, error)) (float64, error) {
	total, runs := first, 1.0
	for ; total < max(shortestTiming(), warmSeconds); runs++ {
		seconds, err := again()
		if err != nil {
			return 0, err
		}
		total += seconds
	}
	return total / runs, nil
}

// turn orders instances by pattern, and so lets the sizes take turns.
func (e *Experiment) turn(instance int) int { return instance % max(e.Patterns, 1) }

// arrangeTimed lets the sizes take turns, so that a busy spell of the machine
// slows all alike, and returns how many workers may time runs at once.
func arrangeTimed(e *Experiment, jobs []job, workers int) int {
	slices.SortStableFunc(jobs, func(a, b job) int { return e.turn(a.instance) - e.turn(b.instance) })
	if !clock.HasThreadTime {
		return 1
	}
	return workers
}
