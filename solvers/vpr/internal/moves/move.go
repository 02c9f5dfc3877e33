package moves

import (
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/solvers/vpr/internal/loads"
)

const (
	// mostMoved limits the demands of one move. More would rarely be accepted, and take long.
	mostMoved = 24
	// attraction is how many times cheaper than it is a link looks while it draws demands.
	attraction = 8
)

// Move is a change of some demands' paths.
type Move struct {
	Demands []int // those whose paths changed

	before, after []Paths
}

// RandomMove changes the routing in one of four ways. One demand alone cannot
// empty a link or pay for opening one, so three of them move several:
//
//   - a demand leaves one of its links;
//   - the demands on a link leave it;
//   - the demands on a link, and one other, choose again in random order;
//   - the demands at the ends of a link are drawn to it, and then choose again.
//
// Each takes its cheapest paths beside all others. The move may turn out empty.
func (s *State) RandomMove() Move {
	k := s.Random.Intn(s.Demands())
	arc := s.randomArc(s.state.Paths(k))
	closed := loads.Bias{Capped: true, Link: graph.Link(arc)}
	switch s.Random.Intn(4) {
	case 0:
		return s.reroute([]int32{int32(k)}, closed)
	case 1:
		return s.reroute(s.usersOf(graph.Link(arc)), closed)
	case 2:
		return s.reroute(append(s.usersOf(graph.Link(arc)), int32(s.Random.Intn(s.Demands()))), loads.Bias{})
	}
	link := s.Random.Intn(len(s.problem.Links))
	for i := range s.factors {
		s.factors[i] = attraction
	}
	s.factors[link] = 1
	ends := &s.problem.Instance.Links[link]
	s.users = append(append(s.users[:0], s.ends[ends.From]...), s.ends[ends.To]...)
	return s.reroute(s.users, loads.Bias{Factors: s.factors}, loads.Bias{})
}

func (s *State) randomArc(p Paths) int32 {
	i := s.Random.Intn(len(p.Route) + len(p.Backup))
	if i < len(p.Route) {
		return p.Route[i]
	}
	return p.Backup[i-len(p.Route)]
}

func (s *State) usersOf(link int32) []int32 {
	forward, backward := s.problem.Lanes.OfLink(link)
	s.users = s.state.Users(s.users[:0], forward)
	if backward != forward {
		s.users = s.state.Users(s.users, backward)
	}
	return s.users
}

// reroute lifts a sample of the demands and places them under the first bias.
// Under each further bias, they choose again one at a time.
func (s *State) reroute(candidates []int32, first loads.Bias, further ...loads.Bias) Move {
	demands := s.sample(candidates)
	before := make([]Paths, len(demands))
	for i, k := range demands {
		before[i] = s.state.Lift(k)
	}
	for _, k := range demands {
		s.place(k, first)
	}
	for _, bias := range further {
		for _, k := range demands {
			s.state.Lift(k)
			s.place(k, bias)
		}
	}
	m := Move{Demands: demands[:0], before: before[:0]}
	for i, k := range demands {
		if after := s.state.Paths(k); !after.Equal(before[i]) {
			m.Demands = append(m.Demands, k)
			m.before = append(m.before, before[i])
			m.after = append(m.after, after)
		}
	}
	return m
}

// sample returns some of the candidates, each once, in random order.
func (s *State) sample(candidates []int32) []int {
	chosen := make([]int, 0, min(len(candidates), mostMoved))
	for left := len(candidates); left > 0 && len(chosen) < mostMoved; left-- {
		i := s.Random.Intn(left)
		if k := int(candidates[i]); !slices.Contains(chosen, k) {
			chosen = append(chosen, k)
		}
		candidates[i] = candidates[left-1]
	}
	return chosen
}

// place puts a lifted demand on its cheapest paths, or back if the bias leaves it none.
func (s *State) place(k int, bias loads.Bias) {
	s.state.SetBias(bias)
	paths, found := s.state.Cheapest(k, nil)
	if !found {
		paths = s.state.Paths(k)
	}
	s.state.SetBias(loads.Bias{})
	s.state.Place(k, paths)
}

// Undo takes back the last move.
func (s *State) Undo(m Move) { s.assign(m.Demands, m.before) }

// Redo makes a move again that was taken back.
func (s *State) Redo(m Move) { s.assign(m.Demands, m.after) }

func (s *State) assign(demands []int, paths []Paths) {
	for i, k := range demands {
		s.state.Lift(k)
		s.state.Place(k, paths[i])
	}
}
