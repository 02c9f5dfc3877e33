package ruin

import (
	"slices"

	"example.com/brownfield/solvers/vpr/internal/planning/layout"
	"example.com/brownfield/solvers/vpr/internal/planning/model"
	"example.com/brownfield/solvers/vpr/internal/price"
)

// move is the change that is being tried.
type move struct {
	changed []change
	noted   []bool  // by demand: it is in changed
	lifted  []int32 // and not yet placed
	isUp    []bool  // by demand: it is in lifted
	granted []int32 // links
	strain  []int32 // links that the move has loaded while they are overfull
	queued  []bool  // by link: it is in strain
	users   []int32
	factors []float64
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
		m.strain = append(m.strain, link)
	}
}

func (s *Search) grant(link int32, step price.Step) {
	s.layout.Grant(link, step)
	s.move.granted = append(s.move.granted, link)
}

// recreate places the lifted demands, largest first or in random order.
func (s *Search) recreate(bias layout.Bias) {
	m := &s.move
	if s.random.Intn(2) == 0 {
		slices.Sort(m.lifted)
	} else {
		s.shuffle(m.lifted)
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

func (s *Search) cheapest(k int32) model.Paths {
	last := s.layout.Paths(int(k))
	if s.shared() && s.random.Intn(3) == 0 {
		route := last.Route
		if s.random.Intn(3) == 0 {
			route = last.Backup
		}
		if p, found := s.layout.CheapestBackup(int(k), route); found {
			return p
		}
	}
	if p, found := s.layout.Cheapest(int(k)); found {
		return p
	}
	return last
}

func (s *Search) shuffle(list []int32) {
	for i := range list {
		s.draw(list, i)
	}
}

// draw swaps a random later entry into place i, and returns it.
func (s *Search) draw(list []int32, i int) int32 {
	j := i + s.random.Intn(len(list)-i)
	list[i], list[j] = list[j], list[i]
	return list[i]
}

func (s *Search) commit() {
	m := &s.move
	for _, c := range m.changed {
		m.noted[c.demand] = false
	}
	for _, link := range m.strain {
		m.queued[link] = false
	}
	m.changed, m.strain = m.changed[:0], m.strain[:0]
}

func (s *Search) undo() {
	for _, c := range s.move.changed {
		now := s.layout.Paths(int(c.demand))
		if !slices.Equal(now.Route, c.before.Route) || !slices.Equal(now.Backup, c.before.Backup) {
			s.layout.Lift(int(c.demand))
			s.layout.Place(int(c.demand), c.before)
		}
	}
	s.commit()
}
