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
		{Size: 2, Seconds: 3},
	} {
		if run, ok := s.exchange(timedRun{record: &record}, 2); ok {
			cleared = append(cleared, run.record.Seconds)
		}
	}
	if want := []float64{0.002, 0.005, 0.008, 3}; !slices.Equal(cleared, want) {
		t.Errorf("cleared %v, want %v", cleared, want)
	}
	if first, second := len(s.held[series{size: 1}]), len(s.held[series{size: 2}]); first != 2 || second != 1 {
		t.Errorf("%d and %d runs are held, want 2 and 1", first, second)
	}
}
