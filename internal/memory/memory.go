// Package memory refuses work that is too large to hold, before it starts.
package memory

import (
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
)

// standardLimit leaves room for the runtime and for garbage in a process of 4 GB.
const standardLimit = 2.2e9

// large is the size from which the collector's habit of letting the heap double matters.
const large = 500e6

// Check returns an error that names the limit, if so many bytes exceed it. The
// variable GOMEMLIMIT can raise the limit.
func Check(bytes float64) error {
	limit := float64(standardLimit)
	if set := debug.SetMemoryLimit(-1); set != math.MaxInt64 {
		limit = max(limit, float64(set))
	}
	if bytes <= limit {
		return nil
	}
	return fmt.Errorf("would take %.2f GB of memory, and the limit is %.2f GB; on a machine that has more, GOMEMLIMIT=%.0fGiB raises it",
		bytes/1e9, limit/1e9, math.Ceil(1.2*bytes/(1<<30)))
}

// Hold keeps garbage to a tenth of the heap until release is called, if so many bytes are a lot.
func Hold(bytes float64) (release func()) {
	if bytes < large {
		return func() {}
	}
	before := debug.SetGCPercent(10)
	return func() { debug.SetGCPercent(before) }
}

// InUse returns the bytes that the heap holds.
func InUse() float64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}
