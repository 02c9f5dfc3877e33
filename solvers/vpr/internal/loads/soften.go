package loads

import "example.com/brownfield/solvers/vpr/internal/price"

// SetLeastTolls promises that no link's toll will be below the given one. The
// higher they are, the straighter the search for a path goes to its target.
func (s *State) SetLeastTolls(tolls []float64) {
	floor := make([]float64, 2*len(tolls))
	for i, toll := range tolls {
		if !s.problem.Lanes.Duplex() { // the emptier lane of a duplex link is free
			toll += s.problem.Links[i].LeastSlope()
		}
		floor[2*i], floor[2*i+1] = toll, toll
	}
	s.query.floor = floor
	s.finder.SetFloor(floor)
}

// SetPrices gives a link a price per unit of excess above a step, and a toll on
// each unit of load, which keeps paths short where capacity is free.
func (s *State) SetPrices(link int32, weight, toll float64) {
	s.steps++
	s.links[link].weight, s.links[link].toll = weight, toll
	s.refresh(link)
}

// LinkLoad returns the load of a link.
func (s *State) LinkLoad(link int32) float64 { return s.links[link].peak }

// LaneLoad returns the load of a lane.
func (s *State) LaneLoad(lane int32) float64 { return s.load[lane] }

// Steps returns the step that carries a link's load, and those below and above it.
func (s *State) Steps(link int32) (below, step, above price.Step) {
	k := &s.links[link]
	return k.below, k.step, k.above
}

// Overfull reports whether a link pays for its excess, and not for its step.
func (s *State) Overfull(link int32) bool { return s.links[link].overfull() }

// BeyondLimit reports whether a link has more load than it can ever carry.
func (s *State) BeyondLimit(link int32) bool { return s.links[link].beyondLimit() }

// Grant charges a link for a step whether it needs it or not, so that filling it is free. The zero step ends that.
func (s *State) Grant(link int32, step price.Step) {
	s.links[link].grant = step
	s.refresh(link)
}

// Penalty returns what an overfull link pays for its excess.
func (s *State) Penalty(link int32) float64 {
	if k := &s.links[link]; k.overfull() {
		return k.purchase - k.below.Cost
	}
	return 0
}
