package horizon

import (
	"iter"
	"math"
	"sort"

	"example.com/brownfield/internal/ladder"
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

// catalogue is what a link can buy.
type catalogue struct {
	*ladder.Ladder
	single    bool    // one module at most
	cutShort  bool    // one of the two limits has left offers out
	irregular float64 // the capacity of the last rung that is not a lower one with the bulk module
}

// offer is a purchase: a rung, and so many of one module.
type offer struct {
	capacity, cost      float64
	from                *catalogue
	rung, module, count int
}

func newCatalogue(e *network.Equipment, dense bool) *catalogue {
	return &catalogue{Ladder: ladder.New(e.Modules, dense), single: e.OneModule}
}

// offers yields purchases that cover what is missing, smallest first, and that
// have no module to spare.
func (l *catalogue) offers(missing float64) iter.Seq[offer] {
	return func(yield func(offer) bool) {
		if l.single || len(l.Modules) == 0 {
			for m, module := range l.Modules {
				if module.Capacity >= missing && !yield(offer{from: l, capacity: module.Capacity, cost: module.Cost, module: m, count: 1}) {
					return
				}
			}
			return
		}
		for l.Top().Capacity < missing+l.Largest && len(l.Rungs) < mostRungs {
			if !l.Grow() {
				l.irregular = l.Top().Capacity
			}
		}
		bulk, beyond := l.Modules[l.Bulk], missing-l.Top().Capacity
		if !l.Dense && l.Top().Capacity >= l.irregular+3*l.Largest { // from here on the ladder repeats, so cutting down loses nothing
			beyond += l.Largest
		} else if beyond+l.Largest > 0 {
			l.cutShort = true
		}
		count := max(0, math.Ceil(beyond/bulk.Capacity))
		rest := missing - count*bulk.Capacity
		first := sort.Search(len(l.Rungs)-1, func(r int) bool { return l.Rungs[r].Capacity >= rest })
		for r := first; r < len(l.Rungs); r++ {
			if !l.Dense && r == first+mostOffers {
				l.cutShort = l.cutShort || l.Rungs[r].Capacity < rest+l.Largest
				return
			}
			if r > first && l.Rungs[r].Capacity-l.Rungs[r].Smallest >= rest {
				continue
			}
			o := offer{
				capacity: l.Rungs[r].Capacity + count*bulk.Capacity,
				cost:     l.Rungs[r].Cost + count*bulk.Cost,
				from:     l,
				rung:     r,
				module:   l.Bulk,
				count:    int(count),
			}
			if !yield(o) || o.capacity >= missing+l.Largest {
				return
			}
		}
	}
}

// counts returns how many of each module an offer holds.
func (o offer) counts() []int {
	counts := o.from.Counts(o.rung)
	counts[o.module] += o.count
	return counts
}
