package cuts

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/mip"
)

// Use is the share of a demand whose routes, and whose backups, take an arc.
type Use struct {
	Demand        int
	Route, Backup float64
}

// LinkSeparator finds the inequalities of single links. For a set S of demands of sizes
// d, of which shares x take a lane with capacity u₀ + Σ uₜyₜ,
//
//	Σ_S d(1 − x) + Σ uₜyₜ ≥ Σ_S d − u₀.
//
// Rounding this gives the residual capacity inequalities (Magnanti, Mirchandani
// and Vachani, 1993) if x is real, and for whole demands the c-strong ones
// (Brockmüller, Günlük and Wolsey, 1996). A set of one says that a demand needs a module.
type LinkSeparator struct {
	program  *mip.Program
	values   []float64
	items    []item
	divisors []float64
	trial    Cut
	best     Cut
	found    []Cut
	// Work counts the visits to demands.
	Work int
}

type item struct {
	demand      int
	size, share float64
}

// NewLinkSeparator returns a separator for a program whose commodities are single demands.
func NewLinkSeparator(p *mip.Program) *LinkSeparator {
	return &LinkSeparator{program: p, trial: Cut{Kind: "link"}}
}

// Search returns violated cuts, deepest first, given the uses of each arc in the order of demands.
func (l *LinkSeparator) Search(values []float64, uses [][]Use) []Cut {
	p := l.program.Problem
	l.values = values
	l.found = nil
	for i := range l.program.Links {
		link := &l.program.Links[i]
		if len(link.Whole.Terms)+len(link.Gates) == 0 {
			continue
		}
		both := []int32{int32(2 * i), int32(2*i + 1)}
		// A shared backup needs room for its whole demand, but not for a sum of demands.
		l.gather(uses, both, p.Doubled() || l.program.Whole())
		l.searchSingles(link)
		lanes := [][]int32{both}
		if p.Lanes.Duplex() {
			lanes = [][]int32{both[:1], both[1:]}
		}
		for _, arcs := range lanes {
			// Shared backups need not be there at the same time.
			l.gather(uses, arcs, p.Doubled())
			l.searchSets(link)
			l.searchGates(link)
		}
	}
	slices.SortStableFunc(l.found, func(a, b Cut) int { return cmp.Compare(b.Depth, a.Depth) })
	return l.found
}

// gather lists the demands on some arcs, by falling share.
func (l *LinkSeparator) gather(uses [][]Use, arcs []int32, backups bool) {
	l.trial.Arcs, l.trial.Backups = arcs, backups
	l.items = l.items[:0]
	for _, arc := range arcs {
		earlier := l.items
		for _, use := range uses[arc] {
			share := use.Route
			if backups {
				share += use.Backup
			}
			at, again := slices.BinarySearchFunc(earlier, use.Demand, func(it item, k int) int { return it.demand - k })
			if again {
				l.items[at].share += share
			} else if share > 0 {
				l.items = append(l.items, item{use.Demand, l.program.Demands[use.Demand].Size * mip.Shrink, share})
			}
		}
	}
	slices.SortFunc(l.items, func(a, b item) int {
		return cmp.Or(cmp.Compare(float32(b.share), float32(a.share)), cmp.Compare(b.size, a.size), a.demand-b.demand)
	})
	l.Work += 10 * len(l.items)
}

func (l *LinkSeparator) searchSingles(link *mip.Link) {
	for i := range l.items {
		l.trySet(link, l.items[i:i+1], nil)
		l.keepBest()
	}
}

// searchSets tries the sets of the demands with the largest shares.
func (l *LinkSeparator) searchSets(link *mip.Link) {
	const alwaysTried = 6 // sets this small are tried even if they end among equal shares
	for size := 1; size <= len(l.items); size++ {
		if size <= alwaysTried || size == len(l.items) || l.items[size].share < l.items[size-1].share-leastViolation {
			l.trySet(link, l.items[:size], l.items[size:])
		}
	}
	l.keepBest()
}

// trySet rounds the inequality of a set. Whole demands outside it may be lifted in.
func (l *LinkSeparator) trySet(link *mip.Link, set, rest []item) {
	const leastFraction = 1e-3 // below it the coefficients grow too large for the simplex
	need := -link.Whole.Base
	for _, it := range set {
		need += it.size
	}
	if need <= leastFraction*set[0].size {
		return
	}
	whole := l.program.Whole()
	l.divisors = appendDivisors(append(l.divisors[:0], need), link, need, l.values)
	for _, divisor := range l.divisors {
		r := newRounding(need, divisor)
		if r.fraction < leastFraction {
			continue
		}
		l.tryRounding(link, r, set, nil)
		if whole && len(rest) > 0 {
			r.most = math.Inf(1)
			l.tryRounding(link, r, set, rest)
		}
	}
}

func (l *LinkSeparator) tryRounding(link *mip.Link, r rounding, set, lifted []item) {
	cut := &l.trial
	cut.Terms = r.appendLink(cut.Terms[:0], link, l.values)
	cut.Least = r.least
	cut.Demands = cut.Demands[:0]
	whole := l.program.Whole()
	taken := 0.0
	for _, it := range set {
		coefficient := it.size / (r.divisor * r.fraction)
		if whole {
			coefficient = r.of(it.size)
		}
		cut.Least -= coefficient
		cut.Demands = append(cut.Demands, mip.Term{Index: it.demand, Value: coefficient})
		taken += coefficient * it.share
	}
	for _, it := range lifted {
		if coefficient := -r.of(-it.size); coefficient > leastViolation {
			cut.Demands = append(cut.Demands, mip.Term{Index: it.demand, Value: coefficient})
			taken += coefficient * it.share
		}
	}
	l.Work += 10 + 2*(len(set)+len(lifted))
	l.consider(taken)
}

// searchGates states, for a gate z at the capacity b, that the demands of a set
// fit into the part below it unless it is open:
//
//	Σ_S dx ≤ (the part below) + (Σ_S d − b)z.
//
// It is violated most by the demands whose share exceeds z.
func (l *LinkSeparator) searchGates(link *mip.Link) {
	cut := &l.trial
	for _, gate := range link.Gates {
		size, taken := 0.0, 0.0
		cut.Demands = cut.Demands[:0]
		for _, it := range l.items {
			if it.share > l.values[gate.Variable] {
				size += it.size
				taken += it.size * it.share
				cut.Demands = append(cut.Demands, mip.Term{Index: it.demand, Value: it.size})
			}
		}
		cut.Terms = append(append(cut.Terms[:0], gate.Below...), mip.Term{Index: gate.Variable, Value: size - gate.At})
		cut.Least = 0
		l.consider(taken)
		l.keepBest()
	}
}

// consider makes the trial the best if it is deeper. The demands take so much from it.
func (l *LinkSeparator) consider(taken float64) {
	cut := &l.trial
	violation := taken - cut.Slack(l.values)
	if violation < leastViolation {
		return
	}
	norm := 0.0
	for _, terms := range [][]mip.Term{cut.Terms, cut.Demands} {
		for _, t := range terms {
			norm += t.Value * t.Value
		}
	}
	cut.Depth = violation / math.Sqrt(norm)
	if cut.Depth > l.best.Depth {
		l.best = *cut
		l.best.Terms, l.best.Demands = slices.Clone(cut.Terms), slices.Clone(cut.Demands)
	}
}

func (l *LinkSeparator) keepBest() {
	const leastDepth = 0.01 // shallower cuts cost more time than they save
	if l.best.Depth > leastDepth {
		l.found = append(l.found, l.best)
	}
	l.best = Cut{}
}
