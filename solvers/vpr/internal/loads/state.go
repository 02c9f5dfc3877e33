// Package loads is a routing that is being changed: what its paths add to the
// lanes and what the links then cost, kept up to date as demands are lifted and
// placed, and the cheapest paths for a demand beside all the others. Searches
// are built on it. Each kind of protection is one small type here.
package loads

import (
	"math"
	"math/bits"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/paths"
	"example.com/brownfield/solvers/vpr/internal/problem"
	"example.com/brownfield/solvers/vpr/internal/work"
)

const (
	// mostBits limits the table of each lane's demands to 256 MB.
	mostBits = 1 << 31
	// mostFailureCells limits the table of shared protection to 256 MB.
	mostFailureCells = 1 << 25
)

// State belongs to one goroutine.
type State struct {
	problem *problem.Problem
	finder  *paths.Finder

	bandwidth  []float64
	paths      []problem.Paths // the last ones, while a demand is lifted
	load       []float64       // by lane
	users      []uint64        // for each lane, a bit for each demand on it
	words      int             // of one lane in users
	links      []link
	protection protection
	moving     tally // the move costs, also of lifted demands

	energy float64
	steps  int // in prices of a link
	query  query
}

// Fits reports whether a model is small enough for a state.
func Fits(m *problem.Problem) bool {
	if m.Spare && m.Lanes.Count()*len(m.Failures) > mostFailureCells {
		return false
	}
	return m.Lanes.Count()*len(m.Demands) <= mostBits
}

// New returns a state in which every demand is lifted. It charges the true
// stairs, and a prohibitive price for load beyond a link's limit. It adds a toll on
// each unit of load, by link, which keeps paths short where capacity is free.
func New(m *problem.Problem, tolls []float64) *State {
	s := &State{
		problem:   m,
		bandwidth: make([]float64, len(m.Demands)),
		paths:     make([]problem.Paths, len(m.Demands)),
		load:      make([]float64, m.Lanes.Count()),
		words:     (len(m.Demands) + 63) / 64,
		links:     make([]link, len(m.Links)),
	}
	for k := range m.Demands {
		s.Weigh(k, m.Demands[k].Bandwidth)
	}
	if m.Moving {
		s.moving = make(tally, 2*len(m.Demands))
	}
	s.users = make([]uint64, s.words*m.Lanes.Count())
	s.finder, s.protection = paths.NewFinder(m), protectionOf(s)
	prohibitive := prohibitivePrice(m)
	for i := range s.links {
		t, k := &m.Links[i], &s.links[i]
		*k = link{tariff: t, weight: prohibitive, toll: tolls[i], curved: len(t.Usage.Breakpoints) > 0}
		if !k.curved {
			k.slope = t.Usage.Slopes[0]
		}
		k.setLoads(0, 0)
	}
	s.query.working = s.workingLength
	s.SetLeastTolls(tolls)
	return s
}

// prohibitivePrice returns a price per unit at which the smallest demand costs a
// thousand times more than all links do with all the traffic, and all moves.
func prohibitivePrice(m *problem.Problem) float64 {
	const factor = 1e3
	if len(m.Demands) == 0 {
		return 1
	}
	total := 0.0
	for i := range m.Links {
		total += m.Links[i].Cost(min(m.Traffic, m.Links[i].Limit))
	}
	for k := range m.Demands {
		total += m.Demands[k].MoveCost
	}
	if total == 0 {
		total = 1
	}
	return factor * total / m.Demands[len(m.Demands)-1].Bandwidth
}

// Weigh sets the bandwidth of a lifted demand, rounded to a multiple of one small power
// of two. Loads are then exact, however often demands come and go, and an empty link is at zero.
func (s *State) Weigh(k int, bandwidth float64) {
	const mantissa = 52
	_, exponent := math.Frexp(s.problem.Traffic)
	unit := math.Ldexp(1, exponent-mantissa)
	s.bandwidth[k] = max(1, math.Round(bandwidth/unit)) * unit
}

// Place puts a lifted demand on paths, which must never change.
func (s *State) Place(k int, p problem.Paths) {
	s.paths[k] = p
	if s.problem.Moving {
		s.moving.set(k, s.problem.Demands[k].Pays(p.Route))
	}
	s.carry(k, s.bandwidth[k])
}

// Lift takes a placed demand off its paths, and returns them.
func (s *State) Lift(k int) problem.Paths {
	s.carry(k, -s.bandwidth[k])
	return s.paths[k]
}

func (s *State) carry(k int, traffic float64) {
	const stepsPerLink = 3
	p := s.paths[k]
	s.steps += stepsPerLink * (len(p.Route) + len(p.Backup))
	for _, arc := range p.Route {
		s.shift(k, arc, traffic)
	}
	s.protection.carry(k, traffic)
}

func (s *State) shift(k int, arc int32, traffic float64) {
	lane := s.problem.Lanes.Of(arc)
	s.users[int(lane)*s.words+k/64] ^= 1 << (k % 64)
	if traffic != 0 {
		s.load[lane] += traffic
		s.refresh(graph.Link(arc))
	}
}

func (s *State) refresh(i int32) {
	k := &s.links[i]
	before := k.energy()
	if s.problem.Lanes.Duplex() {
		k.setLoads(s.load[2*i], s.load[2*i+1])
	} else {
		k.setLoads(s.load[i], 0)
	}
	s.energy += k.energy() - before
}

// Load replaces the paths of all demands. Every demand must be placed, or the state new.
func (s *State) Load(all []problem.Paths) {
	const fewShare = 4 // up to a quarter of the demands are quicker to move than all are to place
	var changed []int
	for k, p := range all {
		if !s.paths[k].Equal(p) {
			changed = append(changed, k)
		}
	}
	s.steps += len(all)
	if fewShare*len(changed) < len(all) {
		for _, k := range changed {
			s.Lift(k)
			s.Place(k, all[k])
		}
	} else {
		s.Empty()
		for k, p := range all {
			s.Place(k, p)
		}
	}
	s.Recount()
}

// Empty lifts all demands.
func (s *State) Empty() {
	clear(s.load)
	clear(s.users)
	s.protection.clear()
	for i := range s.links {
		s.links[i].setLoads(0, 0)
	}
	s.Recount()
}

// Paths returns the paths of a demand: its last ones if it is lifted.
func (s *State) Paths(k int) problem.Paths { return s.paths[k] }

// Routing returns a copy of every demand's paths. All must be placed.
func (s *State) Routing() []problem.Paths {
	s.steps += len(s.paths)
	return slices.Clone(s.paths)
}

// Energy returns the cost under the state's terms. Rounding errors gather in it until a recount.
func (s *State) Energy() float64 { return s.energy + s.moving.sum() }

// Recount adds the energy up afresh.
func (s *State) Recount() {
	s.energy = 0
	for i := range s.links {
		s.energy += s.links[i].energy()
	}
}

// Cost adds up the true cost, which is +Inf if a link is beyond its limit.
func (s *State) Cost() (cost float64) {
	s.steps += len(s.links) / 2
	for i := range s.links {
		cost += s.links[i].step.Cost + s.links[i].usage
	}
	return cost + s.moving.sum()
}

// Work returns the steps done since the last call.
func (s *State) Work() int {
	steps := work.Price*s.steps + s.finder.Work()
	s.steps = 0
	return steps
}

// Users appends the demands that have a path on a lane.
func (s *State) Users(list []int32, lane int32) []int32 {
	before := len(list)
	for w, word := range s.users[int(lane)*s.words:][:s.words] {
		for ; word != 0; word &= word - 1 {
			list = append(list, int32(64*w+bits.TrailingZeros64(word)))
		}
	}
	s.steps += (s.words + len(list) - before) / 2
	return list
}

// Presses reports whether a user of a lane helps to keep it above a load.
func (s *State) Presses(k int, lane int32, load float64) bool {
	return s.protection.felt(k, lane) > load
}
