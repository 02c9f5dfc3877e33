package runner

import (
	"cmp"
	"slices"
	"sync"

	"example.com/brownfield/internal/clock"
)

const (
	// retimings is how often a suspect time is measured again. Noise only ever
	// adds, and seldom hits so many runs in a row.
	retimings = 4
	// steadySeconds is a run so long that interrupts and cold caches are lost in it.
	steadySeconds = 0.05
)

// stopwatch times the runs of a timed experiment so that noise decides no
// maximum: a run that would be the slowest of its solver and size so far counts
// with the least of several times.
type stopwatch struct {
	lock    sync.Mutex
	slowest map[series]float64
}

// series is the runs that share a maximum.
type series struct{ size, run int }

// settle returns the time of a run that took first seconds, and that again repeats.
func (w *stopwatch) settle(of series, first float64, again func() (float64, error)) (seconds float64, err error) {
	seconds, err = resolved(first, again)
	for left := retimings; left > 0 && err == nil && seconds < steadySeconds && seconds > w.raise(of, 0); left-- {
		var next float64
		next, err = resolved(0, again)
		seconds = min(seconds, next)
	}
	w.raise(of, seconds)
	return seconds, err
}

// resolved repeats a run until the clock can measure the total, and returns the
// mean. It starts from a first time, unless that is zero.
func resolved(first float64, again func() (float64, error)) (float64, error) {
	total, runs := first, 0.0
	if first > 0 {
		runs++
	}
	for ; total < shortestTiming(); runs++ {
		seconds, err := again()
		if err != nil {
			return 0, err
		}
		total += seconds
	}
	return total / runs, nil
}

// raise notes a time, and returns the longest of its series.
func (w *stopwatch) raise(of series, seconds float64) float64 {
	w.lock.Lock()
	defer w.lock.Unlock()
	if w.slowest == nil {
		w.slowest = map[series]float64{}
	}
	w.slowest[of] = max(w.slowest[of], seconds)
	return w.slowest[of]
}

// arrangeTimed lets the sizes take turns, so that a busy spell of the machine
// slows all alike, and returns how many workers may time runs at once.
func arrangeTimed(e *Experiment, jobs []job, workers int) int {
	patterns := max(e.Patterns, 1)
	slices.SortStableFunc(jobs, func(a, b job) int { return cmp.Compare(a.instance%patterns, b.instance%patterns) })
	if !clock.HasThreadTime {
		return 1
	}
	return workers
}
