package cuts

import (
	"cmp"
	"math"
	"slices"

	"example.com/brownfield/internal/graph"
	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/mip"
)

// cutsets looks for sets of nodes whose boundary has little capacity to spare,
// and rounds the statement that it must carry the traffic that crosses it
// (Magnanti, Mirchandani and Vachani, 1995; Raack and others, 2011).
type cutsets struct {
	program *mip.Program
	require Requirement
	random  *rng.Rand
	lift    func() // or nil: it states more of the present set
	// sparing is for points that violate most cuts. Small sets are then as likely as
	// large ones, and only the tightest along a walk are stated, with their worst failures.
	sparing bool

	inside            []bool
	size              int
	key               uint64 // of the set, for telling whether it has been tried
	tried             map[uint64]bool
	tabu              []int // by node: the step until which it stays where it is
	capacity, traffic boundary
	weight            []float64 // by link: its capacity
	linksAt           graph.Graph
	cut               []int // the links that leave or enter the set, largest first
	seen              []int // by node: the last look at the boundary that met it
	looks             int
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
		inside:    make([]bool, nodes),
		tried:     map[uint64]bool{},
		tabu:      make([]int, nodes),
		capacity:  newBoundary(nodes),
		traffic:   newBoundary(nodes),
		linksAt:   graph.New(nodes, in.Links, nil),
		seen:      make([]int, nodes),
		demandsAt: make([][]int, nodes),
	}
	// Multiples of one small power of two add up exactly, so the running sums never drift.
	_, exponent := math.Frexp(p.Traffic)
	unit := math.Ldexp(1, exponent-51)
	for k := range p.Demands {
		d := &p.Demands[k]
		s.traffic.join(int(d.From), int(d.To), math.Floor(d.Size/unit)*unit)
		if len(d.Unavoidable)+len(d.Severing) > 0 {
			s.demandsAt[d.From] = append(s.demandsAt[d.From], k)
			s.demandsAt[d.To] = append(s.demandsAt[d.To], k)
		}
	}
	return s
}

// search states the cuts that it finds with less than the window to spare, and
// returns the work done. The step is about the size of a module.
func (s *cutsets) search(capacity []float64, step, window float64, walks int) int {
	s.work = 0
	clear(s.tried)
	s.capacity.clear()
	s.weight = capacity
	for i := range capacity {
		l := &s.program.Problem.Instance.Links[i]
		s.capacity.join(l.From, l.To, capacity[i])
	}
	for _, start := range s.random.Perm(len(s.inside))[:min(walks, len(s.inside))] {
		if s.work < mostWork || s.sparing && s.work < 2*mostWork {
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
	s.size, s.key, s.cut = 0, 0, s.cut[:0]
	s.capacity.empty()
	s.traffic.empty()
	growth := s.random.Intn(nodes/2 + 1)
	next, last := start, math.Inf(1)
	if s.sparing {
		growth = int(math.Pow(float64(nodes/2), math.Sqrt(s.random.Float())))
	}
	for step := 0; next >= 0 && step < growth+min(nodes, mostSteps); step++ {
		spare := s.spareAfter(next)
		s.move(next)
		s.tabu[next] = step + 1 + s.random.Intn(2*tenure)
		next = s.bestMove(step, step < growth, noise)
		dip := !s.sparing || spare <= last && (next < 0 || spare <= s.spareAfter(next))
		if dip && spare < s.program.Problem.Copies*window && !s.tried[s.key] {
			s.tried[s.key] = true
			s.state()
			if s.lift != nil {
				s.lift()
			}
		}
		last = spare
	}
}

// bestMove returns the node at the boundary whose move leaves least to spare, or -1.
func (s *cutsets) bestMove(step int, growing bool, noise float64) int {
	best, least, links := -1, math.Inf(1), s.program.Problem.Instance.Links
	s.looks++
	for _, i := range s.cut {
		for _, v := range [...]int{links[i].From, links[i].To} {
			inside := s.inside[v]
			if s.seen[v] == s.looks || s.tabu[v] > step || inside && (growing || s.size == 1) || !inside && s.size == len(s.inside)-1 {
				continue
			}
			s.seen[v] = s.looks
			s.work += 6
			if spare := s.spareAfter(v) + noise*s.random.Float(); spare < least {
				best, least = v, spare
			}
		}
	}
	s.work += 2 * len(s.cut)
	return best
}

// spareAfter estimates the capacity that the cut would have to spare if a node changed sides.
func (s *cutsets) spareAfter(v int) float64 {
	p := s.program.Problem
	capacityOut, capacityIn := s.capacity.after(v, s.inside[v])
	out, in := s.traffic.after(v, s.inside[v])
	lost := 0.0
	if p.Backups {
		lost = s.largestAfter(v)
	}
	need := func(traffic float64) float64 { return max(p.Copies*traffic, traffic+lost) }
	switch p.Instance.Direction {
	case network.Directed:
		return min(capacityOut-need(out), capacityIn-need(in))
	case network.Duplex:
		return capacityOut + capacityIn - need(max(out, in))
	}
	return capacityOut + capacityIn - need(out+in)
}

// largestAfter returns the capacity of the cut's largest link if a node changed sides.
func (s *cutsets) largestAfter(v int) (largest float64) {
	for _, i := range s.cut {
		if l := &s.program.Problem.Instance.Links[i]; l.From != v && l.To != v {
			largest = s.weight[i]
			break
		}
	}
	for _, a := range s.linksAt[v] {
		if s.inside[a.To] == s.inside[v] && s.weight[a.Link] > largest {
			largest = s.weight[a.Link]
		}
	}
	s.work += len(s.linksAt[v])
	return largest
}

func (s *cutsets) move(v int) {
	s.work += s.capacity.move(v, s.inside[v]) + s.traffic.move(v, s.inside[v])/2
	for _, a := range s.linksAt[v] {
		i := int(a.Link)
		at, found := slices.BinarySearchFunc(s.cut, i, func(a, b int) int { return cmp.Or(cmp.Compare(s.weight[b], s.weight[a]), a-b) })
		if found {
			s.cut = slices.Delete(s.cut, at, at+1)
		} else {
			s.cut = slices.Insert(s.cut, at, i)
		}
		s.work += 12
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
		if s.sparing && len(s.cut) > 2 && at < len(s.links) && s.weight[s.links[at]] < s.weight[s.cut[0]] {
			continue
		}
		down := func(link int) bool { return slices.Contains(p.Failures[s.failures[at]].Links, int32(link)) }
		s.others = slices.DeleteFunc(append(s.others[:0], s.links...), down)
		s.require(s.others, traffic)
	}
}

// listLinks lists the links of the cut, and their failures.
func (s *cutsets) listLinks(links crossing) {
	p := s.program.Problem
	s.links, s.failures = s.links[:0], s.failures[:0]
	for _, i := range s.cut {
		if l := &p.Instance.Links[i]; links.has(s.inside[l.From], s.inside[l.To]) {
			s.links = append(s.links, i)
		}
	}
	slices.Sort(s.links)
	s.work += 4 * len(s.cut)
	if p.Backups {
		for _, i := range s.links {
			s.failures = append(s.failures, p.FailuresOf[i]...)
		}
		slices.Sort(s.failures)
		all := s.failures // a group or a node that takes one link of the cut says no more than that link does
		s.failures = s.failures[:len(s.links)]
		for at := len(s.links); at+1 < len(all); at++ {
			if all[at] == all[at+1] && all[at] != s.failures[len(s.failures)-1] {
				s.failures = append(s.failures, all[at])
			}
		}
	}
}

// measure returns the crossing traffic that cannot avoid some link of the cut,
// and that whose paths cross it apart.
func (s *cutsets) measure(kind crossing) (once, apart float64) {
	s.exempt = append(s.exempt[:0], make([]float64, len(s.failures))...)
	if kind.out {
		apart += s.traffic.out
	}
	if kind.in {
		apart += s.traffic.in
	}
	if !slices.ContainsFunc(s.failures, func(f int32) bool { return s.program.Problem.Fatal[f] }) {
		return 0, apart
	}
	smaller := 2*s.size <= len(s.inside)
	for v, inside := range s.inside {
		if inside != smaller {
			continue
		}
		s.work += 3 * len(s.demandsAt[v])
		for _, k := range s.demandsAt[v] {
			if d := &s.program.Demands[k]; kind.has(s.inside[d.From], s.inside[d.To]) && s.noteExempt(d) {
				once += d.Size
			}
		}
	}
	return once, max(0, apart-once/mip.Shrink)
}

// noteExempt books a demand under the failures that it does not survive, and reports whether it cannot avoid some link of the cut.
func (s *cutsets) noteExempt(d *mip.Demand) bool {
	found := false
	for _, link := range d.Unavoidable {
		if at := slices.Index(s.links, link); at >= 0 {
			s.exempt[at] += d.Size
			found = true
		}
	}
	for at := len(s.links); at < len(s.failures); at++ {
		if slices.Contains(d.Severing, s.failures[at]) {
			s.exempt[at] += d.Size
		}
	}
	return found
}
