package cuts

import (
	"cmp"
	"slices"

	"example.com/brownfield/internal/rng"
	"example.com/brownfield/network"
	"example.com/brownfield/solvers/vpr/internal/mip"
)

// mostParts is the largest partition whose distances are reckoned.
const mostParts = 8

// partitions shrinks the network along its largest links, and states two
// inequalities for the links between the parts on the way (Bienstock, Chopra,
// Günlük and Tsai, 1998).
type partitions struct {
	program *mip.Program
	cover   *cover
	random  *rng.Rand
	forest  [][2]int32 // demands that join all the nodes that demands join

	order   []int
	rank    []float64
	part    unions
	joined  unions
	label   []int
	between []int // the links between parts
	terms   []mip.Term
	work    int
}

func newPartitions(p *mip.Program, c *cover, random *rng.Rand) partitions {
	nodes := len(p.Problem.Out)
	s := partitions{
		program: p,
		cover:   c,
		random:  random,
		order:   random.Perm(len(p.Links)),
		rank:    make([]float64, len(p.Links)),
		part:    make(unions, nodes),
		joined:  make(unions, nodes),
		label:   make([]int, nodes),
	}
	s.part.reset()
	for _, d := range p.Demands {
		if s.part.unite(int(d.From), int(d.To)) {
			s.forest = append(s.forest, [2]int32{d.From, d.To})
		}
	}
	return s
}

// search returns the work done.
func (s *partitions) search(values []float64, tries int) int {
	s.work = 0
	for ; tries > 0 && s.work < mostWork; tries-- {
		noise := s.random.Float()
		for i := range s.rank {
			s.rank[i] = s.program.Links[i].Whole.At(values) * (1 - noise*s.random.Float())
		}
		slices.SortFunc(s.order, func(a, b int) int { return cmp.Or(cmp.Compare(s.rank[b], s.rank[a]), a-b) })
		s.work += 20 * len(s.order)
		s.shrink(values)
	}
	return s.work
}

func (s *partitions) shrink(values []float64) {
	links := s.program.Problem.Instance.Links
	s.part.reset()
	s.between = append(s.between[:0], s.order...)
	for parts := len(s.part); parts > 2; parts-- {
		s.between = slices.DeleteFunc(s.between, func(i int) bool {
			return s.part.find(links[i].From) == s.part.find(links[i].To)
		})
		if len(s.between) == 0 {
			return
		}
		s.work += 2 * len(s.between)
		next := slices.IndexFunc(s.between, func(i int) bool { return s.program.Links[i].Whole.Base > 0 })
		if next < 0 && !s.program.Problem.Backups { // two links around each part say more
			s.stateForest(values)
		}
		if parts <= mostParts {
			s.stateMetric(parts)
		}
		i := s.between[max(next, 0)]
		s.part.unite(links[i].From, links[i].To)
	}
}

// stateForest requires enough links between the parts to join those that
// demands join. None of these links has capacity unless it is bought.
func (s *partitions) stateForest(values []float64) {
	s.terms = s.terms[:0]
	for _, i := range s.between {
		s.terms = counting(1).appendLink(s.terms, &s.program.Links[i], values)
	}
	s.work += 4 * len(s.terms)
	row := mip.Row{Terms: s.terms}
	if mip.Sum(s.terms, values) >= float64(len(s.forest)) {
		return
	}
	copy(s.joined, s.part)
	for _, ends := range s.forest {
		if s.joined.unite(int(ends[0]), int(ends[1])) {
			row.Least++
		}
	}
	s.work += 2 * len(s.forest)
	if row.Slack(values) < -leastViolation {
		s.cover.pool.add("forest", row)
	}
}

// stateMetric requires the links between the parts to carry each demand as many
// times as it must pass from part to part.
func (s *partitions) stateMetric(parts int) {
	in := s.program.Problem.Instance
	hops := s.distances(parts)
	traffic := 0.0
	for k := range s.program.Demands {
		d := &s.program.Demands[k]
		copies := s.program.Problem.Copies
		if slices.ContainsFunc(s.between, func(link int) bool { return d.CannotAvoid(int32(link)) }) {
			copies = 1
		}
		traffic += copies * d.Size * hops[s.label[d.From]][s.label[d.To]]
	}
	if in.Direction == network.Duplex {
		traffic /= 2
	}
	s.work += len(s.program.Demands) + parts*parts*parts
	s.cover.require(s.between, traffic)
}

// distances numbers the parts, and returns the hops between them by Floyd's algorithm.
func (s *partitions) distances(parts int) (hops [mostParts][mostParts]float64) {
	in := s.program.Problem.Instance
	count := 0
	for v := range s.label {
		if s.part.find(v) == v {
			s.label[v] = count
			count++
		}
	}
	for v := range s.label {
		s.label[v] = s.label[s.part.find(v)]
	}
	for a := range parts {
		for b := range parts {
			hops[a][b] = mostParts
		}
		hops[a][a] = 0
	}
	for _, i := range s.between {
		a, b := s.label[in.Links[i].From], s.label[in.Links[i].To]
		hops[a][b] = 1
		if in.Direction != network.Directed {
			hops[b][a] = 1
		}
	}
	for via := range parts {
		for a := range parts {
			for b := range parts {
				hops[a][b] = min(hops[a][b], hops[a][via]+hops[via][b])
			}
		}
	}
	return hops
}

// unions is a disjoint-set forest: each element's parent.
type unions []int

func (u unions) reset() {
	for v := range u {
		u[v] = v
	}
}

func (u unions) find(v int) int {
	for u[v] != v {
		u[v] = u[u[v]]
		v = u[v]
	}
	return v
}

// unite reports whether the two were apart.
func (u unions) unite(a, b int) bool {
	a, b = u.find(a), u.find(b)
	u[a] = b
	return a != b
}
