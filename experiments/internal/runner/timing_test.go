package runner

import (
	"slices"
	"testing"

	"example.com/brownfield/results"
)

func TestTheSlowestRunsOfEachSizeAreHeldBack(t *testing.T) {
	var s suspects
	var cleared []float64
	for _, record := range []results.Record{
		{Size: 1, Seconds: 0.005},
		{Size: 1, Seconds: 0.009},
		{Size: 2, Seconds: 0.001},
		{Size: 1, Seconds: 0.002},
		{Size: 1, Seconds: 0.007},
		{Size: 2, Seconds: 0.008, Status: results.Failed},
		{Size: 2, Seconds: 3}, // a pause
		{Size: 3, Seconds: 4}, // a long run
	} {
		if run, ok := s.exchange(timedRun{record: &record}, 2); ok {
			cleared = append(cleared, run.record.Seconds)
		}
	}
	if want := []float64{0.002, 0.005, 0.008}; !slices.Equal(cleared, want) {
		t.Errorf("cleared %v, want %v", cleared, want)
	}
	var doubtful []float64
	for _, run := range s.doubtful() {
		doubtful = append(doubtful, run.record.Seconds)
	}
	slices.Sort(doubtful)
	if want := []float64{0.001, 0.007, 0.009, 3}; !slices.Equal(doubtful, want) {
		t.Errorf("%v are timed again, want %v", doubtful, want)
	}
}
