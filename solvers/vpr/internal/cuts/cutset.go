package cuts

import (
	"math"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/mip"
	"example.com/brownfield/solvers/vpr/internal/problem"
)

// cutsets looks for sets of nodes whose boundary has little capacity to spare,
// and rounds the statement that it must carry the traffic that crosses it
// (Magnanti, Mirchandani and Vachani, 1995; Raack and others, 2011).
type cutsets struct {
	program *mip.Program
	require Requirement
	random  *rng.Rand
	factor  float64 // about how much capacity a unit of traffic needs across a cut

	inside            []bool
	size              int
	key               uint64 // of the set, for telling whether it has been tried
	tried             map[uint64]bool
	tabu              []int // by node: the step until which it stays where it is
	capacity, traffic boundary
	adjacency         boundary
	demandsAt         [][]int

	links, others []int
	failures      []int32   // those that take links of the cut: first each link's own
	exempt        []float64 // by such failure: the crossing traffic that does not survive it
	without       []float64 // the same: what the other links must carry
	work          int
}

func newCutsets(p *mip.Program, require Requirement, random *rng.Rand) cutsets {
	in := p.Problem.Instance
	nodes := len(in.Nodes)
	s := cutsets{
		program:   p,
		require:   require,
		random:    random,
		factor:    p.Problem.Copies,
		inside:    make([]bool, nodes),
		tried:     map[uint64]bool{},
		tabu:      make([]int, nodes),
		capacity:  newBoundary(nodes),
		traffic:   newBoundary(nodes),
		adjacency: newBoundary(nodes),
		demandsAt: make([][]int, nodes),
	}
	if p.Problem.Spare {
		s.factor += 0.5 // as for a cut of three links
	}
	for k, d := range p.Demands {
		s.traffic.join(int(d.From), int(d.To), d.Size)
		s.demandsAt[d.From] = append(s.demandsAt[d.From], k)
		s.demandsAt[d.To] = append(s.demandsAt[d.To], k)
	}
	for i := range in.Links {
		s.adjacency.join(in.Links[i].From, in.Links[i].To, 1)
	}
	return s
}

// search states the cuts that it finds with less than the window to spare, and
// returns the work done. The step is about the size of a module.
func (s *cutsets) search(capacity []float64, step, window float64, walks int) int {
	s.work = 0
	clear(s.tried)
	s.capacity.clear()
	for i := range capacity {
		l := &s.program.Problem.Instance.Links[i]
		s.capacity.join(l.From, l.To, capacity[i])
	}
	for _, start := range s.random.Perm(len(s.inside))[:min(walks, len(s.inside))] {
		if s.work < mostWork {
			s.walk(start, step*s.random.Float(), window)
		}
	}
	return s.work
}

// walk grows a set from one node to a random size, and then moves nodes in and
// out by tabu search.
func (s *cutsets) walk(start int, noise, window float64) {
	const (
		mostSteps = 40 // after the growth
		tenure    = 3
	)
	nodes := len(s.inside)
	clear(s.inside)
	clear(s.tabu)
	s.size, s.key = 0, 0
	for _, b := range []*boundary{&s.capacity, &s.traffic, &s.adjacency} {
		b.empty()
	}
	growth := s.random.Intn(nodes/2 + 1)
	next := start
	for step := 0; next >= 0 && step < growth+min(nodes, mostSteps); step++ {
		spare := s.spareAfter(next)
		s.move(next)
		s.tabu[next] = step + 1 + s.random.Intn(2*tenure)
		if spare < s.factor*window && !s.tried[s.key] {
			s.tried[s.key] = true
			s.state()
		}
		next = s.bestMove(step, step < growth, noise)
	}
}

// bestMove returns the node at the boundary whose move leaves least to spare, or -1.
func (s *cutsets) bestMove(step int, growing bool, noise float64) int {
	best, least := -1, math.Inf(1)
	for v, inside := range s.inside {
		if !s.adjacency.touches(v, inside) || s.tabu[v] > step {
			continue
		}
		if inside && (growing || s.size == 1) || !inside && s.size == len(s.inside)-1 {
			continue
		}
		s.work += 4
		if spare := s.spareAfter(v) + noise*s.random.Float(); spare < least {
			best, least = v, spare
		}
	}
	s.work += len(s.inside)
	return best
}

// spareAfter estimates the capacity that the cut would have to spare if a node changed sides.
func (s *cutsets) spareAfter(v int) float64 {
	capacityOut, capacityIn := s.capacity.after(v, s.inside[v])
	out, in := s.traffic.after(v, s.inside[v])
	switch s.program.Problem.Instance.Direction {
	case network.Directed:
		return min(capacityOut-s.factor*out, capacityIn-s.factor*in)
	case network.Duplex:
		return capacityOut + capacityIn - s.factor*max(out, in)
	}
	return capacityOut + capacityIn - s.factor*(out+in)
}

func (s *cutsets) move(v int) {
	for _, b := range []*boundary{&s.capacity, &s.traffic, &s.adjacency} {
		s.work += b.move(v, s.inside[v])
	}
	s.inside[v] = !s.inside[v]
	s.key ^= mix(uint64(v) + 1)
	if s.inside[v] {
		s.size++
	} else {
		s.size--
	}
}

// crossing picks the links or the demands that leave the set, enter it, or both.
type crossing struct{ out, in bool }

func (c crossing) has(fromInside, toInside bool) bool {
	return fromInside != toInside && (fromInside && c.out || toInside && c.in)
}

// state rounds the inequalities of the current set.
func (s *cutsets) state() {
	out, in, both := crossing{out: true}, crossing{in: true}, crossing{true, true}
	switch s.program.Problem.Instance.Direction {
	case network.Directed:
		s.stateCut(out, out)
		s.stateCut(in, in)
	case network.Duplex:
		s.stateCut(both, out, in)
	default:
		s.stateCut(both, both)
	}
}

// stateCut requires the links to carry each of some kinds of traffic. They must
// also do so after each failure, for the demands that survive it. The sum of those
// inequalities for k links that fail alone counts each link k − 1 times.
func (s *cutsets) stateCut(links crossing, kinds ...crossing) {
	p := s.program.Problem
	s.listLinks(links)
	s.without = append(s.without[:0], make([]float64, len(s.failures))...)
	need := 0.0
	for _, kind := range kinds {
		once, apart := s.measure(kind)
		need = max(need, once+p.Copies*apart)
		sum := 0.0
		for at, exempt := range s.exempt {
			surviving := max(0, once+apart-exempt/mip.Shrink)
			s.without[at] = max(s.without[at], surviving)
			if at < len(s.links) {
				sum += surviving
			}
		}
		if len(s.links) > 1 {
			need = max(need, sum/float64(len(s.links)-1))
		}
	}
	s.require(s.links, need)
	for at, traffic := range s.without {
		down := func(link int) bool { return slices.Contains(p.Failures[s.failures[at]], int32(link)) }
		s.others = slices.DeleteFunc(append(s.others[:0], s.links...), down)
		s.require(s.others, traffic)
	}
}

// listLinks lists the links of the cut, and their failures.
func (s *cutsets) listLinks(links crossing) {
	p := s.program.Problem
	s.links, s.failures = s.links[:0], s.failures[:0]
	for i := range p.Instance.Links {
		if l := &p.Instance.Links[i]; links.has(s.inside[l.From], s.inside[l.To]) {
			s.links = append(s.links, i)
		}
	}
	s.work += len(p.Links)
	if p.Backups {
		for _, i := range s.links {
			s.failures = p.Hits(s.failures, &problem.Demand{}, int32(2*i))
		}
		slices.Sort(s.failures)
	}
}

// measure adds up the crossing demands afresh, since the running sums drift: those
// that cannot avoid some link of the cut, and those whose paths cross it apart.
func (s *cutsets) measure(kind crossing) (once, apart float64) {
	s.exempt = append(s.exempt[:0], make([]float64, len(s.failures))...)
	smaller := 2*s.size <= len(s.inside)
	for v, inside := range s.inside {
		if inside != smaller {
			continue
		}
		s.work += len(s.demandsAt[v])
		for _, k := range s.demandsAt[v] {
			d := &s.program.Demands[k]
			if !kind.has(s.inside[d.From], s.inside[d.To]) {
				continue
			}
			if s.noteExempt(d) {
				once += d.Size
			} else {
				apart += d.Size
			}
		}
	}
	return once, apart
}

// noteExempt reports whether a demand cannot avoid some link of the cut.
func (s *cutsets) noteExempt(d *mip.Demand) bool {
	found := false
	for _, failure := range d.Unavoidable {
		if at := slices.Index(s.failures, int32(failure)); at >= 0 {
			s.exempt[at] += d.Size
			found = found || at < len(s.links)
		}
	}
	return found
}
