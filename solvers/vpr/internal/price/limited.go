package price

import (
	"math"
	"slices"

	"example.com/brownfield/network"
)

// mostCapacities bounds the table of every capacity that a link can buy under its limit.
const mostCapacities = 1 << 16

// Buyable returns the modules that fit under a modular link's max_capacity, and
// how much capacity it may buy in all. That is +Inf where the limit rules out no
// further purchase that a need of up to most could call for.
func Buyable(l *network.Link, most float64) (modules []network.Module, room float64) {
	e := l.Equipment
	if l.MaxCapacity == nil {
		return e.Modules, math.Inf(1)
	}
	room = *l.MaxCapacity*(1+Overfill) - e.Installed
	largest := 0.0
	for _, module := range e.Modules {
		if module.Capacity <= room {
			modules, largest = append(modules, module), max(largest, module.Capacity)
		}
	}
	if e.OneModule || len(modules) == 0 || most-e.Installed+largest <= room {
		room = math.Inf(1)
	}
	return modules, room
}

// limitedCombinations is [combinations] for purchases of at most room. A module
// that another beats may be the only one that still fits, so all of them count.
func limitedCombinations(catalogue []network.Module, room float64) (s Stairs) {
	s.leastRate = math.Inf(1)
	var modules []Step
	mostRate := 0.0
	for _, m := range catalogue {
		modules = append(modules, Step{m.Capacity, m.Cost})
		s.leastRate, mostRate = min(s.leastRate, m.Cost/m.Capacity), max(mostRate, m.Cost/m.Capacity)
	}
	all := everyCapacity(modules, room)
	for ; all == nil; all = everyCapacity(modules, room) {
		s.Coarse = true
		bundleSmallest(modules)
	}
	if s.Coarse { // bundles may fall short of what the modules reach, and no proof may rest on that
		all = append(all, Step{room, room * mostRate})
	}
	for _, step := range slices.Backward(all[1:]) {
		if len(s.Steps) == 0 || step.Cost < s.Steps[len(s.Steps)-1].Cost*(1-tie) {
			s.Steps = append(s.Steps, step)
		}
	}
	slices.Reverse(s.Steps)
	return s
}

// everyCapacity lists each capacity up to room that modules add up to, with its
// least cost, smallest first. It returns nil if there are too many.
func everyCapacity(modules []Step, room float64) []Step {
	all := []Step{{}}
	base := make([]int, len(modules)) // for each module, the first capacity that it lifts above the last
	for len(all) <= mostCapacities {
		last, next := all[len(all)-1], Step{math.Inf(1), math.Inf(1)}
		for m, module := range modules {
			for base[m] < len(all)-1 && all[base[m]].Load+module.Load <= last.Load*(1+tie) {
				base[m]++
			}
			candidate := Step{all[base[m]].Load + module.Load, all[base[m]].Cost + module.Cost}
			if candidate.Load < next.Load*(1-tie) || candidate.Load <= next.Load*(1+tie) && candidate.Cost < next.Cost {
				next = candidate
			}
		}
		if next.Load > room {
			return all
		}
		all = append(all, next)
	}
	return nil
}
