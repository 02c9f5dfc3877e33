//go:build linux || darwin

package clock

import (
	"time"

	"golang.org/x/sys/unix"
)

// HasThreadTime reports whether the system keeps a fine clock for each thread.
const HasThreadTime = true

func threadTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now) // it fails only for an unknown clock
	return time.Duration(now.Nano())
}

// Processor returns the processor time of this process, and of the children that it has waited for.
func Processor() time.Duration {
	var own unix.Timespec
	var children unix.Rusage
	_ = unix.ClockGettime(unix.CLOCK_PROCESS_CPUTIME_ID, &own) // as above
	_ = unix.Getrusage(unix.RUSAGE_CHILDREN, &children)        // likewise
	return time.Duration(own.Nano() + children.Utime.Nano() + children.Stime.Nano())
}
