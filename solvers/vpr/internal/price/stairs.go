package price

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/network"
)

const (
	// Overfill is the share by which a load may exceed a step. It is half of what
	// the checker allows, which leaves the other half for rounding.
	Overfill = network.Tolerance / 2
	// tie is the relative difference below which two sums of prices or of capacities are one.
	tie = 1e-12
	// mostSteps bounds a link's table. Real catalogues repeat after a few dozen steps.
	mostSteps = 1 << 12
)

// Step is a purchase: the most load that it carries, and its cost with the setup cost.
type Step struct{ Load, Cost float64 }

// Stairs is the cheapest purchase for every load on a link. It lists only the
// purchases that are worth having, so its size does not depend on the unit.
type Stairs struct {
	// Steps rise in both load and cost. The first is free.
	Steps []Step
	// Period is the module that every later step adds to an earlier one. If it
	// is zero, the last step is all that the link can carry, or will be asked to.
	Period Step
	// Coarse says that the catalogue had too many steps, and that small modules
	// were bundled. The steps can then be bought, but may not be the cheapest.
	Coarse bool

	final     bool    // the link can carry no more than the last step
	leastRate float64 // of coarse stairs: the least price per unit of any module
}

// NewStairs returns the stairs of a link for loads of up to most.
func NewStairs(l *network.Link, most float64) Stairs {
	s := Stairs{Steps: []Step{{Load: math.Inf(1)}}}
	e := l.Equipment
	if e == nil {
		return s
	}
	switch modules, room := Buyable(l, most); {
	case !l.Modular():
	case e.OneModule || len(modules) == 0:
		s.Steps, s.final = singleModules(modules), true
	case math.IsInf(room, 1):
		s = combinations(modules, most-e.Installed)
	default:
		s = limitedCombinations(modules, room)
		s.final = true
	}
	steps := []Step{{Load: l.Owned()}}
	for _, step := range s.Steps {
		step = Step{l.Owned() + step.Load, step.Cost + e.SetupCost}
		if step.Cost == 0 {
			steps[0] = step
		} else {
			steps = append(steps, step)
		}
	}
	s.Steps = steps
	return s
}

// singleModules lists the modules that no other beats in both capacity and cost.
func singleModules(modules []network.Module) (steps []Step) {
	byCost := slices.SortedFunc(slices.Values(modules), func(a, b network.Module) int {
		return cmp.Or(cmp.Compare(a.Cost, b.Cost), cmp.Compare(b.Capacity, a.Capacity))
	})
	for _, m := range byCost {
		if len(steps) == 0 || m.Capacity > steps[len(steps)-1].Load {
			steps = append(steps, Step{m.Capacity, m.Cost})
		}
	}
	return steps
}

// combinations lists the purchases of any number of modules, with loads counted from zero.
func combinations(catalogue []network.Module, most float64) Stairs {
	modules := singleModules(catalogue)
	if modules[0].Cost == 0 {
		return Stairs{Steps: []Step{{Load: math.Inf(1)}}}
	}
	leastRate := math.Inf(1)
	for _, module := range modules {
		leastRate = min(leastRate, module.Cost/module.Load)
	}
	for coarse := false; ; coarse = true {
		if s, complete := frontier(modules, most); complete {
			s.Coarse, s.leastRate = coarse, leastRate
			return s
		}
		bundleSmallest(modules)
	}
}

func bundleSmallest(modules []Step) {
	smallest := slices.MinFunc(modules, func(a, b Step) int { return cmp.Compare(a.Load, b.Load) })
	modules[slices.Index(modules, smallest)] = Step{2 * smallest.Load, 2 * smallest.Cost}
}

// frontier finds the steps in order: each is an earlier one plus a module. Let f
// be the least cost of a load, and b the module that is cheapest per unit. Once
// f(y) = f(y − b) + cost(b) over a stretch as long as the largest module, that
// holds for all larger y, because f(y) = min over modules m of f(y − m) + cost(m).
func frontier(modules []Step, most float64) (s Stairs, complete bool) {
	bulk, largest := 0, 0.0
	for m, module := range modules {
		largest = max(largest, module.Load)
		if module.Cost/module.Load < modules[bulk].Cost/modules[bulk].Load*(1-tie) {
			bulk = m
		}
	}
	steps := []Step{{}}
	base := make([]int, len(modules)) // for each module, the first step that it lifts above the last
	for periodicFrom := 0.0; len(steps) <= mostSteps; {
		last := steps[len(steps)-1]
		switch {
		case last.Load >= periodicFrom+largest+modules[bulk].Load:
			return Stairs{Steps: steps[1:], Period: modules[bulk]}, true
		case last.Load >= most && len(steps) > 1:
			return Stairs{Steps: steps[1:]}, true
		}
		next, byBulk := Step{Cost: math.Inf(1)}, Step{}
		for m, module := range modules {
			for base[m] < len(steps)-1 && steps[base[m]].Load+module.Load <= last.Load*(1+tie) {
				base[m]++
			}
			candidate := Step{steps[base[m]].Load + module.Load, steps[base[m]].Cost + module.Cost}
			if candidate.Cost < next.Cost*(1-tie) || candidate.Cost <= next.Cost*(1+tie) && candidate.Load > next.Load {
				next = candidate
			}
			if m == bulk {
				byBulk = candidate
			}
		}
		if byBulk.Cost > next.Cost*(1+tie) || byBulk.Load < next.Load*(1-tie) {
			periodicFrom = next.Load
		}
		steps = append(steps, next)
	}
	return Stairs{}, false
}

// At returns the cheapest step that carries a load, and the step below it, whose
// load is −Inf below the first. If none carries it, the step is +Inf in both.
func (s *Stairs) At(load float64) (below, step Step) {
	load /= 1 + Overfill
	last := len(s.Steps) - 1
	var shift Step
	if beyond := load - s.Steps[last].Load; beyond > 0 {
		if s.Period.Load == 0 {
			return s.Steps[last], Step{math.Inf(1), math.Inf(1)}
		}
		periods := math.Ceil(beyond / s.Period.Load)
		shift = Step{periods * s.Period.Load, periods * s.Period.Cost}
		load -= shift.Load
	}
	low, high := 0, last
	for low < high {
		if middle := (low + high) / 2; s.Steps[middle].Load < load {
			low = middle + 1
		} else {
			high = middle
		}
	}
	step = Step{s.Steps[low].Load + shift.Load, s.Steps[low].Cost + shift.Cost}
	if low == 0 {
		return Step{Load: math.Inf(-1)}, step
	}
	return Step{s.Steps[low-1].Load + shift.Load, s.Steps[low-1].Cost + shift.Cost}, step
}

// Above returns the step after the given one: +Inf in both if there is none.
func (s *Stairs) Above(step Step) Step {
	if math.IsInf(step.Load, 1) {
		return Step{math.Inf(1), math.Inf(1)}
	}
	_, above := s.At(max(step.Load*(1+2*Overfill), math.SmallestNonzeroFloat64))
	return above
}
