// Package ladder lists the purchases of modules that are worth having, in rising
// order of capacity, by the recurrence of the unbounded knapsack: a cheapest purchase
// less any one module is itself a cheapest purchase. The checker has a search of its own.
package ladder

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/network"
)

// Tie is the relative difference below which two sums of prices or of capacities are one.
const Tie = 1e-12

// Rung is a purchase: a lower rung and one more module.
type Rung struct {
	Capacity, Cost float64
	Lower, Module  int
	Smallest       float64 // the capacity of its smallest module
}

// Ladder grows on demand. Each rung is the cheapest purchase that has more
// capacity than the one below.
//
// Under a limit a smaller purchase may be worth having though it costs more, so
// a dense ladder has a rung for every capacity that modules add up to.
type Ladder struct {
	Modules []network.Module
	Dense   bool
	Bulk    int     // the module that is cheapest per unit
	Largest float64 // capacity of a module
	Rungs   []Rung  // the first buys nothing

	below []int // for each module, the lowest rung that it lifts above the top
}

// New returns a ladder with its first rung.
func New(modules []network.Module, dense bool) *Ladder {
	l := &Ladder{Modules: modules, Dense: dense, Rungs: []Rung{{Smallest: math.Inf(1)}}, below: make([]int, len(modules))}
	for m, module := range modules {
		if bulk := modules[l.Bulk]; module.Cost/module.Capacity < bulk.Cost/bulk.Capacity*(1-Tie) {
			l.Bulk = m
		}
		l.Largest = max(l.Largest, module.Capacity)
	}
	return l
}

// Top returns the highest rung so far.
func (l *Ladder) Top() Rung { return l.Rungs[len(l.Rungs)-1] }

// Grow adds a rung, and reports whether the bulk module would have given as good a one.
func (l *Ladder) Grow() (byBulk bool) {
	top, best, withBulk := l.Top(), Rung{Capacity: math.Inf(1), Cost: math.Inf(1)}, Rung{}
	for m, module := range l.Modules {
		for l.below[m] < len(l.Rungs)-1 && !less(top.Capacity, l.Rungs[l.below[m]].Capacity+module.Capacity) {
			l.below[m]++
		}
		lower := l.Rungs[l.below[m]]
		next := Rung{lower.Capacity + module.Capacity, lower.Cost + module.Cost, l.below[m], m, min(lower.Smallest, module.Capacity)}
		better := less(next.Cost, best.Cost) || !less(best.Cost, next.Cost) && next.Capacity > best.Capacity
		if l.Dense {
			better = less(next.Capacity, best.Capacity) || !less(best.Capacity, next.Capacity) && next.Cost < best.Cost
		}
		if better {
			best = next
		}
		if m == l.Bulk {
			withBulk = next
		}
	}
	l.Rungs = append(l.Rungs, best)
	return !less(best.Cost, withBulk.Cost) && !less(withBulk.Capacity, best.Capacity)
}

func less(a, b float64) bool { return a*(1+Tie) < b }

// Counts returns how many of each module a rung holds.
func (l *Ladder) Counts(rung int) []int {
	counts := make([]int, len(l.Modules))
	for ; rung > 0; rung = l.Rungs[rung].Lower {
		counts[l.Rungs[rung].Module]++
	}
	return counts
}

// Undominated returns the modules that no other matches in both capacity and cost, smallest first.
func Undominated(modules []network.Module) (kept []network.Module) {
	byCost := slices.SortedFunc(slices.Values(modules), func(a, b network.Module) int {
		return cmp.Or(cmp.Compare(a.Cost, b.Cost), cmp.Compare(b.Capacity, a.Capacity))
	})
	for _, m := range byCost {
		if len(kept) == 0 || m.Capacity > kept[len(kept)-1].Capacity {
			kept = append(kept, m)
		}
	}
	return kept
}
