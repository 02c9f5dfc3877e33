package lns

import (
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/loads"
	"example.com/brownfield/solvers/vpr/internal/price"
	"example.com/brownfield/solvers/vpr/internal/problem"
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
	before problem.Paths
}

func (m *move) init(of *problem.Problem) {
	m.noted = make([]bool, len(of.Demands))
	m.isUp = make([]bool, len(of.Demands))
	m.queued = make([]bool, len(of.Links))
	m.factors = make([]float64, len(of.Links))
}

// users lists a lane's demands, largest first. The list is valid until the next call.
func (s *Search) users(lane int32) []int32 {
	s.move.users = s.state.Users(s.move.users[:0], lane)
	return s.move.users
}

// note remembers a demand's paths, so that the move can be undone.
func (s *Search) note(k int32) {
	if m := &s.move; !m.noted[k] {
		m.noted[k] = true
		m.changed = append(m.changed, change{k, s.state.Paths(int(k))})
	}
}

func (s *Search) lift(k int32) {
	if m := &s.move; !m.isUp[k] {
		s.note(k)
		s.state.Lift(int(k))
		m.isUp[k] = true
		m.lifted = append(m.lifted, k)
	}
}

func (s *Search) place(k int32, p problem.Paths) {
	s.state.Place(int(k), p)
	for _, path := range [...][]int32{p.Route, p.Backup} {
		for _, arc := range path {
			s.watch(graph.Link(arc))
		}
	}
}

func (s *Search) watch(link int32) {
	if m := &s.move; !m.queued[link] && s.state.Overfull(link) {
		m.queued[link] = true
		m.strained = append(m.strained, link)
	}
}

// recreate places the lifted demands, largest first or in random order.
func (s *Search) recreate(bias loads.Bias) {
	m := &s.move
	if s.worker.Random.Intn(2) == 0 {
		slices.Sort(m.lifted)
	} else {
		for i := range m.lifted {
			s.draw(m.lifted, i)
		}
	}
	s.state.SetBias(bias)
	for _, k := range m.lifted {
		m.isUp[k] = false
		s.place(k, s.cheapest(k))
	}
	s.state.SetBias(loads.Bias{})
	for _, link := range m.granted {
		s.state.Grant(link, price.Step{})
		s.watch(link)
	}
	m.lifted, m.granted = m.lifted[:0], m.granted[:0]
}

// cheapest returns paths for a lifted demand: its last ones if the bias leaves it no others.
func (s *Search) cheapest(k int32) problem.Paths {
	if best, found := s.state.Cheapest(int(k), s.worker.Random); found {
		return best
	}
	return s.state.Paths(int(k))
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
		if !s.state.Paths(int(c.demand)).Equal(c.before) {
			s.state.Lift(int(c.demand))
			s.state.Place(int(c.demand), c.before)
		}
	}
	s.commit()
}
