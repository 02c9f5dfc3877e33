//go:build !linux && !darwin

package clock

import "time"

// HasThreadTime reports whether the system keeps a fine clock for each thread.
const HasThreadTime = false

func threadTime() time.Duration { return 0 }
