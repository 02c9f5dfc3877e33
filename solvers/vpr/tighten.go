package vpr

import (
	"math"
	"slices"
)

// tighten raises the bound and removes paths while that pays. It returns the
// pair to branch on and whether to try it first, or −1 if nothing better is left.
func (s *pathSearch) tighten(sub *subproblem, root bool) (pair int32, used bool) {
	n, lastGap := &s.node, math.Inf(1)
	factor, iterations, progress := 1.0, 30, 0.8 // progress: the share of the gap that a round may leave
	if root {
		iterations, progress = 40, 0.98
	}
	for {
		s.compile(n, sub.alive)
		a := s.ascend(sub.price, factor, iterations)
		if root {
			s.best.raise(min(a.bestValue, s.best.cutoff()))
		}
		if a.bestValue >= s.best.cutoff() {
			return -1, false
		}
		usage := slices.Clone(n.usage)
		bound := n.evaluate(&s.sack, a.best, a.gradient)
		if s.improve(); len(n.pair) == 0 { // the relaxation is exact, and improve has offered its routing
			return -1, false
		}
		gap, before := s.best.cutoff()-bound, len(sub.alive)
		if !s.removePaths(sub, a.best, gap) {
			return -1, false
		}
		settled := len(s.demands) - len(n.demands)
		stalled := (gap > progress*lastGap || !root && math.IsInf(lastGap, 1)) && 5*(len(sub.alive)-settled) > 4*(before-settled)
		if pair, used = s.branchingPair(sub, usage); pair >= 0 && (stalled || !s.going(0)) {
			return pair, used
		}
		lastGap, factor = gap, min(1, a.factor*1.5)
	}
}

// ascend improves the prices of the compiled node, in place.
func (s *pathSearch) ascend(price []float64, factor float64, iterations int) *ascent {
	n, point := &s.node, make([]float64, len(s.node.pair))
	for i, pair := range n.pair {
		point[i] = min(max(price[pair], n.low[i]), n.high[i])
	}
	a := newAscent(point, n.weight, n.low, n.high, pace{factor: factor, momentum: 0.7, patience: 5})
	cutoff := s.best.cutoff()
	s.sack.tolerance = 0
	done := 0.0
	for more := true; more && iterations > 0; iterations-- {
		value := n.evaluate(&s.sack, a.point, a.gradient)
		more = a.step(value, a.beyond(cutoff, value, 0.2)) && value < cutoff && s.meter.Spend(s.sack.steps)
		s.sack.steps, s.sack.tolerance, done = 0, 0.01*(cutoff-a.bestValue)/float64(len(n.links)), done+1
	}
	for i, pair := range n.pair {
		price[pair] = a.best[i]
		n.usage[i] /= done
	}
	return a
}

// improve descends, among the node's paths, from the routing that the last evaluation chose.
func (s *pathSearch) improve() {
	n := &s.node
	for _, d := range n.demands {
		p := &s.paths[n.paths[d.chosen].id]
		s.current[p.demand] = p.links
	}
	load, noise := loadsOf(s.in, s.current), 1e-12*s.best.cutoff()
	for pass, improved := 0, true; pass < maxPasses && improved && s.meter.Spend(2*len(n.uses)); pass++ {
		improved = false
		for _, d := range n.demands {
			k := s.paths[n.paths[d.from].id].demand
			bandwidth := s.in.Demands[k].Bandwidth
			shift(load, s.current[k], -bandwidth)
			least := s.added(s.current[k], load, bandwidth, math.Inf(1)) - noise
			for _, p := range n.paths[d.from:d.to] {
				if cost := s.added(s.paths[p.id].links, load, bandwidth, least); cost < least {
					s.current[k], least, improved = s.paths[p.id].links, cost, true
				}
			}
			shift(load, s.current[k], bandwidth)
		}
	}
	if costOf(s.in, load) < s.best.cutoff()*(1+slack) {
		s.offer(s.current)
	}
}

// removePaths drops each path whose use would raise the bound by the gap. It
// reports false if a demand has none left.
func (s *pathSearch) removePaths(sub *subproblem, price []float64, gap float64) bool {
	n := &s.node
	with, without := n.penalties(&s.sack, price)
	unused := make([]float64, len(s.choices)) // by demand: the penalty for using none of its links
	for i, pair := range n.pair {
		unused[s.pairs[pair].demand] += without[i]
		with[i] += price[i] - without[i]
	}
	sub.alive = slices.DeleteFunc(sub.alive, func(id int32) bool { return s.choices[s.paths[id].demand] > 1 })
	for _, d := range n.demands {
		k, before := s.paths[n.paths[d.from].id].demand, len(sub.alive)
		limit := gap + n.pathCost(&n.paths[d.chosen], price) - unused[k]
		for p := d.from; p < d.to; p++ {
			if n.pathCost(&n.paths[p], with) < limit {
				sub.alive = append(sub.alive, n.paths[p].id)
				continue
			}
			for _, pair := range s.paths[n.paths[p].id].pairs {
				s.users[pair]--
			}
		}
		if s.choices[k] = int32(len(sub.alive) - before); s.choices[k] == 0 {
			return false
		}
	}
	slices.Sort(sub.alive)
	return true
}

// branchingPair prefers heavy demands that the relaxation splits, on links where that matters.
func (s *pathSearch) branchingPair(sub *subproblem, usage []float64) (pair int32, used bool) {
	n, best := &s.node, -1.0
	pair = -1
	for i, candidate := range n.pair {
		if s.users[candidate] == 0 || s.users[candidate] == s.choices[s.pairs[candidate].demand] {
			continue
		}
		price := sub.price[candidate]
		stake := (price-n.low[i])*(n.high[i]-price)/(n.high[i]-n.low[i]) + 0.05*(n.high[i]-n.low[i])
		if score := (usage[i]*(1-usage[i]) + 0.01) * stake; score > best {
			best, pair, used = score, candidate, usage[i] > 0.5
		}
	}
	return pair, used
}
