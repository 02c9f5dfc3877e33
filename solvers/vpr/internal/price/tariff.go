package price

import (
	"math"
	"slices"

	"example.com/brownfield/network"
)

// Tariff is a link's cost in the planning model, as a function of its load: a
// usage price plus the stairs. The constant for installed capacity is left out.
type Tariff struct {
	Stairs
	Usage network.Curve
	Limit float64 // the most load that the link can carry, or +Inf
}

// NewTariff returns the tariff of a link for loads of up to most.
func NewTariff(l *network.Link, utilization, most float64) Tariff {
	t := Tariff{Stairs: NewStairs(l, utilization, most), Limit: math.Inf(1)}
	for _, slope := range l.Slopes {
		t.Usage.Slopes = append(t.Usage.Slopes, slope/utilization)
	}
	for _, at := range l.Breakpoints {
		t.Usage.Breakpoints = append(t.Usage.Breakpoints, at*utilization)
	}
	if t.final {
		t.Limit = t.Steps[len(t.Steps)-1].Load
	}
	if l.MaxCapacity != nil {
		t.Limit = min(t.Limit, *l.MaxCapacity*utilization)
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
