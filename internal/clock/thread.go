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
