// Package flips is the neighbourhood of the local searches: a choice of d0 or
// d1 on each link of a concave instance, in which one link flips at a time.
//
// A choice is priced by Eq. 3.19 with the lines' intercepts r:
//
//	A + S²/K, with A = Σ(d·f + r) and S = Σ√(f·d).
//
// That is never below the real cost, equals it at an optimum, and changes in
// O(1) when a link flips.
package flips

import (
	"math"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/ca/internal/squareroot"
	"example.com/brownfield/solvers/ca/internal/steps"
)

// roundoff is the share of S²/K that a long run of flips can lose to rounding.
const roundoff = 1e-12

// Walk is a current choice, and the best that it has visited.
type Walk struct {
	in               *network.Instance
	budget           float64
	slopes           []float64
	roots            float64   // S
	cost             float64   // relative to the start
	toFixed, toRoots []float64 // what flipping each link adds to A and to S

	best     []float64
	bestCost float64
	unsaved  bool // the current choice is the best, and not yet copied

	work int // in steps
}

// Start returns a walk from a random choice.
func Start(in *network.Instance, r *rng.Rand) *Walk {
	n := len(in.Links)
	w := &Walk{
		in:      in,
		budget:  squareroot.Budget(in),
		slopes:  make([]float64, n),
		toFixed: make([]float64, n),
		toRoots: make([]float64, n),
	}
	for i := range in.Links {
		l := &in.Links[i]
		d := squareroot.BothSlopes(l)
		w.slopes[i] = d[0]
		w.roots += math.Sqrt(l.Flow * d[0])
		w.toFixed[i] = (d[0] - d[1]) * (l.Existing() - l.Flow)
		w.toRoots[i] = math.Sqrt(l.Flow*d[1]) - math.Sqrt(l.Flow*d[0])
	}
	for i := range n {
		if r.Intn(2) == 1 {
			w.Flip(i)
		}
	}
	w.cost, w.bestCost = 0, 0
	w.unsaved = true
	w.work = steps.Start * n
	return w
}

// Work returns the steps that the start and the flips took since the last call.
func (w *Walk) Work() (work int) {
	work, w.work = w.work, 0
	return work
}

// Links returns the number of links.
func (w *Walk) Links() int { return len(w.slopes) }

// Change returns what flipping a link would add to the cost.
func (w *Walk) Change(link int) float64 {
	return w.toFixed[link] + w.toRoots[link]*(2*w.roots+w.toRoots[link])/w.budget
}

// Matters reports whether flipping a link changes the design.
func (w *Walk) Matters(link int) bool { return w.toRoots[link] != 0 }

// ToBest returns the change that would equal the best cost so far.
func (w *Walk) ToBest() float64 { return w.bestCost - w.cost }

// Noise returns the size below which a change may be rounding error.
func (w *Walk) Noise() float64 { return roundoff * w.roots * w.roots / w.budget }

// Flip gives a link its other slope.
func (w *Walk) Flip(link int) {
	change := w.Change(link)
	if change > 0 {
		w.save()
	}
	if d := squareroot.BothSlopes(&w.in.Links[link]); w.slopes[link] == d[0] {
		w.slopes[link] = d[1]
	} else {
		w.slopes[link] = d[0]
	}
	w.work += steps.Flip
	w.cost += change
	w.roots += w.toRoots[link]
	w.toFixed[link], w.toRoots[link] = -w.toFixed[link], -w.toRoots[link]
	if w.cost < w.bestCost {
		w.bestCost = w.cost
		w.unsaved = true
	}
}

func (w *Walk) save() {
	if w.unsaved {
		w.best = append(w.best[:0], w.slopes...)
		w.work += len(w.best) / steps.LinksACopy
		w.unsaved = false
	}
}

// BestSlopes returns the best choice that was visited.
func (w *Walk) BestSlopes() []float64 {
	w.save()
	return w.best
}

// Best returns the design of that choice.
func (w *Walk) Best() *network.Solution { return squareroot.Solution(w.in, w.BestSlopes()) }
