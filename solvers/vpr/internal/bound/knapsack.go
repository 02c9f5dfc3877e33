package bound

import (
	"math"
	"slices"

	"example.com/brownfield/solvers/vpr/internal/price"
)

const (
	// maxBranches cuts a knapsack of many near ties short. Its bound stays valid.
	maxBranches = 2000
	// fewOffers is how many offers insertion sorts faster than partitioning does.
	fewOffers = 24
)

// knapsack solves one link's share of a Lagrangian bound: which demands to
// carry, each whole and for a fee f_k, so that cost minus income is least.
//
//	K(f) = min over sets S of D(base + Σ_S V_k) − Σ_S f_k
//
// Keeping them whole is what makes the bound stronger than splittable routing.
type knapsack struct {
	tolerance float64 // by how much the bound may fall short of the best choice
	steps     int     // work done, for the caller to collect

	part        *price.Curve
	core        []offer
	sorted      int   // the offers of the core that are in their place
	ends        []int // of the unsorted parts after them, the nearest last
	best, floor float64
	branches    int
	flips, kept []int32
	spare       []float64
}

// offer is an item whose fee per unit lies between the link's slopes. Demand
// at that ratio would fill the link to the load fill, where the cost minus its
// income is support.
type offer struct {
	ratio, weight, fee, fill, support float64
	item                              int32
}

// work returns the steps done since the last call.
func (k *knapsack) work() int {
	steps := k.steps
	k.steps = 0
	return steps
}

// solve returns a lower bound on the least value, and sets taken to 1 or 0 for
// the best choice found. The link already carries base.
func (k *knapsack) solve(l *price.Link, base float64, weight, fee, taken []float64) float64 {
	value := k.solvePart(&l.Parts[0], base, weight, fee, taken)
	for j := 1; j < len(l.Parts); j++ {
		k.spare = slices.Grow(k.spare[:0], len(taken))[:len(taken)]
		if v := k.solvePart(&l.Parts[j], base, weight, fee, k.spare); v < value {
			value = v
			copy(taken, k.spare)
		}
	}
	return value
}

// solvePart is Pisinger's branch and bound (An expanding-core algorithm for the
// exact 0-1 knapsack problem, 1995), with a convex cost in place of a capacity.
func (k *knapsack) solvePart(part *price.Curve, load float64, weight, fee, taken []float64) float64 {
	income := 0.0
	k.core = k.core[:0]
	k.steps += len(weight) + 4
	for i, w := range weight {
		taken[i] = 0
		switch {
		case fee[i] <= part.Least*w:
		case fee[i] >= part.Most*w:
			taken[i] = 1
			load += w
			income += fee[i]
		default:
			o := offer{ratio: fee[i] / w, weight: w, fee: fee[i], item: int32(i)}
			o.support, o.fill = part.Support(o.ratio)
			k.core = append(k.core, o)
		}
	}
	if len(k.core) == 0 {
		return part.Cost(load) - income
	}
	k.sorted, k.ends = 0, append(k.ends[:0], len(k.core))
	split := 0
	for ; k.has(split) && load+k.core[split].weight <= k.core[split].fill; split++ {
		o := &k.core[split]
		taken[o.item] = 1
		load += o.weight
		income += o.fee
	}
	k.part, k.branches = part, 0
	k.best, k.floor = math.Inf(1), math.Inf(1)
	k.branch(split-1, split, load, income)
	for _, item := range k.kept {
		taken[item] = 1 - taken[item]
	}
	k.steps += 3*k.branches + 8*len(k.core)
	return min(k.best, k.floor)
}

// branch may drop core[:in+1] and add core[out:].
func (k *knapsack) branch(in, out int, load, income float64) {
	if value := k.part.Cost(load) - income; value < k.best {
		k.best, k.kept = value, append(k.kept[:0], k.flips...)
	}
	k.branches++
	depth := len(k.flips)
	for ; k.has(out) && load < k.core[out].fill; out++ {
		o := &k.core[out]
		if k.hopeless(o.support + o.ratio*load - income) {
			break
		}
		k.flips = append(k.flips[:depth], o.item)
		k.branch(in, out+1, load+o.weight, income+o.fee)
	}
	for ; in >= 0 && load > k.core[in].fill; in-- {
		o := &k.core[in]
		if k.hopeless(o.support + o.ratio*load - income) {
			break
		}
		k.flips = append(k.flips[:depth], o.item)
		k.branch(in-1, out, load-o.weight, income-o.fee)
	}
	k.flips = k.flips[:depth]
}

// hopeless reports whether to cut off a branch with this bound, and then keeps the bound.
func (k *knapsack) hopeless(bound float64) bool {
	if bound < k.best-k.tolerance && k.branches < maxBranches {
		return false
	}
	if bound < k.floor {
		k.floor = bound
	}
	return true
}

// has reports whether the core has an offer i, and sorts it that far. Most offers
// are too poor for the search to reach, so this is quicksort that puts off each
// worse part (Paredes and Navarro, Optimal incremental sorting, 2006).
func (k *knapsack) has(i int) bool { return i < k.sorted || k.sortOn(i) }

func (k *knapsack) sortOn(i int) bool {
	for i >= k.sorted && len(k.ends) > 0 {
		end := k.ends[len(k.ends)-1]
		part := k.core[k.sorted:end]
		if len(part) > fewOffers {
			k.ends = append(k.ends, k.sorted+partition(part))
			continue
		}
		insertionSort(part)
		k.sorted, k.ends = end, k.ends[:len(k.ends)-1]
	}
	return i < k.sorted
}

// partition is Hoare's: it moves the better offers to the front, and returns how many those are.
func partition(offers []offer) int {
	pivot := offers[(len(offers)-1)/2].ratio
	for i, j := 0, len(offers)-1; ; i, j = i+1, j-1 {
		for offers[i].ratio > pivot {
			i++
		}
		for offers[j].ratio < pivot {
			j--
		}
		if i >= j {
			return j + 1
		}
		offers[i], offers[j] = offers[j], offers[i]
	}
}

func insertionSort(offers []offer) {
	for i := 1; i < len(offers); i++ {
		o, j := offers[i], i
		for ; j > 0 && offers[j-1].ratio < o.ratio; j-- {
			offers[j] = offers[j-1]
		}
		offers[j] = o
	}
}
