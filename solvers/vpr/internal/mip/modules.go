package mip

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/network"
)

// indivisible leaves out each step that smaller ones replace at no more cost:
// any two, or several of one kind.
func indivisible(steps []network.Module) []network.Module {
	var kept []network.Module
	for s, step := range steps {
		replaces := func(part network.Module) bool {
			rest := cheapestFor(steps[:s], step.Capacity-part.Capacity)
			copies := math.Ceil(step.Capacity / part.Capacity)
			return min(part.Cost+rest, copies*part.Cost) <= step.Cost
		}
		if !slices.ContainsFunc(steps[:s], replaces) {
			kept = append(kept, step)
		}
	}
	return kept
}

// cheapestFor returns the cost of the first step that holds a capacity, or +Inf.
func cheapestFor(steps []network.Module, capacity float64) float64 {
	s, _ := slices.BinarySearchFunc(steps, capacity, func(step network.Module, capacity float64) int {
		return cmp.Compare(step.Capacity, capacity)
	})
	if s == len(steps) {
		return math.Inf(1)
	}
	return steps[s].Cost
}

// subadditive reports whether, up to the largest step, a single step is always as
// cheap as any combination of the basic modules. A limit of one module then
// limits only the capacity.
func subadditive(steps, basic []network.Module) bool {
	top := steps[len(steps)-1].Capacity
	for _, step := range steps {
		for _, module := range basic {
			if cheapestFor(steps, min(step.Capacity+module.Capacity, top)) > step.Cost+module.Cost {
				return false
			}
		}
	}
	return true
}
