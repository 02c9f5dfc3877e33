package price

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/internal/ladder"
	"example.com/brownfield/network"
)

const (
	// Overfill is the share by which a load may exceed a step. It is half of what
	// the checker allows, which leaves the other half for rounding.
	Overfill = network.Tolerance / 2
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
		s.Steps, s.final = stepsOf(ladder.Undominated(modules)), true
	default:
		s = combinations(modules, most-e.Installed, room)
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

func stepsOf(modules []network.Module) (steps []Step) {
	for _, m := range modules {
		steps = append(steps, Step{m.Capacity, m.Cost})
	}
	return steps
}

// combinations lists the purchases of any number of modules, up to room, with loads counted from zero.
func combinations(catalogue []network.Module, most, room float64) Stairs {
	leastRate, mostRate := math.Inf(1), 0.0
	for _, m := range catalogue {
		leastRate, mostRate = min(leastRate, m.Cost/m.Capacity), max(mostRate, m.Cost/m.Capacity)
	}
	// Under a limit, a module that another beats may be the only one that still fits.
	modules, list := slices.Clone(catalogue), func(l *ladder.Ladder) (Stairs, bool) { return within(l, room) }
	limited := !math.IsInf(room, 1)
	if !limited {
		modules, list = ladder.Undominated(catalogue), func(l *ladder.Ladder) (Stairs, bool) { return frontier(l, most) }
	}
	for coarse := false; limited || leastRate > 0; coarse = true {
		if s, complete := list(ladder.New(modules, limited)); complete {
			s.Coarse, s.leastRate, s.final = coarse, leastRate, limited
			if coarse && limited { // bundles may fall short of what the modules reach, and no proof may rest on that
				s.Steps = append(slices.DeleteFunc(s.Steps, func(s Step) bool { return s.Cost >= room*mostRate }), Step{room, room * mostRate})
			}
			return s
		}
		smallest := slices.MinFunc(modules, func(a, b network.Module) int { return cmp.Compare(a.Capacity, b.Capacity) })
		modules[slices.Index(modules, smallest)] = network.Module{Capacity: 2 * smallest.Capacity, Cost: 2 * smallest.Cost}
	}
	return Stairs{Steps: []Step{{Load: math.Inf(1)}}}
}

// frontier climbs until the steps repeat. Let f be the least cost of a load, and b
// the module that is cheapest per unit. Once f(y) = f(y − b) + cost(b) over a stretch
// as long as the largest module, that holds for all larger y, because
// f(y) = min over modules m of f(y − m) + cost(m).
func frontier(l *ladder.Ladder, most float64) (s Stairs, complete bool) {
	bulk := l.Modules[l.Bulk]
	for periodicFrom := 0.0; len(s.Steps) < mostSteps; {
		if !l.Grow() {
			periodicFrom = l.Top().Capacity
		}
		top := Step{l.Top().Capacity, l.Top().Cost}
		s.Steps = append(s.Steps, top)
		if top.Load >= periodicFrom+l.Largest+bulk.Capacity {
			s.Period = Step{bulk.Capacity, bulk.Cost}
		}
		if s.Period.Load > 0 || top.Load >= most {
			return s, true
		}
	}
	return s, false
}

// within climbs a dense ladder up to room, and keeps the rungs that no larger one is as cheap as.
func within(l *ladder.Ladder, room float64) (s Stairs, complete bool) {
	const mostRungs = 1 << 16
	for l.Grow(); l.Top().Capacity <= room; l.Grow() {
		if len(l.Rungs) > mostRungs {
			return s, false
		}
	}
	for _, rung := range slices.Backward(l.Rungs[1 : len(l.Rungs)-1]) {
		if len(s.Steps) == 0 || rung.Cost < s.Steps[len(s.Steps)-1].Cost*(1-ladder.Tie) {
			s.Steps = append(s.Steps, Step{rung.Capacity, rung.Cost})
		}
	}
	slices.Reverse(s.Steps)
	return s, true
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
