package bound

import (
	"slices"

	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/team"
)

// With few demands, nodes close within a few steps, so short rounds with little momentum are quicker.
const (
	smallProblem    = 80 // demands
	smallIterations = 30
)

// The parts of the gap that all knapsacks together may give away for speed.
const (
	pathTolerance    = 0.05 // in the bound
	penaltyTolerance = 1.5  // in the penalties, where each counts by itself
)

// PathPrices is the bound that relaxes that a link carries the demands whose
// paths use it. Demand k pays link e a fee f_ke. It takes its cheapest path at
// those fees, and each link solves a [knapsack] K_e:
//
//	L(f) = Σ_k min over k's paths P of Σ_{e in P} f_ke  +  Σ_e K_e(f)
//
// This is Lagrangian decomposition (Guignard and Kim, Lagrangean decomposition:
// a model yielding stronger Lagrangean bounds, 1987). A [pricer] finds the paths of unlisted demands.
//
// A round on a subproblem calls Ascend, Settle, Narrow and Relist, in this order.
type PathPrices struct {
	worker  *team.Worker
	node    pathNode
	pricer  *pricer // nil until a demand is unlisted
	lengths []float64
	sack    knapsack
	ascent  *ascent
	usage   []float64 // by item: how often the demand's cheapest path had it in the ascent

	with, without []float64 // by item: its penalties

	choices []problem.Choice
	paths   [][]int32 // of all choices
}

// NewPathPrices returns the bound. The lengths suggest the fees of new paths.
func NewPathPrices(p *problem.Problem, worker *team.Worker, lengths []float64) *PathPrices {
	return &PathPrices{worker: worker, node: newPathNode(p), lengths: lengths}
}

// Ascend improves a subproblem's fees, with steps that start at a factor of Polyak's. It
// returns the factor that they ended with, and whether they reached the cutoff with every demand listed.
func (b *PathPrices) Ascend(sub *Subproblem, factor float64, iterations int) (lastFactor float64, closed bool) {
	const overshoot = 0.2 // of the gap
	n := &b.node
	b.worker.Spend(n.compile(sub))
	point := make([]float64, len(n.pair))
	for i, pair := range n.pair {
		point[i] = min(max(sub.fee[pair], n.low[i]), n.high[i])
	}
	steps := pace{factor: factor, momentum: 0.9, patience: 7}
	if len(n.problem.Demands) < smallProblem {
		steps = pace{factor: factor, momentum: 0.7, patience: 5}
		iterations = min(iterations, smallIterations)
	}
	a := newAscent(point, n.weight, n.low, n.high, steps)
	cutoff := b.worker.Best.Cutoff()
	b.sack.tolerance = 0
	done := 0
	for more := true; more && done < iterations; done++ {
		value := n.evaluate(&b.sack, a.point, a.gradient)
		more = a.step(value, a.beyond(cutoff, value, overshoot)) && value < cutoff && b.worker.Spend(b.sack.work())
		b.sack.tolerance = max(0, pathTolerance*(cutoff-a.bestValue)/float64(len(n.links)))
	}
	b.ascent, b.usage = a, b.usage[:0]
	for i, pair := range n.pair {
		sub.fee[pair] = a.best[i]
		b.usage = append(b.usage, n.usage[i]/float64(done))
	}
	return a.factor, a.bestValue >= cutoff && len(sub.unlisted) == 0
}

// Settle returns the bound at the best fees of the ascent, and the value that it
// would have if the list were complete. The methods below then refer to those fees.
func (b *PathPrices) Settle(sub *Subproblem) (bound, listed float64) {
	n := &b.node
	listed = n.evaluate(&b.sack, b.ascent.best, b.ascent.gradient)
	if b.pricer == nil && len(sub.unlisted) > 0 {
		b.pricer = newPricer(n.problem, b.worker, b.lengths)
	}
	if b.pricer != nil {
		b.pricer.forget()
	}
	bound = listed
	for _, d := range n.demands {
		if d.unlisted {
			bound -= b.pricer.price(n, d, b.ascent.best)
		}
	}
	return bound, listed
}

// Exact reports whether the cheapest paths are the subproblem's optimum, since no fee and no unlisted demand is left.
func (b *PathPrices) Exact(sub *Subproblem) bool {
	return len(b.node.pair) == 0 && len(sub.unlisted) == 0
}

// Cheapest gives each demand its cheapest path. It returns the demands that have
// a choice, valid until the next call, and the work of pricing all their paths.
func (b *PathPrices) Cheapest(sub *Subproblem, paths []problem.Paths) (choices []problem.Choice, steps int) {
	n, listed := &b.node, sub.list.paths
	for _, id := range sub.alive {
		paths[listed[id].demand].Route = listed[id].arcs
	}
	b.choices, b.paths = b.choices[:0], b.paths[:0]
	for _, p := range n.paths {
		b.paths = append(b.paths, listed[p.id].arcs)
	}
	for _, d := range n.demands {
		k := int(n.demandOf(d))
		paths[k].Route = b.paths[d.chosen]
		b.choices = append(b.choices, problem.Choice{Demand: k, Routes: b.paths[d.from:d.to]})
	}
	return b.choices, 2 * len(n.uses)
}

// Narrow drops each path whose use would raise the bound by the gap, and lists the
// unlisted demands that this leaves few paths. It returns the share of the open demands'
// paths that is left, which is zero if a demand has none.
func (b *PathPrices) Narrow(sub *Subproblem, gap float64) float64 {
	n, fee := &b.node, b.ascent.best
	b.sack.tolerance = penaltyTolerance * gap / float64(len(n.links))
	hopeful := func(k int32) bool { return !n.unlisted[k] || gap < listingGap*b.pricer.cheapest[k] }
	b.with, b.without = n.penalties(&b.sack, b.worker, fee, hopeful)
	for _, d := range n.demands {
		if d.unlisted && !b.worker.Done() && hopeful(n.demandOf(d)) {
			if b.pricer.list(n, d, &b.sack, fee, b.with, gap, fewPaths) == 0 {
				return 0
			}
		}
	}
	return b.removePaths(sub, gap)
}

func (b *PathPrices) removePaths(sub *Subproblem, gap float64) float64 {
	n, fee := &b.node, b.ascent.best
	unused := make([]float64, len(n.choices)) // by demand: the penalty for using none of its links
	using := make([]float64, len(fee))        // by item: what using it adds to that
	for i, pair := range n.pair {
		unused[n.list.pairs[pair].demand] += b.without[i]
		using[i] = b.with[i] + (fee[i] - b.without[i])
	}
	sub.alive = slices.DeleteFunc(sub.alive, func(id int32) bool { return n.open(n.list.paths[id].demand) })
	settled := len(sub.alive)
	for _, d := range n.demands {
		k, before := n.demandOf(d), len(sub.alive)
		limit := gap + n.pathCost(&n.paths[d.chosen], fee) - unused[k]
		for p := d.from; p < d.to; p++ {
			if d.unlisted || n.pathCost(&n.paths[p], using) < limit {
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

// Doubtful returns the branch that is most in doubt, or false. It prefers heavy
// demands that the relaxation splits, on links where that matters.
func (b *PathPrices) Doubtful() (branch Branch, found bool) {
	const (
		leastStake = 0.05 // of the range of a fee, so that one at an end of it still counts
		leastDoubt = 0.01 // so that the stake decides among pairs that were never split
	)
	n, best := &b.node, -1.0
	for _, l := range n.links {
		for i := l.from; i < l.to; i++ {
			if n.settled(n.pair[i]) {
				continue
			}
			fee, usage, span := b.ascent.best[i], b.usage[i], n.high[i]-n.low[i]
			stake := (fee-n.low[i])*(n.high[i]-fee)/span + leastStake*span
			if score := (usage*(1-usage) + leastDoubt) * stake; score > best {
				best, branch = score, Branch{n.list.pairs[n.pair[i]].demand, l.index, usage > 0.5}
			}
		}
	}
	return branch, best >= 0
}

// Listed reports whether the branch's demand was listed in this round, so that the branch can be taken.
func (b *PathPrices) Listed(branch Branch) bool { return !b.node.unlisted[branch.demand] }

// ListAnyway lists a branch's demand, or without one some other. It returns the number of its paths, or −1 if they are too many.
func (b *PathPrices) ListAnyway(branch Branch, found bool, gap float64) int {
	n := &b.node
	for _, d := range n.demands {
		if d.unlisted && (!found || n.demandOf(d) == branch.demand) && !b.worker.Done() {
			return b.pricer.list(n, d, &b.sack, b.ascent.best, b.with, gap, manyPaths)
		}
	}
	return 1
}

// Relist gives the subproblem the paths that the round has found.
func (b *PathPrices) Relist(sub *Subproblem) {
	if b.pricer != nil && b.pricer.changed {
		b.pricer.relist(sub)
	}
}
