package vpr

import (
	"math"
	"slices"
)

const (
	manyDemands   = 6000 // from here, moving demands source by source beats moving them one by one
	maxTableNodes = 2000 // for methods that keep the distances between all nodes
)

// begin finds a first design, whatever the budget, and then a quick bound.
func (w *worker) begin() {
	w.lengths = w.each(func(l *link) float64 { return min((l.least+l.most)/2, l.last) })
	w.offer(w.routes(w.each(func(l *link) float64 { return l.last })))
	switch {
	case w.concave:
		w.ascendLengths(1)
		w.descendLines(make([]uint8, len(w.links)))
	case len(w.demands) > manyDemands:
		w.lengths = w.each(func(l *link) float64 { return min(l.slope, l.last) })
		w.balance(24)
	default:
		w.ascendLengths(10)
		w.descend(w.routes(w.lengths))
		w.ascendLengths(min(20+len(w.demands), 200))
		if w.going(w.steps) {
			w.descend(w.routes(w.lengths))
		}
	}
}

// descendLines is VPR_SP's iteration, which for concave costs never makes things worse.
func (w *worker) descendLines(lines []uint8) {
	load := make([]float64, len(lines))
	for last := math.Inf(1); w.going(w.steps); {
		w.loads(w.slopesOf(lines), load)
		cost := costOf(w.in, load)
		if cost >= last {
			break
		}
		last, lines = cost, w.linesOf(load)
	}
	if !w.meter.Done() {
		w.offerLines(lines)
	}
}

// prove raises the bound, by branching if asked to. It returns when the
// incumbent is proven, the budget is spent, or it has no means left.
func (w *worker) prove(branch bool) {
	if !w.going(0) {
		return
	}
	searched := false
	if w.concave {
		searched = w.searchLines(branch)
	} else {
		if len(w.demands) > 30 && len(w.demands) <= manyDemands {
			w.anneal(min(len(w.demands), 100))
		}
		if s, root := w.newPathSearch(); s != nil {
			s.nextPause = 4 * w.meter.Used()
			searched = s.explore(root, 0, branch)
		} else {
			w.ascendLengths(200)
			w.ascendPotentials()
		}
	}
	if searched {
		_, cost, _ := w.best.get()
		w.best.raise(cost)
	}
}

// improve runs ever longer rounds of local search until the budget is spent.
// The last round is stretched to end just before that.
func (w *worker) improve() {
	var flipper *lineFlipper
	for work := 200 * float64(w.steps); w.going(100); work *= 2 {
		left := w.meter.Left()
		if left < 5*work {
			work = max(0.8*left, float64(w.steps))
		}
		switch {
		case w.concave && len(w.graph) > maxTableNodes:
			lines := make([]uint8, len(w.links))
			for e := range lines {
				lines[e] = uint8(w.random.Intn(len(w.links[e].parts)))
			}
			w.descendLines(lines)
		case w.concave:
			if flipper == nil {
				flipper = w.newLineFlipper()
			}
			flipper.anneal(work)
		case len(w.demands) > manyDemands:
			w.balance(4 + int(min(work/float64(8*w.steps), 1000)))
			if paths, _, _ := w.best.get(); len(w.demands) > 10*manyDemands {
				w.descend(slices.Clone(paths))
			} else {
				w.anneal(1 + int(work/float64(2*w.pool().steps)))
			}
		default:
			w.anneal(1 + int(work/float64(w.pool().steps)))
		}
		work = min(work, 2e4*float64(w.steps))
	}
}
