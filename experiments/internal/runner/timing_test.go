package runner

import "testing"

func TestOnlyATimeThatRepeatsSetsAMaximum(t *testing.T) {
	var watch stopwatch
	for i, c := range []struct {
		of          series
		times       []float64 // in ms, as measured one after the other
		want        float64
		unnecessary int
	}{
		{series{size: 1}, []float64{9, 5, 4, 6, 5}, 4, 0},
		{series{size: 1}, []float64{3, 2}, 3, 1},
		{series{size: 1}, []float64{40, 3, 2}, 3, 1},
		{series{size: 1}, []float64{8, 7, 8, 8, 8}, 7, 0},
		{series{size: 2}, []float64{3, 2, 2, 2, 2}, 2, 0},
		{series{size: 2}, []float64{900, 800}, 900, 1},
	} {
		left := c.times[1:]
		got, err := watch.settle(c.of, c.times[0]/1000, func() (float64, error) {
			next := left[0]
			left = left[1:]
			return next / 1000, nil
		})
		if err != nil || got != c.want/1000 || len(left) != c.unnecessary {
			t.Errorf("run %d: %g s with %d times unused (%v), want %g ms and %d", i, got, len(left), err, c.want, c.unnecessary)
		}
	}
}
