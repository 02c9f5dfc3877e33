package clock

import (
	"testing"
	"time"
)

func TestThreadTimeLeavesOutWaiting(t *testing.T) {
	if !HasThreadTime {
		t.Skip("this system has no clock for a thread")
	}
	var thread time.Duration
	wall := Measure(t.Context(), func() {
		thread = Measure(WithThreadTime(t.Context()), func() { time.Sleep(100 * time.Millisecond) })
	})
	if thread > wall/2 {
		t.Errorf("a sleep counts %v for the thread, and %v by the wall", thread, wall)
	}
}
