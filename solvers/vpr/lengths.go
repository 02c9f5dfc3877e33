package vpr

import "slices"

// ascendLengths maximises the link-length bound: for any lengths l up to the
// last slopes, no routing costs less than Σ V·dist(l) + Σ min_y (D(y) − l·y).
// For convex costs that is the bound of splittable routing.
func (w *worker) ascendLengths(iterations int) {
	low, high := w.each(func(l *link) float64 { return l.least }), w.each(func(l *link) float64 { return l.last })
	a := newAscent(slices.Clone(w.lengths), filled(len(low), 1), low, high, pace{factor: 1, momentum: 0.7, patience: 2 + iterations/20})
	load := make([]float64, len(low))
	for ; iterations > 0 && w.going(w.steps); iterations-- {
		value := w.lengthBound(a.point, load, a.gradient)
		if w.best.raise(value); costOf(w.in, load) < w.best.cutoff() {
			w.offer(w.routes(a.point))
		}
		if !a.step(value, w.best.cutoff()) {
			break
		}
	}
	w.lengths = a.best
}

func (w *worker) lengthBound(length, load, gradient []float64) (bound float64) {
	w.loads(length, load)
	for e, y := range load {
		value, wanted := w.links[e].support(length[e])
		bound += length[e]*y + value
		gradient[e] = y - wanted
	}
	return bound
}
