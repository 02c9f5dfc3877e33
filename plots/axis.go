package plots

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

// setAxis fits an axis around the values, with a margin and round ticks.
func setAxis(axis *plot.Axis, label string, logarithmic bool, values []float64) {
	axis.Label.Text, axis.Label.TextStyle.Font, axis.Tick.Label.Font = label, textStyle(10).Font, textStyle(9).Font
	axis.Label.Padding, axis.Padding = 4, 0
	low, high := 1.0, 1.0
	if len(values) > 0 {
		low, high = slices.Min(values), slices.Max(values)
	}
	if logarithmic {
		pad := math.Pow(high/low, 0.04)
		if pad < 1+1e-9 {
			pad = 1.01
		}
		axis.Min, axis.Max, axis.Scale, axis.Tick.Marker = low/pad, high*pad, plot.LogScale{}, plot.TickerFunc(logTicks)
		return
	}
	pad := 0.04 * (high - low)
	if pad <= 1e-10*math.Abs(high) {
		pad = max(0.01*math.Abs(high), 0.01)
	}
	axis.Min, axis.Max, axis.Tick.Marker = low-pad, high+pad, plot.TickerFunc(linearTicks)
}

func tick(v float64) plot.Tick {
	return plot.Tick{Value: v, Label: strconv.FormatFloat(v+0, 'g', 11, 64)}
}

func linearTicks(low, high float64) (ticks []plot.Tick) {
	step := math.Pow10(int(math.Floor(math.Log10((high - low) / 8))))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 8 {
			step *= factor
		}
	}
	for i := math.Ceil(low / step); i*step <= high; i++ {
		ticks = append(ticks, tick(i*step))
	}
	return ticks
}

func logTicks(low, high float64) (ticks []plot.Tick) {
	if high < 8*low {
		return linearTicks(low, high)
	}
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1.0; digit < 10; digit++ {
			t := tick(digit * math.Pow10(power))
			if digit != 1 && (high > 1000*low || digit != 2 && digit != 5) {
				t.Label = ""
			}
			if t.Value >= low && t.Value <= high {
				ticks = append(ticks, t)
			}
		}
	}
	return ticks
}
