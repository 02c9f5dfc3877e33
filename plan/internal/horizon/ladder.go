package horizon

import (
	"iter"
	"math"
	"sort"

	"example.com/brownfield/network"
)

const (
	// mostRungs bounds a ladder's memory. Needs beyond its top are first cut
	// down with the module that is cheapest per unit.
	mostRungs = 1024
	// mostOffers bounds the rungs that are looked at for one need. Price lists
	// seldom have that many rungs within the size of their largest module.
	mostOffers = 64
)

// ladder lists a link's purchases that are worth having: each rung is the
// cheapest that has more capacity than the one below. It grows on demand.
//
// Under a limit a smaller purchase may be worth having though it costs more, so
// a dense ladder has a rung for every capacity that modules add up to.
type ladder struct {
	modules []network.Module
	single  bool // one module at most
	dense   bool
	bulk    int // the module that is cheapest per unit
	largest float64

	rungs []rung
	below []int // for each module, the lowest rung that it lifts above the top
}

// rung is a lower rung and one more module.
type rung struct {
	capacity, cost float64
	lower, module  int
	smallest       float64 // the capacity of its smallest module
}

// offer is a purchase: a rung, and so many of one module.
type offer struct {
	capacity, cost      float64
	ladder              *ladder
	rung, module, count int
}

func newLadder(e *network.Equipment, dense bool) *ladder {
	l := &ladder{modules: e.Modules, single: e.OneModule, dense: dense, rungs: []rung{{smallest: math.Inf(1)}}, below: make([]int, len(e.Modules))}
	for m, module := range e.Modules {
		bulk := e.Modules[l.bulk]
		if module.Cost/module.Capacity < bulk.Cost/bulk.Capacity {
			l.bulk = m
		}
		l.largest = max(l.largest, module.Capacity)
	}
	return l
}

// grow adds a rung. A cheapest purchase less any one module is itself a
// cheapest purchase, so the new rung is an old one and a module.
func (l *ladder) grow() {
	top, best := l.top(), rung{capacity: math.Inf(1), cost: math.Inf(1)}
	for m, module := range l.modules {
		for l.below[m] < len(l.rungs)-1 && fits(l.rungs[l.below[m]].capacity+module.Capacity, top) {
			l.below[m]++
		}
		lower := l.rungs[l.below[m]]
		next := rung{
			capacity: lower.capacity + module.Capacity,
			cost:     lower.cost + module.Cost,
			lower:    l.below[m],
			module:   m,
			smallest: min(lower.smallest, module.Capacity),
		}
		better := next.cost < best.cost || next.cost == best.cost && next.capacity > best.capacity
		if l.dense {
			better = !fits(best.capacity, next.capacity) || fits(next.capacity, best.capacity) && next.cost < best.cost
		}
		if better {
			best = next
		}
	}
	l.rungs = append(l.rungs, best)
}

func (l *ladder) top() float64 { return l.rungs[len(l.rungs)-1].capacity }

// offers yields purchases that cover what is missing, smallest first, and that
// have no module to spare.
func (l *ladder) offers(missing float64) iter.Seq[offer] {
	return func(yield func(offer) bool) {
		if l.single || len(l.modules) == 0 {
			for m, module := range l.modules {
				if module.Capacity >= missing && !yield(offer{ladder: l, capacity: module.Capacity, cost: module.Cost, module: m, count: 1}) {
					return
				}
			}
			return
		}
		for l.top() < missing+l.largest && len(l.rungs) < mostRungs {
			l.grow()
		}
		bulk := l.modules[l.bulk]
		count := max(0, math.Ceil((missing-l.top())/bulk.Capacity))
		rest := missing - count*bulk.Capacity
		first := sort.Search(len(l.rungs)-1, func(r int) bool { return l.rungs[r].capacity >= rest })
		for r := first; r < len(l.rungs) && (l.dense || r < first+mostOffers); r++ {
			if r > first && l.rungs[r].capacity-l.rungs[r].smallest >= rest {
				continue
			}
			o := offer{
				capacity: l.rungs[r].capacity + count*bulk.Capacity,
				cost:     l.rungs[r].cost + count*bulk.Cost,
				ladder:   l,
				rung:     r,
				module:   l.bulk,
				count:    int(count),
			}
			if !yield(o) || o.capacity >= missing+l.largest {
				return
			}
		}
	}
}

// counts returns how many of each module an offer holds.
func (o offer) counts() []int {
	l := o.ladder
	counts := make([]int, len(l.modules))
	counts[o.module] = o.count
	for r := o.rung; r > 0; r = l.rungs[r].lower {
		counts[l.rungs[r].module]++
	}
	return counts
}
