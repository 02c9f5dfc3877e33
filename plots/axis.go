package plots

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

const (
	// axisMargin is the share of an axis at each end that keeps marks off the frame.
	axisMargin = 0.04
	// flat is the relative spread below which values count as one, and flatMargin is the room around it.
	flat       = 1e-9
	flatMargin = 0.01
	// The most steps between ticks that leave room for their numbers.
	chartSteps = 8
	panelSteps = 6
	// A logarithmic axis gets plain ticks below a ratio of narrowSpan between
	// its ends, and numbers only the powers of ten above wideSpan.
	narrowSpan = 8
	wideSpan   = 1000
)

// setAxis fits an axis around the values, with a margin and round ticks.
func setAxis(axis *plot.Axis, logarithmic bool, values []float64, steps float64) {
	axis.Tick.Label.Font = textStyle(9).Font
	axis.Tick.Length = 4
	axis.Padding = 0
	low, high := 1.0, 1.0
	if len(values) > 0 {
		low, high = slices.Min(values), slices.Max(values)
	}
	if logarithmic {
		pad := math.Pow(high/low, axisMargin)
		if pad < 1+flat {
			pad = 1 + flatMargin
		}
		axis.Min, axis.Max = low/pad, high*pad
		axis.Scale = plot.LogScale{}
		axis.Tick.Marker = plot.TickerFunc(func(low, high float64) []plot.Tick { return logTicks(low, high, steps) })
		return
	}
	if low == 0 && high == 0 { // show no negative values where there are none
		high = flatMargin
	}
	pad := axisMargin * (high - low)
	if high-low <= flat*math.Abs(high) {
		pad = flatMargin * max(math.Abs(high), 1)
	}
	axis.Min, axis.Max = low-pad, high+pad
	axis.Tick.Marker = plot.TickerFunc(func(low, high float64) []plot.Tick { return linearTicks(low, high, steps) })
}

func tick(v float64) plot.Tick {
	const digits = 11 // fewer than rounding disturbs
	return plot.Tick{Value: v, Label: strconv.FormatFloat(v+0, 'g', digits, 64)}
}

// linearTicks steps by 1, 2 or 5 times a power of ten.
func linearTicks(low, high, steps float64) (ticks []plot.Tick) {
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / steps))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > steps {
			step *= factor
		}
	}
	for i := math.Ceil(low / step); i*step <= high; i++ {
		ticks = append(ticks, tick(i*step))
	}
	return ticks
}

func logTicks(low, high, steps float64) (ticks []plot.Tick) {
	if high < narrowSpan*low {
		return linearTicks(low, high, steps)
	}
	onlyPowers := high > wideSpan*low || steps < chartSteps && high > narrowSpan*narrowSpan*low
	numbered := []float64{2, 5}
	if steps < chartSteps {
		numbered = []float64{3}
	}
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1.0; digit < 10; digit++ {
			t := tick(digit * math.Pow10(power))
			if digit != 1 && (onlyPowers || !slices.Contains(numbered, digit)) {
				t.Label = ""
			}
			if t.Value >= low && t.Value <= high {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}
