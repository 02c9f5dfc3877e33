package ruin

import (
	"slices"

	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/planning/layout"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// move is the change that is being tried.
type move struct {
	changed  []change
	noted    []bool  // by demand: it is in changed
	lifted   []int32 // and not yet placed
	isUp     []bool  // by demand: it is in lifted
	granted  []int32 // links
	strained []int32 // links that the move has loaded while they are overfull
	queued   []bool  // by link: it is in strained
	users    []int32
	factors  []float64
}

type change struct {
	demand int32
	before model.Paths
}

func (m *move) init(of *model.Model) {
	m.noted = make([]bool, len(of.Demands))
	m.isUp = make([]bool, len(of.Demands))
	m.queued = make([]bool, len(of.Links))
	m.factors = make([]float64, len(of.Links))
}

// users lists a lane's demands, largest first. The list is valid until the next call.
func (s *Search) users(lane int32) []int32 {
	s.move.users = s.layout.Users(s.move.users[:0], lane)
	return s.move.users
}

// note remembers a demand's paths, so that the move can be undone.
func (s *Search) note(k int32) {
	if m := &s.move; !m.noted[k] {
		m.noted[k] = true
		m.changed = append(m.changed, change{k, s.layout.Paths(int(k))})
	}
}

func (s *Search) lift(k int32) {
	if m := &s.move; !m.isUp[k] {
		s.note(k)
		s.layout.Lift(int(k))
		m.isUp[k] = true
		m.lifted = append(m.lifted, k)
	}
}

func (s *Search) place(k int32, p model.Paths) {
	s.layout.Place(int(k), p)
	for _, path := range [...][]int32{p.Route, p.Backup} {
		for _, arc := range path {
			s.watch(model.Link(arc))
		}
	}
}

func (s *Search) watch(link int32) {
	if m := &s.move; !m.queued[link] && s.layout.Overfull(link) {
		m.queued[link] = true
		m.strained = append(m.strained, link)
	}
}

// recreate places the lifted demands, largest first or in random order.
func (s *Search) recreate(bias layout.Bias) {
	m := &s.move
	if s.random.Intn(2) == 0 {
		slices.Sort(m.lifted)
	} else {
		for i := range m.lifted {
			s.draw(m.lifted, i)
		}
	}
	s.layout.SetBias(bias)
	for _, k := range m.lifted {
		m.isUp[k] = false
		s.place(k, s.cheapest(k))
	}
	s.layout.SetBias(layout.Bias{})
	for _, link := range m.granted {
		s.layout.Grant(link, price.Step{})
		s.watch(link)
	}
	m.lifted, m.granted = m.lifted[:0], m.granted[:0]
}

// cheapest returns paths for a lifted demand: its last ones if the bias leaves it no others.
func (s *Search) cheapest(k int32) model.Paths {
	best, found := s.layout.Cheapest(int(k))
	if !found {
		return s.layout.Paths(int(k))
	}
	if s.model.Instance.Protection != network.Shared {
		return best
	}
	// The cheapest route need not have the cheapest shared backup, so one other choice competes.
	var other model.Paths
	last := s.layout.Paths(int(k))
	switch choice := s.random.Intn(3); {
	case choice == 0:
		other, found = s.layout.CheapestRoute(int(k), last.Backup)
	case choice == 1 && !slices.Equal(last.Route, best.Route):
		other, found = s.layout.CheapestBackup(int(k), last.Route)
	default:
		other, found = s.layout.CheapestBackup(int(k), best.Backup)
	}
	if found && s.layout.Adds(int(k), other) < s.layout.Adds(int(k), best) {
		return other
	}
	return best
}

func (s *Search) commit() {
	m := &s.move
	for _, c := range m.changed {
		m.noted[c.demand] = false
	}
	for _, link := range m.strained {
		m.queued[link] = false
	}
	m.changed, m.strained = m.changed[:0], m.strained[:0]
}

func (s *Search) undo() {
	for _, c := range s.move.changed {
		if !s.layout.Paths(int(c.demand)).Equal(c.before) {
			s.layout.Lift(int(c.demand))
			s.layout.Place(int(c.demand), c.before)
		}
	}
	s.commit()
}
