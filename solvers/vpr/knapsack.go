package vpr

import (
	"cmp"
	"math"
	"slices"
)

// knapsack solves one link's share of a Lagrangian bound: which demands to
// carry, each whole and for a price, so that cost minus income is least.
// Keeping them whole is what makes the bound stronger than splittable routing.
type knapsack struct {
	tolerance float64 // by how much the bound may fall short of the best choice
	steps     int     // work done, for the caller to collect

	part        *curve
	core        []offer
	best, floor float64
	branches    int
	flips, kept []int32
	spare       []float64
}

// offer is an item whose price per unit lies between the link's slopes. Demand
// at that ratio would fill the link to the load fill, where the cost minus its
// income is support.
type offer struct {
	ratio, weight, price, fill, support float64
	item                                int32
}

// solve returns a lower bound on the least value, and sets taken to 1 or 0 for
// the best choice found. The link already carries base.
func (k *knapsack) solve(l *link, base float64, weight, price, taken []float64) float64 {
	value := k.solvePart(&l.parts[0], base, weight, price, taken)
	for j := 1; j < len(l.parts); j++ {
		k.spare = slices.Grow(k.spare[:0], len(taken))[:len(taken)]
		if v := k.solvePart(&l.parts[j], base, weight, price, k.spare); v < value {
			value = v
			copy(taken, k.spare)
		}
	}
	return value
}

// solvePart is Pisinger's expanding-core branch and bound, with a convex cost in place of a capacity.
func (k *knapsack) solvePart(part *curve, load float64, weight, price, taken []float64) float64 {
	income := 0.0
	k.core, k.steps = k.core[:0], k.steps+len(weight)+4
	for i, w := range weight {
		switch taken[i] = 0; {
		case price[i] <= part.least*w:
		case price[i] >= part.most*w:
			taken[i], load, income = 1, load+w, income+price[i]
		default:
			o := offer{ratio: price[i] / w, weight: w, price: price[i], item: int32(i)}
			o.support, o.fill = part.support(o.ratio)
			k.core = append(k.core, o)
		}
	}
	if len(k.core) == 0 {
		return part.cost(load) - income
	}
	sortOffers(k.core)
	split := 0
	for ; split < len(k.core) && load+k.core[split].weight <= k.core[split].fill; split++ {
		o := &k.core[split]
		taken[o.item], load, income = 1, load+o.weight, income+o.price
	}
	k.part, k.best, k.floor, k.branches = part, math.Inf(1), math.Inf(1), 0
	k.branch(split-1, split, load, income)
	for _, item := range k.kept {
		taken[item] = 1 - taken[item]
	}
	k.steps += 3*k.branches + 8*len(k.core)
	return min(k.best, k.floor)
}

// branch may drop core[:in+1] and add core[out:].
func (k *knapsack) branch(in, out int, load, income float64) {
	if value := k.part.cost(load) - income; value < k.best {
		k.best, k.kept = value, append(k.kept[:0], k.flips...)
	}
	k.branches++
	depth := len(k.flips)
	for ; out < len(k.core) && load < k.core[out].fill; out++ {
		o := &k.core[out]
		if k.hopeless(o.support + o.ratio*load - income) {
			break
		}
		k.flips = append(k.flips[:depth], o.item)
		k.branch(in, out+1, load+o.weight, income+o.price)
	}
	for ; in >= 0 && load > k.core[in].fill; in-- {
		o := &k.core[in]
		if k.hopeless(o.support + o.ratio*load - income) {
			break
		}
		k.flips = append(k.flips[:depth], o.item)
		k.branch(in-1, out, load-o.weight, income-o.price)
	}
	k.flips = k.flips[:depth]
}

func (k *knapsack) hopeless(bound float64) bool {
	const maxBranches = 2000
	if bound < k.best-k.tolerance && k.branches < maxBranches {
		return false
	}
	if bound < k.floor {
		k.floor = bound
	}
	return true
}

func sortOffers(offers []offer) {
	if len(offers) > 24 {
		slices.SortFunc(offers, func(a, b offer) int { return cmp.Compare(b.ratio, a.ratio) })
		return
	}
	for i := 1; i < len(offers); i++ {
		o, j := offers[i], i
		for ; j > 0 && offers[j-1].ratio < o.ratio; j-- {
			offers[j] = offers[j-1]
		}
		offers[j] = o
	}
}
