package network

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// cheapest returns the counts of the cheapest modules that give the link the
// capacity that it needs, and no more than the limit.
func (e *Equipment) cheapest(needed, limit float64) ([]int, error) {
	counts := make([]int, len(e.Modules))
	switch {
	case fits(needed, e.Installed):
		return counts, nil
	case len(e.Modules) == 0:
		return nil, fmt.Errorf("it needs capacity %.12g but cannot grow beyond %.12g", needed, e.Installed)
	case !e.OneModule:
		// The search is much shorter without a limit, and the limit seldom changes its result.
		if counts = cover(e.Modules, needed, e.Installed, math.Inf(1)); !fits(e.capacityWith(counts), limit) {
			counts = cover(e.Modules, needed, e.Installed, limit)
		}
		if counts == nil {
			return nil, fmt.Errorf("it needs capacity %.12g, and no modules give that within its max_capacity of %g", needed, limit)
		}
		return counts, nil
	}
	best, largest := -1, 0.0
	for m, module := range e.Modules {
		if !fits(e.Installed+module.Capacity, limit) {
			continue
		}
		largest = max(largest, module.Capacity)
		if fits(needed, e.Installed+module.Capacity) && (best < 0 || module.Cost < e.Modules[best].Cost) {
			best = m
		}
	}
	if best < 0 {
		return nil, fmt.Errorf("it needs capacity %.12g but with one module cannot grow beyond %.12g", needed, e.Installed+largest)
	}
	counts[best] = 1
	return counts, nil
}

func (e *Equipment) capacityWith(counts []int) float64 {
	capacity := e.Installed
	for m, count := range counts {
		capacity += float64(count) * e.Modules[m].Capacity
	}
	return capacity
}

// covering is a depth-first search for the cheapest modules that cover a need:
// an unbounded knapsack. The bulk module, the cheapest per unit, fills whatever
// the others leave, so the search is over the counts of those others.
type covering struct {
	modules []Module
	needed  float64
	limit   float64
	bulk    int
	others  []int // largest first
	most    []int // of each module, beyond which the bulk module does as well

	counts   []int
	visited  map[coverState]float64 // the least cost at which a state was reached
	best     []int
	bestCost float64
}

type coverState struct {
	depth    int
	capacity float64
}

// cover returns nil if every purchase that covers the need exceeds the limit.
func cover(modules []Module, needed, installed, limit float64) []int {
	c := &covering{
		modules:  modules,
		needed:   needed,
		limit:    limit,
		most:     make([]int, len(modules)),
		counts:   make([]int, len(modules)),
		visited:  map[coverState]float64{},
		bestCost: math.Inf(1),
	}
	for m, module := range modules {
		bulk := modules[c.bulk]
		if cmp.Or(cmp.Compare(module.Cost/module.Capacity, bulk.Cost/bulk.Capacity), cmp.Compare(module.Capacity, bulk.Capacity)) < 0 {
			c.bulk = m
		}
	}
	for m := range modules {
		c.most[m] = c.mostUseful(modules[m], needed-installed)
		if m != c.bulk && c.most[m] > 0 {
			c.others = append(c.others, m)
		}
	}
	slices.SortStableFunc(c.others, func(a, b int) int { return cmp.Compare(modules[b].Capacity, modules[a].Capacity) })
	c.search(0, installed, 0)
	return c.best
}

// mostUseful returns one less than the least count of a module that bulk
// modules replace at no more cost, or else the count that covers the need.
// Under a limit they must replace it with no more capacity either.
func (c *covering) mostUseful(module Module, missing float64) int {
	const roundoff = 1e-15
	bulk := c.modules[c.bulk]
	for n := 1.0; ; n++ {
		share := n * module.Capacity / bulk.Capacity
		if math.Abs(share-math.Round(share)) <= roundoff*share || math.IsInf(c.limit, 1) && math.Ceil(share)*bulk.Cost <= n*module.Cost {
			return int(n) - 1
		}
		if n*module.Capacity >= missing {
			return int(n)
		}
	}
}

func (c *covering) search(depth int, capacity, cost float64) {
	bulk := c.modules[c.bulk]
	missing := max(0, c.needed/(1+Tolerance)-capacity)
	if cost+missing*bulk.Cost/bulk.Capacity >= c.bestCost || !fits(capacity, c.limit) {
		return
	}
	if depth == len(c.others) || fits(c.needed, capacity) {
		c.fill(math.Ceil(missing/bulk.Capacity), capacity, cost)
		return
	}
	state := coverState{depth, capacity}
	if before, seen := c.visited[state]; seen && before <= cost {
		return
	}
	c.visited[state] = cost
	m := c.others[depth]
	for count := 0; count <= c.most[m]; count++ {
		c.counts[m] = count
		reached := capacity + float64(count)*c.modules[m].Capacity
		c.search(depth+1, reached, cost+float64(count)*c.modules[m].Cost)
		if fits(c.needed, reached) {
			break
		}
	}
	c.counts[m] = 0
}

// fill completes the purchase with about so many bulk modules: the division that gave the count may have rounded.
func (c *covering) fill(count, capacity, cost float64) {
	bulk := c.modules[c.bulk]
	count = max(0, count-1)
	for !fits(c.needed, capacity+count*bulk.Capacity) {
		count++
	}
	if total := cost + count*bulk.Cost; total < c.bestCost && fits(capacity+count*bulk.Capacity, c.limit) {
		c.best, c.bestCost = slices.Clone(c.counts), total
		c.best[c.bulk] = int(count)
	}
}
