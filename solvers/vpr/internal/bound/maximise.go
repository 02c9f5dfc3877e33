package bound

import "slices"

// Maximise runs the subgradient method on multipliers between zero and high, for
// a relaxation that lives elsewhere. Evaluate fills in the gradient and returns
// the bound, a value to aim at, and whether to go on. It returns the best multipliers.
func Maximise(start, high []float64, evaluate func(point, gradient []float64) (value, target float64, more bool)) []float64 {
	ones := slices.Repeat([]float64{1}, len(start))
	a := newAscent(slices.Clone(start), ones, make([]float64, len(start)), high, pace{factor: 0.5, momentum: 0.7, patience: 3})
	for {
		value, target, more := evaluate(a.point, a.gradient)
		if !a.step(value, target) || !more {
			return a.best
		}
	}
}
