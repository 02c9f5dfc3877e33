package price

import (
	"math"
	"slices"

	"example.com/brownfield/network"
)

// Tariff is a link's cost as a function of its load: a usage price plus the stairs.
type Tariff struct {
	Stairs
	Usage network.Curve
	Limit float64 // the most load that the link can carry, or +Inf
}

// NewTariff returns the tariff of a link for loads of up to most.
func NewTariff(l *network.Link, most float64) Tariff {
	t := Tariff{Stairs: NewStairs(l, most), Usage: l.Curve, Limit: math.Inf(1)}
	if t.final {
		t.Limit = t.Steps[len(t.Steps)-1].Load
	}
	if l.MaxCapacity != nil {
		t.Limit = min(t.Limit, *l.MaxCapacity)
	}
	return t
}

// Cost returns the cost of a load, which is +Inf beyond the limit.
func (t *Tariff) Cost(load float64) float64 {
	_, step := t.StepAt(load)
	return t.Usage.Cost(load) + step.Cost
}

// StepAt is [Stairs.At], with the steps cut off at the limit.
func (t *Tariff) StepAt(load float64) (below, step Step) {
	if load > t.Limit*(1+Overfill) {
		_, last := t.At(t.Limit)
		return Step{t.Limit, last.Cost}, Step{math.Inf(1), math.Inf(1)}
	}
	below, step = t.At(load)
	step.Load = min(step.Load, t.Limit)
	return below, step
}

// Rate returns the least price per unit of new capacity, with a share of the
// setup cost, for loads of up to most. It is zero if the link needs none or
// cannot grow. No step costs less than Rate × (load − the first step's load).
func (t *Tariff) Rate(most float64) float64 {
	free, most := t.Steps[0].Load, min(most, t.Limit)
	if most <= free {
		return 0
	}
	if t.Coarse {
		return t.leastRate
	}
	rate := math.Inf(1)
	for _, step := range t.Steps[1:] {
		rate = min(rate, step.Cost/(min(step.Load, most)-free))
	}
	if t.Period.Load > 0 && most > t.Steps[len(t.Steps)-1].Load {
		rate = min(rate, t.Period.Cost/t.Period.Load)
	}
	return rate
}

// LeastSlope returns the lowest usage price.
func (t *Tariff) LeastSlope() float64 {
	return slices.Min(t.Usage.Slopes[t.Usage.Piece(0):])
}

// Relaxed returns a curve that is nowhere above the tariff, for loads of up to most.
func (t *Tariff) Relaxed(most float64) network.Curve {
	if rate := t.Rate(most); rate > 0 {
		return DearerFrom(t.Usage, t.Steps[0].Load, rate)
	}
	return t.Usage
}

// DearerFrom returns a curve with a price added to every unit above a load.
func DearerFrom(c network.Curve, load, extra float64) network.Curve {
	c.Slopes, c.Breakpoints = slices.Clone(c.Slopes), slices.Clone(c.Breakpoints)
	from := c.Piece(load)
	if load > 0 && !slices.Contains(c.Breakpoints, load) {
		c.Breakpoints = slices.Insert(c.Breakpoints, from, load)
		c.Slopes = slices.Insert(c.Slopes, from, c.Slopes[from])
		from++
	}
	for k := from; k < len(c.Slopes); k++ {
		c.Slopes[k] += extra
	}
	return c
}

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

// Next returns the step after the given one: +Inf in both if there is none.
func (t *Tariff) Next(step Step) Step {
	if math.IsInf(step.Load, 1) {
		return Step{math.Inf(1), math.Inf(1)}
	}
	_, next := t.StepAt(max(step.Load*(1+2*Overfill), math.SmallestNonzeroFloat64))
	return next
}
