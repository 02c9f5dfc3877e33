//go:build !linux && !darwin

package clock

import "time"

// HasThreadTime reports whether the system keeps a fine clock for each thread.
const HasThreadTime = false

// Processor returns zero on this system.
func Processor() time.Duration { return 0 }

func threadTime() time.Duration { return 0 }
