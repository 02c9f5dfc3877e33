package loads

// tally is a sum of numbers that change. They are the leaves of a binary tree of
// partial sums, so no rounding error gathers, however much they differ in size.
type tally []float64

func (t tally) set(i int, value float64) {
	if i += len(t) / 2; t[i] == value {
		return
	}
	for t[i] = value; i > 1; i /= 2 {
		t[i/2] = t[i] + t[i^1]
	}
}

func (t tally) sum() float64 {
	if t == nil {
		return 0
	}
	return t[1]
}
