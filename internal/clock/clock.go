// Package clock times a call: by the wall, or by the processor time of its
// thread, which does not count the time that other programs take away.
package clock

import (
	"context"
	"runtime"
	"sync"
	"time"
)

type threadKey struct{}

// WithThreadTime asks [Measure] for processor time, where [HasThreadTime] is
// true. It suits only work that stays on its goroutine.
func WithThreadTime(ctx context.Context) context.Context {
	return context.WithValue(ctx, threadKey{}, true)
}

// Measure returns how long the work takes, on the clock that the context asks for.
func Measure(ctx context.Context, work func()) time.Duration {
	if !HasThreadTime || ctx.Value(threadKey{}) == nil {
		start := time.Now()
		work()
		return time.Since(start)
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	start := threadTime()
	work()
	return max(threadTime()-start-readingTime(), time.Nanosecond)
}

// readingTime is what reading the thread's clock adds to a measurement. It is
// a system call, and as long as a solver's run on a small network.
var readingTime = sync.OnceValue(func() time.Duration {
	const tries = 100
	least := time.Hour
	for range tries {
		start := threadTime()
		least = min(least, threadTime()-start)
	}
	return least
})
