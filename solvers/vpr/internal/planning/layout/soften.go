package layout

import (
	"slices"

	"example.com/brownfield/solvers/vpr/internal/planning/paths"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// SetLeastTolls promises that no link's toll will be below the given one. The
// higher they are, the straighter the search for a path goes to its target.
func (l *Layout) SetLeastTolls(tolls []float64) {
	floor := slices.Clone(tolls)
	for i := range floor {
		if !l.duplex { // the emptier lane of a duplex link is free
			floor[i] += l.model.Links[i].LeastSlope()
		}
	}
	l.query.floor, l.finder = floor, paths.NewFinder(l.model, floor)
}

// SetPrices gives a link a price per unit of excess above a step, and a toll on
// each unit of load, which keeps paths short where capacity is free.
func (l *Layout) SetPrices(link int32, weight, toll float64) {
	l.steps++
	l.links[link].weight, l.links[link].toll = weight, toll
	l.refresh(link)
}

// LinkLoad returns the load of a link.
func (l *Layout) LinkLoad(link int32) float64 { return l.links[link].peak }

// LaneLoad returns the load of a lane.
func (l *Layout) LaneLoad(lane int32) float64 { return l.load[lane] }

// Steps returns the step that carries a link's load, and those below and above it.
func (l *Layout) Steps(link int32) (below, step, above price.Step) {
	k := &l.links[link]
	return k.below, k.step, k.above
}

// Overfull reports whether a link pays for its excess, and not for its step.
func (l *Layout) Overfull(link int32) bool { return l.links[link].overfull() }

// BeyondLimit reports whether a link has more load than it can ever carry.
func (l *Layout) BeyondLimit(link int32) bool { return l.links[link].beyondLimit() }

// Grant charges a link for a step whether it needs it or not, so that filling it is free. The zero step ends that.
func (l *Layout) Grant(link int32, step price.Step) {
	l.links[link].grant = step
	l.refresh(link)
}

// Penalty returns what an overfull link pays for its excess.
func (l *Layout) Penalty(link int32) float64 {
	if k := &l.links[link]; k.overfull() {
		return k.purchase - k.below.Cost
	}
	return 0
}
