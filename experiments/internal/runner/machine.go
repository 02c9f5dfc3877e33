package runner

import (
	"crypto/sha256"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"sync"
	"time"
)

// machine describes where timings were taken.
func machine() string {
	processor := ""
	if info, err := os.ReadFile("/proc/cpuinfo"); err == nil {
		if m := regexp.MustCompile(`model name\s*: (.*\S)`).FindSubmatch(info); m != nil {
			processor = string(m[1]) + ", "
		}
	}
	return fmt.Sprintf("%s%d cores, %s/%s, %s", processor, runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version())
}

// programRevision hashes the running program, for solvers that state no revision.
var programRevision = sync.OnceValues(func() (string, error) {
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	code, err := os.ReadFile(path)
	sum := sha256.Sum256(code)
	return fmt.Sprintf("program-%x", sum[:8]), err
})

// ticksMeasured of the clock are known to a percent.
const ticksMeasured = 100

// shortestTiming is the least total time that the clock measures to a percent.
var shortestTiming = sync.OnceValue(func() float64 {
	tick := time.Hour
	for range 10 {
		start, elapsed := time.Now(), time.Duration(0)
		for elapsed == 0 {
			elapsed = time.Since(start)
		}
		tick = min(tick, elapsed)
	}
	return min(ticksMeasured*tick, time.Millisecond).Seconds()
})
