package bound

import (
	"slices"

	"example.com/brownfield/solvers/vpr/internal/progress"
	"example.com/brownfield/solvers/vpr/internal/route"
)

// PathPrices is the bound that relaxes that a link carries the demands whose
// paths use it. Demand k pays link e a fee f_ke. It takes its cheapest listed
// path at those fees, and each link solves a [knapsack] K_e:
//
//	L(f) = Σ_k min over k's paths P of Σ_{e in P} f_ke  +  Σ_e K_e(f)
//
// This is Lagrangian decomposition (Guignard and Kim, Lagrangean decomposition:
// a model yielding stronger Lagrangean bounds, 1987).
type PathPrices struct {
	budget progress.Budget
	node   pathNode
	sack   knapsack
	ascent *ascent
	usage  []float64 // by item: how often the demand's cheapest path had it in the ascent

	choices []route.Choice
	paths   [][]int32 // of all choices
}

// NewPathPrices returns the bound for the subproblems of a list.
func NewPathPrices(p *route.Problem, budget progress.Budget, list *PathList) *PathPrices {
	return &PathPrices{budget: budget, node: newPathNode(p, list)}
}

// Ascend improves a subproblem's fees, in place, with steps that start at a
// factor of Polyak's. It returns a bound and the factor that they ended with.
func (b *PathPrices) Ascend(sub Subproblem, factor float64, iterations int) (bound, lastFactor float64) {
	const overshoot = 0.2 // of the gap
	n := &b.node
	n.compile(sub.alive)
	point := make([]float64, len(n.pair))
	for i, pair := range n.pair {
		point[i] = min(max(sub.fee[pair], n.low[i]), n.high[i])
	}
	a := newAscent(point, n.weight, n.low, n.high, pace{factor: factor, momentum: 0.7, patience: 5})
	cutoff := b.budget.Best.Cutoff()
	b.sack.tolerance = 0
	done := 0
	for more := true; more && done < iterations; done++ {
		value := n.evaluate(&b.sack, a.point, a.gradient)
		more = a.step(value, a.beyond(cutoff, value, overshoot)) && value < cutoff && b.budget.Spend(b.sack.steps)
		b.sack.steps = 0
		b.sack.tolerance = toleranceShare * (cutoff - a.bestValue) / float64(len(n.links))
	}
	b.ascent, b.usage = a, b.usage[:0]
	for i, pair := range n.pair {
		sub.fee[pair] = a.best[i]
		b.usage = append(b.usage, n.usage[i]/float64(done))
	}
	return a.bestValue, a.factor
}

// Settle returns the bound at the best fees of the last ascent. The methods below then refer to those fees.
func (b *PathPrices) Settle() float64 {
	return b.node.evaluate(&b.sack, b.ascent.best, b.ascent.gradient)
}

// Exact reports whether no fee is left, so that the cheapest paths are the subproblem's optimum.
func (b *PathPrices) Exact() bool { return len(b.node.pair) == 0 }

// Cheapest gives each demand its cheapest path. It returns the demands that have
// a choice, valid until the next call, and the work of pricing all their paths.
func (b *PathPrices) Cheapest(sub Subproblem, paths route.Routing) (choices []route.Choice, steps int) {
	n, listed := &b.node, b.node.list.paths
	for _, id := range sub.alive {
		paths[listed[id].demand] = listed[id].links
	}
	b.choices, b.paths = b.choices[:0], b.paths[:0]
	for _, p := range n.paths {
		b.paths = append(b.paths, listed[p.id].links)
	}
	for _, d := range n.demands {
		k := int(n.demandOf(d))
		paths[k] = b.paths[d.chosen]
		b.choices = append(b.choices, route.Choice{Demand: k, Paths: b.paths[d.from:d.to]})
	}
	return b.choices, 2 * len(n.uses)
}

// RemovePaths drops each path whose use would raise the bound by the gap. It
// returns the share of the open demands' paths that is left, which is zero if a demand has none.
func (b *PathPrices) RemovePaths(sub *Subproblem, gap float64) float64 {
	n, fee := &b.node, b.ascent.best
	with, without := n.penalties(&b.sack, fee)
	unused := make([]float64, len(n.choices)) // by demand: the penalty for using none of its links
	for i, pair := range n.pair {
		unused[n.list.pairs[pair].demand] += without[i]
		with[i] += fee[i] - without[i]
	}
	sub.alive = slices.DeleteFunc(sub.alive, func(id int32) bool { return n.choices[n.list.paths[id].demand] > 1 })
	settled := len(sub.alive)
	for _, d := range n.demands {
		k, before := n.demandOf(d), len(sub.alive)
		limit := gap + n.pathCost(&n.paths[d.chosen], fee) - unused[k]
		for p := d.from; p < d.to; p++ {
			if n.pathCost(&n.paths[p], with) < limit {
				sub.alive = append(sub.alive, n.paths[p].id)
				continue
			}
			for _, pair := range n.list.paths[n.paths[p].id].pairs {
				n.users[pair]--
			}
		}
		n.choices[k] = int32(len(sub.alive) - before)
		if n.choices[k] == 0 {
			return 0
		}
	}
	slices.Sort(sub.alive)
	return float64(len(sub.alive)-settled) / float64(len(n.paths))
}

// Doubtful returns the pair that is most in doubt, or −1, and whether its demand
// mostly uses its link. It prefers heavy demands that the relaxation splits, on
// links where that matters.
func (b *PathPrices) Doubtful() (pair int32, used bool) {
	const (
		leastStake = 0.05 // of the range of a fee, so that one at an end of it still counts
		leastDoubt = 0.01 // so that the stake decides among pairs that were never split
	)
	n, best := &b.node, -1.0
	pair = -1
	for i, candidate := range n.pair {
		if n.settled(candidate) {
			continue
		}
		fee, usage, span := b.ascent.best[i], b.usage[i], n.high[i]-n.low[i]
		stake := (fee-n.low[i])*(n.high[i]-fee)/span + leastStake*span
		if score := (usage*(1-usage) + leastDoubt) * stake; score > best {
			best, pair, used = score, candidate, usage > 0.5
		}
	}
	return pair, used
}
